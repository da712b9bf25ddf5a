import { StringDecoder } from 'node:string_decoder';
import type { Faults } from '../faults/faults';
import { Conversation } from './conversation';
import type { Instrument } from './instrument';
import { INPUT_BUFFER_BYTES } from './socket';

const REASON = { count: 1, character: 2, end: 4 } as const;
const MESSAGE_AVAILABLE = 16;
/** Not a multiple of 8, so that the pieces of a long block end in the middle of numbers. */
const MOST_READ_BYTES = 65_533;

/** An instrument's input buffer and output queue, as VXI-11 sees them. A reply stays here until it is fetched. */
export class Vxi11Device {
  private readonly conversation: Conversation;
  private readonly decoder = new StringDecoder();
  private input = '';
  private output: Buffer = Buffer.alloc(0);
  /** The unread length of each reply, including what has yet to reach `output`. */
  private replyLengths: number[] = [];

  constructor(
    private readonly instrument: Instrument,
    faults: Faults,
    events: { onOutput(): void; onEnd(): void },
  ) {
    this.conversation = new Conversation(instrument, faults, {
      link: 'vxi11',
      frame: (bytes) => {
        this.replyLengths.push(bytes.length);
        return bytes;
      },
      write: (bytes) => {
        this.output = this.output.length === 0 ? bytes : Buffer.concat([this.output, bytes]);
        events.onOutput();
      },
      end: () => events.onEnd(),
    });
  }

  get hasOutput(): boolean {
    return this.output.length > 0;
  }

  /** A message ends with a line feed, with END, or with both. */
  write(bytes: Buffer, isEnd: boolean): void {
    const lines = (this.input + this.decoder.write(bytes)).split('\n');
    this.input = isEnd ? '' : (lines.pop() ?? '');
    if (this.input.length > INPUT_BUFFER_BYTES) {
      this.input = '';
      this.instrument.reportError?.(-363);
    }
    for (const line of lines.filter((text) => text.trim())) {
      this.discardUnread();
      this.conversation.receive(line.trim());
    }
  }

  /** The next piece of the output, and why it ends where it does. */
  read(mostBytes: number, stopCharacter?: number): [reason: number, piece: Buffer] {
    let piece = this.output.subarray(0, Math.min(mostBytes, MOST_READ_BYTES, this.replyLengths[0]));
    const stop = stopCharacter === undefined ? -1 : piece.indexOf(stopCharacter);
    if (stop >= 0) piece = piece.subarray(0, stop + 1);
    this.output = this.output.subarray(piece.length);
    this.replyLengths[0] -= piece.length;
    const isEnd = this.replyLengths[0] === 0;
    if (isEnd) this.replyLengths.shift();
    const count = piece.length === mostBytes ? REASON.count : 0;
    return [count | (stop >= 0 ? REASON.character : 0) | (isEnd ? REASON.end : 0), piece];
  }

  /** IEEE 488.2: a read that ends with no reply on its way is an error. */
  endEmptyRead(): void {
    if (this.conversation.isIdle) this.instrument.reportError?.(-420);
  }

  /** A serial poll, which does not wait behind the messages in the input buffer. */
  async statusByte(): Promise<number> {
    const reply = await this.instrument.respond('*STB?', this.conversation);
    const status = Number(/\d+/.exec(reply?.bytes.toString() ?? '')?.[0] ?? 0);
    return status | (this.hasOutput ? MESSAGE_AVAILABLE : 0);
  }

  clear(): void {
    this.conversation.clear();
    this.decoder.end();
    [this.input, this.output, this.replyLengths] = ['', Buffer.alloc(0), []];
  }

  /** Runs the commands that it has taken, then leaves the instrument. */
  finish(): void {
    this.conversation.finish();
  }

  /** IEEE 488.2: a new message throws away a reply that was not read to its end, and that is an error. */
  private discardUnread(): void {
    const owedBytes = this.replyLengths.reduce((sum, length) => sum + length, 0);
    if (!this.hasOutput || this.output.length < owedBytes) return;
    [this.output, this.replyLengths] = [Buffer.alloc(0), []];
    this.instrument.reportError?.(-410);
  }
}
