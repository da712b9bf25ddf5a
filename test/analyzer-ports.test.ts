// Runs on other counts and choices of analyzer ports than the first two or four, against the network that is served.
import { connectVna } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { historyFigures } from '../packages/report/src/views/run-figures';
import { dipoles, nonReciprocal, virtualRun } from './support/virtual-run';

const ARRAY = dipoles(3, 2, [2.8e9, 3e9]);
/** A PNA keeps its data as 32-bit numbers. */
const SINGLE_PRECISION = 2 ** -24;
const withPorts = ({ config }, ports) => ({ vna: { ...config.vna, ports } });

describe('a count of analyzer ports', () => {
  it.each([
    ['pna', 3],
    ['pna', 11],
    ['znb', 11],
  ])('puts each entry in its place on a %s with %i', async (vna, vnaPorts) => {
    const run = await virtualRun(nonReciprocal(ARRAY), { vna, vnaPorts });
    expect((await run.measure()).error).toBeLessThan(SINGLE_PRECISION);
  });

  it('calibrates eight to within 0.001 on the realistic bench', async () => {
    const run = await virtualRun(ARRAY, { bench: 'realistic', vnaPorts: 8 });
    await run.calibrate();
    expect((await run.measure()).error).toBeLessThan(1e-3);
  });
});

describe('a list of analyzer ports', () => {
  it.each(['pna', 'ena', 'znb', 'cmt', 'siglent'])('measures through ports 2 and 4 of a %s', async (vna) => {
    const run = await virtualRun(nonReciprocal(dipoles(2, 1, [2.8e9, 3e9])), { vna, vnaPorts: 4 });
    expect((await run.measure(withPorts(run, [2, 4]))).error).toBeLessThan(SINGLE_PRECISION);
  });

  it('calibrates with only their inputs listed, and keeps that calibration from other ports', async () => {
    const run = await virtualRun(dipoles(2, 1), { vnaPorts: 4, bench: 'realistic' });
    const [first, , third] = run.config.switch.inputs;
    const changes = { ...withPorts(run, [1, 3]), switch: { ...run.config.switch, inputs: [first, third] } };
    await run.calibrate(changes);
    await expect(run.measure({ ...changes, ...withPorts(run, 2) })).rejects.toThrow(/test ports 1, 3/);
    const { error, record } = await run.measure(changes, { to: `${run.out}-2` });
    expect(error).toBeLessThan(1e-3);
    expect(historyFigures(record)[0].curves.map(({ name }) => name)).toEqual(['VNA port 1', 'VNA port 3']);

    run.virtual.inject({ kind: 'drift-jump', vnaPort: 3, degrees: 60 });
    await expect(run.measure(changes, { to: `${run.out}-3` })).rejects.toThrow(/from VNA port 3 to/);
  });

  it('names what cannot be', async () => {
    const run = await virtualRun(dipoles(2, 1), { vnaPorts: 4 });
    await expect(run.load(withPorts(run, [3, 1]))).rejects.toThrow(/ascending/);
    await expect(run.load(withPorts(run, [1, 5]))).rejects.toThrow(/switch.inputs has 4 entries/);
    for (const ports of [1, 25, 2.5, [1]])
      await expect(run.load(withPorts(run, ports))).rejects.toThrow(/vna\.ports/);
    await expect(run.load({ ...withPorts(run, [1, 3]), switch: { type: 'manual' } })).rejects.toThrow(
      /manual switch works only on the analyzer's first ports/,
    );
  });

  it("checks the analyzer's own calibration on the chosen ports", async () => {
    const run = await virtualRun(dipoles(2, 1), { vnaPorts: 4, faults: [{ kind: 'one-port-calibration' }] });
    await using vna = await connectVna(run.virtual.vna.address);
    const applied = await vna.configure({ startHz: 2.7e9, stopHz: 3.1e9, points: 3, testPorts: [2, 3] });
    expect(applied).toMatchObject({ ports: 2, testPorts: [2, 3], correctionOn: false });
    expect(applied.partialCorrection).toMatch(/^S22 /);
  });
});
