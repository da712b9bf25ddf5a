/** A line of text without its terminator, or the payload of a block in a buffer of its own. */
export type Reply = string | Uint8Array;

export interface ReplyRules {
  readonly ieee488: boolean;
  /** Whether the link marks the end of each reply. */
  readonly marksEnd: boolean;
  readonly maxReplyBytes: number;
  readonly prompt?: string;
}

const [NUL, LF, CR, SPACE, HASH, PROMPT, SEMICOLON] = [...'\0\n\r #>;'].map((character) =>
  character.charCodeAt(0),
);
const BLOCK_HEADER = /^#(?:0|\((\d+)\)|([1-9])(\d*))$/;
const UNFINISHED_HEADER = /^#(?:\(\d{0,20})?$/;
const UNANSWERED = 'a block is not followed by the answer to the next query';

/** Splits a byte stream into replies (IEEE 488.2, section 8.7), wherever its chunks happen to end. */
export class ReplyReader {
  /** What the pending query expects; see `CallOptions`. */
  expected: { readonly allowEmpty?: boolean; readonly blockBytes?: number; readonly isCompound?: boolean } =
    {};

  private state: 'between' | 'line' | 'header' | 'block' | 'separator' | 'indefinite' = 'between';
  private header = '';
  private pieces: Buffer[] = [];
  private length = 0;
  private block = new Uint8Array(0);
  /** The last reply ended in a block or a CR, so an LF that follows belongs to it. */
  private mayOweLf = false;

  constructor(
    private readonly rules: ReplyRules,
    private readonly emit: (reply: Reply) => void,
  ) {}

  get isMidReply(): boolean {
    return this.state !== 'between';
  }

  reset(): void {
    this.state = 'between';
    this.pieces = [];
    this.length = 0;
  }

  /** Throws if the bytes cannot be a reply; the stream is then beyond repair. */
  push(chunk: Buffer): void {
    let at = 0;
    while (at < chunk.length) {
      if (this.state === 'between') at = this.skipFiller(chunk, at);
      else if (this.state === 'line') at = this.readLine(chunk, at);
      else if (this.state === 'header') at = this.readHeader(chunk, at);
      else if (this.state === 'block') at = this.readBlock(chunk, at);
      else if (this.state === 'separator') at = this.readSeparator(chunk, at);
      else at = this.keep(chunk, at);
    }
    if (this.state !== 'line' || !this.rules.prompt) return;
    const text = Buffer.concat(this.pieces).toString().trimEnd();
    if (text.endsWith(this.rules.prompt)) this.finish(text, false);
  }

  /** The link has marked the end of a reply. */
  end(): void {
    if (this.state === 'between') return;
    if (this.state === 'block')
      throw new Error(`a block of ${this.block.length} bytes ended after ${this.length}`);
    if (this.state === 'separator') throw new Error(UNANSWERED);
    if (this.state === 'header') throw new Error('a block header was cut short');
    const bytes = Buffer.concat(this.pieces);
    if (this.state === 'line') this.finish(bytes.toString().trimEnd(), false);
    else this.finish(new Uint8Array(bytes.at(-1) === LF ? bytes.subarray(0, -1) : bytes), false);
  }

  private skipFiller(chunk: Buffer, at: number): number {
    const byte = chunk[at];
    if (byte === LF) {
      if (this.expected.allowEmpty && !this.mayOweLf) this.emit('');
      this.mayOweLf = false;
    } else if (byte !== CR && byte !== NUL && byte !== SPACE && !(byte === PROMPT && this.rules.ieee488)) {
      this.state = byte === HASH && this.rules.ieee488 ? 'header' : 'line';
      this.header = '';
      return at;
    }
    return at + 1;
  }

  private readLine(chunk: Buffer, at: number): number {
    const lf = chunk.indexOf(LF, at);
    const cr = chunk.indexOf(CR, at);
    const end = cr >= 0 && (lf < 0 || cr < lf) ? cr : lf;
    if (end < 0) return this.keep(chunk, at);
    this.checkLength(this.length + end - at);
    const text =
      this.pieces.length === 0
        ? chunk.toString('utf8', at, end)
        : Buffer.concat([...this.pieces, chunk.subarray(at, end)]).toString();
    this.finish(text.trimEnd(), end === cr);
    return end + 1;
  }

  private readHeader(chunk: Buffer, at: number): number {
    const header = this.header + String.fromCharCode(chunk[at]);
    const match = BLOCK_HEADER.exec(header);
    if (!match && !UNFINISHED_HEADER.test(header)) {
      if (this.header !== '#') throw new Error(`the block header ${JSON.stringify(header)} is malformed`);
      // Not a block: a number such as #H1F, or plain text.
      this.state = 'line';
      this.keep(Buffer.from('#'), 0);
      return at;
    }
    this.header = header;
    if (header === '#0') this.startIndefiniteBlock();
    else if (match?.[1]) this.startBlock(Number(match[1]));
    else if (match && match[3].length === Number(match[2])) this.startBlock(Number(match[3]));
    return at + 1;
  }

  private startIndefiniteBlock(): void {
    if (this.rules.marksEnd) this.state = 'indefinite';
    else if (this.expected.blockBytes !== undefined) this.startBlock(this.expected.blockBytes);
    else
      throw new Error(
        'the end of an indefinite (#0) block cannot be found on this link; use HiSLIP or VXI-11',
      );
  }

  private startBlock(byteCount: number): void {
    this.checkLength(byteCount);
    this.block = new Uint8Array(Buffer.allocUnsafeSlow(byteCount).buffer);
    this.state = 'block';
    if (byteCount === 0) this.finish(this.block, true);
  }

  private readBlock(chunk: Buffer, at: number): number {
    const copied = chunk.copy(this.block, this.length, at);
    this.length += copied;
    if (this.length === this.block.length) this.finish(this.block, true);
    return at + copied;
  }

  private readSeparator(chunk: Buffer, at: number): number {
    if (chunk[at] !== SEMICOLON) throw new Error(UNANSWERED);
    this.state = 'between';
    return at + 1;
  }

  private keep(chunk: Buffer, at: number): number {
    this.length += chunk.length - at;
    this.checkLength(this.length);
    this.pieces.push(Buffer.from(chunk.subarray(at)));
    return chunk.length;
  }

  private checkLength(byteCount: number): void {
    const limit = this.rules.maxReplyBytes;
    if (byteCount > limit) throw new Error(`it is longer than the limit of ${limit} bytes (maxReplyBytes)`);
  }

  private finish(reply: Reply, mayOweLf: boolean): void {
    this.reset();
    this.mayOweLf = mayOweLf;
    if (this.expected.isCompound && typeof reply !== 'string') this.state = 'separator';
    this.emit(reply);
  }
}
