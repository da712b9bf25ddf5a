import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A bare socket client, so that the simulator's tests owe nothing to the drivers. */
export async function openClient(address) {
  const [, host, port] = /([^/]+):(\d+)$/.exec(address);
  const socket = connect({ host, port: Number(port), noDelay: true });
  onTestFinished(() => void socket.destroy());
  let pending = Buffer.alloc(0);
  let wake = () => {};
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    wake();
  });
  socket.on('close', () => wake()).on('error', () => {});
  await once(socket, 'connect');

  async function take(lengthOf) {
    while (!(lengthOf() > 0 && lengthOf() <= pending.length)) {
      if (socket.destroyed) throw new Error('closed');
      await new Promise((resolve) => (wake = resolve));
    }
    const taken = pending.subarray(0, lengthOf());
    pending = pending.subarray(taken.length);
    return taken;
  }
  const client = {
    socket,
    send: (...lines) => void socket.write(lines.map((line) => `${line}\n`).join('')),
    bytes: (count) => take(() => count),
    line: async () => (await take(() => pending.indexOf('\n') + 1)).toString('latin1').slice(0, -1),
    ask: (line) => (client.send(line), client.line()),
    numbers: async (line) => (await client.ask(line)).split(',').map(Number),
    errorCode: async () => parseInt(await client.ask('SYST:ERR?')),
    async block(line) {
      client.send(line);
      const digits = Number((await client.bytes(2)).toString()[1]);
      const payload = await client.bytes(Number((await client.bytes(digits)).toString()));
      await client.bytes(1);
      return payload;
    },
  };
  return client;
}
