import { VNA_FAMILIES } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { failure, startRig } from './rig';

const DATA = /SDAT|CORR\? S|TRAC:DATA/;
const BRIEF = { timeoutMs: 300 };

describe.each(VNA_FAMILIES)('%s', (family) => {
  /** A rig that has swept once, and whose cables have then moved, so that old data are wrong data. */
  async function midRun(options) {
    // A LibreVNA that has finished at once is read twice, and a fault in the reading that is dropped does no harm.
    const rig = await startRig({ family, sweepMs: family === 'librevna' ? 40 : 2 });
    const vna = await rig.connect(options);
    await vna.recallCalibration('bench');
    await vna.configure(rig.settings);
    await vna.sweep();
    rig.cable(3, 4);
    return { rig, vna };
  }

  it.each([
    { kind: 'drop', command: DATA },
    { kind: 'truncated', command: DATA },
    { kind: 'garbled', command: DATA },
    { kind: 'corrupt', command: DATA },
    { kind: 'error' },
    { kind: 'nan' },
    { kind: 'unswept' },
    { kind: 'short-trace' },
    { kind: 'restart' },
    { kind: 'preset' },
  ])('refuses the step that $kind strikes, and recovers', async (fault) => {
    const { rig, vna } = await midRun(BRIEF);
    rig.bench.inject(fault);
    await expect(vna.trigger().then(() => vna.read())).rejects.toMatchObject({ retryable: true });
    await expect(vna.read()).rejects.toMatchObject(failure('SETTINGS_CHANGED'));
    await rig.expectRecovery(vna);
  });

  it('notices that its correction has gone', async () => {
    const { rig, vna } = await midRun();
    rig.bench.inject('correction-lost');
    await expect(vna.sweep()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /correction/));
    await rig.expectRecovery(vna);
  });

  it.each(['drop', 'garbled'])('turns RF off in spite of the fault %s', async (kind) => {
    const { rig, vna } = await midRun();
    rig.bench.inject(kind);
    await vna.rfOff();
    expect(rig.bench.vnaState.rfOn).toBe(false);
  });

  it('takes exact zeros and a repeated trace for data', async () => {
    const { rig, vna } = await midRun();
    rig.cable(1, 0);
    rig.bench.connect({ kind: 'load', port: 1 });
    await vna.sweep();
    const { s, repeated } = await vna.sweep();
    expect([...s.subarray(0, 8)].map(Math.abs)).toEqual([0, 0, 0, 0, 0, 0, 1, 0]);
    expect(repeated).toBe(true);
  });

  it('never lets a name become a command', async () => {
    const { rig, vna } = await midRun();
    for (const name of [`x";*RST;"`, `x';*RST;'.csa`, 'x;*RST', 'x\n*RST']) {
      await expect(vna.recallCalibration(name)).rejects.toThrow(/\*RST/);
    }
    expect(rig.bench.statistics.presets).toBe(0);
  });
});

it.each(['padded-block', 'long-block', 'small-chunks'])('reads data with the quirk %s', async (kind) => {
  const rig = await startRig({ family: 'znb', faults: [{ kind, command: DATA }] });
  rig.expectTruth(await (await rig.configured()).sweep());
  expect(rig.bench.statistics.faultsStruck).toBe(1);
});

it.each(['tcp', 'hislip', 'vxi11'])('reads indefinite blocks over %s', async (link) => {
  const rig = await startRig({ link, faults: [{ kind: 'indefinite-block', times: Infinity }] });
  rig.expectTruth(await (await rig.configured()).sweep());
  expect(rig.bench.statistics.faultsStruck).toBeGreaterThan(4);
});

it.each([
  ['pna', 'SENS1:FREQ:STOP 3e9', /sweep of .* to 3 GHz/],
  ['pna', 'SOUR1:POW -30', /power/],
  ['pna', 'OUTP OFF', /RF output/],
  ['pna', 'FORM:BORD NORM', /sweep/],
  ['ena', 'CALC1:PAR2:DEF S22', /trace 2/],
  ['ena', 'TRIG:SOUR INT', /trigger source/],
  ['znb', 'SENS1:BAND 10', /IF bandwidth/],
  ['znb', 'INIT1:CONT ON', /continuous/],
  ['cmt', 'SENS1:AVER:STAT ON', /averaging/],
  ['siglent', 'SENS1:SWE:POIN 7', /7 points/],
])('verify on a %s notices %s, and configure undoes it', async (family, command, message) => {
  const rig = await startRig({ family });
  const vna = await rig.configured();
  await rig.meddle(command, '*OPC?');
  await expect(vna.verify()).rejects.toMatchObject(failure('SETTINGS_CHANGED', message));
  await vna.configure(rig.settings);
  rig.expectTruth(await vna.sweep());
});

it('refuses data whose byte order was changed', async () => {
  const rig = await startRig();
  const vna = await rig.configured();
  await vna.trigger();
  await rig.meddle('FORM:BORD NORM', '*OPC?');
  await expect(vna.read()).rejects.toMatchObject(failure('BAD_DATA'));
});

it('counts a damaged frequency axis as worth another try', async () => {
  const rig = await startRig({ faults: [{ kind: 'corrupt', command: 'X?' }] });
  await expect(rig.configured()).rejects.toMatchObject({ code: 'BAD_DATA', retryable: true });
});
