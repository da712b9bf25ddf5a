// The client and the simulator, written apart, on the links that have messages of their own.
import { connectScpi, InstrumentError } from '@arraylab/scpi';
import { describe, expect, it } from 'vitest';
import { withPortHint } from '../../packages/vna/src/port-hint';
import { failure, startRig } from './rig';

const DATA = /SDAT/;

describe.each(['vxi11', 'hislip-overlapped'])('over %s', (link) => {
  it('reads a long trace in small frames exactly as the raw socket does', async () => {
    const sweepOver = async (options) => {
      const vna = await (await startRig(options)).configured({ points: 10_001 });
      return Buffer.from((await vna.sweep()).s.buffer);
    };
    const framed = await sweepOver({ link, faults: [{ kind: 'small-frames', command: DATA }] });
    expect(framed.equals(await sweepOver({}))).toBe(true);
  });

  it.each(['drop', 'truncated', 'garbled'])(
    'refuses a sweep with the fault %s, and recovers',
    async (kind) => {
      const rig = await startRig({ link });
      const vna = await rig.configured();
      rig.bench.inject({ kind, command: DATA });
      await expect(vna.sweep()).rejects.toMatchObject({ retryable: true });
      await rig.expectRecovery(vna);
    },
  );

  it('explains a rejected query from the error queue', async () => {
    await using client = await connectScpi((await startRig({ link })).address);
    await expect(client.query('NONSENSE?', { timeoutMs: 100 })).rejects.toMatchObject(
      failure('TIMEOUT', /-113/),
    );
  });
});

describe('VXI-11', () => {
  // With `ieee488: false` nothing is asked on opening, so only the device clear stands between the two replies.
  it.each(['inst0', 'gpib0,16'])('never takes a late reply from %s for the next answer', async (device) => {
    const rig = await startRig({ link: 'vxi11', faults: [{ kind: 'late', command: 'IDN', delayMs: 300 }] });
    await using client = await connectScpi(rig.address.replace('inst0', device), { ieee488: false });
    await expect(client.query('*IDN?', { timeoutMs: 100 })).rejects.toMatchObject(failure('TIMEOUT'));
    expect(await client.queryNumber('SENS1:SWE:POIN?')).toBe(201);
    expect(await client.queryNumber('*OPC?')).toBe(1);
  });

  it('throws away a reply that another program left in a gateway', async () => {
    const address = (await startRig({ link: 'vxi11' })).address.replace('inst0', 'gpib0,16');
    const careless = await connectScpi(address, { ieee488: false });
    await careless.write('*IDN?');
    await careless.close();
    await using client = await connectScpi(address, { ieee488: false });
    expect(await client.query('SYST:ERR?')).toMatch(/No error/);
  });

  it('keeps others off while it holds the lock, and lets go on closing', async () => {
    const { address } = await startRig({ link: 'vxi11' });
    await using earlier = await connectScpi(address);
    const holder = await connectScpi(address, { lock: true });
    await expect(earlier.query('*IDN?')).rejects.toMatchObject(failure('CONNECTION_LOST', /locked it/));
    for (const lock of [false, true])
      await expect(connectScpi(address, { lock })).rejects.toMatchObject(
        failure('CONNECTION_FAILED', /locked it/),
      );
    expect(await holder.queryNumber('*OPC?')).toBe(1);
    await holder.close();
    expect(await earlier.queryNumber('*OPC?')).toBe(1);
  });

  it('sends a message longer than one write, and leaves no links behind', async () => {
    await using client = await connectScpi((await startRig({ link: 'vxi11' })).address);
    for (let count = 0; count < 20; count++) await client.reconnect();
    expect(await client.queryNumber(`${':SENS1:SWE:POIN 7;'.repeat(1000)}POIN?`)).toBe(7);
    await client.checkErrors('testing');
  });

  it('does without a setting that the model rejects, though the empty read adds error -420', async () => {
    const faults = [{ kind: 'missing-command', command: 'TRIG:SOUR?', times: Infinity }];
    const rig = await startRig({ link: 'vxi11', faults });
    rig.expectTruth(await (await rig.configured({}, { timeoutMs: 300 })).sweep());
  });

  it('names a device that is not there', async () => {
    const { address } = await startRig({ link: 'vxi11' });
    await expect(connectScpi(address.replace('inst0', 'gpib0,9'))).rejects.toThrow('no device named gpib0,9');
  });
});

describe('a failure to connect', () => {
  it('to a bare host, or to port 5025, names the ports of the families that listen elsewhere', () => {
    const refused = new InstrumentError('CONNECTION_FAILED', 'Cannot connect.');
    for (const address of ['localhost', 'localhost:5025'])
      expect(withPortHint(refused, address)).toMatchObject(failure('CONNECTION_FAILED', /Anritsu .* 5001/));
    expect(withPortHint(refused, 'localhost:5001')).toBe(refused);
    expect(withPortHint(refused, 'localhost', { name: 'pna' })).toBe(refused);
    expect(withPortHint(refused, 'localhost', { name: 'anritsu', tcpPort: 5001 })).toBe(refused);
  });

  it("names the family's own port if another was tried", async () => {
    const rig = await startRig({ family: 'anritsu' });
    await rig.bench.close();
    await expect(rig.connect({ family: 'anritsu' })).rejects.toMatchObject(
      failure('CONNECTION_FAILED', /usually on port 5001/),
    );
  });
});
