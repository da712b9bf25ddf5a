import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

export const IDENTITY = 'Acme,Model 1,1234,1.0';

/** Serves on a free loopback port until the test ends. */
export async function listen(onConnection) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => undefined));
    onConnection(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { port: server.address().port, sockets };
}

/** Answers each line from `script`: a text is sent as a line, and a function gets the stream and the line. */
function answerLines(input, output, script, received = []) {
  const replies = { '*IDN?': IDENTITY, 'SYST:ERR?': '+0,"No error"', '*ESR?': '0', ...script };
  const lines = createInterface({ input, crlfDelay: Infinity }).on('error', () => undefined);
  lines.on('line', (line) => {
    received.push(line);
    const reply = replies[line];
    if (typeof reply === 'function') reply(output, line);
    else if (reply !== undefined) output.write(`${reply}\n`);
  });
}

export async function mockInstrument(script = {}, banner = '') {
  const received = [];
  const { port, sockets } = await listen((socket) => {
    socket.write(banner);
    answerLines(socket, socket, script, received);
  });
  return { address: `127.0.0.1:${port}`, received, sockets };
}

export function block(payload) {
  const count = String(payload.length);
  return Buffer.concat([Buffer.from(`#${count.length}${count}`), payload]);
}
