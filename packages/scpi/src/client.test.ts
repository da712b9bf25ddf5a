import { getEventListeners, once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, vi } from 'vitest';
import { connectScpi, formatTranscriptEntry } from './index';
import { block, IDENTITY, mockInstrument } from './testing/mock-instrument';

const failure = (code, message = /./) => ({ code, message: expect.stringMatching(message) });
const SHORT = { timeoutMs: 30 };

describe('connecting', () => {
  it('identifies the instrument past a banner, and clears its status', async () => {
    const mock = await mockInstrument({}, "Welcome to the SCPI instrument 'Acme'\r\n>>\0");
    await using client = await connectScpi(mock.address);
    expect(client.identity).toBe(IDENTITY);
    expect(await client.readErrors()).toEqual([]);
    expect(mock.received).toEqual(['*IDN?', '*CLS', 'SYST:ERR?']);
  });

  it('names the instrument that refuses', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const address = `127.0.0.1:${server.address().port}`;
    await once(server.close(), 'close');
    await expect(connectScpi(address, { name: 'analyzer' })).rejects.toMatchObject(
      failure('CONNECTION_FAILED', /analyzer at 127.*refused.*socket server/),
    );
  });

  it('quotes what a device said in place of an identity', async () => {
    const mock = await mockInstrument({ '*IDN?': '-99 Unrecognized Command' });
    await expect(connectScpi(mock.address, { timeoutMs: 500 })).rejects.toMatchObject(
      failure('TIMEOUT', /\*IDN\?.*said "-99 Unrecognized/),
    );
  });

  it('sends what was written before `await using` closes the link', async () => {
    const mock = await mockInstrument();
    {
      await using client = await connectScpi(mock.address);
      await client.write(['A 1', 'B 2']);
    }
    await vi.waitFor(() => expect(mock.sockets[0].destroyed).toBe(true));
    expect(mock.received.slice(-2)).toEqual(['A 1', 'B 2']);
  });
});

describe('queries', () => {
  it('answers concurrent calls in order, one in flight, and leaves no listeners', async () => {
    let inFlight = 0;
    const slowly = (socket, line) => {
      const others = inFlight++;
      setImmediate(() => (inFlight--, socket.write(`${line[1]},${others}\n`)));
    };
    const mock = await mockInstrument({ 'Q1?': slowly, 'Q2?': slowly, 'Q3?': slowly });
    await using client = await connectScpi(mock.address);
    const { signal } = new AbortController();
    const replies = await Promise.all([1, 2, 3].map((n) => client.query(`Q${n}?`, { signal })));
    expect(replies).toEqual(['1,0', '2,0', '3,0']);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it.each([
    [64, 'little', 'writeDoubleLE'],
    [64, 'big', 'writeDoubleBE'],
    [32, 'little', 'writeFloatLE'],
    [32, 'big', 'writeFloatBE'],
  ])('reads %i-bit %s-endian numbers', async (bits, byteOrder, write) => {
    const values = [1.5, -2.25, 3.25, 0];
    const payload = Buffer.alloc((values.length * bits) / 8);
    values.forEach((value, index) => payload[write](value, (index * bits) / 8));
    const mock = await mockInstrument({ 'D?': (socket) => socket.write(block(payload)) });
    await using client = await connectScpi(mock.address);
    expect([...(await client.queryNumbers('D?', { binary: { bits, byteOrder } }))]).toEqual(values);
    expect(await client.queryBlock('D?')).toEqual(new Uint8Array(payload));
  });

  it('refuses a reply of the wrong kind', async () => {
    const mock = await mockInstrument({ 'LIST?': '1,,3', 'BLOCK?': '#13abc', 'WORD?': 'LIN' });
    await using client = await connectScpi(mock.address);
    const binary = { bits: 64, byteOrder: 'little' };
    for (const call of [
      () => client.queryNumbers('LIST?'),
      () => client.queryNumbers('BLOCK?'),
      () => client.queryNumbers('BLOCK?', { binary }),
      () => client.queryNumbers('WORD?', { binary }),
      () => client.query('BLOCK?'),
      () => client.queryNumber('WORD?'),
      () => client.queryBoolean('WORD?'),
    ]) {
      await expect(call()).rejects.toMatchObject(failure('BAD_REPLY', /answered \w+\? with/));
    }
  });

  it('sends nothing that would put replies out of step', async () => {
    const mock = await mockInstrument();
    await using client = await connectScpi(mock.address);
    for (const call of [
      client.write('A?'),
      client.write('A\n*RST'),
      client.query(['A?', 'B?']),
      client.query([]),
    ]) {
      await expect(call).rejects.toMatchObject(failure('BAD_SETTING'));
    }
    await client.readErrors();
    expect(mock.received).toEqual(['*IDN?', '*CLS', 'SYST:ERR?']);
  });

  it('does not take the second line of a reply for the next answer', async () => {
    const mock = await mockInstrument({ 'MANY?': 'first\nsecond', 'ONE?': 'one' });
    await using client = await connectScpi(mock.address);
    expect(await client.query('MANY?')).toBe('first');
    await expect(client.query('ONE?')).rejects.toMatchObject(failure('BAD_REPLY', /"second" unasked/));
    expect(await client.query('ONE?')).toBe('one');
  });

  it('bounds a reply', async () => {
    const mock = await mockInstrument({ 'D?': '#9999999999' });
    await using client = await connectScpi(mock.address);
    await expect(client.queryBlock('D?')).rejects.toMatchObject(failure('BAD_REPLY', /maxReplyBytes/));
  });
});

describe('failures', () => {
  /** An instrument that answers *OPC? only when it is next asked something, on whichever link. */
  const lateInstrument = () => {
    let owed = '';
    const paying = (reply) => (socket) => (socket.write(`${owed}${reply}\n`), (owed = ''));
    return mockInstrument({ '*OPC?': () => (owed = '1\n'), '*IDN?': paying(IDENTITY), 'N?': paying('42') });
  };

  it('never takes a late reply for the next answer after a timeout', async () => {
    await using client = await connectScpi((await lateInstrument()).address);
    await expect(client.query('*OPC?', SHORT)).rejects.toMatchObject(
      failure('TIMEOUT', /\*OPC\? within 0.03 s/),
    );
    expect(await client.queryNumber('N?')).toBe(42);
    expect(client.identity).toBe(IDENTITY);
  });

  it('cancels the call in flight and those that wait, and nothing else', async () => {
    const mock = await lateInstrument();
    await using client = await connectScpi(mock.address);
    const [first, second] = [new AbortController(), new AbortController()];
    const inFlight = client.query('*OPC?', { signal: first.signal });
    const waiting = client.write('NEVER', { signal: second.signal });
    const unaffected = client.queryNumber('N?');
    second.abort();
    await expect(waiting).rejects.toMatchObject(failure('CANCELLED'));
    await vi.waitFor(() => expect(mock.received).toContain('*OPC?'));
    first.abort();
    await expect(inFlight).rejects.toMatchObject({ code: 'CANCELLED', retryable: false });
    expect(await unaffected).toBe(42);
    expect(mock.received).not.toContain('NEVER');
  });

  it('explains a silence from the error queue', async () => {
    const queue = [];
    const mock = await mockInstrument({
      'TYPO?': () => queue.push('-113,"Undefined header"'),
      'SYST:ERR?': (socket) => socket.write(`${queue.shift() ?? '0,"No error"'}\n`),
    });
    await using client = await connectScpi(mock.address);
    await expect(client.query('TYPO?', SHORT)).rejects.toMatchObject(
      failure('TIMEOUT', /TYPO.*1\.0.*-113 "Undef/),
    );
  });

  it('does not blame the instrument when this process was too busy to read', async () => {
    const stall = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
    const mock = await mockInstrument({ 'N?': (socket) => (socket.write('42\n'), stall()) });
    await using client = await connectScpi(mock.address);
    expect(await client.queryNumber('N?', { timeoutMs: 300 })).toBe(42);
  });

  it('reports a lost link once, then opens another', async () => {
    const mock = await mockInstrument({ 'CRASH?': (socket) => socket.end('#15ab'), 'N?': '42' });
    await using client = await connectScpi(mock.address);
    await expect(client.queryBlock('CRASH?')).rejects.toMatchObject({
      code: 'CONNECTION_LOST',
      retryable: true,
    });
    expect(await client.queryNumber('N?')).toBe(42);
  });

  it('stays closed', async () => {
    const mock = await mockInstrument();
    const client = await connectScpi(mock.address);
    const pending = expect(client.query('SILENT?')).rejects.toMatchObject(failure('CANCELLED'));
    await client.close();
    await pending;
    await expect(client.query('*IDN?')).rejects.toMatchObject(failure('CANCELLED', /closed/));
    expect(mock.sockets).toHaveLength(1);
  });

  it('keeps the numbers of instrument errors, and bounds a queue that never empties', async () => {
    const mock = await mockInstrument({ 'SYST:ERR?': '-222,"Data out of range, ""POW"""', '*ESR?': '+161' });
    await using client = await connectScpi(mock.address);
    const error = await client.checkErrors('setting the power').catch((thrown) => thrown);
    expect(error).toMatchObject(failure('INSTRUMENT_ERROR', /-222 .* while setting the power/));
    expect(error.entries[0]).toEqual({ code: -222, text: 'Data out of range, "POW"' });
    client.errorSource = 'status';
    expect(await client.readErrors()).toEqual([{ code: -100, text: 'Command error' }]);
  });
});

it('serves a device that answers every command, and keeps its password out of the transcript', async () => {
  const answer = (text) => (socket) => socket.write(`\r\n${text}\n\r`);
  const mock = await mockInstrument({ 'PWD=hunter2;': answer('1'), 'SETA=1': answer('ok') }, 'Hello\r\n');
  const lines = [];
  await using client = await connectScpi(mock.address, {
    ieee488: false,
    terminator: '\r\n',
    ignore: /^Hello/g,
    transcript: (entry) => lines.push(formatTranscriptEntry(entry).split(`${mock.address} `)[1]),
    onOpen: async (link) => expect(await link.query('PWD=hunter2;', { logAs: 'PWD=***;' })).toBe('1'),
  });
  await client.reconnect();
  expect(await client.query('SETA=1')).toBe('ok');
  expect(mock.received).toEqual(['PWD=hunter2;', 'PWD=hunter2;', 'SETA=1']);
  expect(lines).toEqual(expect.arrayContaining(['# opened', '> PWD=***;', '> SETA=1', '< ok']));
  expect(lines.join()).not.toContain('hunter2');
});
