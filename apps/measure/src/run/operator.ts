import { setTimeout as sleep } from 'node:timers/promises';
import { ArraylabError } from '@arraylab/core';
import type { RunControls, RunEvent } from '@arraylab/core';
import { formatDuration } from '../units';

const RECHECK_MS = 2000;

/** The run's side of whoever watches it: one stream of events out, and pause, continue and stop in. */
export class Operator implements RunControls {
  private readonly subscribers = new Set<(event: RunEvent) => void>();
  private readonly stopping = new AbortController();
  private readonly aborting = new AbortController();
  private waiting?: AbortController;
  private pauseWanted = false;

  /** @internal Cancels what an instrument is doing. A plain stop lets the sweep finish. */
  readonly signal = this.aborting.signal;

  subscribe(subscriber: (event: RunEvent) => void): Disposable {
    this.subscribers.add(subscriber);
    return { [Symbol.dispose]: () => void this.subscribers.delete(subscriber) };
  }

  /** @internal */
  emit(event: RunEvent): void {
    for (const subscriber of this.subscribers) subscriber(event);
  }

  /** @internal */
  readonly warn = (message: string): void => this.emit({ type: 'warning', message });

  pause(): void {
    this.pauseWanted = true;
  }

  proceed(): void {
    if (this.waiting) this.waiting.abort();
    else this.pauseWanted = false;
  }

  stop(reason = new ArraylabError('STOPPED', 'Stopped on request.')): void {
    this.stopping.abort(reason);
    this.waiting?.abort();
  }

  /** Stops at once, cutting short the sweep in hand. */
  abort(): void {
    this.stop();
    this.aborting.abort(this.stopping.signal.reason);
  }

  /** @internal */
  get wantsBreak(): boolean {
    return this.pauseWanted || this.stopping.signal.aborted;
  }

  /** @internal */
  throwIfStopped(): void {
    this.stopping.signal.throwIfAborted();
  }

  /** @internal */
  async sleep(milliseconds: number): Promise<void> {
    await sleep(milliseconds, undefined, { signal: this.stopping.signal }).catch(() => this.throwIfStopped());
  }

  /** Waits for `proceed`, which gives true, or for `isOver`, which is asked every few seconds. */
  private async wait(event: RunEvent, isOver?: () => Promise<boolean>): Promise<boolean> {
    this.throwIfStopped();
    const { signal } = (this.waiting = new AbortController());
    try {
      this.emit(event);
      do await sleep(RECHECK_MS, undefined, { signal }).catch(() => undefined);
      while (!signal.aborted && !(await isOver?.()));
    } finally {
      this.waiting = undefined;
    }
    this.throwIfStopped();
    this.emit({ type: 'continued' });
    return signal.aborted;
  }

  /** @internal */
  async prompt(message: string): Promise<void> {
    await this.wait({ type: 'prompt', message });
  }

  /** @internal Honours a pause or a stop that was asked for. */
  async takeBreak(): Promise<void> {
    await this.wait({ type: 'paused', reason: 'Paused on request.' });
    this.pauseWanted = false;
  }

  /** @internal Pauses until `isClear`, and stops the run if that takes too long. True if the operator overruled the pause. */
  hold(reason: string, isClear: () => Promise<boolean>, longestSeconds: number): Promise<boolean> {
    const deadlineMs = Date.now() + 1e3 * longestSeconds;
    return this.wait({ type: 'paused', reason }, async () => {
      if (await isClear()) return true;
      if (Date.now() < deadlineMs) return false;
      throw new ArraylabError(
        'PAUSED_TOO_LONG',
        `${reason} It did not recover in ${formatDuration(longestSeconds)} (longestPause).`,
      );
    });
  }
}
