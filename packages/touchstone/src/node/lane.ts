// Work on large matrices that is shared between threads. The engine and the analysis both use it.
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { ArraylabError } from '@arraylab/core';
import { messageOf, misuse } from '@arraylab/core/internal';

/** Makes the function that does a lane's tasks. The setup, the tasks and the answers must be plain data. */
export type LaneWork<Setup, Task, Answer> = (setup: Setup) => (task: Task) => Answer;

type Reply<Answer> = { readonly answer: Answer } | { readonly failure: string; readonly code?: string };

/** Each thread holds a few matrices of its own. */
const MOST_THREADS = 2;
/** Nearly all of a thread's garbage is large arrays, which are freed the sooner, the smaller this is. */
const YOUNG_HEAP_MEGABYTES = 8;

/** How many worker threads to start. `ARRAYLAB_THREADS` overrides whether the work is large enough to repay them. */
export function workerCount(isLarge: boolean): number {
  const given = process.env.ARRAYLAB_THREADS?.trim();
  if (given && !/^[1-9]\d?$/.test(given))
    throw misuse(`The environment variable ARRAYLAB_THREADS is "${given}". Set it to a count from 1 to 99.`);
  const threads = given ? Number(given) : isLarge ? Math.min(MOST_THREADS, availableParallelism()) : 1;
  return threads > 1 ? threads : 0;
}

/** Doubles that a lane's thread sees without a copy. */
export const sharedDoubles = (length: number): Float64Array =>
  new Float64Array(new SharedArrayBuffer(8 * length));

/** The whole of a worker's file: it answers the tasks of the `Lane` that started it. */
export function serveLane<Setup, Task, Answer>(work: LaneWork<Setup, Task, Answer>): void {
  const send = (reply: Reply<Answer> | 'ready'): void => parentPort?.postMessage(reply);
  const run = work(workerData as Setup);
  parentPort?.on('message', (task: Task) => {
    try {
      send({ answer: run(task) });
    } catch (error) {
      send({ failure: messageOf(error), code: error instanceof ArraylabError ? error.code : undefined });
    }
  });
  send('ready');
}

/**
 * Does tasks in the order in which they are asked, in a thread that runs `workerFile`. Without that file, as in the
 * source or in someone's bundle, or where threads are refused, the same work is done in this thread.
 */
export class Lane<Setup, Task, Answer> implements AsyncDisposable {
  private worker?: Worker;
  private readonly started: Promise<(task: Task) => Promise<Answer>>;
  private readonly waiting: { resolve(answer: Answer): void; reject(error: unknown): void }[] = [];
  private ended?: Error;
  /** How many tasks have no answer yet. */
  load = 0;

  constructor(work: LaneWork<Setup, Task, Answer>, setup: Setup, workerFile?: () => URL) {
    let run: ((task: Task) => Answer) | undefined;
    const inThisThread = async (task: Task): Promise<Answer> => {
      await nextTurn();
      if (this.ended) throw this.ended;
      return (run ??= work(setup))(task);
    };
    this.started = workerFile
      ? this.startThread(workerFile, setup).catch(() => inThisThread)
      : Promise.resolve(inThisThread);
  }

  /** A failure is raised by whoever awaits the answer, and does not count as unhandled until then. */
  ask(task: Task): Promise<Answer> {
    this.load++;
    const answer = this.started.then((send) => send(task)).finally(() => this.load--);
    answer.catch(() => undefined);
    return answer;
  }

  /** Drops the tasks that are left. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.ended ??= new Error('The work was stopped.');
    await this.worker?.terminate();
  }

  private async startThread(workerFile: () => URL, setup: Setup): Promise<(task: Task) => Promise<Answer>> {
    // The parent's own Node flags, such as those that evaluate a script, are not meant for a thread.
    const worker = (this.worker = new Worker(workerFile(), {
      execArgv: [],
      workerData: setup,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
    }));
    await new Promise((resolve, reject) =>
      worker.once('message', resolve).on('error', reject).on('exit', reject),
    );
    const end = (error: Error): void => {
      this.ended ??= error;
      for (const task of this.waiting.splice(0)) task.reject(this.ended);
    };
    worker.on('error', end).on('exit', () => end(new Error('A worker thread ended before its work did.')));
    worker.on('message', (reply: Reply<Answer>) => {
      const task = this.waiting.shift();
      if ('answer' in reply) task?.resolve(reply.answer);
      else task?.reject(reply.code ? new ArraylabError(reply.code, reply.failure) : new Error(reply.failure));
    });
    return (task) =>
      new Promise((resolve, reject) => {
        if (this.ended) throw this.ended;
        worker.postMessage(task);
        this.waiting.push({ resolve, reject });
      });
  }
}
