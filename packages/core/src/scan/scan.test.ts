import { describe, expect, it } from 'vitest';
import {
  BeamScanner,
  activeImpedance,
  activeVswr,
  aepOfRow,
  arcErrorModel,
  arcOfBeam,
  arcOfRow,
  beamToUv,
  createExcitation,
  cx,
  getEntry,
  gridPortMap,
  interpolatePoint,
  magnitudeInterval95,
  matrixRow,
  radius95,
  ringConvergence,
  setEntry,
  taperWeights,
  truncateCoupling,
  wavelengthM,
  zeroMatrix,
} from '../index';
import { randomPoint, rotated, scattered, seededGaussian, seededRandom } from '../testing/random-network';

const HZ = 3e9;
const grid = (more) => gridPortMap({ columns: 5, rows: 4, pitchXM: 0.05, mirrorHEveryColumns: 2, ...more });
const BROADSIDE = { u: 0, v: 0 };
const BEAMS = [-0.6, -0.2, 0, 0.2, 0.31].flatMap((v) => [-0.5, 0, 0, 0.5, 0.7].map((u) => ({ u, v })));
const TAYLOR = { taper: { kind: 'taylor', sidelobeDb: -30 } };

describe('the separable scan', () => {
  it.each([
    ['rectangular', grid(), 'H'],
    ['triangular, with a gap', grid({ lattice: 'triangular', missing: [[2, 2]] }), 'V'],
    ['rotated', rotated(grid(), 0.5), 'rhcp'],
    ['irregular', scattered(grid()), 'slant135'],
  ])('agrees with the sum term by term: %s', (_, map, drive) => {
    const { s } = randomPoint(map, HZ, 1);
    const excitation = createExcitation(map, drive, TAYLOR);
    const scanner = new BeamScanner(excitation, BEAMS);
    for (const hz of [HZ, 2e9]) {
      const direct = BEAMS.map((beam) => arcOfBeam(s, excitation, hz, beam));
      excitation.forEach(({ port }, index) => {
        const arcs = scanner.arc(matrixRow(s, port), port, hz);
        expect(
          Math.max(...direct.map((all, beam) => cx.abs(cx.sub(all[index], cx.at(arcs, beam))))),
        ).toBeLessThan(1e-11);
      });
    }
  });

  it('gives no ARC to an undriven port or an unmeasured row, and needs no coupling to undriven ports', () => {
    const map = grid();
    const { s } = randomPoint(map, HZ, 2);
    setEntry(s, 0, 1, cx.of(NaN, NaN));
    setEntry(s, 2, 8, cx.of(NaN, NaN));
    const arcs = [1, 2, 3].map(
      (port) => arcOfRow(matrixRow(s, port), port, createExcitation(map, 'H'), HZ, [BROADSIDE])[0],
    );
    expect(arcs.map(Number.isNaN)).toEqual([false, true, true]);
  });
});

describe('a pair of elements coupled one way', () => {
  const map = gridPortMap({ columns: 2, rows: 1, pitchXM: wavelengthM(HZ) / 2, polarizations: ['H'] });
  const s = zeroMatrix(2);
  setEntry(s, 0, 0, cx.of(0, 0.2));
  setEntry(s, 0, 1, cx.of(0.3));

  it('delays the element toward which the beam leans', () => {
    const [first, second] = arcOfBeam(
      s,
      createExcitation(map, 'H'),
      HZ,
      beamToUv({ thetaDeg: 30, phiDeg: 0 }),
    );
    expect(first.im).toBeCloseTo(-0.1, 12);
    expect(cx.abs(second)).toBe(0);
  });

  it('takes the AEP from the opposite beam, and has none at the horizon', () => {
    const directions = [30, -30, 90].map((thetaDeg) => beamToUv({ thetaDeg, phiDeg: 0 }));
    const gains = aepOfRow(matrixRow(s, 1), 1, map, wavelengthM(HZ) ** 2 / 4, HZ, directions).map(
      (db) => 10 ** (db / 10),
    );
    expect(gains[0]).toBeCloseTo(Math.PI * Math.cos(Math.PI / 6) * 0.75, 10);
    expect(gains[1]).toBeCloseTo(Math.PI * Math.cos(Math.PI / 6) * 0.99, 10);
    expect(gains[2]).toBeNaN();
  });
});

it('gives VSWR and impedance, and no VSWR from a total reflection up', () => {
  expect(activeVswr(cx.of(0, 1 / 3))).toBeCloseTo(2, 12);
  expect(activeVswr(cx.of(1.1))).toBeNaN();
  expect(activeImpedance(cx.of(1 / 3), cx.of(100)).re).toBeCloseTo(200, 10);
  expect(activeImpedance(cx.ZERO, cx.of(50, 20))).toEqual(cx.of(50, -20));
});

it('tapers by position, however the array is turned', () => {
  const [across, up] = [5, 4].map((count) => taperWeights(TAYLOR.taper, count));
  for (const map of [grid(), rotated(grid(), 0.5)]) {
    for (const { wave, polarity, column, row } of createExcitation(map, 'H', TAYLOR)) {
      expect(wave.re * polarity).toBeCloseTo(across[column - 1] * up[row - 1], 12);
    }
  }
});

it('interpolates couplings whose phases turn fast, where a straight line would fail', () => {
  const map = grid();
  const points = [2.7e9, 2.9e9, 3.1e9, 3.3e9].map((hz) => randomPoint(map, hz, 3));
  for (const [hz, known] of [
    [2.75e9, points],
    [3e9, points],
    [3e9, points.slice(1, 3)],
  ]) {
    const { s } = interpolatePoint(known, hz, map);
    const truth = randomPoint(map, hz, 3).s.data;
    expect(Math.max(...s.data.map((value, at) => Math.abs(value - truth[at])))).toBeLessThan(1e-9);
  }
});

it('interpolates a reflection that passes through zero', () => {
  const map = grid({ columns: 1, rows: 1, polarizations: ['H'] });
  const at = (ghz) => ({
    frequencyHz: ghz * 1e9,
    s: { size: 1, data: Float64Array.of(0, ghz - 3) },
    referenceOhms: Float64Array.of(50, 0),
  });
  expect(cx.abs(getEntry(interpolatePoint([2.7, 2.9, 3.1, 3.3].map(at), 3e9, map).s, 0, 0))).toBeLessThan(
    1e-9,
  );
});

it('adds rings from the element alone to the whole array, and marks grazing beams', () => {
  const map = grid({ columns: 9, rows: 9, polarizations: ['H'] });
  const { s } = randomPoint(map, HZ, 4, 0.03);
  const excitation = createExcitation(map, 'H');
  const beams = [0, 30, 80].map((thetaDeg) => beamToUv({ thetaDeg, phiDeg: 0 }));
  const { rings, tooSmall } = ringConvergence(matrixRow(s, 41), 41, excitation, HZ, beams);
  expect(rings.map(({ portCount }) => portCount)).toEqual([1, 9, 21, 37, 69, 77, 81]);
  expect(rings[0].arc[0]).toBeCloseTo(getEntry(s, 40, 40).re, 12);
  expect(rings[1].arc[2]).toBeCloseTo(
    arcOfBeam(truncateCoupling(s, map, 0.075), excitation, HZ, beams[1])[40].re,
    12,
  );
  expect(tooSmall).toEqual([false, false, true]);
});

it('has 95 % intervals that hold the truth about that often', () => {
  const map = grid({ polarizations: ['H'] });
  const truth = matrixRow(randomPoint(map, HZ, 5, 0.3).s, 8);
  const excitation = createExcitation(map, 'H', TAYLOR);
  const scanner = new BeamScanner(excitation, [{ u: 0.3, v: 0.1 }]);
  const trueArc = cx.at(scanner.arc(truth, 8, HZ), 0);
  const filled = (value) => new Array(20).fill(value);
  const errors = { coupling: filled(0.02), reflection: filled(1e-3), tracking: filled(4e-3) };
  const random = seededRandom(6);
  const draw = (rms) => cx.scale(cx.of(seededGaussian(random), seededGaussian(random)), rms * Math.SQRT1_2);
  const trials = Array.from({ length: 3000 }, () => {
    const paths = errors.tracking.map((rms) => cx.add(cx.ONE, draw(rms)));
    const row = new Float64Array(40);
    paths.forEach((path, n) =>
      cx.put(row, n, cx.add(cx.mul(cx.at(truth, n), cx.mul(path, paths[7])), draw(n === 7 ? 1e-3 : 4e-4))),
    );
    const arc = cx.at(scanner.arc(row, 8, HZ), 0);
    const error = arcErrorModel(row, 8, excitation, errors)(arc);
    const [low, high] = magnitudeInterval95(cx.abs(arc), error);
    return [cx.abs(cx.sub(arc, trueArc)) < radius95(error), cx.abs(trueArc) > low && cx.abs(trueArc) < high];
  });
  for (const kind of [0, 1]) {
    expect(Math.abs(trials.filter((held) => held[kind]).length / trials.length - 0.95)).toBeLessThan(0.015);
  }
});
