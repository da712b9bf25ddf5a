import { connectScpi } from '@arraylab/scpi';
import { connectVna } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { describeNeeding } from '../support/needs';
import { serialCableTo } from '../support/pty';
import { vnaContract } from './contract';
import { failure, startRig } from './rig';

describeNeeding(['socat'], 'a serial link, with the real serialport', () => {
  async function serialRig(options) {
    const rig = await startRig(options);
    const { address, unplug } = await serialCableTo(rig.address);
    return Object.assign(rig, { address, unplug });
  }

  describe('to a simulated pna', () => vnaContract(serialRig));

  it.each(['*OPC?', '*IDN?', 'SENS1:X?'])(
    'does not take a late reply to %s for the next answer',
    async (query) => {
      const { bench, address } = await serialRig();
      await using client = await connectScpi(address, { serial: { baudRate: 115_200 } });
      await client.write(['FORM REAL,64', 'SENS1:SWE:POIN 77']);
      bench.inject({ kind: 'late', command: query, delayMs: 500 });
      await expect(client.query(query, { timeoutMs: 20 })).rejects.toMatchObject(failure('TIMEOUT'));
      expect(await client.queryNumber('SENS1:SWE:POIN?')).toBe(77);
    },
  );

  it('turns RF off in the middle of a long sweep, though the instrument has only this one link', async () => {
    const { bench, address, settings } = await serialRig({ sweepMs: 600_000 });
    await using vna = await connectVna(address);
    await vna.configure(settings);
    await expect(vna.sweep(AbortSignal.timeout(200))).rejects.toMatchObject(failure('CANCELLED'));
    await vna.rfOff();
    expect(bench.vnaState.rfOn).toBe(false);
  });

  it('reports a port that is missing, held by another client, or unplugged', async () => {
    const { address, unplug } = await serialRig();
    await expect(connectScpi(address.replace('::', '-missing::'))).rejects.toMatchObject(
      failure('CONNECTION_FAILED', /missing.*port name/),
    );
    await using client = await connectScpi(address);
    await expect(connectScpi(address)).rejects.toMatchObject(failure('CONNECTION_FAILED', /other program/));
    await unplug();
    await expect(client.query('*IDN?')).rejects.toMatchObject(failure('CONNECTION_LOST'));
  });
});
