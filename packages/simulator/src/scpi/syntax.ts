import { ScpiError } from './errors';

/** Splits at `separator`, except inside quotes and brackets. */
export function splitOutsideQuotes(text: string, separator: ';' | ','): string[] {
  const parts: string[] = [];
  let quote = '';
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    if (quote) {
      if (letter === quote) quote = '';
    } else if (letter === '"' || letter === "'") {
      quote = letter;
    } else if (letter === '(' || letter === ')') {
      depth += letter === '(' ? 1 : -1;
    } else if (letter === separator && depth === 0) {
      parts.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  if (quote || depth !== 0) throw new ScpiError(-102, 'a quote or a bracket has no partner');
  return [...parts, text.slice(start).trim()];
}

/** A mnemonic's capitals, such as FREQ for FREQuency. */
export const shortForm = (mnemonic: string): string => mnemonic.replace(/[a-z]/g, '');

const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:\s*E\s*[+-]?\d+)?)\s*([A-Z]*)$/;
const RADIXES: Readonly<Record<string, string>> = { '#H': '0x', '#B': '0b', '#O': '0o', '#Q': '0o' };

export interface NumberRule {
  readonly min?: number;
  readonly max?: number;
  /** The unit suffixes allowed, in capitals, with their sizes. */
  readonly units?: Readonly<Record<string, number>>;
}

export const HERTZ = { HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9 };

/** A command's parameters, by position from 0. */
export class Parameters {
  constructor(readonly raw: readonly string[]) {}

  has(index: number): boolean {
    return index < this.raw.length;
  }

  /** Reads MIN and MAX too, where the rule has them. It does not check the range. */
  unboundedNumber(index: number, { min, max, units = {} }: NumberRule = {}): number {
    const text = this.raw[index].toUpperCase();
    if (min !== undefined && /^MIN(IMUM)?$/.test(text)) return min;
    if (max !== undefined && /^MAX(IMUM)?$/.test(text)) return max;
    const radix = RADIXES[text.slice(0, 2)];
    const [, digits = 'NaN', unit = ''] = radix ? ['', radix + text.slice(2)] : (DECIMAL.exec(text) ?? []);
    const value = Number(digits.replace(/\s/g, ''));
    if (!Number.isFinite(value)) throw new ScpiError(-104, `${this.raw[index]} is not a number`);
    if (unit && !(unit in units)) throw new ScpiError(-131, unit);
    return unit ? Number((value * units[unit]).toPrecision(15)) : value;
  }

  number(index: number, rule: NumberRule = {}): number {
    const value = this.unboundedNumber(index, rule);
    const { min = -Infinity, max = Infinity } = rule;
    if (value < min || value > max) throw new ScpiError(-222, `${value} is outside ${min} to ${max}`);
    return value;
  }

  integer(index: number, min: number, max: number): number {
    return Math.round(this.number(index, { min, max }));
  }

  boolean(index: number): boolean {
    if (/^[A-Z]/i.test(this.raw[index])) return this.choice(index, ['ON', 'OFF']) === 'ON';
    return Math.round(this.number(index)) !== 0;
  }

  /** The short form of the mnemonic that was sent, in its short or its long form. */
  choice(index: number, mnemonics: readonly string[]): string {
    const text = this.raw[index].toUpperCase();
    const found = mnemonics.find(
      (mnemonic) => text === mnemonic.toUpperCase() || text === shortForm(mnemonic),
    );
    if (found === undefined) throw new ScpiError(-224, this.raw[index]);
    return shortForm(found);
  }

  /** Text in either kind of quotes. A doubled quote stands for one. */
  string(index: number): string {
    const text = this.raw[index];
    if (!/^("([^"]|"")*"|'([^']|'')*')$/.test(text))
      throw new ScpiError(-104, `${text} is not a quoted string`);
    return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
  }

  /** Text whose quotes are optional. */
  text(index: number): string {
    return /^["']/.test(this.raw[index]) ? this.string(index) : this.raw[index];
  }
}
