import { estimateRun } from '@arraylab/measure';
import { maxSegmentsOf, segmentedSweep, VNA_FAMILIES } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { segmentedParts } from '../../packages/engine/src/bench/sweep-parts';
import { ENA } from '../../packages/simulator/src/vna/ena';
import { ZNB } from '../../packages/simulator/src/vna/znb';
import { dipoles, virtualRun, watchingOperator } from '../support/virtual-run';
import { failure, playVariant, startRig, SWEEP } from './rig';

const at = (point) => SWEEP.startHz + (point * (SWEEP.stopHz - SWEEP.startHz)) / (SWEEP.points - 1);
const segment = (first, last) => ({ startHz: at(first), stopHz: at(last), points: last - first + 1 });
/** Both have the same ends and the same count. */
const [UNEVEN, OTHER] = [
  [segment(0, 2), segment(4, 4)],
  [segment(0, 1), segment(3, 4)],
].map(segmentedSweep);
/** `flags` adds one column: IF bandwidth, power, delay or time. */
const tableWith = (flags, value) =>
  `FORM:DATA ASC;:SENS1:SEGM:DATA 5,0,${flags},2,${at(0)},${at(2)},3,${value},${at(4)},${at(4)},1,${value}`;

describe('a segmented sweep', () => {
  it.each([
    ['pna', 2],
    ['ena', 2],
    ['znb', 2],
    ['cmt', 1],
    ['siglent', 1],
  ])(
    'is one sweep of a %s on channel %i, and gives way to another or a linear one',
    async (family, channel) => {
      const rig = await startRig({ family, vnaChannel: channel });
      const vna = await rig.connect({ channel });
      for (const [range, points] of [
        [UNEVEN, [0, 1, 2, 4]],
        [OTHER, [0, 1, 3, 4]],
        [SWEEP, [0, 1, 2, 3, 4]],
      ]) {
        await vna.configure({ ...rig.settings, ...range });
        const data = await vna.sweep();
        expect([...data.frequenciesHz]).toEqual(points.map(at));
        rig.expectTruth(data);
      }
      expect(rig.bench.statistics.sweeps).toBe(3);
      expect(vna.warnings.join()).not.toMatch(/did not report/);
    },
  );

  it.each([
    ['pna', 'SENS1:SEGM:POW:CONT ON'],
    ['pna', 'SENS1:SEGM:BWID:CONT ON'],
    ['pna', 'SENS1:SEGM:BWID:PORT:CONT ON'],
    ['znb', 'SENS1:SEGM:BWID:CONT ON'],
    ['ena', `${tableWith('0,1,0,0', -30)};:FORM:DATA REAL`],
    ['cmt', tableWith('1,0,0,0', 100)],
    ['cmt', tableWith('0,0,0,1', 0.5)],
  ])('has levels of its own undone and then watched on a %s: %s', async (family, command) => {
    const rig = await startRig({ family });
    await rig.meddle(command, '*OPC?');
    const vna = await rig.configured(UNEVEN);
    rig.expectTruth(await vna.sweep());
    await rig.meddle(command, '*OPC?');
    await expect(vna.verify()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /segment|per port/));
  });

  it('is right on an ENA that sends its table as text whatever the data format', async () => {
    playVariant(ENA, (own, { format }) => ({
      '[SENSe1:]SEGMent:DATA?': (...call) => {
        const { bits } = format;
        format.bits = 'ascii';
        const reply = own['[SENSe1:]SEGMent:DATA?'](...call);
        format.bits = bits;
        return reply;
      },
    }));
    const rig = await startRig({ family: 'ena' });
    rig.expectTruth(await (await rig.configured(UNEVEN)).sweep());
  });

  it("gives a ZNB's segments the run's levels, and not those that the channel had before", async () => {
    const rig = await startRig({ family: 'znb' });
    await rig.configured({ ...UNEVEN, powerDbm: -23, ifBandwidthHz: 300 });
    expect(rig.sent).toContain(`SENS1:SEGM1:DEF ${at(0)},${at(2)},3,-23,AUTO,0,300`);
  });

  it('is refused on a ZNB that keeps a row when its table is cleared', async () => {
    playVariant(ZNB, (_, analyzer) => ({
      '[SENSe1:]SEGMent:CLEar': () => analyzer.setSegments([segment(3, 4)]),
    }));
    const rig = await startRig({ family: 'znb' });
    await expect(rig.configured(UNEVEN)).rejects.toMatchObject(
      failure('BAD_SETTING', /6 points in place of 4/),
    );
  });

  it('is refused on an analyzer that moves a frequency between its ends', async () => {
    playVariant(ENA, (_, analyzer) => ({
      '[SENSe1:]SEGMent:DATA values[,...]': () => analyzer.setSegments(OTHER.segments),
    }));
    const rig = await startRig({ family: 'ena' });
    await expect(rig.configured(UNEVEN)).rejects.toMatchObject(failure('BAD_SETTING', /GHz in place of/));
  });

  it.each(VNA_FAMILIES)('is foretold of a %s as its driver reports it', async (family) => {
    expect((await (await startRig({ family })).connect()).maxSegments).toBe(maxSegmentsOf(family));
  });

  it('is watched for a change to a frequency between its ends', async () => {
    const rig = await startRig({ family: 'cmt' });
    const vna = await rig.configured(UNEVEN);
    await rig.meddle(`SENS1:SEGM:DATA 5,0,0,0,0,0,2,${at(0)},${at(1)},2,${at(3)},${at(4)},2`, '*OPC?');
    await expect(vna.verify()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /sweep/));
  });

  it('is refused if it is malformed or too long, or on a LibreVNA', async () => {
    const vna = await (await startRig()).connect();
    const single = (_, index) => ({ startHz: at(0) + index, stopHz: at(0) + index, points: 1 });
    for (const [settings, message] of [
      [segmentedSweep([segment(0, 2), segment(2, 4)]), /Segment 2 must start above/],
      [segmentedSweep([{ ...segment(0, 2), points: 1 }, segment(3, 4)]), /Segment 1 must stop/],
      [{ ...UNEVEN, points: 5 }, /those of all the segments/],
      [segmentedSweep(Array.from({ length: 201 }, single)), /200 segments at most/],
    ])
      await expect(vna.configure(settings)).rejects.toMatchObject(failure('BAD_SETTING', message));
    const libre = await startRig({ family: 'librevna' });
    await expect(libre.configured(UNEVEN)).rejects.toMatchObject(
      failure('BAD_SETTING', /no segmented sweep/),
    );
  });
});

describe('an uneven list of frequencies', () => {
  const LIST_HZ = [2.7e9, 2.75e9, 2.8e9, 2.9e9, 2.93e9, 3.1e9];
  const array = dipoles(1, 1, LIST_HZ);

  it('is split into tables of about equal length where one would be too long', () => {
    const spans = Array.from({ length: 401 }, (_, index) => ({ startHz: index, stopHz: index, points: 1 }));
    const parts = segmentedParts(spans, 200);
    expect(parts.map(({ points }) => points)).toEqual([134, 133, 134]);
    expect(parts.flatMap(({ segments }) => segments)).toEqual(spans);
  });

  it('takes a third of the sweeps that its three spans take without segments', async () => {
    const measured = async (options) => {
      const run = await virtualRun(array, options);
      const { operator, ofType } = watchingOperator();
      const { error, points } = await run.measure({}, { operator });
      expect(points.map(({ frequencyHz }) => frequencyHz)).toEqual(LIST_HZ);
      expect(error).toBeLessThan(1e-5);
      return { sweeps: run.virtual.statistics.sweeps, warnings: JSON.stringify(ofType('warning')) };
    };
    const [segmented, linear] = [await measured({}), await measured({ vna: 'librevna' })];
    expect(linear.sweeps).toBe(3 * segmented.sweeps);
    expect(linear.warnings).toMatch(/3 linear sweeps.*no segmented sweep/);
    expect(segmented.warnings).not.toMatch(/linear sweeps/);
  });

  it('is timed by `plan` as one sweep a step, unless the family has no segmented sweep', async () => {
    const run = await virtualRun(array);
    const seconds = async (family, frequencies) =>
      estimateRun(await run.load({ vna: { ...run.config.vna, family }, sweep: { frequencies } })).seconds;
    const even = await seconds(
      'pna',
      LIST_HZ.map((_, index) => 2.7e9 + index * 5e7),
    );
    expect(await seconds('pna', LIST_HZ)).toBe(even);
    expect(await seconds(undefined, LIST_HZ)).toBe(even);
    expect(await seconds('librevna', LIST_HZ)).toBeGreaterThan(even);
  });

  it.each([
    ['rejects the table', 'pna', { kind: 'missing-command', command: 'SEGM:LIST' }],
    ['ignores the query for the table', 'ena', { kind: 'quiet', command: 'SEGM:DATA?' }],
  ])('is swept span by span on an analyzer that %s', async (_, vna, fault) => {
    const run = await virtualRun(array, { vna, faults: [{ ...fault, times: Infinity }] });
    const { operator, ofType } = watchingOperator();
    expect(
      (await run.measure({ vna: { ...run.config.vna, timeout: '400ms' } }, { operator })).error,
    ).toBeLessThan(1e-6);
    expect(JSON.stringify(ofType('warning'))).toMatch(/did not take them as a segmented sweep/);
  });

  it('is calibrated with an ECal, stopped and resumed', async () => {
    const calibration = { method: 'paths', module: { type: 'ecal', settle: 0 } };
    const run = await virtualRun(
      dipoles(2, 1, [2.7e9, 2.8e9, 3.1e9]),
      { bench: 'realistic', module: 'ecal' },
      { calibration },
    );
    await run.calibrate();
    const { operator } = watchingOperator(
      (event, self) => event.type === 'sweep' && event.doneSweeps === 4 && self.stop(),
    );
    await expect(run.measure({}, { operator })).rejects.toThrow(/stopped/i);
    expect((await run.measure({}, { resume: true })).error).toBeLessThan(5e-3);
  });
});
