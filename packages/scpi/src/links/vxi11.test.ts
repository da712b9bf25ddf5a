import { expect, it } from 'vitest';
import { connectScpi } from '../client';
import { block, IDENTITY, listen, mockInstrument } from '../testing/mock-instrument';

// Records are built here from the standard's numbers, not with the client's own encoder.
const words = (...values) =>
  Buffer.from(values.map((value) => value.toString(16).padStart(8, '0')).join(''), 'hex');
const opaque = (text, bytes = Buffer.from(text)) =>
  Buffer.concat([words(bytes.length), bytes, Buffer.alloc((4 - (bytes.length % 4)) % 4)]);
const piece = (text, reason = 4, error = 0) => Buffer.concat([words(error, reason), opaque(text)]);
const [ABORT, CREATE, WRITE, READ, CLEAR, DESTROY] = [1, 10, 11, 12, 15, 23];
const LINK = 77;

/** `script` gives the results of each read after a query, and `procedures` replaces whole procedures. */
async function mockVxi11({ script = {}, procedures = {}, maxRecvSize = 1024, fragmentBytes = 1e9 } = {}) {
  const calls = [];
  const replies = { '*IDN?': [piece(`${IDENTITY}\n`)], 'SYST:ERR?': [piece('0\n')], ...script };
  let [input, output, stalled] = ['', [], undefined];
  const handlers = {
    [CREATE]: () => words(0, LINK, abort.port, maxRecvSize),
    [WRITE]: ({ args, text }) => {
      input += text;
      if (args[3] & 8) [output, input] = [[...(replies[input.trim()] ?? [])], ''];
      return words(0, text.length);
    },
    [READ]: ({ answer }) => output.shift() ?? void (stalled = answer),
    [ABORT]: () => (stalled?.(piece('', 0, 23)), words(0)),
    [CLEAR]: () => words(0),
    [DESTROY]: () => words(0),
    ...procedures,
  };
  const serve = (socket) =>
    socket.on('data', (raw) => {
      const args = Array.from({ length: raw.length / 4 - 11 }, (_, index) =>
        raw.readUInt32BE(44 + 4 * index),
      );
      const answer = (results, status = 0) => {
        const record = Buffer.concat([words(raw.readUInt32BE(4), 1, 0, 0, 0, status), results]);
        for (let at = 0; at < record.length; at += fragmentBytes) {
          const fragment = record.subarray(at, at + fragmentBytes);
          socket.write(words(fragment.length + (at + fragmentBytes >= record.length ? 2 ** 31 : 0)));
          socket.write(fragment);
        }
      };
      const procedure = raw.readUInt32BE(24);
      const text = procedure === WRITE ? raw.toString('latin1', 64, 64 + args[4]) : undefined;
      const call = { procedure, socket, port: socket.localPort, raw, args, text, answer };
      calls.push(call);
      const results = handlers[procedure](call);
      if (results) answer(results);
    });
  const [core, abort] = [await listen(serve), await listen(serve)];
  return { address: `TCPIP::127.0.0.1,${core.port}::gpib0,16::INSTR`, calls, abortPort: abort.port };
}

const proceduresOf = (calls) => calls.map(({ procedure }) => procedure);

it('creates a link, clears the device, and destroys the link without clearing its last command', async () => {
  const { address, calls } = await mockVxi11();
  const client = await connectScpi(address);
  expect(client.identity).toBe(IDENTITY);
  await client.close();
  expect(proceduresOf(calls)).toEqual([CREATE, CLEAR, WRITE, READ, WRITE, DESTROY]);
  const header = words(0x80000040, 1, 0, 2, 0x0607af, 1, CREATE, 0, 0, 0, 0);
  expect(calls[0].raw).toEqual(Buffer.concat([header, words(process.pid, 0, 0), opaque('gpib0,16')]));
  expect(calls.slice(1).map(({ args }) => args[0])).toEqual(Array(5).fill(LINK));
});

it('joins fragments and reads until END, through empty pieces and early timeouts', async () => {
  const values = Float64Array.from({ length: 30_000 }, (_, index) => index / 7);
  const reply = Buffer.concat([block(Buffer.from(values.buffer)), Buffer.from('\n')]);
  const pieces = [piece('', 0, 15), piece(reply.subarray(0, 3), 0, 15), piece('', 0)];
  for (let at = 3; at < reply.length; at += 50_001) pieces.push(piece(reply.subarray(at, at + 50_001), 1));
  const { address } = await mockVxi11({ script: { 'D?': [...pieces, piece('')] }, fragmentBytes: 997 });
  await using client = await connectScpi(address);
  const read = await client.queryNumbers('D?', { binary: { bits: 64, byteOrder: 'little' } });
  expect(Buffer.from(read.buffer).equals(Buffer.from(values.buffer))).toBe(true);
});

it('takes END alone for the end of a reply, and refuses a block that END cuts short', async () => {
  const { address } = await mockVxi11({ script: { 'N?': [piece('42')], 'D?': [piece('#18abc')] } });
  await using client = await connectScpi(address);
  expect(await client.queryNumber('N?')).toBe(42);
  await expect(client.queryBlock('D?')).rejects.toMatchObject({ code: 'BAD_REPLY' });
});

it('passes over a reply that belongs to another call', async () => {
  const strayThenOwn = ({ socket, raw }) => {
    const stray = Buffer.concat([words(raw.readUInt32BE(4) - 1, 1, 0, 0, 0, 0), piece('old\n')]);
    socket.write(Buffer.concat([words(stray.length + 2 ** 31), stray]));
    return piece('new\n');
  };
  const { address } = await mockVxi11({ procedures: { [READ]: strayThenOwn } });
  await using client = await connectScpi(address, { ieee488: false });
  expect(await client.query('STATE')).toBe('new');
});

it('reads to a line feed from a device that is not IEEE 488.2', async () => {
  const { address, calls } = await mockVxi11({ script: { STATE: [piece('3\r\n', 2)] } });
  await using client = await connectScpi(address, { ieee488: false });
  expect(await client.query('STATE')).toBe('3');
  expect(calls.at(-1).args.slice(4)).toEqual([128, 10]);
});

it.each([
  [16, 40, [16, 16, 9]],
  [0, 1500, [1024, 477]],
  [2 ** 32 - 1, 1500, [1501]],
])('with a maxRecvSize of %d, sets END only on the last piece', async (maxRecvSize, length, sizes) => {
  const { address, calls } = await mockVxi11({ maxRecvSize });
  await using client = await connectScpi(address);
  await client.write('X'.repeat(length));
  expect(calls.slice(5).map(({ args }) => [args[4], args[3]])).toEqual(
    sizes.map((size, index) => [size, index === sizes.length - 1 ? 8 : 0]),
  );
  expect(calls[3].args[1]).toBe(2 ** 20);
});

it('sends again what the device did not take', async () => {
  const { address, calls } = await mockVxi11({ procedures: { [WRITE]: () => words(15, 3) } });
  await using client = await connectScpi(address, { ieee488: false });
  await client.write('ABCDEFG');
  expect(calls.slice(2).map(({ text }) => text)).toEqual(['ABCDEFG\n', 'DEFG\n', 'G\n']);
});

it('ends a cancelled read on the abort channel, then clears the device and destroys the link', async () => {
  const { address, calls, abortPort } = await mockVxi11();
  const client = await connectScpi(address);
  const stopper = new AbortController();
  const query = client.query('*OPC?', { timeoutMs: 600_000, signal: stopper.signal });
  await expect.poll(() => calls.length, { interval: 5 }).toBe(7);
  stopper.abort();
  await expect(query).rejects.toMatchObject({ code: 'CANCELLED' });
  await client.close();
  expect(proceduresOf(calls.slice(5))).toEqual([WRITE, READ, ABORT, CLEAR, DESTROY]);
  expect(calls[6].args[2]).toBeGreaterThan(500_000);
  expect([calls[7].port, calls[7].raw.readUInt32BE(16), calls[7].args]).toEqual([
    abortPort,
    0x0607b0,
    [LINK],
  ]);
});

it('times out and recovers even if the instrument ignores an abort', async () => {
  const { address } = await mockVxi11({ procedures: { [ABORT]: () => undefined } });
  await using client = await connectScpi(address);
  await expect(client.query('*OPC?', { timeoutMs: 50 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  expect(await client.query('*IDN?')).toBe(IDENTITY);
});

it.each([() => words(8), ({ answer }) => answer(words(), 3)])('does without device clear', async (clear) => {
  const { address } = await mockVxi11({ procedures: { [CLEAR]: clear } });
  await using client = await connectScpi(address);
  expect(client.identity).toBe(IDENTITY);
});

it.each([
  [{ [CREATE]: () => words(3, 0, 0, 0) }, /no device named gpib0,16/],
  [{ [CREATE]: () => words(9, 0, 0, 0) }, /no room for another link/],
  [{ [CREATE]: () => words(0, LINK) }, /cut short/],
  [{ [CREATE]: ({ answer }) => answer(words(), 1) }, /does not speak VXI-11/],
  [{ [CLEAR]: () => words(11) }, /another program has locked it/],
  [{ [WRITE]: () => words(17, 0) }, /gpib0,16, which may be off/],
])('says why it cannot connect (%#)', async (procedures, message) => {
  await expect(connectScpi((await mockVxi11({ procedures })).address)).rejects.toThrow(message);
});

it('says so when the port is not VXI-11, and refuses a lock on another link', async () => {
  const { address } = await mockInstrument({}, 'Welcome\n');
  await expect(connectScpi(`TCPIP::${address.replace(':', ',')}::INSTR`)).rejects.toThrow(
    /does not speak VXI-11/,
  );
  await expect(connectScpi(address, { lock: true })).rejects.toMatchObject({ code: 'UNSUPPORTED' });
});
