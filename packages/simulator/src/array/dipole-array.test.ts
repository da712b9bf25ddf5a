import {
  amplitudeToDb,
  cx,
  FREE_SPACE_IMPEDANCE_OHMS,
  getEntry,
  gridPortMap,
  toRadians,
  transpose,
  wavenumberRadPerM,
} from '@arraylab/core';
import { describe, expect, it } from 'vitest';
import { worstDifference } from '../testing/benches';
import { dipoleArray } from './dipole-array';
import { mutualImpedance } from './mutual-impedance';

const HALF_WAVE = Math.PI / 2;
const BAND_HZ = [2.7e9, 2.9e9, 3.1e9];

function integral(integrand, end) {
  const steps = 20_000;
  let sum = 0;
  for (let step = 0.5; step < steps; step++) sum += integrand((step * end) / steps);
  return (sum * end) / steps;
}
const si = (x) => integral((t) => Math.sin(t) / t, x);
const ci = (x) => 0.5772156649 + Math.log(x) + integral((t) => (Math.cos(t) - 1) / t, x);

describe('mutual impedance', () => {
  it.each([0.1, 0.5, 0.75, 2, 7.3])(
    "matches Carter's closed form for half-wave dipoles %d wavelengths apart",
    (apart) => {
      const across = 2 * Math.PI * apart;
      const [outer, inner] = [1, -1].map((sign) => Math.hypot(across, Math.PI) + sign * Math.PI);
      const ohms = FREE_SPACE_IMPEDANCE_OHMS / (4 * Math.PI);
      const { re, im } = mutualImpedance(HALF_WAVE, { along: 0, across, up: 0, isCrossed: false });
      expect(re).toBeCloseTo(ohms * (2 * ci(across) - ci(outer) - ci(inner)), 3);
      expect(im).toBeCloseTo(-ohms * (2 * si(across) - si(outer) - si(inner)), 3);
    },
  );

  it('gives a thin half-wave dipole 73.1 + j42.5 ohm', () => {
    const { re, im } = mutualImpedance(HALF_WAVE, { along: 0, across: 1e-4, up: 0, isCrossed: false });
    expect(re).toBeCloseTo(73.08, 1);
    expect(im).toBeCloseTo(42.5, 1);
  });

  it.each([true, false])(
    'tends to that of two current elements for short dipoles (crossed: %s)',
    (isCrossed) => {
      const [along, across, up, halfLength] = [2, 3, 1, 0.01];
      const r = Math.hypot(along, across, up);
      // The field of a current element along x, from the free-space dyadic Green's function.
      const near = cx.of(1 / r ** 2, 1 / r);
      const radial = cx.scale(
        cx.sub(cx.scale(near, 3), cx.ONE),
        (along * (isCrossed ? across : along)) / r ** 2,
      );
      const dyadic = isCrossed ? radial : cx.add(radial, cx.sub(cx.ONE, near));
      const green = cx.polar(
        (FREE_SPACE_IMPEDANCE_OHMS * halfLength ** 2) / (4 * Math.PI * r),
        Math.PI / 2 - r,
      );
      const ratio = cx.div(
        mutualImpedance(halfLength, { along, across, up, isCrossed }),
        cx.mul(green, dyadic),
      );
      expect(cx.abs(cx.sub(ratio, cx.ONE))).toBeLessThan(1e-3);
    },
  );
});

/** By power iteration on S^H S, which for a symmetric S is conjugating and multiplying twice. */
function largestSingularValue(s) {
  let vector = Array.from({ length: s.size }, (_, index) => cx.polar(1, index * index));
  let gain = 0;
  for (let step = 0; step < 300; step++) {
    const next = vector.map((_, row) =>
      cx.conj(
        vector.reduce((sum, value, column) => cx.add(sum, cx.mul(getEntry(s, row, column), value)), cx.ZERO),
      ),
    );
    gain = Math.hypot(...next.map(cx.abs));
    vector = next.map((value) => cx.scale(value, 1 / gain));
  }
  return gain;
}

describe('the built-in array', () => {
  it.each([
    { columns: 5, rows: 4, pitchXM: 0.0508 },
    { columns: 4, rows: 4, pitchXM: 0.03, pitchYM: 0.026, lattice: 'triangular', missing: [[2, 2]] },
    { columns: 1, rows: 1, pitchXM: 0.0508 },
  ])('is passive and reciprocal as %j', (grid) => {
    for (const { s } of dipoleArray(gridPortMap(grid), [1e9, 2.9e9, 5e9])) {
      expect(worstDifference([...s.data], transpose(s).data)).toBeLessThan(1e-12);
      expect(largestSingularValue(s)).toBeLessThan(1);
    }
  });

  it('is matched at its centre to -15 dB at broadside and -10 dB out to 35 degrees, across the band', () => {
    const map = gridPortMap({
      columns: 8,
      rows: 8,
      pitchXM: 0.0508,
      mirrorHEveryColumns: 2,
      mirrorVEveryRows: 1,
    });
    for (const { frequencyHz, s } of dipoleArray(map, BAND_HZ)) {
      for (const centre of map.ports.filter(({ column, row }) => column === 4 && row === 4)) {
        const arcDb = (thetaDeg, phiDeg) => {
          const k = wavenumberRadPerM(frequencyHz) * Math.sin(toRadians(thetaDeg));
          const drive = ({ xM, yM, polarity }) =>
            cx.polar(polarity, -k * (xM * Math.cos(toRadians(phiDeg)) + yM * Math.sin(toRadians(phiDeg))));
          const waves = map.ports
            .filter(({ polarization }) => polarization === centre.polarization)
            .map((port) => cx.mul(getEntry(s, centre.port - 1, port.port - 1), drive(port)));
          return amplitudeToDb(cx.abs(waves.reduce(cx.add)));
        };
        expect(arcDb(0, 0)).toBeLessThan(-15);
        for (let phiDeg = 0; phiDeg < 360; phiDeg += 45) expect(arcDb(35, phiDeg)).toBeLessThan(-10);
        expect(arcDb(70, 0)).toBeGreaterThan(-10);
      }
    }
  });

  it('couples crossed feeds with a sign that follows the quadrant', () => {
    const [{ s }] = dipoleArray(gridPortMap({ columns: 3, rows: 3, pitchXM: 0.0508 }), [2.9e9]);
    const [centreH, upperLeftV, upperRightV] = [8, 13, 17];
    expect(cx.abs(getEntry(s, centreH, upperLeftV))).toBeGreaterThan(0.01);
    expect(cx.abs(cx.add(getEntry(s, centreH, upperLeftV), getEntry(s, centreH, upperRightV)))).toBeLessThan(
      1e-12,
    );
  });
});
