import { describe, expect, it } from 'vitest';
import { testBench } from '../testing/benches';
import { openClient } from '../testing/client';

const FIRST_ID = 0xffffff00;

async function openChannel(bench) {
  const client = await openClient(`127.0.0.1:${/,(\d+)::/.exec(bench.vna.hislipAddress)[1]}`);
  const receive = async () => {
    const header = await client.bytes(16);
    const length = header.readUInt32BE(12);
    const payload = length ? await client.bytes(length) : Buffer.alloc(0);
    return { type: header[2], control: header[3], parameter: header.readUInt32BE(4), payload };
  };
  const send = (type, control = 0, parameter = 0, payload = '') => {
    const header = Buffer.alloc(16);
    header.set([0x48, 0x53, type, control]);
    header.writeUInt32BE(parameter, 4);
    header.writeUInt32BE(payload.length, 12);
    client.socket.write(Buffer.concat([header, Buffer.from(payload)]));
  };
  return { ...client, send, receive, exchange: (...message) => (send(...message), receive()) };
}

async function openSession(options) {
  const bench = await testBench(options);
  const [sync, async] = [await openChannel(bench), await openChannel(bench)];
  sync.socket.write(
    Buffer.concat([Buffer.from('48530000010078780000000000000007', 'hex'), Buffer.from('hislip0')]),
  );
  const { type, parameter } = await sync.receive();
  expect([type, parameter >>> 16]).toEqual([1, 0x0100]);
  expect((await async.exchange(17, 0, parameter & 0xffff)).type).toBe(18);
  return { bench, sync, async };
}

describe('HiSLIP', () => {
  it("splits a reply into frames of the client's size, under the request's ID", async () => {
    const { sync, async } = await openSession({ vna: 'cmt' });
    expect((await async.exchange(15, 0, 0, Buffer.from([0, 0, 0, 0, 0, 0, 2, 16]))).type).toBe(16);
    sync.send(6, 0, FIRST_ID, 'FORM:DATA REAL;:SENS:FR');
    const frames = [await sync.exchange(7, 0, FIRST_ID + 2, 'EQ:DATA?\n')];
    while (frames.at(-1).type === 6) frames.push(await sync.receive());
    expect(frames.map(({ payload }) => payload.length)).toEqual([512, 512, 512, 83]);
    expect(frames.every(({ parameter }) => parameter === FIRST_ID + 2)).toBe(true);
    expect(frames[0].payload.readDoubleBE(10)).toBe(2.8e9);
  });

  it('in overlapped mode, refuses the other and numbers its own replies', async () => {
    const { sync, async } = await openSession({ hislipOverlapped: true });
    expect(await async.exchange(19)).toMatchObject({ type: 23, control: 1 });
    expect(await sync.exchange(8, 0)).toMatchObject({ type: 9, control: 1 });
    sync.send(7, 0, FIRST_ID, '*CLS');
    expect((await sync.exchange(7, 0, FIRST_ID + 2, '*IDN?')).parameter).toBe(FIRST_ID);
    const { parameter, payload } = await sync.exchange(7, 0, FIRST_ID + 4, 'SYST:ERR?');
    expect([parameter, String(payload)]).toEqual([FIRST_ID + 2, expect.stringMatching(/^\+0,/)]);
  });

  it('queues an error for a wrong RMT flag', async () => {
    const { sync } = await openSession();
    await sync.exchange(7, 0, FIRST_ID, '*IDN?');
    expect(String((await sync.exchange(7, 1, FIRST_ID + 2, 'SYST:ERR?')).payload)).toMatch(/^\+0,/);
    expect(String((await sync.exchange(7, 0, FIRST_ID + 4, 'SYST:ERR?')).payload)).toMatch(/^-410,/);
  });

  it('frees a blocked link with a device clear', async () => {
    const { sync, async } = await openSession({ faults: [{ kind: 'endless-sweep' }] });
    sync.send(7, 0, FIRST_ID, 'SENS:SWE:MODE SING;*OPC?');
    expect((await async.exchange(19)).type).toBe(23);
    expect((await sync.exchange(8)).type).toBe(9);
    expect(String((await sync.exchange(7, 0, FIRST_ID, '*IDN?')).payload)).toContain('N5245A');
  });

  it('reports a bad header, a missing link, a bad start and an unknown type', async () => {
    const { bench, sync } = await openSession();
    expect(await sync.exchange(99)).toMatchObject({ type: 3, control: 1 });
    sync.socket.write('*IDN?;*IDN?;*IDN?\n');
    expect(await sync.receive()).toMatchObject({ type: 2, control: 1 });
    const lone = await openChannel(bench);
    await lone.exchange(0, 0, 0x01007878, 'hislip0');
    expect(await lone.exchange(7, 0, FIRST_ID, '*IDN?')).toMatchObject({ type: 2, control: 2 });
    expect(await (await openChannel(bench)).exchange(17, 0, 4242)).toMatchObject({ type: 2, control: 3 });
  });
});
