// What is peculiar to these two families. The contract, fault and run suites take them along with the rest.
import { connectScpi } from '@arraylab/scpi';
import { segmentedSweep } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { ANRITSU } from '../../packages/simulator/src/vna/anritsu';
import { FIELDFOX } from '../../packages/simulator/src/vna/fieldfox';
import { dipoles, virtualRun } from '../support/virtual-run';
import { failure, playVariant, startRig, SWEEP } from './rig';

const STEP_HZ = (SWEEP.stopHz - SWEEP.startHz) / (SWEEP.points - 1);
const UNEVEN = segmentedSweep([
  { startHz: SWEEP.startHz, stopHz: SWEEP.startHz + 2 * STEP_HZ, points: 3 },
  { startHz: SWEEP.stopHz, stopHz: SWEEP.stopHz, points: 1 },
]);

it.each([
  ['anritsu', 'ANRITSU,MS46122B,2543302,V2025.4.3,V2.3.20'],
  ['anritsu', 'ANRITSU,MS4647B,1416530,V2023.9.1'],
  ['fieldfox', 'Agilent Technologies,N9916A,MY1,A.07.29,2014-02-20.14:09'],
])('picks %s for %s', async (family, vnaIdentity) => {
  const vna = await (await startRig({ family, vnaIdentity })).connect();
  expect(vna).toMatchObject({ family, identity: vnaIdentity });
});

it("does not take another of Anritsu's instruments for an analyzer", async () => {
  const rig = await startRig({ family: 'anritsu', vnaIdentity: 'ANRITSU,MS2830A,1,1' });
  await expect(rig.connect()).rejects.toMatchObject(failure('UNSUPPORTED', /MS2830A/));
});

it.each([
  { vna: 'anritsu', vnaPorts: 4 },
  { vna: 'fieldfox', vnaPorts: 2 },
])('calibrates the paths and recovers an array through a $vna', async (options) => {
  const run = await virtualRun(dipoles(options.vnaPorts / 2, 1), { bench: 'realistic', ...options });
  await run.calibrate();
  expect((await run.measure()).error).toBeLessThan(1e-3);
  expect(run.virtual.vnaState.rfOn).toBe(false);
});

describe('a state left by someone else', () => {
  it.each([
    ['anritsu', 'TRIG:SOUR EXT'],
    ['anritsu', 'SENS:HOLD:FUNC CONT'],
    ['anritsu', 'SENS1:SWE:CW 1'],
    ['anritsu', 'SENS1:AVER:TYP SWE'],
    ['anritsu', 'SOUR1:POW:PORT2 -3'],
    ['anritsu', 'FDH2'],
    ['anritsu', 'FORM:BORD NORM'],
    ['anritsu', 'SENS1:SWE:TYP LOG'],
    ['anritsu', 'CALC1:PAR3:REF:EXT:TIM 1e-9'],
    ['fieldfox', 'INST "SA"'],
    ['fieldfox', 'INIT:CONT 1'],
    ['fieldfox', 'TRIG:SOUR EXT'],
    ['fieldfox', 'AVER:MODE POIN'],
    ['fieldfox', 'FORM:BORD SWAP'],
    ['fieldfox', 'CALC:PAR:COUN 4;:CALC:PAR2:DEF S11'],
    ['fieldfox', 'CALC:SMO 1'],
    ['fieldfox', 'CALC:OFFS:MAGN 3'],
    ['fieldfox', 'CALC:FILT:TIME:STAT 1'],
  ])('is noticed on a %s, and then undone: %s', async (family, command) => {
    const rig = await startRig({ family });
    const settings = { ...rig.settings, averages: 2, powerDbm: -20 };
    const vna = await rig.configured(settings);
    await rig.meddle(command, '*OPC?');
    await expect(vna.verify()).rejects.toMatchObject(failure('SETTINGS_CHANGED'));
    await vna.configure(settings);
    rig.expectTruth(await vna.sweep());
    rig.cable(4, 3);
    rig.expectTruth(await vna.sweep());
  });

  it.each([
    ['anritsu', 'CALC1:APPL:MEAS:TYP NFIG', /application/],
    ['fieldfox', 'CORR:IMP 75', /reference impedance/],
  ])('is refused on a %s: %s', async (family, command, message) => {
    const rig = await startRig({ family });
    await rig.meddle(command, '*OPC?');
    await expect(rig.configured()).rejects.toMatchObject(failure('BAD_SETTING', message));
  });

  it('is kept and named if it may be meant, as the port extensions of a FieldFox', async () => {
    const rig = await startRig({ family: 'fieldfox' });
    await rig.meddle('CORR:EXT:STAT 1', '*OPC?');
    expect((await (await rig.connect()).configure(SWEEP)).processing).toEqual(['port extensions']);
  });
});

describe('an Anritsu', () => {
  it('has its errors read, though they have no numbers', async () => {
    const rig = await startRig({ family: 'anritsu' });
    expect(await rig.meddle('SYST:ERR?')).toBe('No Error');
    await using client = await connectScpi(rig.address);
    await client.write('OUTP OFF');
    await expect(client.checkErrors('testing')).rejects.toThrow(
      /reported error "Undefined header;OUTP" while/,
    );
  });

  it('sends even ASCII data as a block, with a line for each point', async () => {
    await using client = await connectScpi((await startRig({ family: 'anritsu' })).address);
    const block = await client.queryBlock(['SENS1:SWE:POIN 2', 'SENS1:FREQ:DATA?']);
    expect(Buffer.from(block).toString().split('\n').map(Number)).toEqual([SWEEP.startHz, SWEEP.stopHz]);
  });

  it('has the power set on each port in use, and says if they differ', async () => {
    const rig = await startRig({ family: 'anritsu', ports: 4 });
    const vna = await rig.configured({ ports: 2, testPorts: [2, 4], powerDbm: -23 });
    const powersDbm = await rig.meddle('SOUR1:POW:PORT1?;PORT2?;PORT4?');
    expect(powersDbm.split(';').map(Number)).toEqual([0, -23, -23]);
    await vna.configure(SWEEP);
    await vna.sweep();
    expect(vna.warnings.join()).toMatch(/different powers \(0, -23 dBm\)/);
  });

  it('still measures if its power is a word and it tells no sweep time', async () => {
    playVariant(ANRITSU, {
      'SOURce1:POWer:PORT# value': undefined,
      'SOURce1:POWer:PORT#?': () => 'HIGH',
      'SENSe1:SWEep:TIMe?': undefined,
    });
    const rig = await startRig({ family: 'anritsu' });
    const vna = await rig.configured({ powerDbm: -10 });
    rig.expectTruth(await vna.sweep());
    expect(vna.warnings.join()).toMatch(/cannot be set in dBm, and was left at "HIGH"/);
  });

  it('takes an uneven list as linear sweeps, with CW mode for a lone frequency', async () => {
    const run = await virtualRun(dipoles(1, 1, [2.7e9, 2.8e9, 2.9e9, 3.05e9]), { vna: 'anritsu' });
    const { error, record } = await run.measure();
    expect(error).toBeLessThan(1e-5);
    expect(record.warnings.join()).toMatch(/2 linear sweeps/);
    expect(record.warnings.join()).toMatch(/not asked about these settings/);
  });

  it('still measures if it rejects a query that only watches a setting', async () => {
    playVariant(ANRITSU, { 'SENSe1:SWEep:TYPe?': undefined });
    const rig = await startRig({ family: 'anritsu' });
    rig.expectTruth(await (await rig.configured({}, { timeoutMs: 300 })).sweep());
  });

  it('measures on the channel that has the calibration, and refuses one that is not displayed', async () => {
    const rig = await startRig({ family: 'anritsu', vnaChannel: 2 });
    const vna = await rig.configured({}, { channel: 2 });
    rig.expectTruth(await vna.sweep());
    expect(rig.sent.join()).not.toMatch(/(SENS|CALC|SOUR)1/);
    await expect(rig.configured({}, { channel: 3 })).rejects.toThrow(/does not display channel 3/);
  });

  it('never has its calibration vouched for, nor the settings that it is not asked about', async () => {
    const vna = await (await startRig({ family: 'anritsu' })).configured();
    expect(vna.warnings).toEqual([
      expect.stringMatching(/not asked about .* gating/),
      expect.stringMatching(/did not say that it is a full calibration/),
    ]);
  });
});

describe('a FieldFox', () => {
  it('is not put into its mode again, which could lose its calibration', async () => {
    const rig = await startRig({ family: 'fieldfox' });
    const vna = await rig.configured({ powerDbm: -10 });
    expect(rig.sent.join()).not.toMatch(/INST "/);
    expect(vna.warnings).toEqual([]);
  });

  it('refuses a second channel, and segments', async () => {
    const rig = await startRig({ family: 'fieldfox' });
    await expect(rig.connect({ channel: 2 })).rejects.toMatchObject(failure('BAD_SETTING', /channel 1 only/));
    await expect(rig.configured(UNEVEN)).rejects.toMatchObject(failure('BAD_SETTING', /no segmented sweep/));
  });

  it('has its source off in hold, and on for a sweep', async () => {
    const rig = await startRig({ family: 'fieldfox' });
    expect(rig.bench.vnaState.rfOn).toBe(true);
    const vna = await rig.configured();
    expect(rig.bench.vnaState.rfOn).toBe(false);
    rig.expectTruth(await vna.sweep());
  });

  it('is not taken to be calibrated by CalReady alone', async () => {
    const rig = await startRig({ family: 'fieldfox' });
    expect(await rig.meddle('SYST:PRES', 'SENS:CORR:STAT?')).toBe('1');
    expect(await (await rig.connect()).configure(SWEEP)).toMatchObject({
      correctionOn: false,
      partialCorrection: expect.stringMatching(/CalReady/),
    });
  });

  it('says that the High power mode is not the recorded power', async () => {
    const vna = await (await startRig({ family: 'fieldfox' })).configured();
    expect(vna.warnings.join()).toMatch(/High or Low power mode/);
  });

  it('names the option that it lacks: network analyzer mode', async () => {
    playVariant(FIELDFOX, { 'INSTrument:CATalog?': () => '"CAT","SA"' });
    const rig = await startRig({ family: 'fieldfox' });
    await rig.meddle('INST "CAT"', '*OPC?');
    await expect(rig.configured()).rejects.toMatchObject(
      failure('UNSUPPORTED', /no network analyzer .* CAT, SA/),
    );
  });

  it('names the option that it lacks: the reverse S-parameters', async () => {
    const rig = await startRig({ family: 'fieldfox', faults: [{ kind: 'error', command: 'DEF S12' }] });
    await expect(rig.configured()).rejects.toThrow(/option for full two-port/);
  });
});
