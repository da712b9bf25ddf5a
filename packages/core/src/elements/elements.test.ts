import { describe, expect, it } from 'vitest';
import * as cx from '../complex';
import { toDegrees, toRadians, wavelengthM, wavenumberRadPerM } from '../constants';
import { linspace } from '../numeric/search';
import { conePolarization, elementLevels } from './cone';
import { createElement, ELEMENT_KINDS } from './element';
import { designPatch, resonantPatchLengthM } from './patch';
import { elementPattern } from './patterns';
import { searchUlcp } from './ulcp';

const MIL = 25.4e-6;
const CONE = toRadians(45);
const WAVELENGTH = wavelengthM(3e9);
const ULCP_PATCH = { lengthM: 0.03625, permittivity: 1.72 };
const STACKED_PATCH = { lengthM: 0.0382, permittivity: 1.7284, heightM: 43 * MIL };

describe("the dissertation's elements, against an independent calculation", () => {
  it.each([
    ['dipole', {}, 15.31, -16.69],
    ['dipole-over-ground', {}, 15.31],
    ['waveguide', {}, 12.2, -18.15],
    ['waveguide', { distribution: 'uniform' }, 9.22],
    ['slot', {}, 12.82, -17.18],
    ['slot', { distribution: 'uniform' }, 11.26],
    ['covered-slot', {}, 11.25, -17.62],
    ['covered-slot', { lengthM: 0.049, permittivity: 1.72, heightM: 0.02175 }, 19.83, -39.39],
    ['patch', { lengthM: 0.03225 }, 24.18, -29.85],
    ['patch', ULCP_PATCH, 32.14, -40.73],
    ['patch', STACKED_PATCH, 30.73, -43.47],
  ])('%s %o', (kind, sizes, ixrDb, crossPolDb) => {
    const warnings = [];
    const figures = conePolarization(
      createElement(kind, 3e9, sizes, (text) => warnings.push(text)),
      CONE,
    );
    expect(Math.abs(figures.minIxr.db - ixrDb)).toBeLessThan(0.01);
    if (crossPolDb) expect(Math.abs(figures.maxCrossPol.db - crossPolDb)).toBeLessThan(0.01);
    expect(warnings).toEqual([]);
  });

  it.each([
    [ULCP_PATCH, 46.9],
    [STACKED_PATCH, 49.4],
  ])('%o first fails -40 dB at %f deg, in steps of 0.1', (sizes, failingDeg) => {
    const { limitConeRad } = conePolarization(createElement('patch', 3e9, sizes), CONE);
    expect(Math.ceil(10 * toDegrees(limitConeRad)) / 10).toBe(failingDeg);
  });
});

describe('away from those cases', () => {
  it('matches the short dipole in closed form at every angle', () => {
    const levelsAt = elementLevels(createElement('dipole', 1e9));
    for (const thetaRad of linspace(-1.55, 1.55, 32)) {
      for (const phiRad of linspace(0.05, 6.2, 25)) {
        const [cos, levels] = [Math.cos(thetaRad), levelsAt({ thetaRad, phiRad })];
        expect(levels.ixrDb).toBeCloseTo(20 * Math.log10((1 + cos) / (1 - cos)), 8);
        expect(10 ** (levels.crossDb / 20)).toBeCloseTo(((1 - cos) * Math.abs(Math.sin(2 * phiRad))) / 2, 12);
        expect(10 ** (levels.coDb / 20)).toBeCloseTo(1 - (1 - cos) * Math.cos(phiRad) ** 2, 12);
      }
    }
    expect(conePolarization(createElement('dipole', 1e9), CONE).maxLocalCrossPol.db).toBeCloseTo(-15.2, 1);
  });

  it.each(ELEMENT_KINDS)('gives a %s the same figures when scaled with the wavelength', (kind) => {
    const [low, high] = [1e9, 77e9].map((frequencyHz) => {
      const [lengthM, widthM, heightM] = [0.61, 0.23, 0.07].map((size) => size * wavelengthM(frequencyHz));
      return conePolarization(
        createElement(kind, frequencyHz, { lengthM, widthM, heightM, permittivity: 3.1 }),
        1,
      );
    });
    expect(high.minIxr.db).toBeCloseTo(low.minIxr.db, 8);
    expect(high.maxCrossPol.db).toBeCloseTo(low.maxCrossPol.db, 8);
  });

  it('turns a covered slot into a bare one, and a small patch into a dipole over ground, in air', () => {
    const air = { permittivity: 1, heightM: 0.02 };
    const pairs = [
      [
        createElement('covered-slot', 3e9, air),
        createElement('slot', 3e9, { lengthM: 0.0505, widthM: 0.003, distribution: 'uniform' }),
      ],
      [createElement('patch', 3e9, { ...air, lengthM: 1e-7 }), createElement('dipole-over-ground', 3e9, air)],
    ];
    for (const [first, second] of pairs.map((pair) => pair.map((element) => elementLevels(element)))) {
      for (const thetaRad of linspace(0.1, 1.5, 8)) {
        const at = { thetaRad, phiRad: 0.6 };
        for (const key of ['coDb', 'crossDb', 'ixrDb'])
          expect(first(at)[key]).toBeCloseTo(second(at)[key], 6);
      }
    }
  });

  it.each([
    ['waveguide', { lengthM: 0.14, widthM: 0.09 }, 40],
    ['covered-slot', { permittivity: 6, heightM: 0.03 }, 80],
    ['patch', { lengthM: 0.03, widthM: 0.06, permittivity: 3, heightM: 0.012 }, 67.3],
    ['dipole-over-ground', { heightM: 0.045 }, 30],
  ])('finds the extremes of a %s that a dense grid over all phi finds', (kind, sizes, coneDeg) => {
    const element = createElement(kind, 3e9, sizes);
    const levelsAt = elementLevels(element);
    const sample = (edgeDeg) =>
      linspace(0, toRadians(edgeDeg), 100).flatMap((thetaRad) =>
        linspace(0, 2 * Math.PI, 241).map((phiRad) => levelsAt({ thetaRad, phiRad })),
      );
    const most = (levels, value) => levels.reduce((top, each) => Math.max(top, value(each)), -Infinity);
    const cone = sample(coneDeg);
    const { minIxr, maxCrossPol } = conePolarization(element, toRadians(coneDeg));
    const gains = [
      -most(sample(90), (each) => each.coDb),
      maxCrossPol.db - most(cone, (each) => each.crossDb),
      -minIxr.db - most(cone, (each) => -each.ixrDb),
    ];
    for (const gain of gains) {
      expect(gain).toBeGreaterThan(-1e-6);
      expect(gain).toBeLessThan(0.02);
    }
  });

  it('calls the mismatch infinite when one port has a null in the cone', () => {
    const { maxMismatch, minIxr } = conePolarization(createElement('waveguide', 3e9, { lengthM: 0.3 }), CONE);
    expect(maxMismatch.db).toBe(Infinity);
    expect(minIxr.db).toBeCloseTo(0, 3);
  });

  it.each([
    ['dipole', { lengthM: 0.05 }, /short dipole, has no length/],
    ['waveguide', { lengthM: 0.04, widthM: 0.02 }, /below cutoff/],
    ['slot', { widthM: 0.02 }, /tenth of a wavelength/],
    ['patch', { lengthM: 0.01 }, /resonant patch/],
    ['patch', { heightM: 0.012 }, /thick/],
  ])('warns of a %s with %o', (kind, sizes, expected) => {
    const warnings = [];
    createElement(kind, 3e9, sizes, (text) => warnings.push(text));
    expect(warnings).toEqual([expect.stringMatching(expected)]);
  });
});

describe('designPatch', () => {
  it("gives the length of Balanis's worked example: 0.906 cm at 10 GHz", () => {
    expect(resonantPatchLengthM({ permittivity: 2.2, heightM: 1.588e-3 }, 10e9, 0.01186)).toBeCloseTo(
      9.06e-3,
      4,
    );
  });

  it("reaches the text's 10 % or so at 0.075 wavelength, and loses efficiency with permittivity", () => {
    const [low, high] = [2.2, 4].map((permittivity) =>
      designPatch({ permittivity, heightM: 0.075 * WAVELENGTH }, 3e9),
    );
    expect(Math.abs(low.fractionalBandwidth - 0.1)).toBeLessThan(0.01);
    expect(high.efficiency).toBeLessThan(low.efficiency);
  });

  it('has the radiation Q that integrating the far field over the stored energy gives', () => {
    const slab = { permittivity: 3, heightM: 0.005 * WAVELENGTH };
    const { lengthM, widthM, fractionalBandwidth, efficiency } = designPatch(slab, 3e9);
    const pattern = elementPattern(createElement('patch', 3e9, slab));
    const step = Math.PI / 80;
    let integral = 0;
    for (const thetaRad of linspace(step / 2, Math.PI / 2 - step / 2, 40)) {
      for (const phiRad of linspace(step / 2, Math.PI / 2 - step / 2, 40)) {
        const { eTheta, ePhi } = pattern({ thetaRad, phiRad });
        integral += 4 * (cx.abs2(eTheta) + cx.abs2(ePhi)) * Math.sin(thetaRad) * step ** 2;
      }
    }
    // For a current cos(pi x / L) A/m, in units of the free-space impedance. The length is the cavity's.
    const k0 = wavenumberRadPerM(3e9);
    const radiated = ((k0 / (4 * Math.PI)) * ((2 * lengthM * widthM) / Math.PI)) ** 2 * (integral / 2);
    const storedTimesOmega = (k0 * slab.heightM * lengthM * widthM) / 4;
    const closedForm = Math.SQRT2 * fractionalBandwidth * efficiency;
    expect(Math.abs(radiated / storedTimesOmega / closedForm - 1)).toBeLessThan(0.05);
  });
});

describe('searchUlcp', () => {
  it.each([
    ['patch', 1.73, -44, 0.5],
    ['covered-slot', 1.74, -40.2, 0.1],
  ])(
    "finds the %s's permittivity, and a region that passes to its edges",
    (kind, permittivity, levelDb, digit) => {
      const { atHeight, optimum, region, map } = searchUlcp({ kind, frequencyHz: 3e9, coneRad: CONE });
      expect(Math.abs(atHeight.permittivity - permittivity)).toBeLessThan(0.02);
      expect(Math.abs(atHeight.maxCrossPolDb - levelDb)).toBeLessThan(digit);
      expect(optimum.maxCrossPolDb).toBeLessThan(Math.min(...map.maxCrossPolDb) + 0.01);
      const { heightM, lengthM, passingPermittivity } = region[3];
      for (const edge of passingPermittivity) {
        const sizes = { permittivity: edge, heightM, lengthM: kind === 'patch' ? undefined : lengthM };
        expect(conePolarization(createElement(kind, 3e9, sizes), CONE).maxCrossPol.db).toBeCloseTo(-40, 1);
      }
    },
  );

  it("puts a thin patch's cross-polar null where the permittivity is 1 + cos(theta)", () => {
    const levelsAt = elementLevels(
      createElement('patch', 3e9, { permittivity: 1 + Math.cos(0.6), heightM: 1e-7 }),
    );
    expect(levelsAt({ thetaRad: 0.6, phiRad: 0.8 }).crossDb).toBeLessThan(-100);
  });
});
