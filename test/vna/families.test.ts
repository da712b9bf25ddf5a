import { connectVna, VNA_FAMILIES } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { vnaSchema } from '../../apps/measure/src/config/vna-schema';
import { openVna } from '../../apps/measure/src/instruments/vna';
import { failure, startRig, SWEEP } from './rig';

describe('connecting', () => {
  it.each(VNA_FAMILIES)('recognizes a %s, and sends it only queries', async (family) => {
    const rig = await startRig({ family });
    expect((await rig.connect()).family).toBe(family);
    expect(rig.sent.filter((message) => !/\?|^\*CLS$|^DEV:CONN$/.test(message))).toEqual([]);
  });

  it.each([
    ['pna', 'Keysight Technologies,E5080B,MY59100000,A.14.10.09'],
    ['pna', 'Keysight Technologies,P5004A,MY58100000,A.13.95.09'],
    ['ena', 'Agilent Technologies,E5062A,MY44100000,A.03.00'],
    ['znb', 'Rohde-Schwarz,ZNA67-4Port,1332450064101810,2.73'],
  ])('picks %s for %s', async (family, vnaIdentity) => {
    expect((await (await startRig({ family, vnaIdentity })).connect()).family).toBe(family);
  });

  it('refuses an unknown instrument unless it is told the family', async () => {
    const rig = await startRig({ vnaIdentity: 'Keysight Technologies,34980A,MY1,2.43' });
    await expect(rig.connect()).rejects.toMatchObject(failure('UNSUPPORTED', /34980A.*"family"/));
    await expect(rig.connect({ family: 'hp' })).rejects.toMatchObject(failure('BAD_SETTING', /pna, ena/));
    rig.expectTruth(await (await rig.configured({}, { family: 'pna' })).sweep());
  });

  it('refuses a LibreVNA-GUI that is too old', async () => {
    const { address } = await startRig({ family: 'librevna', vnaIdentity: 'LibreVNA,LibreVNA-GUI,1,1.5.1' });
    await expect(connectVna(address)).rejects.toMatchObject(failure('UNSUPPORTED', /1\.5\.1.*1\.6\.0/));
  });

  it.each([
    ['pna', 'PORT:COUN?'],
    ['cmt', 'SWE:TIME?'],
    ['siglent', 'PAR2:DEF?'],
  ])('does without an answer from a %s to %s', async (family, command) => {
    const rig = await startRig({ family, faults: [{ kind: 'missing-command', command, times: Infinity }] });
    rig.expectTruth(await (await rig.configured({}, { timeoutMs: 300 })).sweep());
    expect(rig.bench.statistics.faultsStruck).toBe(1);
  });

  it('sets up a LibreVNA that has no traces to list', async () => {
    const rig = await startRig({ family: 'librevna', faults: [{ kind: 'quiet', command: 'LIST?' }] });
    rig.expectTruth(await (await rig.configured({}, { timeoutMs: 300 })).sweep());
  });

  it('knows the range of a ZNB before it sends a sweep', async () => {
    const vna = await (await startRig({ family: 'znb' })).connect();
    expect(vna.limits).toEqual({ minHz: SWEEP.startHz, maxHz: SWEEP.stopHz });
    await expect(vna.configure({ ...SWEEP, startHz: 1e9 })).rejects.toMatchObject(
      failure('BAD_SETTING', /starts at 2.700000123 GHz, but 1 GHz/),
    );
  });
});

describe("the user's instrument", () => {
  it('keeps its traces on a PNA, and loses ours when they are not needed', async () => {
    const rig = await startRig({ ports: 4 });
    await rig.meddle(`CALC1:PAR:DEF:EXT 'mine',S43`, '*OPC?');
    await (await rig.configured()).configure({ ...SWEEP, ports: 2 });
    const catalog = await rig.meddle('CALC1:PAR:CAT:EXT?');
    expect(catalog).toMatch(/mine,S43/);
    expect(catalog.match(/ARRAYLAB_/g)).toHaveLength(4);
  });

  it('keeps its traces on an ENA, and adds none twice', async () => {
    const rig = await startRig({ family: 'ena', ports: 4 });
    await rig.meddle('CALC1:PAR:COUN 2', 'CALC1:PAR1:DEF S43', 'CALC1:PAR2:DEF S21', '*OPC?');
    await rig.configured({ ports: 2 });
    const vna = await rig.configured({ ports: 2 });
    expect(await rig.meddle('CALC1:PAR1:DEF?')).toBe('S43');
    expect(Number(await rig.meddle('CALC1:PAR:COUN?'))).toBe(5);
    await rig.meddle('CALC1:PAR:COUN 16', '*OPC?');
    await vna.configure(rig.settings);
    rig.expectTruth(await vna.sweep());
  });

  it.each(['pna', 'znb', 'librevna'])('keeps on a %s the levels that are not given', async (family) => {
    const rig = await startRig({ family });
    const vna = await rig.configured({ ifBandwidthHz: 300, powerDbm: -21 });
    const applied = await vna.configure({ ...SWEEP, ifBandwidthHz: undefined });
    expect(applied).toMatchObject({ ifBandwidthHz: 300, powerDbm: -21 });
  });

  it('reports the bandwidth that was set, not the one asked for', async () => {
    const rig = await startRig({ family: 'znb' });
    const { ifBandwidthHz } = await (await rig.connect()).configure({ ...SWEEP, ifBandwidthHz: 1234 });
    expect(ifBandwidthHz).not.toBe(1234);
    expect(ifBandwidthHz).toBe(rig.bench.vnaState.ifBandwidthHz);
  });
});

describe('what is sent', () => {
  it('is each trace, and then all at once, for the first step on a PNA, and little for a change of range', async () => {
    const rig = await startRig();
    const vna = await rig.configured();
    rig.sent.length = 0;
    await vna.trigger();
    await vna.read();
    await vna.configure({ ...SWEEP, stopHz: 3e9, points: 2 });
    const reads = [
      ...['S11', 'S12', 'S21', 'S22'].flatMap((s) => [`CALC1:PAR:SEL 'ARRAYLAB_${s}'`, 'CALC1:DATA? SDATA']),
      'SYST:ERR?',
    ];
    expect(rig.sent).toEqual([
      ...['SENS1:SWE:MODE SING', '*OPC?'],
      ...reads,
      reads.join(';:'),
      ...['SENS1:FREQ:STAR 2700000123', 'SENS1:FREQ:STOP 3000000000', 'SENS1:SWE:POIN 2', 'SYST:ERR?'],
      ...[`CALC1:PAR:SEL 'ARRAYLAB_S11'`, 'CALC1:X?', 'SENS1:SWE:TIME?', 'SENS1:CORR:STAT?'],
    ]);
  });

  it.each([
    ['pna', 'bench', 'SENS1:CORR:CSET:ACT "bench",1'],
    ['pna', 'D:/bench.csa', `MMEM:LOAD 'D:/bench.csa'`],
    ['ena', 'D:\\bench.sta', 'MMEM:LOAD:STAT "D:\\bench.sta"'],
    ['znb', 'bench.cal', `MMEM:LOAD:CORR 1,'bench.cal'`],
    ['znb', 'bench.znx', `MMEM:LOAD:STAT 1,'bench.znx'`],
    ['cmt', 'bench.sta', 'MMEM:LOAD "bench.sta"'],
    ['siglent', 'bench.csa', 'MMEM:LOAD:STAT "bench.csa"'],
    ['librevna', 'bench.cal', 'VNA:CAL:LOAD? bench.cal'],
  ])('to a %s to recall %s', async (family, recall, command) => {
    const rig = await startRig({ family, faults: [{ kind: 'correction-lost' }] });
    const vna = await rig.connect();
    await vna.recallCalibration(recall);
    expect(rig.sent).toContain(command);
    expect((await vna.configure(SWEEP)).correctionOn).toBe(true);
    rig.expectTruth(await vna.sweep());
  });

  it('is never a PNA state that holds no calibration', async () => {
    const vna = await (await startRig()).connect();
    await expect(vna.recallCalibration('bench.STA')).rejects.toMatchObject(failure('BAD_SETTING', /\.csa/));
  });

  it('has the unconfirmed commands replaced as configured', async () => {
    const rig = await startRig({ family: 'siglent' });
    const commands = { restartAveraging: 'SENSE:AVERAGE:CLEAR', triggerAllAverages: false };
    rig.expectTruth(await (await rig.configured({ averages: 3 }, { commands })).sweep());
    expect(rig.sent).toContain('SENSE:AVERAGE:CLEAR');
    expect(rig.bench.vnaState.averaged).toBe(3);
    await expect(rig.connect({ commands: { rfOff: 'X' } })).rejects.toThrow(/siglent.*"rfOff"/);
    await expect(rig.connect({ commands: { recall: 'X' } })).rejects.toThrow(/\{name\}/);
  });
});

it('opens the analyzer that a bench config describes', async () => {
  const { bench, address } = await startRig();
  await using vna = await openVna(vnaSchema.parse({ address, timeout: '2s', recall: 'bench' }));
  expect([vna.family, bench.vnaState.recalled]).toEqual(['pna', 'bench']);
  await expect(openVna(vnaSchema.parse({ address, ports: 4 }))).rejects.toThrow(/vna.ports is 4.*has 2/);
});
