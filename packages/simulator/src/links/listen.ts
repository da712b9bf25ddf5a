import { once } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import { ArraylabError } from '@arraylab/core';

export interface Listener {
  readonly port: number;
  close(): Promise<void>;
}

export const cannotListen = (host: string, cause: Error): ArraylabError =>
  new ArraylabError(
    'CANNOT_LISTEN',
    `The virtual bench cannot listen on ${host} (${cause.message}). Give an address of this computer.`,
    { cause },
  );

/** Starts a server on `port`, or on a free one. Closing it also closes its connections. */
export async function listen(server: Server, host: string, port = 0): Promise<Listener> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.setNoDelay(true);
    // A client may vanish at any moment, and that is no fault of the instrument's.
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
  });
  await once(server.listen(port, host), 'listening').catch((cause: Error) => {
    throw cannotListen(host, cause);
  });
  return {
    port: (server.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

/** Writes so that the replies to messages that arrived together also leave together. */
export function writeCoalesced(socket: Socket, bytes: Buffer): void {
  if (!socket.writable) return;
  if (!socket.writableCorked) {
    socket.cork();
    process.nextTick(() => socket.uncork());
  }
  socket.write(bytes);
}
