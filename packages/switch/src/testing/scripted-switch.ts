import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, vi } from 'vitest';
import { connectSwitch } from '../connect';

export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.setNoDelay().on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return `127.0.0.1:${server.address().port}`;
}

/**
 * An instrument that expects exactly these lines. `A? -> b` is a command and its reply. The test fails if it gets
 * any other command, or if any is left over.
 */
export async function scriptedInstrument(script, { greeting = '', frame = (reply) => `${reply}\n` } = {}) {
  const steps = script
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split(' -> '));
  const instrument = { commands: [], bytes: '' };
  // A last command that has no reply may still be on its way.
  onTestFinished(() =>
    vi.waitFor(() => expect(instrument.commands).toEqual(steps.map(([command]) => command)), 10_000),
  );
  instrument.address = await listen(
    createServer((socket) => {
      socket.write(greeting);
      socket.on('data', (chunk) => (instrument.bytes += chunk));
      createInterface({ input: socket, crlfDelay: Infinity })
        .on('error', () => {})
        .on('line', (line) => {
          const [command, reply] = steps[instrument.commands.push(line) - 1] ?? [];
          if (line !== command) socket.destroy();
          else if (reply !== undefined) socket.write(frame(reply));
        });
    }),
  );
  return instrument;
}

export async function connectForTest(options, connectOptions) {
  const matrix = await connectSwitch({ settleMs: 0, timeoutMs: 20_000, ...options }, connectOptions);
  onTestFinished(() => matrix.close());
  return matrix;
}
