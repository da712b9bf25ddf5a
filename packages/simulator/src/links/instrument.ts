import type { InstrumentName } from '../faults/fault';

export interface Reply {
  /** Without the terminator. */
  readonly bytes: Buffer;
  /** `data` is a list of measured numbers in ASCII, and `block` is one in binary. */
  readonly kind: 'text' | 'data' | 'block';
  /** Where the last measured numbers end, in a compound reply that goes on with text. */
  readonly dataEnd?: number;
}

export const textReply = (text: string): Reply => ({ bytes: Buffer.from(text), kind: 'text' });

/** The connection that a message came in on. */
export interface Client {
  readonly link: 'socket' | 'hislip' | 'vxi11' | 'http';
  /** Sends a reply out of turn. */
  send(reply: Reply): void;
  drop(): void;
}

/** An instrument as its links see it. Its state outlives any connection. */
export interface Instrument {
  readonly name: InstrumentName;
  /** What ends each reply. */
  readonly terminator: string;
  /** Sent as a raw socket connects. */
  readonly greeting?: string;
  /** Called as a raw socket connects. */
  onConnect?(): void;
  /** Whether a new connection drops the old one. */
  readonly servesOneClient?: boolean;
  /** Whether CR alone ends a message, as on a terminal line. */
  readonly acceptsBareCr?: boolean;
  readonly clients: Set<Client>;
  /** The next message from this client waits until the promise settles. */
  respond(message: string, client: Client): Promise<Reply | undefined> | Reply | undefined;
  /** Notes a SCPI error that the link has found. */
  reportError?(code: number): void;
}
