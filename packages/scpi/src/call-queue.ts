import { InstrumentError } from './errors';

/** Runs calls one at a time, in the order that they were made. */
export class CallQueue {
  private isBusy = false;
  private readonly waiting = new Set<() => void>();

  /** Rejects with `CANCELLED`, and never starts `work`, if `signal` aborts before its turn. */
  async run<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (signal?.aborted) throw cancelled(signal);
    if (this.isBusy) await this.waitForTurn(signal);
    this.isBusy = true;
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.isBusy = false;
    }
  }

  private waitForTurn(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(leave);
        signal?.removeEventListener('abort', abandon);
        resolve();
      };
      const abandon = (): void => {
        reject(cancelled(signal));
        leave();
      };
      this.waiting.add(leave);
      signal?.addEventListener('abort', abandon);
    });
  }
}

const cancelled = (signal?: AbortSignal): InstrumentError =>
  new InstrumentError('CANCELLED', 'The call was cancelled before it began.', { cause: signal?.reason });
