import { setTimeout as delay } from 'node:timers/promises';
import { cancelled } from './errors';

/** Waits at least this long. A timer may fire up to a millisecond early, and a relay must not be hurried. */
export async function wait(durationMs: number, signal?: AbortSignal): Promise<void> {
  const end = performance.now() + durationMs;
  for (let leftMs = durationMs; leftMs > 0; leftMs = end - performance.now()) {
    await delay(Math.ceil(leftMs), undefined, { signal }).catch(() => Promise.reject(cancelled()));
  }
}
