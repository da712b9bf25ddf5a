import { createInterface } from 'node:readline';
import type { Interface } from 'node:readline';
import { ArraylabError } from '@arraylab/core';
import type { RunEvent } from '@arraylab/core';
import type { Operator } from '@arraylab/engine';
import { describeFault } from './early-faults';
import { note, warn } from './output';
import { Progress } from './progress';
import { STOP_SIGNALS } from './signals';

/** Turns lines of standard input into `proceed`. */
class EnterKey {
  private reader?: Interface;
  private typedAhead = 0;
  private ended = false;
  private awaited?: 'prompt' | 'paused';

  constructor(
    private readonly operator: Operator,
    private readonly hasOtherControls: boolean,
  ) {}

  expect(kind: 'prompt' | 'paused' | undefined): void {
    this.awaited = kind;
    if (kind === 'prompt' || (kind && process.stdin.isTTY)) {
      this.reader ??= createInterface({ input: process.stdin, terminal: false })
        .on('line', () => this.onLine())
        .on('close', () => {
          this.ended = true;
          this.settle();
        });
    }
    this.settle();
  }

  /** A script may send its answers early. On a keyboard, a second press must not skip the next connection. */
  private onLine(): void {
    if (!process.stdin.isTTY) this.typedAhead++;
    else if (this.awaited) this.operator.proceed();
    this.settle();
  }

  private settle(): void {
    if (this.awaited !== 'prompt') return;
    if (this.typedAhead > 0) {
      this.typedAhead--;
      this.awaited = undefined;
      this.operator.proceed();
    } else if (this.ended && !this.hasOtherControls) {
      this.operator.stop(
        new ArraylabError(
          'NO_OPERATOR',
          'This step needs a key press, but standard input has ended. Run it in a terminal.',
        ),
      );
    }
  }

  close(): void {
    this.awaited = undefined;
    this.reader?.close();
  }
}

/** Shows a run on the terminal, and takes Enter and Ctrl-C from it. */
export function attachTerminal(operator: Operator, label: string, hasOtherControls = false): Disposable {
  const enter = new EnterKey(operator, hasOtherControls);
  let shown = { label, progress: new Progress(label) };
  const progress = (name: string): Progress => {
    if (name !== shown.label) {
      shown.progress.clear();
      shown = { label: name, progress: new Progress(name) };
    }
    return shown.progress;
  };
  const show = (event: RunEvent): void => {
    if (event.type === 'sweep')
      return progress(label).update(event.doneSweeps, event.totalSweeps, event.remainingSeconds);
    if (event.type === 'stage') return progress(event.name).update(event.done, event.total);
    if (event.type === 'drift' || event.type === 'sensor' || event.type === 'restored') return;
    shown.progress.clear();
    if (event.type === 'warning') warn(event.message);
    if (event.type === 'fault') note(describeFault(event));
    if (event.type === 'fault-cleared') note(event.message);
    if (event.type === 'retry') note(`retrying: ${event.reason}`);
    if (event.type === 'prompt') note(`${event.message} Then press Enter.`);
    if (event.type === 'detection' && event.state !== 'waiting') note(`  ${event.message}`);
    if (event.type === 'paused')
      note(`paused: ${event.reason}${process.stdin.isTTY ? ' Press Enter to go on regardless.' : ''}`);
    if (event.type === 'prompt' || event.type === 'paused') enter.expect(event.type);
    if (event.type === 'continued') enter.expect(undefined);
  };
  const subscription = operator.subscribe(show);

  let signals = 0;
  const onSignal = (): void => {
    shown.progress.clear();
    if (++signals > 2) process.exit(130);
    if (signals === 2) return operator.abort();
    note('Stopping after this sweep. Press Ctrl-C again to cut it short.');
    operator.stop();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);

  return {
    [Symbol.dispose]: () => {
      for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
      subscription[Symbol.dispose]();
      shown.progress.clear();
      enter.close();
    },
  };
}
