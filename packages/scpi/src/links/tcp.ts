import { connect, type Socket } from 'node:net';
import type { Link, Receiver } from './link';

const READ_BUFFER_BYTES = 256 * 1024;
const KEEP_ALIVE_MS = 30_000;
const LINGER_MS = 250;

export interface Connection {
  readonly socket: Socket;
  /** Never rejects: a failure goes to `lost`. */
  readonly opened: Promise<void>;
  close(): Promise<void>;
}

export function openConnection(host: string, port: number, receiver: Omit<Receiver, 'end'>): Connection {
  // One reused buffer spares an allocation and the stream machinery on every read.
  const buffer = Buffer.allocUnsafe(READ_BUFFER_BYTES);
  const callback = (length: number): boolean => {
    receiver.data(buffer.subarray(0, length));
    return true;
  };
  const socket = connect({
    host,
    port,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
    onread: { buffer, callback },
  });
  socket.on('error', (error) => receiver.lost(error));
  socket.on('end', () => receiver.lost(new Error('it closed the connection')));
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  return {
    socket,
    opened: new Promise((resolve) => socket.once('connect', resolve)),
    async close() {
      // Many instruments take one client at a time, so let this one see us leave before anyone reconnects.
      if (socket.connecting) socket.destroy();
      else socket.end();
      const timer = setTimeout(() => socket.destroy(), LINGER_MS);
      await closed;
      clearTimeout(timer);
    },
  };
}

export function openTcp({ host, port }: { host: string; port: number }, receiver: Receiver): Link {
  const connection = openConnection(host, port, receiver);
  return {
    opened: connection.opened,
    send: (messages, sent) =>
      connection.socket.write(messages.join(''), sent && ((error) => error || sent())),
    close: () => connection.close(),
  };
}
