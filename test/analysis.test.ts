import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { aepOfRow, beamToUv, cellAreaM2Of, cx, matrixRow, renormalize } from '@arraylab/core';
import { analyzeBeam, analyzeToFolder, compareInputs, describeSummary } from '@arraylab/measure';
import { describe, expect, it } from 'vitest';
import { SMALL_ARRAY, loadArray } from './support/arrays';
import { cliError, cliJson, runCli, scratchFolder } from './support/cli';
import { describeNeeding, shared } from './support/needs';

const read = (...parts) => readFileSync(join(...parts), 'utf8');

function readCsv(...parts) {
  const [header, ...rows] = read(...parts)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

const withPoints = (input, points) => ({
  ...input,
  points: async function* () {
    yield* points;
  },
});

async function expectSolversArc(folder) {
  const { input, map } = await loadArray(folder);
  const { frequencyHz, cellAreaMm2, beams } = JSON.parse(read(folder, 'active-reflection.json'));
  expect(cellAreaM2Of(map) * 1e6).toBeCloseTo(cellAreaMm2, 6);
  expect(beams).not.toHaveLength(0);
  for (const { polarization, thetaDeg, phiDeg, arc } of beams) {
    const { ports } = await analyzeBeam(
      input,
      map,
      frequencyHz,
      { thetaDeg, phiDeg },
      { drives: [polarization] },
    );
    expect(ports.map(({ port }) => port)).toEqual(arc.map(([port]) => port));
    const errors = arc.map(([, re, im], at) => Math.hypot(re - ports[at].arc[0], im - ports[at].arc[1]));
    expect(Math.max(...errors)).toBeLessThan(5e-4);
  }
}

const { input, map, points, path } = await loadArray(SMALL_ARRAY);
const ARRAY = [path, '--ports', join(SMALL_ARRAY, 'ports.csv')];

describe('arc', () => {
  it("matches the full-wave solver's ARC on the mirrored 5x3", () => expectSolversArc(SMALL_ARRAY));

  it('interpolates a frequency that was left out, and says so', async () => {
    const beam = { thetaDeg: -30, phiDeg: 20 };
    const truth = await analyzeBeam(input, map, points[2].frequencyHz, beam);
    const thinned = withPoints(input, points.toSpliced(2, 1));
    const { ports, warnings } = await analyzeBeam(thinned, map, points[2].frequencyHz, beam);
    expect(ports).toHaveLength(15);
    expect(
      Math.max(...ports.map(({ arc }, at) => cx.abs(cx.sub(cx.of(...arc), cx.of(...truth.ports[at].arc))))),
    ).toBeLessThan(0.01);
    expect(warnings.join()).toMatch(/interpolated between/);
  });

  it.each([1e9, 9e9])('refuses %s Hz, outside the data', (hz) =>
    expect(analyzeBeam(input, map, hz, { thetaDeg: 0, phiDeg: 0 })).rejects.toThrow(
      /outside the data.*5\.2 GHz to 5\.6 GHz/,
    ),
  );

  it('takes a beam in AZ/EL, weights and another reference', async () => {
    const weights = join(scratchFolder(), 'weights.csv');
    writeFileSync(weights, 'port,amplitude_db,phase_deg\n13,-6,40\n');
    const result = await cliJson([
      'arc',
      ...ARRAY,
      '--freq',
      '5.4GHz',
      '--az',
      '-30',
      '--weights',
      weights,
      '--z0',
      '75',
    ]);
    expect(result.thetaDeg).toBeCloseTo(30, 9);
    expect(result.phiDeg).toBeCloseTo(180, 9);
    expect(result.ports.map(({ port }) => port)).toEqual([13]);
    expect(result.ports[0].arc[0]).toBeCloseTo(matrixRow(renormalize(points[5], 75).s, 13)[24], 12);
    expect(result.undriven).toHaveLength(29);
  });

  it('refuses a file that is cut short after the frequency asked for', async () => {
    const cut = join(scratchFolder(), 'cut.s30p');
    writeFileSync(cut, read(path).slice(0, -2000));
    expect(await cliError(['arc', cut, ...ARRAY.slice(1), '--freq', '5.2GHz'])).toMatch(/cut\.s30p/);
  });
});

describe('analyze', () => {
  it('tables what arc gives, at the beams and frequencies asked for', async () => {
    const out = scratchFolder();
    const settings = { noise: 1e-3, weighting: { taper: { kind: 'cosine' } } };
    await analyzeToFolder(input, map, out, {
      ...settings,
      tables: { beams: 'theta-phi', step: 30, ports: [4], frequenciesHz: [5.45e9] },
    });
    const beam = await analyzeBeam(
      input,
      map,
      5.45e9,
      { thetaDeg: 30, phiDeg: 120 },
      { ...settings, drives: ['V'] },
    );
    const rowOf = (name) =>
      readCsv(out, name).findLast((row) => row.theta_deg === '30' && row.phi_deg === '120');
    const [arc, aep, array] = ['arc.csv', 'aep.csv', 'array.csv'].map(rowOf);
    const port = beam.ports[1];
    const pairs = [
      [arc.arc_im, port.arc[1]],
      [arc.arc_high_db, port.intervalDb[1]],
      [arc.z_re_ohm, port.impedanceOhms[0]],
      [aep.aep_dbi, port.aepDbi],
      [array.gain_dbi, beam.arrayGainDbi],
      [array.isolation_db, beam.isolationDb],
      [array.frequency_hz, 5.45e9],
    ];
    // As `Number` and `toBeCloseTo` read them, an empty cell and a null would agree on zero.
    for (const [cell, value] of pairs) expect(value).toEqual(expect.closeTo(parseFloat(cell), 3));
  });

  it('replaces its own results, keeps them if it fails, and never replaces a file of yours', async () => {
    const out = scratchFolder();
    writeFileSync(join(out, 'notes.txt'), 'mine');
    const one = withPoints(input, [points[0]]);
    await analyzeToFolder(one, map, out);
    await analyzeToFolder(one, map, out, { specification: { coneDeg: 10 } });
    const contents = () => readdirSync(out).map((name) => [name, read(out, name)]);
    const before = contents();
    expect(before.map(([name]) => name)).toEqual([
      'aep.csv',
      'arc.csv',
      'array.csv',
      'notes.txt',
      'report.html',
      'summary.json',
    ]);
    expect(JSON.parse(read(out, 'summary.json')).specification.coneDeg).toBe(10);
    await expect(analyzeToFolder(one, map, out, { specification: { bandHz: [5.2e9, 9e9] } })).rejects.toThrow(
      /outside the data/,
    );
    expect(contents()).toEqual(before);
    writeFileSync(join(out, 'report.html'), '<p>My arraylab notes</p>');
    await expect(analyzeToFolder(one, map, out)).rejects.toThrow(/not a result of arraylab/);
  });

  it("carries a run's warnings, and says that it is simulated and uncorrected", async () => {
    const record = { simulated: true, correction: { paths: 'none' }, warnings: ['The door was opened.'] };
    const run = { ...withPoints(input, [points[0]]), comments: [], record };
    const { a } = await compareInputs(run, run, map);
    expect(describeSummary(a).join('\n')).toMatch(/simulated data[^]*Uncorrected[^]*door was opened/);
  });

  it("makes a failure the exit code only when asked, and spares another run's folder", async () => {
    const out = scratchFolder();
    const run = (...more) => runCli(['analyze', ...ARRAY, '--out', out, '--band', '5.39-5.41GHz', ...more]);
    expect(await run('--require-pass')).toMatchObject({
      code: 2,
      stdout: expect.stringMatching(/5.39 GHz to 5.41 GHz[^]*Every element: FAIL/),
    });
    expect((await run('--require-pass', 'reference', '--limit', '-3dB', '--cone', '10')).code).toBe(0);
    mkdirSync(join(out, 'run'));
    writeFileSync(join(out, 'run', 'run.json'), '{}');
    expect(await cliError(['analyze', ...ARRAY, '--out', join(out, 'run')])).toMatch(/already holds a run/);
  });
});

describe('compare', () => {
  it('finds one network equal to itself in another reference and over part of the band', async () => {
    const other = withPoints(
      input,
      points.slice(1, 3).map((point) => renormalize(point, 75)),
    );
    const { a, b, worstEntry, frequenciesHz, notes } = await compareInputs(input, other, map);
    expect(frequenciesHz).toEqual([5.24e9, 5.28e9]);
    expect(worstEntry.difference).toBeLessThan(1e-12);
    expect(b.verdict.everyElement.marginDb).toEqual(expect.closeTo(a.verdict.everyElement.marginDb, 6));
    expect(notes.join()).toMatch(/renormalized/);
  });

  it('refuses inputs that share no frequency', () =>
    expect(
      compareInputs(withPoints(input, [points[0]]), withPoints(input, [points[1]]), map),
    ).rejects.toThrow(/share no frequency/));

  it('writes its page, and can write it again', async () => {
    const out = scratchFolder();
    for (const cone of [10, 20]) await cliJson(['compare', path, ...ARRAY, '--out', out, '--cone', cone]);
    expect(JSON.parse(read(out, 'comparison.json')).b.specification.coneDeg).toBe(20);
    expect(read(out, 'comparison.html')).toMatch(/^<!doctype html>/);
  });
});

describeNeeding(['../shared'], 'full-wave arrays', () => {
  const folder = shared('arrays/dipole-8x8-dual');

  it("matches the solver's ARC on the 8x8", () => expectSolversArc(folder));

  it("is within 0.3 dB rms of the solver's element patterns, to 45 deg", async () => {
    const large = await loadArray(folder);
    const { s, frequencyHz } = large.points[2];
    for (const port of [71, 72]) {
      const rows = readCsv(folder, `pattern-port${port}.csv`).filter((row) => row.theta_deg <= 45);
      const directions = rows.map((row) => beamToUv({ thetaDeg: +row.theta_deg, phiDeg: +row.phi_deg }));
      const aeps = aepOfRow(
        matrixRow(s, port),
        port,
        large.map,
        cellAreaM2Of(large.map),
        frequencyHz,
        directions,
      );
      const meanSquare =
        rows.reduce((sum, row, at) => sum + (row.realized_gain_dbi - aeps[at]) ** 2, 0) / rows.length;
      expect(Math.sqrt(meanSquare)).toBeLessThan(0.3);
    }
  });

  it('analyses the MWA tile in its own 100 ohm', async () => {
    const tile = [
      shared('arrays/public/mwa-tile-xpol.s16p'),
      '--grid',
      '4x4',
      '--pitch',
      '1.1m',
      '--polarizations',
      'H',
    ];
    const summary = await cliJson(['analyze', ...tile, '--out', scratchFolder()]);
    expect(summary.source.referenceOhms).toBe(100);
    expect(summary.frequenciesHz).toHaveLength(218);
    expect(summary.array.cellAreaM2).toBeCloseTo(1.21, 9);
    expect(summary.verdict.everyElement).toMatchObject({ outcome: 'fail', portsJudged: 16 });
  });
});
