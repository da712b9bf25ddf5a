import type { Client, Reply } from '../links/instrument';
import { ScpiError } from './errors';
import { shortForm } from './syntax';
import type { Parameters } from './syntax';

export interface Call {
  /** The number after each node that the pattern marks with `#`; 1 where it was left out. */
  readonly suffixes: readonly number[];
  readonly client: Client;
}

export type Answer = string | Reply | void;
export type Handler = (parameters: Parameters, call: Call) => Answer | Promise<Answer>;

/**
 * Handlers by pattern, written as in a manual: `SENSe1:AVERage[:STATe] on` or `CALCulate1:PARameter#:DEFine?`.
 * Capitals are the short form and brackets are optional. A `1` is a suffix that can only be 1, and `#` is any
 * suffix. After a space come names for the parameters, the optional ones in brackets.
 */
export type Commands = Record<string, Handler>;

interface Entry {
  readonly header: RegExp;
  readonly suffixMarks: readonly string[];
  readonly fewestParameters: number;
  readonly mostParameters: number;
  readonly handler: Handler;
}

export interface Match extends Entry {
  readonly suffixes: readonly number[];
}

const REMEMBERED_HEADERS = 1000;
const countNames = (text: string): number => text.match(/\w+/g)?.length ?? 0;

function compile(pattern: string, handler: Handler): Entry {
  const [header, parameters = ''] = pattern.split(' ');
  const suffixMarks: string[] = [];
  const source = header.replace(/([A-Za-z]+)([1#]?)|[^:]/g, (symbol, mnemonic?: string, mark?: string) => {
    if (!mnemonic) return { '[': '(?:', ']': ')?' }[symbol] ?? `\\${symbol}`;
    if (mark) suffixMarks.push(mark);
    return `(?:${mnemonic.toUpperCase()}|${shortForm(mnemonic)})${mark ? '(\\d*)' : ''}`;
  });
  return {
    header: new RegExp(`^${source}$`),
    suffixMarks,
    fewestParameters: countNames(parameters.split('[')[0]),
    mostParameters: parameters.includes('...') ? Infinity : countNames(parameters),
    handler,
  };
}

/** Finds the handler of a header, whichever of its legal spellings was sent. */
export class CommandTable {
  private readonly entries: Entry[];
  private readonly remembered = new Map<string, Match>();

  constructor(commands: Commands) {
    this.entries = Object.entries(commands).map(([pattern, handler]) => compile(pattern, handler));
  }

  /** `header` is in capitals and starts at the root, with no leading colon. */
  find(header: string): Match {
    const known = this.remembered.get(header);
    if (known) return known;
    for (const entry of this.entries) {
      const numbers = entry.header
        .exec(header)
        ?.slice(1)
        .map((digits) => Number(digits || 1));
      if (!numbers) continue;
      if (numbers.some((number, index) => number < 1 || (entry.suffixMarks[index] === '1' && number > 1))) {
        throw new ScpiError(-114, header);
      }
      const match = { ...entry, suffixes: numbers.filter((_, index) => entry.suffixMarks[index] === '#') };
      if (this.remembered.size < REMEMBERED_HEADERS) this.remembered.set(header, match);
      return match;
    }
    throw new ScpiError(-113, header.slice(0, 80));
  }
}

/** A setting and the query that reads it back. */
export const setting = (header: string, write: Handler, read: Handler): Commands => ({
  [`${header} value`]: write,
  [`${header}?`]: read,
});
