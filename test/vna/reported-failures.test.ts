// Each test replays a failure that users of another driver reported, named by its GitHub issue.
import { setTimeout } from 'node:timers/promises';
import { connectScpi } from '@arraylab/scpi';
import { connectVna, sParameter, VNA_FAMILIES } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { failure, startRig, SWEEP } from './rig';

/** For tests that wait a timeout out. It is long enough for any honest reply on a busy machine. */
const BRIEF = { timeoutMs: 400 };

describe('links', () => {
  it('pyvisa-py#376: a late *OPC? reply is not taken for the next answer', async () => {
    const { bench, address } = await startRig();
    await using client = await connectScpi(address);
    bench.inject({ kind: 'late', command: '*OPC?', delayMs: 500 });
    await expect(client.query('*OPC?', { timeoutMs: 30 })).rejects.toMatchObject(failure('TIMEOUT'));
    const next = client.query('*IDN?');
    await setTimeout(500);
    expect([await next, await client.query('*IDN?')]).toEqual([client.identity, client.identity]);
  });

  it('pyvisa-py#102: a terminator byte inside binary data does not end the reply', async () => {
    const rig = await startRig();
    const bytes = Buffer.alloc(8);
    bytes.writeDoubleLE(2.9e9);
    const startHz = bytes.fill('\n', 0, 3).readDoubleLE();
    const vna = await rig.connect();
    rig.bench.inject({ kind: 'small-chunks', command: 'X?' });
    expect((await vna.configure({ ...SWEEP, startHz })).frequenciesHz[0]).toBe(startHz);
  });

  it('pyvisa#348: a block with no LF after it does not hang', async () => {
    const rig = await startRig({ faults: [{ kind: 'no-block-terminator', times: Infinity }] });
    rig.expectTruth(await (await rig.configured()).sweep());
    expect(rig.bench.statistics.faultsStruck).toBeGreaterThan(4);
  });

  it('pyvisa-py#428: a wrong HiSLIP sub-address does not hang the connect', async () => {
    const { address } = await startRig({ link: 'hislip' });
    await expect(connectVna(address.replace('hislip0', 'hislip7'), BRIEF)).rejects.toMatchObject(
      failure('CONNECTION_FAILED', /hislip7.*HiSLIP name/),
    );
  });

  it('Qcodes#3054: a long trace in many HiSLIP frames has no junk points', async () => {
    const sweepOver = async (link) => {
      const faults = link === 'hislip' ? [{ kind: 'small-frames', times: Infinity }] : [];
      const vna = await (await startRig({ link, faults })).configured({ points: 26_001 });
      return Buffer.from((await vna.sweep()).s.buffer);
    };
    expect((await sweepOver('hislip')).equals(await sweepOver('tcp'))).toBe(true);
  });
});

describe('sweeps', () => {
  it.each(VNA_FAMILIES)('Qcodes#1877: a sweep of a %s may outlast the timeout', async (family) => {
    const rig = await startRig({ family, sweepMs: 500 });
    const ifBandwidthHz = family === 'librevna' ? 20 : SWEEP.ifBandwidthHz;
    rig.expectTruth(await (await rig.configured({ ifBandwidthHz }, BRIEF)).sweep());
  });

  it('Qcodes#3151: an analyzer left in CW mode is set up, and a silence is explained', async () => {
    const rig = await startRig({ family: 'znb' });
    await using client = await connectScpi(rig.address);
    await expect(client.query(['SENS1:SWE:TYPE CW', 'SENS1:FREQ:STAR?'], BRIEF)).rejects.toMatchObject(
      failure('TIMEOUT', /reported error -\d+/),
    );
    const vna = await rig.configured();
    rig.expectTruth(await vna.sweep());
    rig.bench.inject('cw-mode');
    await expect(vna.verify()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /sweep type/));
  });

  it.each(VNA_FAMILIES)('PycQED#716: %s runs every average, and none from before', async (family) => {
    const rig = await startRig({ family, sweepMs: 1 });
    const vna = await rig.configured({ averages: 4 });
    await vna.sweep();
    rig.cable(5, 3);
    rig.expectTruth(await vna.sweep());
    expect(rig.bench.vnaState.averaged).toBe(4);
  });

  it.each(VNA_FAMILIES)('RsInstrument#6: %s is never preset, and keeps its calibration', async (family) => {
    const rig = await startRig({ family });
    const vna = await rig.configured();
    await vna.sweep();
    await vna.rfOff();
    await vna.reconnect();
    expect(rig.bench.statistics.presets).toBe(0);
    expect(rig.bench.vnaState).toMatchObject({ correctionOn: true, rfOn: false });
  });

  it('NanoVNA#53: a calibration dropped by a change of range is noticed', async () => {
    const rig = await startRig();
    const vna = await rig.configured();
    const narrower = { ...SWEEP, stopHz: 3e9 };
    rig.bench.inject({ kind: 'correction-lost', command: 'FREQ:STOP' });
    await expect(vna.configure(narrower)).rejects.toMatchObject(failure('SETTINGS_CHANGED', /correction/));
    expect((await vna.configure(narrower)).correctionOn).toBe(false);

    await vna.recallCalibration('bench');
    rig.bench.inject({ kind: 'correction-lost', command: 'FREQ:STOP' });
    await expect(vna.configure(SWEEP)).rejects.toMatchObject(failure('BAD_SETTING', /correction off/));
  });

  it('labrad/servers#407: it defines its own traces, and recovers when they are gone', async () => {
    const rig = await startRig();
    await rig.meddle('SYST:FPR', '*OPC?');
    const vna = await rig.configured({}, BRIEF);
    await vna.trigger();
    await rig.meddle('SYST:FPR', '*OPC?');
    await expect(vna.read()).rejects.toMatchObject(failure('TIMEOUT', /reported error/));
    await vna.recallCalibration('bench');
    await rig.expectRecovery(vna);
  });

  it.each(['pna', 'librevna'])('qililab#433: the wait for a crashed %s ends', async (family) => {
    const rig = await startRig({ family, sweepMs: 10 });
    const vna = await rig.configured({}, BRIEF);
    rig.bench.inject({ kind: 'quiet', command: /OPC|FIN/, times: Infinity });
    await expect(vna.sweep()).rejects.toMatchObject(failure('TIMEOUT'));
    rig.bench.clearFaults();
    await rig.expectRecovery(vna);
  });

  it.each([0, 120])('qililab#433: the wait for a %i ms sweep that never ends does end', async (sweepMs) => {
    const rig = await startRig({ sweepMs, faults: [{ kind: 'endless-sweep' }] });
    const vna = await rig.configured({ averages: 2 }, BRIEF);
    await expect(vna.sweep()).rejects.toMatchObject(failure('TIMEOUT'));
    await rig.expectRecovery(vna);
  });

  it.each(['FORM ASC,0', 'FORM REAL,32'])('QuLab#13: the axis is read though left in %s', async (format) => {
    const rig = await startRig();
    await rig.meddle(format, 'FORM:BORD NORM', '*OPC?');
    const vna = await rig.configured();
    rig.expectTruth(await vna.sweep());
    await rig.meddle(format, '*OPC?');
    await expect(vna.sweep()).rejects.toMatchObject({ retryable: true });
  });

  it('rohdeschwarz#3: a slow setting gets a longer deadline', async () => {
    const rig = await startRig({
      family: 'znb',
      faults: [{ kind: 'slow', command: 'SWE:POIN ', delayMs: 600 }],
    });
    rig.expectTruth(await (await rig.configured({}, BRIEF)).sweep());
    expect(rig.bench.statistics.faultsStruck).toBe(1);
  });

  it.each(VNA_FAMILIES)('scikit-rf#345: %s does not swap S21 and S12', async (family) => {
    const rig = await startRig({ family });
    const data = await (await rig.configured()).sweep();
    const { s } = rig.bench.truth(0);
    expect(sParameter(data, 1, 2)[0].re).toBeCloseTo(s.data[2], 5);
    expect(sParameter(data, 2, 1)[0].re).toBeCloseTo(s.data[2 * s.size], 5);
    expect(s.data[2]).not.toBeCloseTo(s.data[2 * s.size], 2);
  });
});

describe('LibreVNA', () => {
  const family = 'librevna';

  it.each([0, 30])(
    'LibreVNA#190: a stale "finished" gives no old data, with %i ms sweeps',
    async (sweepMs) => {
      const rig = await startRig({ family, sweepMs });
      const vna = await rig.configured();
      await vna.sweep();
      rig.cable(4, 5);
      rig.bench.inject({ kind: 'stale-finished', delayMs: 400 });
      const data = await vna.sweep();
      rig.expectTruth(data);
      expect(rig.bench.statistics.faultsStruck).toBe(1);
      expect([data.repeated, (await vna.sweep()).repeated]).toEqual([false, true]);
    },
  );

  it('LibreVNA#190: a row of true repeats does not end the watch for stale data', async () => {
    const rig = await startRig({ family });
    const vna = await rig.configured();
    for (let count = 0; count < 10; count++) await vna.sweep();
    rig.cable(4, 5);
    await vna.sweep();
    rig.cable(2, 3);
    rig.bench.inject('stale-finished');
    rig.expectTruth(await vna.sweep());
  });

  it('LibreVNA#78: an early *OPC? gives no empty data, and a short trace is refused', async () => {
    const rig = await startRig({ family, sweepMs: 50, faults: [{ kind: 'early-opc', times: Infinity }] });
    const vna = await rig.configured();
    rig.expectTruth(await vna.sweep());
    expect(rig.bench.statistics.faultsStruck).toBeGreaterThan(0);
    rig.bench.inject({ kind: 'short-trace', times: Infinity });
    await expect(vna.sweep()).rejects.toThrow(/4 points of S11, not 5/);
  });

  it('LibreVNA#108: no reply of many lines is asked for, and one is not cut short unnoticed', async () => {
    const rig = await startRig({ family });
    rig.expectTruth(await (await rig.configured()).sweep());
    expect(rig.sent.join()).not.toMatch(/TOUCHSTONE/i);
    await using client = await connectScpi(rig.address);
    await client.query('VNA:TRAC:TOUCHSTONE? S11 S12 S21 S22');
    await expect(client.queryNumber('VNA:ACQ:POINTS?')).rejects.toMatchObject(failure('BAD_REPLY'));
  });

  it.each([
    ['VNA:ACQ:AVG 1', 'INSTRUMENT_ERROR'],
    ['VNA:CAL:ACTIVE?', 'TIMEOUT'],
  ])('LibreVNA#113: the error for a missing %s names the version', async (command, code) => {
    const rig = await startRig({ family, faults: [{ kind: 'missing-command', command, times: Infinity }] });
    const vna = await rig.connect(BRIEF);
    const version = vna.identity.split(',')[3];
    await expect(vna.configure(SWEEP)).rejects.toMatchObject({
      code,
      message: expect.stringContaining(version),
    });
  });

  it('LibreVNA#221: too many points are refused, and a sweep that never ends is given up', async () => {
    const rig = await startRig({ family });
    const vna = await rig.configured({}, BRIEF);
    await expect(vna.configure({ ...SWEEP, points: 5000 })).rejects.toMatchObject(
      failure('BAD_SETTING', /4501/),
    );
    for (const kind of ['endless-sweep', 'early-opc']) rig.bench.inject({ kind });
    await expect(vna.sweep()).rejects.toMatchObject(failure('TIMEOUT'));
    await rig.expectRecovery(vna);
  });
});
