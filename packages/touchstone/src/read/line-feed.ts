import { SCAN_PADDING } from '../numbers/scanner';
import { decodeEightBit, utf16Encoding } from '../text/decode';
import { TOUCHSTONE_LIMITS } from '../types';
import type { Diagnostics } from './diagnostics';

export const LF = 10;
export const CR = 13;
export const BANG = 33;
const TAIL_BYTES = 4096;

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** Where the line's comment starts, or else where the line ends. */
export function contentEnd(bytes: Uint8Array, lineStart: number): number {
  let end = lineStart;
  while (bytes[end] !== BANG && !isLineEnd(bytes[end])) end++;
  return end;
}

/** The line without its comment. */
export const lineText = (bytes: Uint8Array, lineStart: number): string =>
  decodeEightBit(bytes.subarray(lineStart, contentEnd(bytes, lineStart))).trim();

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

/** Turns chunks of any size and encoding into runs of whole lines in an ASCII-compatible encoding. */
export class LineFeed {
  /** The last bytes of the text. */
  tail: Uint8Array = new Uint8Array(0);
  /** The first bytes, until there are enough to tell the encoding. */
  private opening?: Uint8Array = new Uint8Array(0);
  private utf16?: TextDecoder;
  /** Starts with the `held` bytes of a line whose end has not come yet. */
  private buffer = new Uint8Array(0);
  private held = 0;

  constructor(
    private readonly diagnostics: Diagnostics,
    /** The first `length` bytes end with a line end, and the scanner's padding follows. They are reused afterwards. */
    private readonly onLines: (bytes: Uint8Array, length: number) => void,
  ) {}

  push(bytes: Uint8Array): void {
    if (!this.opening) return this.split(bytes);
    this.opening = joinBytes([this.opening, bytes]);
    if (this.opening.length >= 3) this.start(this.opening);
  }

  end(): void {
    if (this.opening) this.start(this.opening);
    if (this.utf16?.decode()) this.diagnostics.failTruncated('the text ends inside a character');
    if (this.held > 0) this.append(Uint8Array.of(LF));
  }

  private start(opening: Uint8Array): void {
    this.opening = undefined;
    const encoding = utf16Encoding(opening);
    if (encoding) this.utf16 = new TextDecoder(encoding);
    const hasUtf8Mark = opening[0] === 0xef && opening[1] === 0xbb && opening[2] === 0xbf;
    if (encoding || hasUtf8Mark) {
      this.diagnostics.warn('the file is saved as Unicode text, which other programs may refuse');
    }
    this.split(hasUtf8Mark ? opening.subarray(3) : opening);
  }

  private split(raw: Uint8Array): void {
    const bytes = this.utf16 ? new TextEncoder().encode(this.utf16.decode(raw, { stream: true })) : raw;
    this.tail = joinBytes([this.tail, bytes.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    this.append(bytes);
  }

  private append(bytes: Uint8Array): void {
    const { held } = this;
    const filled = held + bytes.length;
    if (filled + SCAN_PADDING > this.buffer.length) {
      const larger = new Uint8Array(filled + held + SCAN_PADDING);
      larger.set(this.buffer.subarray(0, held));
      this.buffer = larger;
    }
    const { buffer } = this;
    buffer.set(bytes, held);
    let end = filled;
    while (end > held && !isLineEnd(buffer[end - 1])) end--;
    if (end > held) {
      this.onLines(buffer, end);
      buffer.copyWithin(0, end, filled);
    }
    this.held = end > held ? filled - end : filled;
    if (this.held > TOUCHSTONE_LIMITS.lineBytes) {
      this.diagnostics.failLimit(`the line is longer than ${TOUCHSTONE_LIMITS.lineBytes / 2 ** 20} MiB`);
    }
  }
}
