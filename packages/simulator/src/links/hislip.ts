// HiSLIP 1.0 (IVI-6.1), by a server that has either synchronized or overlapped mode.
import { createServer } from 'node:net';
import type { Socket } from 'node:net';
import type { Faults } from '../faults/faults';
import { Conversation } from './conversation';
import type { Instrument } from './instrument';
import { listen, writeCoalesced } from './listen';
import type { Listener } from './listen';
import { INPUT_BUFFER_BYTES } from './socket';

const TYPE = {
  initialize: 0,
  initializeResponse: 1,
  fatalError: 2,
  error: 3,
  data: 6,
  dataEnd: 7,
  deviceClearComplete: 8,
  deviceClearAcknowledge: 9,
  trigger: 12,
  maximumMessageSize: 15,
  maximumMessageSizeResponse: 16,
  asyncInitialize: 17,
  asyncInitializeResponse: 18,
  asyncDeviceClear: 19,
  asyncDeviceClearAcknowledge: 23,
} as const;
/** Lock, remote/local, status and lock-info requests, each with the type and control code of its answer. */
const FIXED_REPLIES: Readonly<Record<number, readonly [number, number]>> = {
  4: [5, 1],
  10: [11, 0],
  21: [22, 0],
  24: [25, 0],
};
const FATAL = { badHeader: 1, linkMissing: 2, badInitialization: 3 } as const;
const HEADER_BYTES = 16;
const VERSION = 0x0100;
const VENDOR = 0x414c;
const FIRST_MESSAGE_ID = 0xffffff00;
const UNKNOWN_MESSAGE_ID = 0xffffffff;
/** Not a multiple of 8, so that frames end in the middle of numbers. */
const SMALL_FRAME_BYTES = 61;

interface Message {
  readonly type: number;
  readonly control: number;
  readonly parameter: number;
  readonly payload: Buffer;
}

function encode(type: number, control = 0, parameter = 0, payload: Buffer = Buffer.alloc(0)): Buffer {
  const header = Buffer.from([0x48, 0x53, type, control, ...new Uint8Array(12)]);
  header.writeUInt32BE(parameter >>> 0, 4);
  header.writeUInt32BE(payload.length, 12);
  return Buffer.concat([header, payload]);
}

function fail(socket: Socket, code: number, text: string): void {
  socket.end(encode(TYPE.fatalError, code, 0, Buffer.from(text)), () => socket.destroy());
}

function readMessages(socket: Socket, onMessage: (message: Message) => void): void {
  let pending = Buffer.alloc(0);
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= HEADER_BYTES && socket.writable) {
      const length = Number(pending.readBigUInt64BE(8));
      if (pending.toString('latin1', 0, 2) !== 'HS' || length > INPUT_BUFFER_BYTES) {
        return fail(socket, FATAL.badHeader, 'Poorly formed message header');
      }
      if (pending.length < HEADER_BYTES + length) return;
      const payload = pending.subarray(HEADER_BYTES, HEADER_BYTES + length);
      onMessage({ type: pending[2], control: pending[3], parameter: pending.readUInt32BE(4), payload });
      pending = pending.subarray(HEADER_BYTES + length);
    }
  });
}

/** One client's pair of connections. */
class Session {
  async?: Socket;
  readonly conversation: Conversation;
  private mostPayloadBytes = INPUT_BUFFER_BYTES - HEADER_BYTES;
  private text = '';
  /** Whether a whole reply has gone out since the client's last message, as its RMT flag must confirm. */
  private hasReplied = false;
  private isClearing = false;
  /** In overlapped mode, the server numbers its own messages. */
  private nextMessageId = FIRST_MESSAGE_ID;

  constructor(
    private readonly sync: Socket,
    private readonly instrument: Instrument,
    private readonly faults: Faults,
    private readonly isOverlapped: boolean,
  ) {
    this.conversation = new Conversation(instrument, faults, {
      link: 'hislip',
      frame: (bytes, messageId) => this.frame(bytes, messageId),
      write: (bytes) => writeCoalesced(sync, bytes),
      end: () => [sync, this.async].forEach((socket) => socket?.end(() => socket.destroy())),
    });
  }

  onSync({ type, control, parameter, payload }: Message): void {
    if (!this.async) return fail(this.sync, FATAL.linkMissing, 'The asynchronous channel is not established');
    if (type === TYPE.deviceClearComplete) {
      [this.text, this.hasReplied, this.isClearing] = ['', false, false];
      this.nextMessageId = FIRST_MESSAGE_ID;
      return writeCoalesced(this.sync, encode(TYPE.deviceClearAcknowledge, Number(this.isOverlapped)));
    }
    if (type !== TYPE.data && type !== TYPE.dataEnd && type !== TYPE.trigger) return refuseType(this.sync);
    if (this.isClearing) return;
    if (!this.isOverlapped && Boolean(control & 1) !== this.hasReplied) this.instrument.reportError?.(-410);
    this.hasReplied = false;
    this.text += type === TYPE.trigger ? '*TRG' : payload.toString();
    if (this.text.length > INPUT_BUFFER_BYTES) {
      this.text = '';
      this.instrument.reportError?.(-363);
    }
    if (type === TYPE.data) return;
    const lines = this.text.split('\n').filter((line) => line.trim());
    this.text = '';
    for (const line of lines) this.conversation.receive(line.trim(), parameter);
  }

  onAsync(socket: Socket, { type, payload }: Message): void {
    if (type === TYPE.maximumMessageSize && payload.length === 8) {
      this.mostPayloadBytes = Math.max(1, Number(payload.readBigUInt64BE()) - HEADER_BYTES);
      const limit = Buffer.alloc(8);
      limit.writeBigUInt64BE(BigInt(INPUT_BUFFER_BYTES));
      socket.write(encode(TYPE.maximumMessageSizeResponse, 0, 0, limit));
    } else if (type === TYPE.asyncDeviceClear) {
      this.isClearing = true;
      this.conversation.clear();
      socket.write(encode(TYPE.asyncDeviceClearAcknowledge, Number(this.isOverlapped)));
    } else if (type in FIXED_REPLIES) socket.write(encode(...FIXED_REPLIES[type]));
    else refuseType(socket);
  }

  private frame(bytes: Buffer, messageId: number): Buffer {
    const isSmall = bytes.length > SMALL_FRAME_BYTES && this.faults.take('small-frames', 'vna');
    const size = isSmall ? SMALL_FRAME_BYTES : this.mostPayloadBytes;
    const frames: Buffer[] = [];
    let at = 0;
    for (; at + size < bytes.length; at += size) {
      const id = this.replyId(isSmall ? UNKNOWN_MESSAGE_ID : messageId);
      frames.push(encode(TYPE.data, 0, id, bytes.subarray(at, at + size)));
    }
    this.hasReplied = true;
    return Buffer.concat([...frames, encode(TYPE.dataEnd, 0, this.replyId(messageId), bytes.subarray(at))]);
  }

  private replyId(whenSynchronized: number): number {
    if (!this.isOverlapped) return whenSynchronized;
    const id = this.nextMessageId;
    this.nextMessageId = (id + 2) >>> 0;
    return id;
  }
}

function refuseType(socket: Socket): void {
  writeCoalesced(socket, encode(TYPE.error, 1, 0, Buffer.from('Unrecognized message type')));
}

export function serveHislip(
  instrument: Instrument,
  faults: Faults,
  host: string,
  isOverlapped = false,
): Promise<Listener> {
  const sessions = new Map<number, Session>();
  let lastId = 0;

  /** Returns what handles the rest of the connection's messages. */
  function initialize(socket: Socket, { type, parameter, payload }: Message): (message: Message) => void {
    const joined = type === TYPE.asyncInitialize ? sessions.get(parameter) : undefined;
    if (joined && !joined.async) {
      joined.async = socket.on('close', () => joined.conversation.finish());
      socket.write(encode(TYPE.asyncInitializeResponse, 0, VENDOR));
      return (message) => joined.onAsync(socket, message);
    }
    if (type !== TYPE.initialize) fail(socket, FATAL.badInitialization, 'Invalid initialization sequence');
    // Real instruments have been seen to leave a client with a wrong sub-address waiting.
    if (type !== TYPE.initialize || !/^(hislip0)?$/i.test(payload.toString('latin1'))) return () => {};
    const id = (lastId = (lastId % 0xffff) + 1);
    const session = new Session(socket, instrument, faults, isOverlapped);
    sessions.set(id, session);
    socket.on('close', () => {
      sessions.delete(id);
      session.conversation.finish();
    });
    socket.write(encode(TYPE.initializeResponse, Number(isOverlapped), (VERSION << 16) | id));
    return (message) => session.onSync(message);
  }

  const server = createServer((socket) => {
    let handle: ((message: Message) => void) | undefined;
    readMessages(socket, (message) =>
      handle ? handle(message) : void (handle = initialize(socket, message)),
    );
  });
  return listen(server, host);
}
