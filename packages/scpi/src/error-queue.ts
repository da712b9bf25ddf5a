import { InstrumentError } from './errors';
import { excerpt, unquote } from './text';

/** One entry of an instrument's error queue. */
export interface QueuedError {
  /** NaN from an instrument that reports its errors in words alone, as an Anritsu does. */
  readonly code: number;
  readonly text: string;
}

/** An `INSTRUMENT_ERROR` that keeps the instrument's own numbers and words. */
export class ScpiError extends InstrumentError {
  constructor(
    message: string,
    readonly entries: readonly QueuedError[],
  ) {
    super('INSTRUMENT_ERROR', message);
  }
}

/** A queue that never empties must not hold us for ever. */
const MAX_ENTRIES = 100;
const MAX_SHOWN = 3;

/** The error bits of `*ESR?`, each with the generic code of its class. */
const STATUS_ERRORS = [
  { bit: 32, code: -100, text: 'Command error' },
  { bit: 16, code: -200, text: 'Execution error' },
  { bit: 8, code: -300, text: 'Device error' },
  { bit: 4, code: -400, text: 'Query error' },
];

/**
 * Such as -420, which VXI-11 and GPIB add when a reply is fetched and there is none. It follows from a silence, and
 * does not explain it.
 */
export const isQueryError = ({ code }: QueuedError): boolean => code <= -400 && code > -500;

type Ask = (query: string) => Promise<string>;

function parseEntry(reply: string, query: string, label: string): QueuedError {
  const [, digits, text = ''] = /^([+-]?\d+)\s*(?:,(.*))?$/.exec(reply) ?? [];
  if (digits !== undefined) return { code: Number(digits), text: unquote(text) };
  const problem = `The ${label} answered ${query} with "${excerpt(reply)}", which is no error code.`;
  throw new InstrumentError('BAD_REPLY', `${problem} Reconnect and try again.`);
}

/** An Anritsu gives no numbers: its errors are words alone, and its queue ends with "No Error". */
export async function drainErrorQueue(ask: Ask, label: string, identity: string): Promise<QueuedError[]> {
  const isUnnumbered = /^Anritsu/i.test(identity);
  const entries: QueuedError[] = [];
  while (entries.length < MAX_ENTRIES) {
    const reply = await ask('SYST:ERR?');
    const text = unquote(reply);
    if (/^No Error/i.test(text)) break;
    const entry =
      isUnnumbered && /^[a-z]/i.test(text) ? { code: NaN, text } : parseEntry(reply, 'SYST:ERR?', label);
    if (entry.code === 0) break;
    entries.push(entry);
  }
  return entries;
}

export async function readStatusErrors(ask: Ask, label: string): Promise<QueuedError[]> {
  const status = parseEntry(await ask('*ESR?'), '*ESR?', label).code;
  return STATUS_ERRORS.filter(({ bit }) => status & bit).map(({ code, text }) => ({ code, text }));
}

export function describeErrors(entries: readonly QueuedError[]): string {
  const describe = ({ code, text }: QueuedError): string =>
    `${Number.isNaN(code) ? '' : `${code} `}"${excerpt(text, 160)}"`;
  const distinct = [...new Set(entries.map(describe))];
  const more = distinct.length > MAX_SHOWN ? ` and ${distinct.length - MAX_SHOWN} more` : '';
  return `error ${distinct.slice(0, MAX_SHOWN).join(', ')}${more}`;
}
