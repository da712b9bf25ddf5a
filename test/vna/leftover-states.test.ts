import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connectScpi } from '@arraylab/scpi';
import { VNA_FAMILIES } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { znbCoverage } from '../../packages/vna/src/families/znb-state';
import { dipoles, virtualRun } from '../support/virtual-run';
import { failure, startRig, SWEEP } from './rig';

const LIBREVNA_165 = { family: 'librevna', vnaIdentity: 'LibreVNA,LibreVNA-GUI,1,1.6.5' };

/** Two sweeps with the cables moved in between, so that a trace that never changes shows. */
async function expectFreshSweeps(rig, vna) {
  rig.expectTruth(await vna.sweep());
  rig.cable(4, 3);
  rig.expectTruth(await vna.sweep());
}

describe('a LibreVNA', () => {
  it('sweeps on a trigger that comes within one point of the last sweep', async () => {
    const rig = await startRig(LIBREVNA_165);
    await expectFreshSweeps(rig, await rig.configured({ ifBandwidthHz: 10 }));
    // A slow machine can miss the gap, so the command that cannot be dropped is looked for too.
    expect(rig.sent.join().match(/VNA:ACQ:RUN(?!\?)/g)).toHaveLength(2);
  });

  it.each([
    ['overload', /overload/],
    ['unlocked', /lost lock/],
  ])('gives no data while it reports %s', async (kind, message) => {
    const rig = await startRig({ ...LIBREVNA_165, faults: [{ kind }] });
    const vna = await rig.configured();
    await expect(vna.sweep()).rejects.toMatchObject(failure('BAD_DATA', message));
    await rig.expectRecovery(vna);
  });

  it('warns of an unleveled source', async () => {
    const vna = await (await startRig({ family: 'librevna', faults: [{ kind: 'unleveled' }] })).configured();
    await vna.sweep();
    expect(vna.warnings.join()).toMatch(/unleveled/);
  });

  it('is never asked to recall a .setup file', async () => {
    const vna = await (await startRig({ family: 'librevna' })).connect();
    await expect(vna.recallCalibration('bench.setup')).rejects.toMatchObject(failure('BAD_SETTING', /\.cal/));
  });

  it('has its paused and held traces released', async () => {
    const rig = await startRig({ family: 'librevna' });
    await (await rig.configured()).close();
    await rig.meddle('VNA:TRAC:PAUSE ARRAYLAB_S21', 'VNA:TRAC:TYPE ARRAYLAB_S11 MAXHOLD', '*OPC?');
    await expectFreshSweeps(rig, await rig.configured());
  });
});

describe("the analyzer's own calibration", () => {
  const asked = VNA_FAMILIES.filter((family) => family !== 'siglent');
  const partial = asked.flatMap((family) => ['one-port', 'response'].map((kind) => [family, kind]));

  it.each(partial)('does not count on a %s if it is a %s one', async (family, kind) => {
    const rig = await startRig({ family, faults: [{ kind: `${kind}-calibration` }] });
    const applied = await (await rig.connect()).configure(SWEEP);
    expect(applied).toMatchObject({ correctionOn: false, partialCorrection: expect.any(String) });
  });

  it.each(asked)('is missed on a %s that changes to a partial one', async (family) => {
    const rig = await startRig({ family, faults: [{ kind: 'response-calibration', atSweep: 1 }] });
    const vna = await rig.configured();
    await expect(vna.sweep()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /to a partial one/));
  });

  it.each([
    ['pna', []],
    ['ena', []],
    ['znb', []],
    ['cmt', [/band of its calibration/]],
    ['librevna', [/band of its calibration/]],
    ['siglent', [/did not say that it is a full calibration/]],
  ])('is doubted on a %s only as far as it cannot be asked', async (family, doubts) => {
    const vna = await (await startRig({ family })).configured();
    expect(vna.warnings).toEqual(doubts.map((doubt) => expect.stringMatching(doubt)));
  });

  it.each(['Cav', 'Ca?'])('does not count on a ZNB whose traces are labelled %s', async (label) => {
    const replies = { 'trace list': 'Trc1,S11', label, 'calibration type': 'TOSM' };
    const coverage = await znbCoverage({ ask: async (topic) => replies[topic] }, [1, 2], {});
    expect(coverage).toEqual({ gap: `S11 has "${label}"` });
  });

  it('is not carried beyond the band of a recalled state', async () => {
    const vna = await (await startRig({ family: 'cmt' })).connect();
    await vna.recallCalibration('bench.sta');
    await vna.configure(SWEEP);
    expect(vna.warnings).toEqual([]);
    await expect(vna.configure({ ...SWEEP, startHz: 2e9 })).rejects.toThrow(/state recalled/);
    await expect(vna.configure({ ...SWEEP, stopHz: 4e9 })).rejects.toMatchObject(
      failure('BAD_SETTING', /state recalled .* covers 2.7.* to 3.1/),
    );
  });
});

describe('a state left by someone else', () => {
  it.each([
    ...['ena', 'cmt', 'siglent'].flatMap((family) => [
      [family, 'TRIG:SCOP ACT;:DISP:SPL D1_2;:DISP:WIND2:ACT'],
      [family, 'TRIG:POIN ON'],
    ]),
    ['ena', 'CALC1:MATH:FUNC DIV'],
    ['ena', 'CALC1:CONV ON'],
    ['ena', 'CALC1:SMO ON'],
    ['cmt', 'CALC1:CORR:EDEL:TIME 1e-9'],
    ['cmt', 'CALC1:CORR:OFFS:PHAS 30'],
    ['cmt', 'CALC1:FILT:TIME:STAT ON'],
    ['cmt', 'CALC1:TRAN:TIME:STAT ON'],
    ['pna', 'SENS1:SWE:TRIG:MODE POIN'],
    ['pna', 'SOUR1:POW2:MODE OFF'],
    ['znb', 'TRIG1:SOUR EXT'],
    ['znb', 'SOUR1:POW2:STAT OFF'],
    ['znb', "CALC1:PAR:DEF:SGR 1,2;:CALC1:PAR:SEL 'CH1_SG_S21';:CALC1:FILT:TIME:STAT ON"],
  ])('is undone and then watched on a %s: %s', async (family, command) => {
    const rig = await startRig({ family });
    await rig.meddle(command, '*OPC?');
    const vna = await rig.configured();
    await expectFreshSweeps(rig, vna);
    await rig.meddle(command, '*OPC?');
    await expect(vna.verify()).rejects.toMatchObject(failure('SETTINGS_CHANGED'));
  });

  it.each([
    ['pna', 'SOUR1:POW:COUP OFF', 'SOUR1:POW2?'],
    ['ena', 'SOUR1:POW:PORT:COUP OFF', 'SOUR1:POW:PORT2?'],
  ])('does not keep the power from port 2 of a %s', async (family, command, query) => {
    const rig = await startRig({ family });
    await rig.meddle(command, '*OPC?');
    await rig.configured({ powerDbm: -23 });
    expect(Number(await rig.meddle(query))).toBe(-23);
  });

  it.each([
    ['SOUR1:POW:SLOP 0.5', /power slope/],
    ['SOUR1:POW2:OFFS -6,CPAD', /port power offset/],
    ['SOUR1:POW1:OFFS 0,ONLY', /port power offset/],
  ])('is named where a ZNB would not send the recorded power: %s', async (command, warning) => {
    const rig = await startRig({ family: 'znb' });
    await rig.meddle(command, '*OPC?');
    expect((await rig.configured()).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('does not keep a ZNB from averaging complex values', async () => {
    const rig = await startRig({ family: 'znb' });
    await rig.configured({ averages: 4 });
    expect(await rig.meddle('SENS1:AVER:MODE?')).toBe('RED');
  });

  it.each([
    ['pna', 'SENS1:FOM ON', /frequency offset/],
    ['pna', 'SENS:CORR:IMP:INP:MAGN 75', /reference impedance/],
    ['ena', 'SENS1:OFFS ON', /frequency offset/],
    ['cmt', 'SENS:CORR:IMP 75', /reference impedance/],
    ['znb', 'SENS1:PORT2:ZREF 75', /reference impedance \(port 2\) set to 75/],
    ['znb', 'SENS1:FREQ:CONV ARB', /frequency conversion/],
  ])('is refused on a %s: %s', async (family, command, message) => {
    const rig = await startRig({ family });
    await rig.meddle(command, '*OPC?');
    await expect(rig.configured()).rejects.toMatchObject(failure('BAD_SETTING', message));
  });

  it.each([
    ['pna', 'SENS1:CORR:EXT ON', 'port extensions'],
    ['ena', 'CALC1:FSIM:STAT ON', 'fixture simulation'],
    ['znb', 'CALC1:TRAN:VNET:SEND:DEEM2 ON', 'de-embedding'],
  ])('is kept and named on a %s if it may be meant: %s', async (family, command, name) => {
    const rig = await startRig({ family });
    await rig.meddle(command, '*OPC?');
    const vna = await rig.connect();
    expect((await vna.configure(SWEEP)).processing).toEqual([name]);
    expect(vna.warnings.join()).toContain(name);
  });
});

describe('a run', () => {
  const warningsOf = (run) => readFileSync(join(run.out, 'run.json'), 'utf8');

  it('is refused on a partial calibration, which is named', async () => {
    const run = await virtualRun(dipoles(2, 1), { faults: [{ kind: 'response-calibration' }] });
    await expect(run.measure()).rejects.toThrow(/not with a full 2-port calibration: S11 has "Response/);
  });

  it('keeps in its record what the analyzer and the switch cannot vouch for', async () => {
    const run = await virtualRun(dipoles(2, 1), { vna: 'cmt', switch: 'template' });
    const { error } = await run.measure({
      switch: { ...run.config.switch, query: undefined, reply: undefined },
    });
    expect(error).toBeLessThan(1e-5);
    expect(warningsOf(run)).toMatch(/band of its calibration[^]*Nothing was read back/);
  });

  it('is refused if port extensions were turned on after the paths were calibrated', async () => {
    const run = await virtualRun(dipoles(2, 1), { bench: 'realistic' });
    await run.calibrate();
    await using other = await connectScpi(run.virtual.vna.address);
    await other.query(['SENS1:CORR:EXT ON', '*OPC?']);
    await expect(run.measure()).rejects.toThrow(/port extensions/);
  });
});

describe('a model that lacks a query', () => {
  it.each([
    [
      'ena',
      'missing-command',
      /TRIG:SCOP|CORR:TYPE|SERV:SWE|SMO/,
      /trigger scope, smoothing.*full calibration/,
    ],
    ['pna', 'quiet', /FSIM|CORR:TYPE/, /fixture simulation.*full calibration/],
    ['ena', 'missing-command', /;:|TRIG:POIN/, /point trigger/],
    ['librevna', 'missing-command', /DEV:STA:ADC/, /whether it was overloaded/],
  ])('still measures on a %s (%s), and says what is unconfirmed', async (family, kind, command, warning) => {
    const rig = await startRig({ family, faults: [{ kind, command, times: Infinity }] });
    const vna = await rig.configured({}, { timeoutMs: 400 });
    rig.expectTruth(await vna.sweep());
    const { faultsStruck } = rig.bench.statistics;
    rig.expectTruth(await vna.sweep());
    expect(rig.bench.statistics.faultsStruck).toBe(faultsStruck);
    expect(vna.warnings.join()).toMatch(warning);
  });
});
