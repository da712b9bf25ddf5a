import type { NetworkPoint } from '@arraylab/core';
import { parseDecimal } from '../numbers/decimal-text';
import { NumberScanner } from '../numbers/scanner';
import { decodeEightBit } from '../text/decode';
import type { NoisePoint, ReadOptions, TouchstoneHeader } from '../types';
import { checkLastNumber } from './cut-number';
import { DataSection } from './data-section';
import { Diagnostics, quote } from './diagnostics';
import { HeaderBuilder, splitKeyword } from './header-builder';
import { BANG, contentEnd, CR, isLineEnd, LF, LineFeed, lineText } from './line-feed';

const MOST_TITLE_LINES = 20;

/** Reads Touchstone bytes in chunks of any size. Each line goes to the header or to the data. */
export class TouchstoneParser {
  readonly diagnostics: Diagnostics;
  private readonly feed: LineFeed;
  private readonly builder: HeaderBuilder;
  private readonly scanner = new NumberScanner();
  private data?: DataSection;
  private hasEnded = false;
  private titleLines = 0;
  /** The CRs that ended the last lines, to be counted as one line end with an LF that follows. */
  private pendingReturns = 0;

  constructor(options: ReadOptions) {
    this.diagnostics = new Diagnostics(options);
    this.builder = new HeaderBuilder(this.diagnostics);
    this.feed = new LineFeed(this.diagnostics, (bytes, length) => this.readLines(bytes, length));
  }

  get header(): TouchstoneHeader | undefined {
    return this.data?.header;
  }

  get noise(): readonly NoisePoint[] {
    return this.data?.noise ?? [];
  }

  /** Hands over the points that are finished. A point ends where the next starts, since comments may follow it. */
  takePoints(): NetworkPoint[] {
    return this.data?.points.splice(0) ?? [];
  }

  push(chunk: Uint8Array): void {
    this.feed.push(chunk);
  }

  end(): TouchstoneHeader {
    const { builder, diagnostics } = this;
    this.feed.end();
    diagnostics.line = Math.max(1, diagnostics.line - 1);
    if (!this.data && !builder.options && !builder.isVersion2) {
      diagnostics.fail('there is no option line and no data. The file is empty, truncated or not Touchstone');
    }
    this.data ??= new DataSection(builder, this.scanner, diagnostics);
    const header = this.data.end(this.hasEnded);
    if (!this.hasEnded) checkLastNumber(this.feed.tail, diagnostics, this.data.lastLine);
    if (!this.hasEnded && builder.isVersion2) {
      if (this.data.lastLine === 0) diagnostics.failTruncated('the file ends before its data');
      diagnostics.warn('[End] is missing');
    }
    if (this.scanner.sawComma) diagnostics.warn('commas in numbers are read as decimal marks');
    return header;
  }

  private readLines(bytes: Uint8Array, length: number): void {
    const { scanner, diagnostics } = this;
    scanner.load(bytes);
    for (let at = 0; at < length; at++) {
      const lineStart = at;
      if (!isLineEnd(bytes[at])) {
        this.pendingReturns = 0;
        const data = this.hasEnded ? undefined : this.data;
        if (data) at = scanner.scan(at);
        if (!data || scanner.badWord !== undefined) at = this.readText(bytes, lineStart);
        else {
          if (scanner.count > 0) data.addLine(bytes, lineStart);
          if (bytes[at] === BANG) at = this.readComment(bytes, at);
        }
      }
      if (bytes[at] === LF && this.pendingReturns > 0)
        diagnostics.line -= Math.min(this.pendingReturns, 2) - 1;
      else diagnostics.line++;
      this.pendingReturns = bytes[at] === CR ? this.pendingReturns + 1 : 0;
    }
  }

  /** Returns where the line ends. */
  private readComment(bytes: Uint8Array, bang: number): number {
    let end = bang;
    while (!isLineEnd(bytes[end])) end++;
    const text = decodeEightBit(bytes.subarray(bang + 1, end)).trim();
    if (this.data?.lastLine) this.data.impedances.addComment(text);
    else this.builder.addComment(text);
    return end;
  }

  /** Reads a line that is not plainly data, and returns where it ends. */
  private readText(bytes: Uint8Array, lineStart: number): number {
    const end = contentEnd(bytes, lineStart);
    const text = lineText(bytes, lineStart);
    const { badWord } = this.scanner;
    this.scanner.badWord = undefined;
    if (text.includes('\0'))
      this.diagnostics.fail('this is not text. The file is damaged, or not Touchstone');
    // Bare separators are a spreadsheet's empty row, and a fence is left by copying from a page.
    if (/[^\s;,\p{Cc}]/u.test(text) && !text.startsWith('```')) {
      if (this.hasEnded) this.diagnostics.fail(`${quote(text)} follows [End]; keep one network to a file`);
      if (this.data) this.readAmongData(this.data, text, badWord ?? text);
      else this.readInHeader(text, bytes, lineStart);
    }
    return bytes[end] === BANG ? this.readComment(bytes, end) : end;
  }

  private readInHeader(text: string, bytes: Uint8Array, lineStart: number): void {
    const { builder, diagnostics, scanner } = this;
    if (builder.addLine(text)) {
      this.hasEnded = builder.has('end');
      if (builder.has('networkdata')) this.data = new DataSection(builder, scanner, diagnostics);
      return;
    }
    scanner.scan(lineStart);
    if (scanner.badWord === undefined) {
      this.data = new DataSection(builder, scanner, diagnostics);
      return this.data.addLine(bytes, lineStart);
    }
    if (!builder.options && /^(?:[kmg]?hz|[syzhg])\s+(?:[syzhg]|ri|ma|db)\b/i.test(text)) {
      diagnostics.fail(`${quote(text)} looks like an option line that has lost its #; put it back`);
    }
    const words = text.split(/\s+/);
    const isMostlyNumbers =
      2 * words.filter((word) => parseDecimal(word) !== undefined).length > words.length;
    if (builder.options || builder.isVersion2 || isMostlyNumbers) this.refuseWord(scanner.badWord);
    if (++this.titleLines > MOST_TITLE_LINES)
      diagnostics.fail('this is not a Touchstone file: it has no option line');
    scanner.badWord = undefined;
    diagnostics.warn('text without a "!" before the option line is read as a comment');
    builder.addComment(text);
  }

  private readAmongData(data: DataSection, text: string, badWord: string): void {
    if (text[0] === '#') return this.builder.addOptionLine(text, true);
    if (text[0] !== '[') this.refuseWord(badWord);
    const { name } = splitKeyword(text);
    if (name === 'end') this.hasEnded = true;
    else if (name === 'noisedata') data.startNoise();
    else
      this.diagnostics.fail(
        `${quote(text)} cannot stand among the data. The file may be truncated, or two joined`,
      );
  }

  private refuseWord(word: string): never {
    const advice = /\d,.*[,.]|\..*,/.test(word)
      ? 'Separate numbers by spaces, and write them without thousands marks'
      : 'Correct it, or export the file again if it is truncated';
    this.diagnostics.fail(`${quote(word)} is not a finite number. ${advice}`);
  }
}
