import { decodeEightBit } from '../text/decode';
import { parseDecimal } from './decimal-text';
import { MOST_POWER, powerOfTen, powerOfTenRest, productError } from './powers-of-ten';

// Bytes are written as numbers here, since this loop reads every byte of a file:
// 9 tab, 10 LF, 13 CR, 32 space, 33 !, 43 +, 44 comma, 45 -, 46 point, 48 to 57 digits, 59 semicolon, 101 e.

const LONGEST_WORD = 1000;
const NOT_A_NUMBER = /^[+-]?(?:nan(?:\(\w*\))?|1\.#(?:ind|qnan)\d*)$/i;
const MINUS_INFINITY = /^-(?:inf|infinity|1\.#inf\d*)$/i;

/** (high + low) * 10^power, correctly rounded, or NaN if it lies too near a tie to tell. */
function scaleWide(high: number, low: number, power: number): number {
  if (power < -MOST_POWER || power > MOST_POWER) return NaN;
  const scale = powerOfTen(power);
  const product = high * scale;
  const rest = productError(high, scale, product) + high * powerOfTenRest(power) + low * scale;
  const doubt = product * 1e-28;
  const value = product + (rest + doubt);
  return value === product + (rest - doubt) ? value : NaN;
}

/** The value of the 16 to 24 digits in `from` to `to`, which may hold a decimal mark, times 10^power. */
function scaleDigits(bytes: Uint8Array, from: number, to: number, power: number): number {
  let head = 0;
  let at = from;
  for (; at < to && head < 1e14; at++) if (bytes[at] >= 48) head = head * 10 + (bytes[at] - 48);
  let tail = 0;
  let tailScale = 1;
  for (; at < to; at++) {
    if (bytes[at] < 48) continue;
    tail = tail * 10 + (bytes[at] - 48);
    tailScale *= 10;
  }
  if (tailScale > 1e9) return NaN;
  const product = head * tailScale;
  const high = product + tail;
  return scaleWide(high, product - high + tail + productError(head, tailScale, product), power);
}

/** Reads the numbers of one line at a time, straight from bytes, each correctly rounded. */
export class NumberScanner {
  values = new Float64Array(256);
  count = 0;
  /** The word that ended the last scan by not being a number. */
  badWord?: string;
  /** Whether any number so far had a decimal comma, or was `nan` or `-inf`. */
  sawComma = false;
  sawNonFinite = false;

  /** Scans up to the line end or a comment, and returns where it stopped. The line must have its line end. */
  scan(bytes: Uint8Array, from: number): number {
    let { values } = this;
    let count = 0;
    let at = from;
    let byte = bytes[at];
    for (;;) {
      while (byte === 32 || byte === 9) byte = bytes[++at];
      if (byte === 10 || byte === 13 || byte === 33) break;
      if (count === values.length) values = this.grow();

      const start = at;
      // Arithmetic in place of a branch: signs are too random to predict.
      const isNegative = +(byte === 45);
      at += isNegative | +(byte === 43);
      const digitsFrom = at;
      let mantissa = 0;
      let power = 0;
      let digit = bytes[at] - 48;
      for (; digit >>> 0 <= 9; digit = bytes[++at] - 48) mantissa = mantissa * 10 + digit;
      let hasDigits = at > digitsFrom;
      if (digit === 46 - 48 || (digit === 44 - 48 && (bytes[at + 1] - 48) >>> 0 <= 9)) {
        if (digit === 44 - 48) this.sawComma = true;
        const decimalsFrom = ++at;
        for (digit = bytes[at] - 48; digit >>> 0 <= 9; digit = bytes[++at] - 48)
          mantissa = mantissa * 10 + digit;
        power = decimalsFrom - at;
        hasDigits ||= power < 0;
      }
      const digitsTo = at;
      byte = digit + 48;
      if ((byte | 32) === 101) {
        byte = bytes[++at];
        const sign = 1 - 2 * +(byte === 45);
        at += +(byte === 45) | +(byte === 43);
        const exponentFrom = at;
        let exponent = 0;
        for (digit = bytes[at] - 48; digit >>> 0 <= 9 && exponent < 1000; digit = bytes[++at] - 48) {
          exponent = exponent * 10 + digit;
        }
        hasDigits &&= at > exponentFrom;
        power += sign * exponent;
        byte = digit + 48;
      }

      let value = NaN;
      if (hasDigits && byte <= 33) {
        // Below 2^53 the mantissa is exact, as is a power up to 22, so that one operation rounds once.
        if (mantissa >= 9e15) value = scaleDigits(bytes, digitsFrom, digitsTo, power);
        else if (power <= 0 && power >= -22) value = mantissa / powerOfTen(-power);
        else value = scaleWide(mantissa, 0, power);
      }
      if (value === value) values[count++] = value * (1 - 2 * isNegative);
      else {
        this.count = count;
        at = this.scanOddWord(bytes, start);
        if (this.badWord !== undefined) return at;
        count = this.count;
        byte = bytes[at];
      }
    }
    this.count = count;
    return at;
  }

  private grow(): Float64Array<ArrayBuffer> {
    const larger = new Float64Array(2 * this.values.length);
    larger.set(this.values);
    return (this.values = larger);
  }

  /** Takes one word that the fast path cannot, or one of the separators that spreadsheets and editors leave. */
  private scanOddWord(bytes: Uint8Array, from: number): number {
    const separator = separatorLength(bytes, from);
    if (separator > 0) return from + separator;
    const to = wordEnd(bytes, from);
    const word = decodeEightBit(bytes.subarray(from, to));
    let value = to - from < LONGEST_WORD ? parseDecimal(word) : undefined;
    if (NOT_A_NUMBER.test(word)) value = NaN;
    if (MINUS_INFINITY.test(word)) value = -Infinity;
    if (value === undefined) this.badWord = word || String.fromCharCode(bytes[from]);
    else this.values[this.count++] = value;
    this.sawNonFinite ||= !Number.isFinite(value);
    return to;
  }
}

/** A semicolon, a comma before a space, a no-break space, or DOS's end-of-file mark. */
function separatorLength(bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte === 0xc2 && bytes[at + 1] === 0xa0) return 2;
  return +(byte === 59 || byte === 0xa0 || byte === 26 || (byte === 44 && bytes[at + 1] <= 32));
}

function wordEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (bytes[at] > 33 && at - from < LONGEST_WORD && separatorLength(bytes, at) === 0) at++;
  return at;
}

/** The text of the first word of a line that holds a number. */
export function firstWord(bytes: Uint8Array, lineStart: number): string {
  let from = lineStart;
  while (bytes[from] <= 32 || separatorLength(bytes, from) > 0) from += separatorLength(bytes, from) || 1;
  return decodeEightBit(bytes.subarray(from, wordEnd(bytes, from)));
}
