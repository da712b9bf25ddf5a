import { setTimeout as sleep } from 'node:timers/promises';
import { InstrumentError, type CallOptions, type ScpiClient } from '@arraylab/scpi';

const POLL_MS = 10;

/** Asks until `isMet` says yes. False if `timeoutMs` passes first. */
export async function poll(isMet: () => Promise<boolean>, timeoutMs: number): Promise<boolean> {
  const deadlineMs = performance.now() + timeoutMs;
  while (!(await isMet())) {
    if (performance.now() > deadlineMs) return false;
    await sleep(POLL_MS);
  }
  return true;
}

export async function pollForSweepEnd(
  client: ScpiClient,
  hasEnded: () => Promise<boolean>,
  { timeoutMs = client.timeoutMs }: CallOptions,
): Promise<void> {
  if (await poll(hasEnded, timeoutMs)) return;
  throw new InstrumentError(
    'TIMEOUT',
    `The ${client.label} (${client.identity}) did not finish its sweep within ${(timeoutMs / 1000).toFixed(1)} s. ` +
      'Check that it is sweeping; try fewer points, or allow a longer timeout.',
  );
}
