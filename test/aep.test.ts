import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { aepOfRow, cellAreaM2Of, cx, gridPortMap, matrixRow, wavenumberRadPerM } from '@arraylab/core';
import { checkPatterns, estimatePatterns, overallAccuracy, summarizeEstimate } from '@arraylab/core/patterns';
import { openPatternSet, writePatternFfd } from '@arraylab/files';
import { analyzeToFolder, describeSummary } from '@arraylab/report/results';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { runAep } from '../apps/measure/src/actions/aep';
import { runAnalyze } from '../apps/measure/src/actions/analyze';
import { embeddedPatternsFromNec } from '../tooling/bench/nec-patterns';
import { loadArray, SMALL_ARRAY } from './support/arrays';
import { describeNeeding, shared } from './support/needs';

/** An array at its middle frequency, with the solver's patterns held in memory. */
async function loadSolved(folder) {
  const { points, ...array } = await loadArray(folder);
  const point = points[points.length >> 1];
  const { frequencyHz } = point;
  const files = await openPatternSet(join(folder, 'pattern-port{port}.csv'), {
    portCount: point.s.size,
    frequencyHz,
  });
  const solved = new Map();
  for (const port of files.ports) solved.set(port, await files.read(port));
  const patterns = {
    frequencyHz,
    ports: files.ports,
    scale: files.scale,
    read: async (port) => solved.get(port),
  };
  return { ...array, point, solved, patterns };
}

/** The pattern with `change(value, u, v)` applied to each component. */
function changed(pattern, change) {
  const { thetaDeg, phiDeg } = pattern.grid;
  const [eTheta, ePhi] = [pattern.eTheta.slice(), pattern.ePhi.slice()];
  for (let at = 0; at < eTheta.length / 2; at++) {
    const sine = Math.sin((thetaDeg[Math.floor(at / phiDeg.length)] * Math.PI) / 180);
    const { re: u, im: v } = cx.polar(sine, (phiDeg[at % phiDeg.length] * Math.PI) / 180);
    for (const field of [eTheta, ePhi]) cx.put(field, at, change(cx.at(field, at), u, v));
  }
  return { ...pattern, eTheta, ePhi };
}

const powerAt = ({ eTheta, ePhi }, at) => cx.abs2(cx.at(eTheta, at)) + cx.abs2(cx.at(ePhi, at));

/** The errors in gain to 45 deg against the solver, at the ports that were not given. */
async function trueError(estimate, solved, lossDb = 0) {
  const ports = estimate.ports.filter(({ port, method }) => solved.has(port) && method !== 'patterns');
  const { grid } = solved.get(ports[0].port);
  const thetaDeg = grid.thetaDeg.filter((theta) => theta <= 45);
  const patternOf = estimate.on({ ...grid, thetaDeg });
  const squares = [];
  for (const { port } of ports) {
    const { gainDbi } = await patternOf(port);
    squares.push(
      gainDbi.map((db, at) => (db + lossDb - 10 * Math.log10(powerAt(solved.get(port), at))) ** 2),
    );
  }
  const means = squares.map((list) => list.reduce((sum, value) => sum + value) / list.length);
  const rmsDb = Math.sqrt(means.reduce((sum, value) => sum + value) / means.length);
  const { method, expectedErrorDb } = overallAccuracy(ports);
  expect(rmsDb).toBeGreaterThan(expectedErrorDb / 3);
  expect(rmsDb).toBeLessThan(2 * expectedErrorDb);
  return { method, rmsDb, worstPortDb: Math.sqrt(Math.max(...means)) };
}

const withEntries = (point, change) => {
  const { size } = point.s;
  const data = point.s.data.slice();
  for (let at = 0; at < size * size; at++)
    cx.put(data, at, change(cx.at(data, at), Math.floor(at / size) + 1, (at % size) + 1));
  return { ...point, s: { size, data } };
};

describe('AEP of the 5x3 dipoles, against NEC-2', () => {
  const folder = mkdtempSync(join(tmpdir(), 'aep-'));
  let array;
  beforeAll(async () => void (array = await loadSolved(SMALL_ARRAY)));
  afterAll(() => rmSync(folder, { recursive: true }));

  it('finds a lossy feed line from S alone', async () => {
    const line = cx.polar(10 ** (-1.5 / 10), -2);
    const estimate = await estimatePatterns(
      withEntries(array.point, (value) => cx.mul(value, line)),
      array.map,
    );
    expect(estimate.selfTests.lineLossDb).toBeCloseTo(1.5, 1);
    const { method, rmsDb } = await trueError(estimate, array.solved, 1.5);
    expect(method).toBe('finite-array-model');
    expect(rmsDb).toBeLessThan(0.25);
  });

  it('gives way to the formula when a pair was not measured, and has nothing for its ports', async () => {
    const { map } = array;
    const point = withEntries(array.point, (value, m, n) =>
      m + n === 4 && m !== n ? cx.of(NaN, NaN) : value,
    );
    const estimate = await estimatePatterns(point, map, { efficiency: 0.5 });
    expect(estimate.ports.slice(0, 3).map(({ method }) => method)).toEqual([
      'none',
      'large-array-formula',
      'none',
    ]);
    const { gainDbi } = await estimate.on({ thetaDeg: [30], phiDeg: [20] })(7);
    const beams = [{ thetaDeg: 30, phiDeg: 20 }];
    const [released] = aepOfRow(matrixRow(point.s, 7), 7, map, cellAreaM2Of(map), point.frequencyHz, beams);
    expect(gainDbi[0]).toBeCloseTo(released + 10 * Math.log10(0.5), 4);
  });

  it('gives way when the port map has the wrong polarity', async () => {
    const ports = array.map.ports.map((port) =>
      port.port % 7 ? port : { ...port, polarity: -port.polarity },
    );
    const { selfTests } = await estimatePatterns(array.point, { ports });
    expect(selfTests).toMatchObject({ passed: false, reason: expect.stringContaining('couple alike') });
  });

  it('writes the ports that are asked for, with fields only where they are known', async () => {
    const [out, ports] = [join(folder, 'aep.csv'), join(SMALL_ARRAY, 'ports.csv')];
    const run = async (options) => {
      const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
      await runAep(array.path, { ports, freq: '5.4GHz', out, json: true, ...options });
      const result = JSON.parse(write.mock.calls.at(-1)[0]);
      write.mockRestore();
      return { result, rows: readFileSync(out, 'utf8').trim().split('\n') };
    };
    const alone = await run({ of: '13' });
    expect(alone.result.method).toBe('finite-array-model');
    expect(alone.rows).toHaveLength(1 + 19 * 72);
    expect(alone.rows[1]).toMatch(/^13,0,0,,,,,\d/);
    const { result, rows } = await run({ of: '1,13', patterns: join(SMALL_ARRAY, 'pattern-port{port}.csv') });
    expect(result.ports.map(({ method }) => method)).toEqual([
      'finite-array-model-with-patterns',
      'patterns',
    ]);
    expect(rows[1].split(',').every(Boolean)).toBe(true);
    await expect(runAep(array.path, { ports, freq: '5.4GHz', out: ports })).rejects.toThrow(
      /not an earlier result/,
    );
  });

  /** What a command prints as JSON. */
  async function printed(command, options) {
    const spies = [process.stdout, process.stderr].map((stream) =>
      vi.spyOn(stream, 'write').mockReturnValue(true),
    );
    try {
      await command(array.path, { ports: join(SMALL_ARRAY, 'ports.csv'), json: true, ...options });
      return JSON.parse(spies[0].mock.calls.at(-1)[0]);
    } finally {
      spies.forEach((spy) => spy.mockRestore());
    }
  }

  it('warns of a port map that leaves out the mirrored feeds', async () => {
    const ports = join(folder, 'unmirrored.csv');
    writeFileSync(ports, readFileSync(join(SMALL_ARRAY, 'ports.csv'), 'utf8').replaceAll(/,-1$/gm, ',1'));
    const { warnings } = await printed(runAep, {
      ports,
      freq: '5.4GHz',
      of: '1',
      out: join(folder, 'wrong.csv'),
    });
    expect(warnings.join(' ')).toMatch(/polarity|mirror/);
  });

  it("analyzes at the patterns' own frequency, and names flags in its remarks", async () => {
    const patterns = await writePatternFfd(join(folder, 'eep.ffd'), [{ ...array.solved.get(13), port: 13 }]);
    const { aep } = await printed(runAnalyze, { patterns, band: '5.2GHz:5.28GHz', out: join(folder, 'own') });
    expect(aep.frequencyHz).toBe(5.4e9);
    expect(aep.warnings.join(' ')).toContain('--pattern-scale');
  });

  it("does not believe one element's patterns that S contradicts", async () => {
    const { point, map, patterns, solved } = array;
    expect((await estimatePatterns(point, map, { patterns })).warnings).toEqual([]);
    const read = async (port) => changed(solved.get(port), (value, u) => cx.scale(value, 1 + 0.4 * u));
    const estimate = await estimatePatterns(point, map, {
      patterns: { ...patterns, read, namesFrequency: false },
    });
    expect(estimate.warnings.join(' ')).toMatch(/from the gain that S alone predicts/);
    expect(estimate.notes.join(' ')).toMatch(/name no frequency/);
  });

  it('cuts toward phi at positive theta, and fails a mismatch that is beyond doubt', async () => {
    const { point, map, patterns, solved } = array;
    const { column, row } = map.ports[12];
    const { cuts, mismatch } = await summarizeEstimate(
      await estimatePatterns(point, map, { patterns }),
      map,
      {
        array: { referenceElement: [column, row] },
        cutsPhiDeg: [0],
        specification: { coneDeg: 45 },
      },
    );
    const { thetaDeg, phiDeg } = solved.get(13).grid;
    for (const [theta, phi] of [
      [30, 0],
      [-30, 180],
    ]) {
      const power = powerAt(solved.get(13), thetaDeg.indexOf(30) * phiDeg.length + phiDeg.indexOf(phi));
      expect(cuts[0].gainDbi[cuts[0].thetaDeg.indexOf(theta)]).toBeCloseTo(10 * Math.log10(power), 3);
    }
    expect(mismatch.outcome).toBe('fail');
  });

  it('shows the same in the summary and the report, and does not judge a mismatch that it cannot', async () => {
    const { input, map, patterns, solved } = array;
    const specification = { coneDeg: 0, bandHz: [5.39e9, 5.41e9] };
    const summary = await analyzeToFolder(input, map, join(folder, 'results'), { patterns, specification });
    expect(summary.aep.ports[12].broadsideGainDbi).toBeCloseTo(
      10 * Math.log10(powerAt(solved.get(13), 0)),
      3,
    );
    expect(describeSummary(summary).join('\n')).toContain('too uncertain to judge against 0.1 dB');
    expect(readFileSync(join(folder, 'results/report.html'), 'utf8')).toContain(
      'Ports 13-14: the given patterns',
    );
  });
});

describeNeeding(['nec2c'], 'AEP of a single row', () => {
  it('has an honest expected error', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'row-'));
    const map = {
      ...gridPortMap({ columns: 4, rows: 1, pitchXM: 0.05, polarizations: ['V'] }),
      cellAreaM2: 0.0025,
    };
    const { patterns, s } = await embeddedPatternsFromNec(map, 3e9, { folder, segments: 7, phiStepDeg: 30 });
    rmSync(folder, { recursive: true });
    const solved = new Map();
    for (const port of patterns.ports) solved.set(port, await patterns.read(port));
    await trueError(
      await estimatePatterns({ frequencyHz: 3e9, s, referenceOhms: new Float64Array(4).fill(50) }, map),
      solved,
    );
  });
});

describeNeeding(['../shared'], 'AEP of every port, against the solvers', () => {
  it.each([
    ['dipole-8x8-dual', 'finite-array-model', 0.25],
    ['dipole-5x3-mirrored', 'finite-array-model', 0.25],
    ['patch-8x8-dual', 'large-array-formula', 0.565],
  ])('%s takes the %s from S alone', async (name, expected, limitDb) => {
    const { point, map, solved } = await loadSolved(shared('arrays', name));
    const { method, rmsDb, worstPortDb } = await trueError(await estimatePatterns(point, map), solved);
    expect(method).toBe(expected);
    expect(expected === 'finite-array-model' ? worstPortDb : rmsDb).toBeLessThan(limitDb);
  });
});

describeNeeding(['../shared'], "the check of a user's patterns", () => {
  let array;
  beforeAll(async () => void (array = await loadSolved(shared('arrays/dipole-5x3-mirrored'))));
  const check = (read, options, scale = 'realized-gain', map = array.map) =>
    checkPatterns({ ...array.patterns, scale, read: async (port) => read(port) }, array.point, map, options);
  const each = (change) => (port) =>
    changed(array.solved.get(port), (...args) => change(array.map.ports[port - 1], ...args));
  const aboutElement = ({ xM, yM }, value, u, v) =>
    cx.mul(value, cx.polar(1, -wavenumberRadPerM(5.4e9) * (u * xM + v * yM)));

  /** The rms difference of the fields in the first 45 deg, relative to their size. */
  function fieldError(found, truth) {
    const count = 2 * 10 * truth.grid.phiDeg.length;
    const [a, b] = [found, truth].map(({ eTheta, ePhi }) => [
      ...eTheta.slice(0, count),
      ...ePhi.slice(0, count),
    ]);
    return Math.hypot(...a.map((value, at) => value - b[at])) / Math.hypot(...b);
  }

  it('passes right patterns as they are', async () => {
    const { warnings, radiatedShare } = await check((port) => array.solved.get(port));
    expect(warnings).toEqual([]);
    expect(radiatedShare).toBeCloseTo(1, 1);
  });

  it.each([
    ['a phase centre at each element', aboutElement, /at its own element/],
    ['conjugated phase', (_, value) => cx.conj(value), /conjugated/],
    ['both', (...args) => cx.conj(aboutElement(...args)), /conjugated/],
    ['polarity folded in', ({ polarity }, value) => cx.scale(value, polarity), /include their polarity/],
    ['a wrong scale', (_, value) => cx.scale(value, 2), /scale is wrong/],
    ['volts for half a watt', (_, value) => cx.scale(value, Math.SQRT1_2), /0.5 W/, 'volts'],
    ['a factor for each port', ({ port }, value) => cx.scale(value, port), /Each pattern is scaled/, 'gain'],
  ])('recovers patterns with %s, and says so', async (_, change, remark, scale) => {
    const { patterns, warnings } = await check(each(change), {}, scale);
    expect(warnings.join(' ')).toMatch(remark);
    expect(fieldError(await patterns.read(3), array.solved.get(3))).toBeLessThan(0.005);
  });

  it('takes gain as for the power that enters the driven port', async () => {
    const { s } = array.point;
    const asGain = ({ port }, value) =>
      cx.scale(value, (1 - cx.abs2(cx.at(s.data, (port - 1) * (s.size + 1)))) ** -0.5);
    const { patterns, warnings } = await check(each(asGain), {}, 'gain');
    expect(warnings.join(' ')).toMatch(/enters the driven port/);
    expect(fieldError(await patterns.read(3), array.solved.get(3))).toBeLessThan(1e-9);
  });

  it.each([0.8, 1.05])('does not call patterns exact whose fields are %s times the truth', async (factor) => {
    const { expectedErrorDb, warnings } = await check(each((_, value) => cx.scale(value, factor)));
    expect(expectedErrorDb).toBeGreaterThan(0.45 * Math.abs(20 * Math.log10(factor)));
    expect(warnings).toHaveLength(factor < 1 ? 1 : 0);
  });

  it('names a port whose pattern has lost half its cuts', async () => {
    const halved = each(({ port }, value, _, v) => cx.scale(value, port === 3 && v < -0.01 ? NaN : 1));
    expect((await check(halved)).warnings.join(' ')).toMatch(/port 3 do not cover/);
  });

  it('moves the phase to the origin of a map that starts at another corner', async () => {
    const { xM, yM } = array.map.ports.at(-1);
    const ports = array.map.ports.map((port) => ({ ...port, xM: port.xM - xM, yM: port.yM - yM }));
    const { patterns } = await check((port) => array.solved.get(port), {}, undefined, { ports });
    const truth = changed(array.solved.get(9), (...args) => aboutElement({ xM, yM }, ...args));
    expect(fieldError(await patterns.read(9), truth)).toBeLessThan(0.005);
  });

  it.each([
    ['two elements exchanged', (port) => ({ 1: 3, 3: 1 })[port] ?? port, /port order.*ports 1, 3/],
    ['H and V exchanged', (port) => (port % 2 ? port + 1 : port - 1), /other polarization/],
    ['the order reversed', (port) => 30 - port + (port % 2 ? 0 : 2), /order is reversed/],
  ])('refuses patterns with %s', async (_, source, message) => {
    await expect(check((port) => array.solved.get(source(port)))).rejects.toThrow(message);
  });

  it('names a port whose pattern has the wrong sign', async () => {
    const { warnings } = await check(each(({ port }, value) => cx.scale(value, port === 5 ? -1 : 1)));
    expect(warnings.join(' ')).toMatch(/do not agree with S at port 5\b/);
  });

  it("gives every port's complex field from one element's patterns", async () => {
    const { point, map, patterns, solved } = array;
    const estimate = await estimatePatterns(point, map, { patterns: { ...patterns, ports: [15, 16] } });
    expect((await trueError(estimate, solved)).rmsDb).toBeLessThan(0.25);
    for (const port of [1, 4, 30])
      expect(fieldError(await estimate.fields.read(port), solved.get(port))).toBeLessThan(0.07);
  });
});
