// Models that differ from the rest of their family, as vendors' help and other drivers describe them.
import { describe, expect, it } from 'vitest';
import { failure, startRig, SWEEP } from './rig';

const keysight = (model) => `Keysight Technologies,${model},MY1,A.14.40.05`;

describe('a model', () => {
  it.each([
    ...['E5081A', 'M9804A', 'M9372A', 'P9371A', 'M9837A', 'M9485A', 'NA5204A', 'P5004A'].map((model) => [
      'pna',
      keysight(model),
    ]),
    ['znb', 'Rohde-Schwarz,ZNL6-2Port,1,1.41'],
    ['znb', 'Rohde-Schwarz,ZNLE6-2Port,1,1.41'],
    ['znb', 'Rohde&Schwarz,ZVA24-4Port,1,3.60'],
    ['cmt', 'CMT, A2202, 1, 23.1.1/2'],
  ])('of the %s family is recognized and measures: %s', async (family, vnaIdentity) => {
    const rig = await startRig({ family, vnaIdentity });
    const vna = await rig.configured({ averages: 2 });
    expect(vna.family).toBe(family);
    rig.expectTruth(await vna.sweep());
    expect(vna.warnings.join()).not.toMatch(/did not report/);
  });

  it.each([
    ['E5061A', 'vxi11'],
    ['E5062A', 'tcp'],
  ])(
    '%s over %s, with four traces and no averaging trigger, gets a trigger for each average',
    async (model, link) => {
      const rig = await startRig({
        family: 'ena',
        link,
        vnaIdentity: `Agilent Technologies,${model},MY1,A.03.00`,
      });
      await rig.meddle('CALC1:PAR:COUN 4', '*OPC?');
      const vna = await rig.configured({ averages: 3 });
      rig.expectTruth(await vna.sweep());
      expect(rig.bench.statistics.sweeps).toBe(3);
      expect(rig.bench.vnaState.averaged).toBe(3);
    },
  );

  it('with four traces is refused three ports', async () => {
    const rig = await startRig({ family: 'ena', ports: 4, vnaIdentity: keysight('E5063A') });
    await expect(rig.configured({ ports: 3 })).rejects.toMatchObject(
      failure('BAD_SETTING', /4 traces at most, which hold 2 ports/),
    );
  });

  it.each([
    ['znb', 'Rohde&Schwarz,ZVA24-4Port,1,3.60', 'bench.zvx'],
    ['librevna', 'LibreVNA,LibreVNA-GUI,1,1.6.5', 'C:\\cal\\bench.cal'],
  ])('of the %s family, %s, recalls %s', async (family, vnaIdentity, name) => {
    const rig = await startRig({ family, vnaIdentity, faults: [{ kind: 'correction-lost' }] });
    const vna = await rig.connect();
    await vna.recallCalibration(name);
    expect((await vna.configure(SWEEP)).correctionOn).toBe(true);
  });
});

it('sets a LibreVNA that was left on a logarithmic sweep to a linear one', async () => {
  const rig = await startRig({ family: 'librevna', vnaIdentity: 'LibreVNA,LibreVNA-GUI,1,1.6.5' });
  expect(await rig.meddle('VNA:SWEEPTYPE LOG', 'VNA:SWEEPTYPE?')).toBe('LOG');
  await (await rig.configured()).close();
  expect(await rig.meddle('VNA:SWEEPTYPE?')).toBe('LIN');
});

describe('the limits', () => {
  it.each(['pna', 'ena', 'cmt', 'librevna'])('of a %s refuse a sweep before it is sent', async (family) => {
    const rig = await startRig({ family });
    const vna = await rig.connect();
    expect(vna.limits).toMatchObject({ minHz: 9e3, maxHz: 26.5e9 });
    rig.sent.length = 0;
    for (const [wrong, message] of [
      [{ stopHz: 30e9 }, /stops at 26.5 GHz/],
      [{ points: 1e6 }, /points at most/],
    ])
      await expect(vna.configure({ ...SWEEP, ...wrong })).rejects.toMatchObject(
        failure('BAD_SETTING', message),
      );
    expect(rig.sent).toEqual([]);
  });

  it.each([
    ['pna', 'CAP:FREQ:MAX', 'maxHz'],
    ['znb', 'FREQ? MAX', 'maxHz'],
    ['siglent', 'SWEEP:POINTS', 'maxPoints'],
    ['librevna', 'LIM:MAXP', 'maxPoints'],
  ])('of a %s that rejects %s do not fail the connection', async (family, command, limit) => {
    const rig = await startRig({ family, faults: [{ kind: 'missing-command', command, times: Infinity }] });
    const vna = await rig.configured();
    expect(vna.limits[limit]).toBeUndefined();
    rig.expectTruth(await vna.sweep());
  });
});
