// The portmapper (RFC 1833), which tells a client the port of the VXI-11 server.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, isIPv6 } from 'node:net';
import { listen } from './listen';
import type { Listener } from './listen';
import { answerCall, answerCalls } from './rpc';
import type { Procedures, Programs } from './rpc';
import { CORE_PROGRAM } from './vxi11';

const PORTMAPPER_PORT = 111;
const PORTMAPPER_PROGRAM = 100_000;
/** GETPORT in version 2, and GETADDR in versions 3 and 4, which are what the C library asks first. */
const LOOK_UP = 3;
const TCP = 6;

function programsFor(host: string, corePort: number): Programs {
  const byPort: Procedures = {
    [LOOK_UP]: (call) => {
      const [program, , protocol] = call.words(3);
      return [program === CORE_PROGRAM && protocol === TCP ? corePort : 0];
    },
  };
  const byAddress: Procedures = {
    [LOOK_UP]: (call) => {
      const [program] = call.words(2);
      const isServed = program === CORE_PROGRAM && call.opaque().toString().startsWith('tcp');
      return [Buffer.from(isServed ? `${host}.${corePort >> 8}.${corePort & 0xff}` : '')];
    },
  };
  return { [PORTMAPPER_PROGRAM]: { 2: byPort, 3: byAddress, 4: byAddress } };
}

/** Takes port 111 for both TCP and UDP, or rejects with the system's error and holds neither. */
export async function servePortmapper(host: string, corePort: number): Promise<Listener> {
  const programs = programsFor(host, corePort);
  const server = createServer((socket) => answerCalls(socket, programs));
  const tcp = await listen(server, host, PORTMAPPER_PORT).catch((error: Error) => {
    throw error.cause;
  });
  const udp = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  let isClosed = false;
  const close = async (): Promise<void> => {
    isClosed = true;
    await Promise.all([tcp.close(), new Promise<void>((resolve) => udp.close(resolve))]);
  };
  udp.on('message', (message, { port, address }) => {
    void answerCall(programs, message).then((reply) => reply && !isClosed && udp.send(reply, port, address));
  });
  // A client that has gone is no fault of the portmapper's.
  udp.on('error', () => undefined);
  const bound = once(udp, 'listening');
  udp.bind(PORTMAPPER_PORT, host);
  await bound.catch(async (error: Error) => {
    await close();
    throw error;
  });
  return { port: PORTMAPPER_PORT, close };
}
