import { beforeEach, describe, expect, it } from 'vitest';
import { openEcal } from '@arraylab/vna';
import { ENA } from '../../packages/simulator/src/vna/ena';
import { dipoles, virtualRun } from '../support/virtual-run';
import { failure, playVariant, startRig, SWEEP } from './rig';

const FAMILIES = ['pna', 'ena', 'znb', 'cmt'];

describe.each(FAMILIES)('channel 3 of a %s', (family) => {
  it('is swept, averaged and watched, and channel 1 keeps its sweep', async () => {
    const rig = await startRig({ family, vnaChannel: 3 });
    const vna = await rig.configured({ averages: 2, powerDbm: -7 }, { channel: 3 });
    expect(await vna.isCorrectionOn()).toBe(true);
    rig.expectTruth(await vna.sweep());
    rig.cable(4, 3);
    rig.expectTruth(await vna.sweep());
    expect(rig.bench.statistics.sweeps).toBe(2);
    expect(rig.bench.vnaState).toMatchObject({ powerDbm: -7, averaged: 2 });
    expect(vna.warnings.join()).not.toMatch(/did not/);
    // Holding channel 1 is all that may be done to it.
    const toFirst = rig.sent.join('\n').match(/\b(SENS|CALC|SOUR|INIT)1?:[^\n;]*/g) ?? [];
    expect(toFirst.filter((command) => !/MODE HOLD|CONT OFF|CORR:IMP/.test(command))).toEqual([]);

    expect(Number(await rig.meddle('SOUR1:POW -20', 'SENS1:SWE:POIN?'))).toBe(201);
    await vna.verify();
    await rig.meddle('SOUR3:POW -20', '*OPC?');
    await expect(vna.verify()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /power/));
    await vna.rfOff();
    expect(rig.bench.vnaState.rfOn).toBe(false);
  });

  it('has a calibration that channel 1 lacks, and gets it back by a recall', async () => {
    const rig = await startRig({ family, vnaChannel: 3 });
    const onFirst = await rig.configured();
    expect(await onFirst.isCorrectionOn()).toBe(false);
    const raw = await onFirst.sweep();
    expect(() => rig.expectTruth(raw)).toThrow();

    await rig.meddle('SYST:PRES', '*OPC?');
    const vna = await rig.connect({ channel: 3 });
    expect(await vna.isCorrectionOn()).toBe(false);
    await vna.recallCalibration('bench');
    await vna.configure(rig.settings);
    rig.expectTruth(await vna.sweep());
  });
});

it.each([
  ['pna', 'SENS1:SWE:MODE?', 'CONT', 'HOLD'],
  ['znb', 'INIT1:CONT?', '1', '0'],
])(
  'holds the other channels of a %s, which would sweep between ours',
  async (family, query, before, after) => {
    const rig = await startRig({ family, vnaChannel: 2 });
    expect(await rig.meddle(query)).toBe(before);
    await rig.configured({}, { channel: 2 });
    expect(await rig.meddle(query)).toBe(after);
  },
);

it('keeps the traces of two channels of a PNA apart', async () => {
  const rig = await startRig({ vnaIdentity: 'Keysight Technologies,E5080B,1,A.14', vnaChannel: 2 });
  await (await rig.configured({ points: 3 })).close();
  rig.expectTruth(await (await rig.configured({}, { channel: 2 })).sweep());
});

it('sweeps its own channel of an ENA after someone has made another one active', async () => {
  const rig = await startRig({ family: 'ena', vnaChannel: 2 });
  const vna = await rig.configured({}, { channel: 2 });
  await vna.sweep();
  await rig.meddle('DISP:WIND1:ACT', '*OPC?');
  rig.cable(4, 3);
  rig.expectTruth(await vna.sweep());
});

describe('an ENA that reports no error when a hidden channel is made active', () => {
  const ACTIVATE = 'DISPlay:WINDow#:ACTivate';
  beforeEach(() =>
    playVariant(ENA, (own) => ({
      [ACTIVATE]: (...call) => {
        try {
          own[ACTIVATE](...call);
        } catch {
          // It stays on the channel that it had.
        }
      },
    })),
  );

  it('is refused that channel', async () => {
    const rig = await startRig({ family: 'ena' });
    await expect(rig.configured({}, { channel: 2 })).rejects.toThrow(/does not display channel 2/);
  });

  it('is noticed if the channel is hidden later', async () => {
    const rig = await startRig({ family: 'ena', vnaChannel: 2 });
    const vna = await rig.configured({}, { channel: 2 });
    await vna.sweep();
    await rig.meddle('DISP:SPL D1', '*OPC?');
    await expect(vna.sweep()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /channel layout/));
  });
});

it("reads an ECal's data on the sweep of the chosen channel", async () => {
  const readOn = async (channel) => {
    const vna = await (await startRig({ module: 'ecal' })).connect({ channel });
    const { frequenciesHz } = await vna.configure(SWEEP);
    return (await openEcal(vna, { settleMs: 0 })).readStates([...frequenciesHz]);
  };
  expect(await readOn(2)).toEqual(await readOn(1));
});

it.each([
  ['librevna', { channel: 2 }, /channel 1 only/],
  ['siglent', { channel: 2 }, /channel 1 only/],
  ['pna', { channel: 1.5 }, /whole number/],
  ['pna', { channel: 201 }, /has 200 channels/],
  ['cmt', { channel: 17 }, /has 16 channels/],
  ['ena', { channel: 2 }, /does not display channel 2/],
  ['cmt', { channel: 2, commands: { sweepTime: 'SENS:SWE:TIME?' } }, /not for channel 2/],
])('refuses on a %s the options %j', async (family, options, message) => {
  const rig = await startRig({ family });
  await expect(rig.configured({}, options)).rejects.toMatchObject(failure('BAD_SETTING', message));
});

describe('a run', () => {
  it('uses the calibration of the channel in its config, and is refused on a channel with none', async () => {
    const run = await virtualRun(dipoles(1, 1), { vnaChannel: 2 });
    const on = (channel) => ({ vna: { ...run.config.vna, channel } });
    await expect(run.measure(on(3))).rejects.toThrow(/correction off on channel 3/);
    expect((await run.measure(on(2))).error).toBeLessThan(1e-6);
  });

  it('is refused on another channel than its paths were calibrated on', async () => {
    const run = await virtualRun(dipoles(1, 1), { bench: 'realistic' });
    await run.calibrate();
    await expect(run.measure({ vna: { ...run.config.vna, channel: 2 } })).rejects.toThrow(
      /another analyzer .* now channel 2 of/,
    );
  });
});
