import { setTimeout as sleep } from 'node:timers/promises';
import type { Fault, FaultKind } from '../faults/fault';
import type { Faults } from '../faults/faults';
import type { Client, Instrument, Reply } from './instrument';

/** One way of getting bytes to the client. */
export interface Wire {
  readonly link: Client['link'];
  /** Wraps a whole reply, if the link does that. `tag` is the one that came with the message. */
  frame?(bytes: Buffer, tag: number): Buffer;
  write(bytes: Buffer): void;
  /** Closes the connection once what was written has left. */
  end(): void;
}

const DEFAULT_DELAY_MS = 15_000;
const JUNK_BYTES = 64;

/** A pause that does not keep the process alive. */
export const pause = (ms: number): Promise<void> => sleep(ms, undefined, { ref: false });

/** Noise on the line: the reply's start is lost, and a line break appears where none belongs. */
const garble = (bytes: Buffer): Buffer =>
  Buffer.concat([Buffer.from('#\xff~\n\xfe', 'latin1'), bytes.subarray(Math.min(4, bytes.length >> 1))]);

/** Overwrites the end of a reply's data with letters. Its length and its header stay valid. */
function corrupt({ bytes, kind, dataEnd = bytes.length }: Reply): Buffer {
  const headerLength = kind === 'block' ? 2 + (Number(bytes.toString('latin1', 1, 2)) || 0) : 0;
  return Buffer.from(bytes).fill('JUNK', Math.max(headerLength, dataEnd - JUNK_BYTES), dataEnd);
}

/** One client's messages, answered in order, with the faults of a link. */
export class Conversation implements Client {
  private queue: { readonly message: string; readonly tag: number }[] = [];
  private tag = 0;
  private isBusy = false;
  private isEnding = false;
  /** Goes up whenever the work in hand is abandoned. */
  private epoch = 0;

  constructor(
    private readonly instrument: Instrument,
    private readonly faults: Faults,
    private readonly wire: Wire,
  ) {
    if (instrument.servesOneClient) for (const client of instrument.clients) client.drop();
    instrument.clients.add(this);
  }

  get link(): Client['link'] {
    return this.wire.link;
  }

  /** Whether it has worked through every message. */
  get isIdle(): boolean {
    return !this.isBusy;
  }

  receive(message: string, tag = 0): void {
    if (!this.instrument.clients.has(this)) return;
    this.queue.push({ message, tag });
    if (!this.isBusy) void this.work();
  }

  send(reply: Reply): void {
    if (this.instrument.clients.has(this)) void this.deliver(reply, this.epoch);
  }

  /** The client will send no more: answer what it has asked, then close. */
  finish(): void {
    this.isEnding = true;
    if (!this.isBusy) this.drop();
  }

  /** Forgets the messages and replies that are under way. */
  clear(): void {
    this.epoch++;
    this.queue = [];
    this.isBusy = false;
  }

  drop(): void {
    this.clear();
    if (this.instrument.clients.delete(this)) this.wire.end();
  }

  private strike(kind: FaultKind): Fault | undefined {
    return this.faults.take(kind, this.instrument.name);
  }

  private async work(): Promise<void> {
    const { epoch, instrument, faults } = this;
    this.isBusy = true;
    while (epoch === this.epoch) {
      const next = this.queue.shift();
      if (!next) {
        this.isBusy = false;
        if (this.isEnding) this.drop();
        return;
      }
      this.tag = next.tag;
      faults.messages[instrument.name] = next.message;
      if (this.strike('drop')) return this.drop();
      if (this.strike('quiet')) continue;
      const slow = this.strike('slow');
      if (slow) await pause(slow.delayMs ?? DEFAULT_DELAY_MS);
      const reply = epoch === this.epoch ? await instrument.respond(next.message, this) : undefined;
      if (reply && epoch === this.epoch) await this.deliver(reply, epoch);
    }
  }

  private async deliver(reply: Reply, epoch: number): Promise<void> {
    const { instrument, wire } = this;
    let { bytes } = reply;
    if ((reply.kind !== 'text' || instrument.name !== 'vna') && this.strike('corrupt'))
      bytes = corrupt(reply);
    if (this.strike('garbled')) bytes = garble(bytes);
    if (!(reply.kind === 'block' && this.strike('no-block-terminator'))) {
      bytes = Buffer.concat([bytes, Buffer.from(instrument.terminator)]);
    }
    bytes = wire.frame?.(bytes, this.tag) ?? bytes;

    if (this.strike('truncated')) {
      wire.write(bytes.subarray(0, bytes.length >> 1));
      return this.drop();
    }
    const isChunked = this.strike('small-chunks');
    const late = this.strike('late');
    if (late) await pause(late.delayMs ?? DEFAULT_DELAY_MS);
    // Chunks start as single bytes, to split every header, and grow so that a long trace still arrives soon.
    for (let at = 0; at < bytes.length && epoch === this.epoch;) {
      const end = isChunked ? at + 1 + (at < 20 ? 0 : at >> 1) : bytes.length;
      wire.write(bytes.subarray(at, end));
      at = end;
      if (at < bytes.length) await pause(1);
    }
  }
}
