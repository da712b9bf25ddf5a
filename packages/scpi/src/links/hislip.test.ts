import { expect, it } from 'vitest';
import { connectScpi } from '../client';
import { block, IDENTITY, listen, mockInstrument } from '../testing/mock-instrument';

// Frames are built here from the standard's numbers, not with the client's own encoder.
function frame(type, parameter = 0, payload = '', control = 0) {
  const header = Buffer.from([0x48, 0x53, type, control, ...Array(12).fill(0)]);
  header.writeUInt32BE(parameter, 4);
  header.writeUInt32BE(Buffer.from(payload).length, 12);
  return Buffer.concat([header, Buffer.from(payload)]);
}

async function mockHislip(script = {}, maxFrameBytes = 1024, mode = 0) {
  const received = [];
  const limit = Buffer.alloc(8);
  limit.writeUInt32BE(maxFrameBytes, 4);
  const handshake = { 17: frame(18), 15: frame(16, 0, limit), 19: frame(23), 8: frame(9, 0, '', mode) };
  const replies = {
    '*IDN?\n': (id) => frame(7, id, IDENTITY),
    'SYST:ERR?\n': (id) => frame(7, id, '0'),
    ...script,
  };
  const { port } = await listen((socket) => {
    let bytes = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      bytes = Buffer.concat([bytes, chunk]);
      while (bytes.length >= 16 && bytes.length >= 16 + bytes.readUInt32BE(12)) {
        const raw = bytes.subarray(0, 16 + bytes.readUInt32BE(12));
        bytes = bytes.subarray(raw.length);
        const [type, control, id, text] = [raw[2], raw[3], raw.readUInt32BE(4), raw.toString('latin1', 16)];
        received.push({ type, control, id, text, raw });
        if (type === 0 && text === 'hislip0') socket.write(frame(1, 0x0100_0005));
        else socket.write(handshake[type] ?? replies[text]?.(id) ?? '');
      }
    });
  });
  return { address: (name = 'hislip0') => `TCPIP::127.0.0.1::${name},${port}::INSTR`, received };
}

it('opens a session, numbers its messages and flags each reply as read', async () => {
  const mock = await mockHislip();
  await using client = await connectScpi(mock.address());
  for (let count = 0; count < 130; count++) await client.query('*IDN?');
  const [initialize, asyncInitialize] = mock.received;
  expect(initialize.raw.toString('hex', 0, 16)).toBe('48530000010078780000000000000007');
  expect(asyncInitialize).toMatchObject({ type: 17, id: 5 });
  const messages = mock.received.filter(({ type }) => type === 7);
  expect(messages.slice(0, 4)).toMatchObject([
    { text: '*IDN?\n', control: 0, id: 0xffffff00 },
    { text: '*CLS\n', control: 1, id: 0xffffff02 },
    { text: '*IDN?\n', control: 0, id: 0xffffff04 },
    { text: '*IDN?\n', control: 1, id: 0xffffff06 },
  ]);
  expect(messages[128].id).toBe(0);
});

it('joins the frames of a block, and passes over stale replies and service requests', async () => {
  const values = Float64Array.from({ length: 30_000 }, (_, index) => index / 7);
  const reply = Buffer.concat([block(Buffer.from(values.buffer)), Buffer.from('\n')]);
  const mock = await mockHislip({
    'D?\n': (id) => {
      const frames = [frame(7, id - 2, '1\n'), frame(20), frame(6, id, reply.subarray(0, 3))];
      for (let at = 3; at < reply.length; at += 10_001)
        frames.push(frame(6, 0xffffffff, reply.subarray(at, at + 10_001)));
      return Buffer.concat([...frames, frame(7, id)]);
    },
  });
  await using client = await connectScpi(mock.address());
  const read = await client.queryNumbers('D?', { binary: { bits: 64, byteOrder: 'little' } });
  expect(Buffer.from(read.buffer).equals(Buffer.from(values.buffer))).toBe(true);
});

it('follows a server that acknowledges overlapped mode, and numbers its own replies', async () => {
  let id = 0xffffff00 - 2;
  const script = {
    '*IDN?\n': () => frame(7, (id += 2), IDENTITY),
    'N?\n': () => Buffer.concat([frame(6, (id += 2), '4'), frame(7, (id += 2), '2\n')]),
  };
  await using client = await connectScpi((await mockHislip(script, 1024, 1)).address());
  for (let count = 0; count < 3; count++) expect(await client.queryNumber('N?')).toBe(42);
});

it('holds a reply back until its end mark, so that the next message flags it as read', async () => {
  const mock = await mockHislip({ 'N?\n': (id) => frame(6, id, '42\n'), 'M?\n': (id) => frame(7, id, '43') });
  await using client = await connectScpi(mock.address());
  expect(await client.query('M?')).toBe('43');
  await expect(client.query('N?', { timeoutMs: 100 })).rejects.toMatchObject({ code: 'TIMEOUT' });
});

it('splits a message that is longer than the server takes', async () => {
  const mock = await mockHislip({}, 32);
  await using client = await connectScpi(mock.address());
  await client.query([`NAME "${'x'.repeat(30)}"`, '*IDN?']);
  expect(mock.received.slice(-4, -1).map(({ type, text }) => [type, text.length])).toEqual([
    [6, 16],
    [6, 16],
    [7, 6],
  ]);
});

it('gives up on a sub-address that is never answered', async () => {
  const mock = await mockHislip();
  await expect(connectScpi(mock.address('hislip9'), { timeoutMs: 100 })).rejects.toMatchObject({
    code: 'CONNECTION_FAILED',
    message: expect.stringMatching(/hislip9.*did not answer.*HiSLIP name/),
  });
});

it('reports a fatal error in the words of the server', async () => {
  const mock = await mockHislip({ hislip1: () => frame(2, 0, 'Too many clients', 4) });
  await expect(connectScpi(mock.address('hislip1'))).rejects.toThrow(/HiSLIP error 4, "Too many clients"/);
});

it('says so when the port is not HiSLIP', async () => {
  const port = (await mockInstrument({}, 'Welcome\n')).address.split(':')[1];
  await expect(connectScpi(`TCPIP::127.0.0.1::hislip0,${port}::INSTR`)).rejects.toThrow(
    /does not speak HiSLIP/,
  );
});
