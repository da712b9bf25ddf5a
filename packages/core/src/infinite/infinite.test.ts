import { describe, expect, it } from 'vitest';
import { gridPortMap } from '../array/port-map';
import * as cx from '../complex';
import {
  FREE_SPACE_IMPEDANCE_OHMS as ETA,
  powerToDb,
  toDegrees,
  toRadians,
  wavelengthM,
  wavenumberRadPerM,
} from '../constants';
import { getEntry } from '../network/matrix';
import { linspace } from '../numeric/search';
import { sinc } from '../numeric/sinc';
import { directionToUv } from '../polarization/directions';
import { arcOfRow, matrixRow } from '../scan/active';
import { createExcitation } from '../scan/excitation';
import { blindAngles, gridLatticeVectors } from '../substrate/grating-lobes';
import { surfaceWaveModes } from '../substrate/surface-waves';
import { infiniteCouplingMatrix } from './coupling';
import { createPrintedDipoleArray, scanSolver } from './printed-dipole';
import { feedDipoleArray, infiniteBandHz, infiniteBlindAnglesRad, infiniteScan } from './scan';

const TEXT = {
  lengthM: 0.042,
  widthM: 0.002,
  permittivity: 2.2,
  heightM: 0.025,
  pitchXM: 0.05,
  pitchYM: 0.05,
};
const K0 = wavenumberRadPerM(3e9);
const matched = (geometry, options) => feedDipoleArray(createPrintedDipoleArray(geometry, 3e9, options), 3e9);
const toward = (thetaDeg, phiDeg = 0) => ({ thetaRad: toRadians(thetaDeg), phiRad: toRadians(phiDeg) });
const blindDeg = (array, phiDeg) => infiniteBlindAnglesRad(array, 3e9, toRadians(phiDeg)).map(toDegrees);

describe("the dissertation's printed dipole", () => {
  const array = matched(TEXT);
  const scan = infiniteScan(array, 3e9);

  it('goes blind near 45 deg in the E plane, and only on TE1 in the H plane', () => {
    expect(blindDeg(array, 0)).toEqual([expect.closeTo(45, 1)]);
    expect(blindDeg(array, 45)).toEqual([]);
    expect(blindDeg(array, 90)).toEqual([expect.closeTo(81.02, 1)]);
  });

  it('agrees with an independent solve', () => {
    expect(scan(toward(0)).impedanceOhms).toEqual({ re: expect.closeTo(35, 0), im: expect.closeTo(-11, 0) });
    expect(cx.abs(scan(toward(30)).arc)).toBeCloseTo(0.2, 2);
    expect(cx.abs(scan(toward(30, 90)).arc)).toBeCloseTo(0.2, 2);
    expect(cx.abs(scan(toward(45, 90)).arc)).toBeCloseTo(0.42, 2);
    expect(blindDeg(matched(TEXT, { rooftops: 15 }), 0)).toEqual([expect.closeTo(44.85, 1)]);
  });

  it('has converged in modes, and settles as rooftops are added', () => {
    const finer = matched(TEXT, { modes: [240, 400] });
    expect(cx.abs(cx.sub(finer.portOhms, array.portOhms))).toBeLessThan(0.05);
    const arcs = [3, 7, 15, 31].map((rooftops) =>
      cx.abs(infiniteScan(matched(TEXT, { rooftops }), 3e9)(toward(30)).arc),
    );
    const changes = arcs.slice(1).map((arc, index) => Math.abs(arc - arcs[index]));
    expect(changes).toEqual(changes.toSorted((a, b) => b - a));
    expect(changes[2]).toBeLessThan(0.005);
  });

  it('is at its limit at both edges of its band', () => {
    for (const edgeHz of infiniteBandHz(array, 3e9, 0.3)) {
      expect(cx.abs(infiniteScan(array, edgeHz)(toward(0)).arc)).toBeCloseTo(0.3, 3);
    }
  });

  it('shows a dip near 45 deg at the centre of a finite part, which deepens as the part grows', () => {
    const s = infiniteCouplingMatrix(array, 3e9, { columns: 31, rows: 31 });
    const { ports } = gridPortMap({ columns: 31, rows: 31, pitchXM: 0.05, polarizations: ['H'] });
    const thetasDeg = linspace(30, 55, 251);
    const [small, medium, large] = [7, 15, 31].map((side) => {
      const part = ports.filter(
        ({ column, row }) => Math.max(Math.abs(column - 16), Math.abs(row - 16)) < side / 2,
      );
      const beams = thetasDeg.map((thetaDeg) => directionToUv(toward(thetaDeg)));
      const arcs = arcOfRow(matrixRow(s, 481), 481, createExcitation({ ports: part }, 'H'), 3e9, beams);
      const dips = thetasDeg.map((_, index) => -powerToDb(1 - cx.abs2(cx.at(arcs, index))));
      const db = Math.max(...dips);
      return { db, thetaDeg: thetasDeg[dips.indexOf(db)], first: cx.at(arcs, 0) };
    });
    expect(small.db).toBeCloseTo(1.3, 1);
    expect(medium.db).toBeCloseTo(4.1, 0);
    expect(medium.thetaDeg).toBeCloseTo(43.4, 0);
    expect(large.db).toBeGreaterThan(8);
    expect(cx.abs(cx.sub(large.first, scan(toward(30)).arc))).toBeLessThan(0.05);
  });
});

describe('other arrays', () => {
  it("gives a short dipole in air the current sheet's scan resistance", () => {
    const short = {
      lengthM: 0.001,
      widthM: 0.0002,
      permittivity: 1,
      heightM: 0.02,
      pitchXM: 0.01,
      pitchYM: 0.012,
    };
    const solve = scanSolver(createPrintedDipoleArray(short, 3e9, { rooftops: 1 }), 3e9);
    for (const beam of [0, 30, 60, 80].flatMap((thetaDeg) =>
      [0, 45, 90].map((phiDeg) => toward(thetaDeg, phiDeg)),
    )) {
      const [uv, cos] = [directionToUv(beam), Math.cos(beam.thetaRad)];
      const sheet =
        ((ETA * 0.0005 ** 2) / (0.01 * 0.012)) * ((1 - uv.u ** 2) / cos) * Math.sin(K0 * 0.02 * cos) ** 2;
      expect(solve(uv).impedanceOhms.re / sheet).toBeCloseTo(1, 3);
    }
  });

  it("equals the plain sum over Pozar and Schaubert's Green's function, grating lobes included", () => {
    const geometry = {
      lengthM: 0.03,
      widthM: 0.003,
      permittivity: 4,
      heightM: 0.012,
      pitchXM: 0.07,
      pitchYM: 0.045,
    };
    const beam = { u: 0.62, v: -0.41 };
    const root = (square) => (square >= 0 ? cx.of(Math.sqrt(square)) : cx.of(0, -Math.sqrt(-square)));
    const terms = [];
    for (let p = -40; p <= 40; p++) {
      for (let q = -60; q <= 60; q++) {
        const u = beam.u + (p * wavelengthM(3e9)) / 0.07;
        const v = beam.v + (q * wavelengthM(3e9)) / 0.045;
        const [k1, k2] = [4, 1].map((permittivity) => root(permittivity - u * u - v * v));
        const echo = cx.exp(cx.mul(cx.of(0, -2 * K0 * 0.012), k1));
        const jTan = cx.div(cx.sub(cx.ONE, echo), cx.add(cx.ONE, echo));
        const te = cx.add(k1, cx.mul(k2, jTan));
        const tm = cx.add(cx.scale(k2, 4), cx.mul(k1, jTan));
        const top = cx.add(cx.scale(k2, 4 - u * u), cx.scale(cx.mul(k1, jTan), 1 - u * u));
        const spectrum = 0.015 * sinc((K0 * u * 0.015) / 2) ** 2 * sinc((K0 * v * 0.003) / 2);
        terms.push(
          cx.scale(cx.div(cx.mul(top, jTan), cx.mul(te, tm)), (ETA * spectrum ** 2) / (0.07 * 0.045)),
        );
      }
    }
    const expected = terms.reduce(cx.add);
    const found = scanSolver(
      createPrintedDipoleArray(geometry, 3e9, { rooftops: 1, modes: [40, 60] }),
      3e9,
    )(beam);
    expect(cx.abs(cx.sub(found.impedanceOhms, expected))).toBeLessThan(0.02);
    expect(found.beamShare).toBeCloseTo(terms[(terms.length - 1) / 2].re / expected.re, 9);
    expect(found.beamShare).toBeLessThan(0.95);
  });

  it('finds the narrow blind spot of a thin slab beside its surface wave', () => {
    const thin = { ...TEXT, lengthM: 0.035, widthM: 0.0005, heightM: 0.0008, pitchXM: 0.06, pitchYM: 0.05 };
    const [mode] = surfaceWaveModes(thin, 3e9);
    const [{ thetaRad }] = blindAngles(gridLatticeVectors(0.06, 0.05), 3e9, mode, 0);
    expect(blindDeg(matched(thin, { modes: [40, 100] }), 0)).toEqual([
      expect.closeTo(toDegrees(thetaRad), 1),
    ]);
  });

  it('orders the matrix along rows, whatever its shape', () => {
    const array = matched(TEXT, { modes: [15, 25] });
    const [wide, tall] = [
      [3, 2],
      [2, 3],
    ].map(([columns, rows]) => infiniteCouplingMatrix(array, 3e9, { columns, rows, samples: 16 }));
    expect(getEntry(wide, 0, 1)).toEqual(getEntry(tall, 4, 5));
    expect(getEntry(wide, 0, 3)).toEqual(getEntry(tall, 2, 0));
    // Side by side, dipoles couple more strongly than end to end.
    expect(cx.abs(getEntry(wide, 0, 3))).toBeGreaterThan(cx.abs(getEntry(wide, 0, 1)));
  });

  it.each([
    [{ lengthM: 0.05 }, {}, /touch/],
    [{}, { rooftops: 4 }, /odd/],
    [{ permittivity: 1, heightM: wavelengthM(3e9) / 2 }, {}, /does not radiate/],
  ])('refuses %o %o', (change, options, message) => {
    expect(() => matched({ ...TEXT, ...change }, options)).toThrow(message);
  });
});
