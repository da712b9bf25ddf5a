/** A sweep that nobody waits for lasts at least this long, so that a client that forgets to wait reads old data. */
const UNWATCHED_MS = 250;
/** Timers fire up to this late, and any other sleep overshoots too, so the last stretch is a busy wait. */
const TIMER_SLACK_MS = 1.2;

interface Running {
  readonly endMs: number;
  readonly onEnd: () => void;
  timer?: NodeJS.Timeout;
}

/** Times one sweep after another, to a small fraction of a millisecond. */
export class SweepTimer {
  private running?: Running;
  private waiters: (() => void)[] = [];

  /** `endMs` is on the clock of `performance.now()`; `Infinity` is a sweep that never ends. */
  start(endMs: number, onEnd: () => void): void {
    clearTimeout(this.running?.timer);
    this.running = { endMs, onEnd };
    if (this.waiters.length > 0) this.schedule(this.running, endMs);
    else this.schedule(this.running, Math.max(endMs, performance.now() + UNWATCHED_MS));
  }

  /** Asking counts as waiting: a sweep whose time is up ends here. */
  isDone(): boolean {
    if (this.running && performance.now() >= this.running.endMs) this.end(true);
    return !this.running;
  }

  done(): Promise<void> {
    if (this.isDone() || !this.running) return Promise.resolve();
    const ended = new Promise<void>((resolve) => this.waiters.push(resolve));
    this.schedule(this.running, this.running.endMs);
    return ended;
  }

  /** Stops the sweep with no result, and releases those who wait for it. */
  abort(): void {
    this.end(false);
  }

  private schedule(running: Running, atMs: number): void {
    clearTimeout(running.timer);
    if (atMs === Infinity) return;
    const leftMs = atMs - performance.now();
    if (leftMs >= 1 + TIMER_SLACK_MS) {
      running.timer = setTimeout(() => this.schedule(running, atMs), Math.floor(leftMs - TIMER_SLACK_MS));
      running.timer.unref();
      return;
    }
    while (performance.now() < atMs);
    this.end(true);
  }

  private end(isComplete: boolean): void {
    const { running, waiters } = this;
    clearTimeout(running?.timer);
    this.running = undefined;
    this.waiters = [];
    if (isComplete) running?.onEnd();
    for (const release of waiters) release();
  }
}
