import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { SerialPort } from 'serialport';
import { onTestFinished } from 'vitest';
import { findProgram } from './needs';

/**
 * A serial cable to the instrument at `host:port`, until the test ends: a socat pair of pseudo-terminals, with
 * the far one joined to the socket. As on a real cable, the instrument cannot tell when the near port reopens.
 */
export async function serialCableTo(address) {
  const socat = spawn(findProgram('socat'), ['-d', '-d', 'pty,raw,echo=0', 'pty,raw,echo=0']);
  const exited = once(socat, 'exit');
  const unplug = () => (socat.kill('SIGKILL'), exited);
  onTestFinished(unplug);
  let log = '';
  await new Promise((resolve, reject) => {
    socat.stderr.on('data', (text) => (log += text).includes('starting data transfer') && resolve());
    exited.then(() => reject(new Error(`socat stopped:\n${log}`)), reject);
  });
  const [path, farPath] = [...log.matchAll(/PTY is (\S+)/g)].map((match) => match[1]);

  const far = new SerialPort({ path: farPath, baudRate: 9600 });
  const [host, port] = address.split(':');
  const socket = connect({ host, port: Number(port), noDelay: true });
  await Promise.all([once(far, 'open'), once(socket, 'connect')]);
  for (const stream of [far, socket]) stream.on('error', () => undefined);
  far.pipe(socket).pipe(far);
  onTestFinished(() => {
    socket.destroy();
    if (far.isOpen) far.close();
  });
  return { path, address: `ASRL${path}::INSTR`, unplug };
}
