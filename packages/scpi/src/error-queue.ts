import { InstrumentError } from './errors';
import { excerpt, unquote } from './text';

/** One entry of an instrument's error queue. */
export interface QueuedError {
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

/** Empties the queue; `next` asks `SYST:ERR?`. */
export async function drainErrorQueue(next: () => Promise<string>, label: string): Promise<QueuedError[]> {
  const entries: QueuedError[] = [];
  while (entries.length < MAX_ENTRIES) {
    const reply = await next();
    const [, digits, text] = /^([+-]?\d+)\s*(?:,(.*))?$/.exec(reply) ?? [];
    if (digits === undefined) {
      const problem = `The ${label} answered SYST:ERR? with "${excerpt(reply)}", which is no error queue entry.`;
      throw new InstrumentError('BAD_REPLY', `${problem} Reconnect and try again.`);
    }
    if (Number(digits) === 0) break;
    entries.push({ code: Number(digits), text: unquote(text ?? '') });
  }
  return entries;
}

export function describeErrors(entries: readonly QueuedError[]): string {
  const distinct = [...new Set(entries.map(({ code, text }) => `${code} "${excerpt(text, 160)}"`))];
  const more = distinct.length > MAX_SHOWN ? ` and ${distinct.length - MAX_SHOWN} more` : '';
  return `error ${distinct.slice(0, MAX_SHOWN).join(', ')}${more}`;
}
