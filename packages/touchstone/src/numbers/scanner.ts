import { decodeEightBit } from '../text/decode';
import { parseDecimal } from './decimal-text';
import { MOST_POWER, powerOfTen, powerOfTenRest, productError } from './powers-of-ten';

// Bytes are written as numbers here, since this loop reads every byte of a file:
// 9 tab, 10 LF, 13 CR, 32 space, 33 !, 43 +, 44 comma, 45 -, 46 point, 48 to 57 digits, 59 semicolon, 101 e.

/** The scanner reads four bytes at a time, so this many have to follow the last line end. */
export const SCAN_PADDING = 4;

const LONGEST_WORD = 1000;
const EXACT_POWERS = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, power) => powerOfTen(power));
const NOT_A_NUMBER = /^[+-]?(?:nan(?:\(\w*\))?|1\.#(?:ind|qnan)\d*)$/i;
const MINUS_INFINITY = /^-(?:inf|infinity|1\.#inf\d*)$/i;

/**
 * (head * tailScale + tail) * 10^power, correctly rounded, or -1 if it lies too near a tie to tell.
 * It never gives NaN, since V8 would then box every result.
 */
function scaleLong(head: number, tail: number, tailScale: number, power: number): number {
  const shifted = head * tailScale;
  const high = shifted + tail;
  const low = shifted - high + tail + productError(head, tailScale, shifted);
  const scale = powerOfTen(power);
  const product = high * scale;
  const rest = productError(high, scale, product) + high * powerOfTenRest(power) + low * scale;
  const doubt = product * 1e-28;
  const value = product + (rest + doubt);
  return value === product + (rest - doubt) ? value : -1;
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

  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);
  private readonly exactPowers = EXACT_POWERS;

  /** `bytes` holds whole lines with their line ends, and then the padding. */
  load(bytes: Uint8Array): void {
    if (bytes !== this.bytes) this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.bytes = bytes;
  }

  /** Scans up to the line end or a comment, and returns where it stopped. */
  scan(from: number): number {
    const { view, exactPowers } = this;
    let { values } = this;
    let count = 0;
    let at = from | 0;
    let byte = view.getUint8(at);
    for (;;) {
      while (byte === 32 || byte === 9) byte = view.getUint8((at = (at + 1) | 0));
      if (byte === 10 || byte === 13 || byte === 33) break;
      if (count === values.length) values = this.grow();

      const start = at;
      // Arithmetic in place of a branch: signs are too random to predict.
      const isNegative = +(byte === 45);
      at = (at + (isNegative | +(byte === 43))) | 0;
      let head = 0;
      let tail = 0;
      let tailScale = 1;
      let power = 0;
      let hasDigits = false;
      for (byte = view.getUint8(at); (byte - 48) >>> 0 <= 9; byte = view.getUint8((at = (at + 1) | 0))) {
        head = head * 10 + (byte - 48);
        hasDigits = true;
      }
      if (byte === 46 || (byte === 44 && (view.getUint8(at + 1) - 48) >>> 0 <= 9)) {
        if (byte === 44) this.sawComma = true;
        const decimalsFrom = (at = (at + 1) | 0);
        // Up to four digits at once: find the first byte that is none, shift the rest out, and add up by halves.
        for (let length = 4; length === 4; at = (at + length) | 0) {
          let word = view.getInt32(at, true) ^ 0x30303030;
          const others = ((word + 0x76767676) | word) & 0x80808080;
          if (others !== 0) {
            length = (31 - Math.clz32(others & (0 - others))) >> 3;
            if (length === 0) break;
            word <<= 32 - 8 * length;
          }
          word = (Math.imul(word, 10) + (word >> 8)) & 0x00ff00ff;
          word = (Math.imul(word, 100) + (word >> 16)) & 0xffff;
          const scale = exactPowers[length];
          if (tailScale === 1 && (head + 1) * scale < 9e15) head = head * scale + word;
          else {
            tail = tail * scale + word;
            tailScale *= scale;
          }
        }
        power = (decimalsFrom - at) | 0;
        hasDigits ||= power < 0;
        byte = view.getUint8(at);
      }
      if ((byte | 32) === 101) {
        byte = view.getUint8((at = (at + 1) | 0));
        const isDown = +(byte === 45);
        const exponentFrom = (at = (at + (isDown | +(byte === 43))) | 0);
        let exponent = 0;
        for (byte = view.getUint8(at); (byte - 48) >>> 0 <= 9; byte = view.getUint8((at = (at + 1) | 0))) {
          exponent = (Math.imul(exponent, 10) + byte - 48) | 0;
        }
        hasDigits &&= (at - exponentFrom - 1) >>> 0 < 4;
        power = (power + Math.imul(1 - 2 * isDown, exponent)) | 0;
      }

      let value = -1;
      if (hasDigits && byte <= 33 && head < 9e15) {
        // Below 2^53 the digits are exact, as is a power up to 22, so that one division rounds once.
        if (tailScale === 1 && power <= 0 && power >= -22) value = head / exactPowers[(0 - power) | 0];
        else if (tailScale <= 1e15 && Math.abs(power) <= MOST_POWER)
          value = scaleLong(head, tail, tailScale, power);
      }
      if (value >= 0) values[count++] = value * (1 - 2 * isNegative);
      else {
        this.count = count;
        at = this.scanOddWord(this.bytes, start) | 0;
        if (this.badWord !== undefined) return at;
        count = this.count;
        byte = view.getUint8(at);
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
