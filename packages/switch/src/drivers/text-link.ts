// What the drivers that send lines of text have in common.
import { connectScpi, InstrumentError, ScpiError } from '@arraylab/scpi';
import type { ScpiClient, ScpiOptions } from '@arraylab/scpi';
import type { LinkOptions, Terminator } from '../options';
import { wait } from '../wait';
import type { LinkContext } from './driver';

export const DEFAULT_TIMEOUT_MS = 5000;
export const MOST_REPLY_BYTES = 1024 * 1024;

const TERMINATORS: Record<Terminator, string> = { lf: '\n', crlf: '\r\n', cr: '\r' };
const POLL_INTERVAL_MS = 2;

export function openTextLink(
  { address, timeoutMs = DEFAULT_TIMEOUT_MS, serial }: LinkOptions,
  terminator: Terminator,
  options: LinkContext & Pick<ScpiOptions, 'ieee488' | 'defaultPort' | 'onOpen' | 'prompt'>,
): Promise<ScpiClient> {
  return connectScpi(address, {
    name: 'switch',
    timeoutMs,
    serial,
    terminator: TERMINATORS[terminator],
    maxReplyBytes: MOST_REPLY_BYTES,
    ieee488: false,
    ...options,
  });
}

/** Runs a driver's first commands, and closes the link if they fail. */
export async function setUp<Link extends { close(): Promise<void> }, Box>(
  link: Link,
  work: (link: Link) => Promise<Box>,
): Promise<Box> {
  try {
    return await work(link);
  } catch (error) {
    await link.close();
    throw error;
  }
}

/** The error for a reply that is not the one wanted. */
export function unexpectedReply(
  code: 'BAD_REPLY' | 'INSTRUMENT_ERROR',
  { label }: { readonly label: string },
  command: string,
  reply: string,
  advice: string,
): InstrumentError {
  const shown = JSON.stringify(reply.length > 80 ? `${reply.slice(0, 80)}...` : reply);
  return new InstrumentError(code, `The ${label} answered ${command} with ${shown}. ${advice}`);
}

/** Repeats a query that answers 0 while the relays move and 1 once they have stopped. */
export async function pollUntilDone(
  link: Pick<ScpiClient, 'label' | 'timeoutMs' | 'queryBoolean'>,
  messages: readonly string[],
  query: string,
  signal?: AbortSignal,
): Promise<void> {
  const deadline = performance.now() + link.timeoutMs;
  if (await link.queryBoolean([...messages, query], { signal })) return;
  while (!(await link.queryBoolean(query, { signal }))) {
    if (performance.now() > deadline) {
      throw new InstrumentError(
        'TIMEOUT',
        `The ${link.label} is still busy after ${link.timeoutMs / 1000} s. Check for a jammed relay.`,
      );
    }
    await wait(POLL_INTERVAL_MS, signal);
  }
}

/** Empties the error queue, and rejects with its entries and this advice if it held any. */
export async function checkErrorQueue(link: ScpiClient, advice: string, signal?: AbortSignal): Promise<void> {
  const entries = await link.readErrors({ signal });
  if (entries.length === 0) return;
  const errors = [...new Set(entries.map(({ code, text }) => `${code} ${JSON.stringify(text)}`))].slice(0, 3);
  throw new ScpiError(`The ${link.label} reports error ${errors.join(', ')}. ${advice}`, entries);
}
