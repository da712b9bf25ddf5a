import { encodeFrame, FrameReader, HEADER_BYTES, MessageType, type Header } from './hislip-frames';
import type { Link, Receiver } from './link';
import { openConnection, type Connection } from './tcp';

/** Protocol version 1.0, then the vendor letters "xx". */
const VERSION_AND_VENDOR = 0x0100_7878;
const FIRST_MESSAGE_ID = 0xffff_ff00;
const ANY_MESSAGE_ID = 0xffff_ffff;
/** The bit of the acknowledgement that gives the mode which both sides must use (4.12.1). */
const OVERLAPPED = 1;
const MAX_FRAME_BYTES = 1 << 20;
const MAX_CONTROL_BYTES = 1024;

interface Target {
  readonly host: string;
  readonly port: number;
  readonly subAddress: string;
}

interface Frame extends Header {
  readonly payload: Buffer;
}

/**
 * A HiSLIP session (IVI-6.1). It asks for synchronized mode, where each reply names the message that it answers, and
 * follows a server that insists on overlapped mode, where the server numbers its replies itself (3.2.1).
 */
export class HislipLink implements Link {
  readonly opened: Promise<void>;
  private readonly connections: Connection[] = [];
  private awaited: { type: number; resolve(frame: Frame): void } | undefined;
  private isClosed = false;
  private isOverlapped = false;
  private nextMessageId = FIRST_MESSAGE_ID;
  private lastMessageId: number | undefined;
  /** The RMT flag: a whole reply has arrived since we last sent. */
  private replyDelivered = false;
  private maxPayloadBytes = MAX_FRAME_BYTES;

  constructor(
    private readonly target: Target,
    private readonly receiver: Receiver,
  ) {
    this.opened = this.shakeHands();
  }

  send(messages: readonly string[], sent?: () => void): void {
    const frames: Buffer[] = [];
    for (const message of messages) {
      const bytes = Buffer.from(message);
      for (let at = 0; at < bytes.length; at += this.maxPayloadBytes) {
        const end = at + this.maxPayloadBytes;
        const type = end >= bytes.length ? MessageType.dataEnd : MessageType.data;
        const header = { type, control: Number(this.replyDelivered), parameter: this.nextMessageId };
        frames.push(encodeFrame(header, bytes.subarray(at, end)));
        this.replyDelivered = false;
        this.lastMessageId = this.nextMessageId;
        this.nextMessageId = (this.nextMessageId + 2) >>> 0;
      }
    }
    this.connections[0].socket.write(Buffer.concat(frames), sent && ((error) => error || sent()));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.connections.map((connection) => connection.close()));
  }

  private async shakeHands(): Promise<void> {
    // Each request of the handshake is answered by the type that follows its own, but for the device clear.
    const request = (to: Connection, type: number, parameter = 0, payload?: Buffer): Promise<Frame> =>
      new Promise((resolve) => {
        const isClear = type === MessageType.asyncDeviceClear;
        this.awaited = { type: isClear ? MessageType.asyncDeviceClearAcknowledge : type + 1, resolve };
        to.socket.write(encodeFrame({ type, control: 0, parameter }, payload));
      });

    const sync = this.connect();
    const subAddress = Buffer.from(this.target.subAddress);
    const session = await request(sync, MessageType.initialize, VERSION_AND_VENDOR, subAddress);
    if (this.isClosed) return;
    const async = this.connect();
    await request(async, MessageType.asyncInitialize, session.parameter & 0xffff);

    const ourLimit = Buffer.alloc(8);
    ourLimit.writeBigUInt64BE(BigInt(MAX_FRAME_BYTES));
    const { payload } = await request(async, MessageType.asyncMaximumMessageSize, 0, ourLimit);
    const theirLimit = payload.length === 8 ? Number(payload.readBigUInt64BE()) : MAX_FRAME_BYTES;
    this.maxPayloadBytes = Math.max(1, Math.min(MAX_FRAME_BYTES, theirLimit) - HEADER_BYTES);

    // A device clear ends any wait left by an earlier session, and is the only way to ask for synchronized mode.
    await request(async, MessageType.asyncDeviceClear);
    const acknowledgement = await request(sync, MessageType.deviceClearComplete);
    this.isOverlapped = Boolean(acknowledgement.control & OVERLAPPED);
  }

  private connect(): Connection {
    let payload = Buffer.alloc(0);
    const reader = new FrameReader((header, piece, last) => {
      if (header.type === MessageType.data || header.type === MessageType.dataEnd) {
        this.onData(header, piece, last);
        return;
      }
      if (payload.length < MAX_CONTROL_BYTES) payload = Buffer.concat([payload, piece]);
      if (!last) return;
      this.onControl({ ...header, payload });
      payload = Buffer.alloc(0);
    });
    const connection = openConnection(this.target.host, this.target.port, {
      data: (chunk) => reader.push(chunk) || this.receiver.lost(new Error('it does not speak HiSLIP there')),
      lost: (reason) => this.receiver.lost(reason),
    });
    this.connections.push(connection);
    return connection;
  }

  private onData({ type, parameter }: Header, piece: Buffer, last: boolean): void {
    const isUnnumbered = type === MessageType.data && parameter === ANY_MESSAGE_ID;
    // An overlapped reply needs no matching: one query is in flight, and a session that gives up on it is closed.
    const isAwaited = this.isOverlapped || isUnnumbered || parameter === this.lastMessageId;
    if (this.lastMessageId === undefined || !isAwaited) return;
    this.receiver.data(piece);
    if (last && type === MessageType.dataEnd) {
      this.replyDelivered = true;
      this.receiver.end();
    }
  }

  /** Service requests and "interrupted" notices need no action: no reply is ever left unread. */
  private onControl(frame: Frame): void {
    if (frame.type === MessageType.fatalError || frame.type === MessageType.error) {
      const text = JSON.stringify(frame.payload.toString('utf8', 0, 200));
      this.receiver.lost(new Error(`HiSLIP error ${frame.control}, ${text}`));
    } else if (frame.type === this.awaited?.type) {
      this.awaited.resolve(frame);
    }
  }
}
