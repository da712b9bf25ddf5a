import { utf16Encoding } from '../text/decode';
import { TOUCHSTONE_LIMITS } from '../types';
import type { Diagnostics } from './diagnostics';

const LF = 10;
const CR = 13;
const TAIL_BYTES = 4096;

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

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
  private partial: Uint8Array[] = [];
  private partialBytes = 0;

  constructor(
    private readonly diagnostics: Diagnostics,
    /** `lines` ends with a line end, and is valid only during the call. */
    private readonly onLines: (lines: Uint8Array) => void,
  ) {}

  push(chunk: Uint8Array): void {
    // A Buffer is a different class from a plain array of bytes, and seeing both would slow the scanner.
    const bytes = new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    if (!this.opening) return this.split(bytes);
    this.opening = this.opening.length > 0 ? joinBytes([this.opening, bytes]) : bytes;
    if (this.opening.length >= 3) this.start(this.opening);
    else this.opening = this.opening.slice();
  }

  end(): void {
    if (this.opening) this.start(this.opening);
    if (this.utf16?.decode()) this.diagnostics.failTruncated('the text ends inside a character');
    if (this.partialBytes > 0) this.onLines(joinBytes([...this.partial, Uint8Array.of(LF)]));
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
    let to = bytes.length;
    while (to > 0 && !isLineEnd(bytes[to - 1])) to--;
    let from = 0;
    if (to > 0 && this.partialBytes > 0) {
      while (!isLineEnd(bytes[from++]));
      this.hold(bytes.subarray(0, from));
      this.onLines(joinBytes(this.partial));
      this.partial = [];
      this.partialBytes = 0;
    }
    if (to > from) this.onLines(bytes.subarray(from, to));
    if (to < bytes.length) this.hold(bytes.slice(to));
  }

  private hold(bytes: Uint8Array): void {
    this.partial.push(bytes);
    this.partialBytes += bytes.length;
    if (this.partialBytes > TOUCHSTONE_LIMITS.lineBytes) {
      this.diagnostics.failLimit(`the line is longer than ${TOUCHSTONE_LIMITS.lineBytes / 2 ** 20} MiB`);
    }
  }
}
