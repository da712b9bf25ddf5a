import { describe, expect, it } from 'vitest';
import { toDegrees, toRadians, wavelengthM, wavenumberRadPerM } from '../constants';
import {
  blindAngles,
  gratingLobeAngleRad,
  gratingLobes,
  gridLatticeVectors,
  largestPitchM,
} from './grating-lobes';
import { surfaceWaveModes } from './surface-waves';

const MIL = 25.4e-6;

describe("the dissertation's substrates, against an independent calculation", () => {
  it.each([
    ['TM0', 2.2, 0.025, 0.05, 3e9, 1.2824, 45.74, 86.99],
    ['TE1', 2.2, 0.025, 0.05, 3e9, 1.01087, 81.02, 86.99],
    ['TM0', 2.43, 217.4 * MIL, 0.0508, 3.1e9, 1.02332, 61.69, 64.65],
    ['TM0', 2.29, 77.6 * MIL, 0.027, 5.6e9, 1.00862, 76.94, 79.34],
  ])('%s on permittivity %f', (name, permittivity, heightM, pitchM, frequencyHz, beta, blindDeg, lobeDeg) => {
    const mode = surfaceWaveModes({ permittivity, heightM }, frequencyHz).find((each) => each.name === name);
    const lattice = gridLatticeVectors(pitchM);
    expect(mode.betaOverK0).toBeCloseTo(beta, 4);
    expect(toDegrees(blindAngles(lattice, frequencyHz, mode, 0)[0].thetaRad)).toBeCloseTo(blindDeg, 1);
    expect(toDegrees(gratingLobeAngleRad(lattice, frequencyHz, 0))).toBeCloseTo(lobeDeg, 1);
  });
});

describe('surfaceWaveModes', () => {
  const slab = { permittivity: 10.2, heightM: 0.04 };

  it('finds every mode of a thick slab, each at a transverse resonance', () => {
    const modes = surfaceWaveModes(slab, 5e9);
    expect(modes.map((mode) => mode.name).join(' ')).toBe('TM0 TE1 TM1 TE2 TM2 TE3 TM3 TE4 TM4');
    for (const { family, betaOverK0 } of modes) {
      const inside = Math.sqrt(slab.permittivity - betaOverK0 ** 2);
      const tangent = Math.tan(inside * wavenumberRadPerM(5e9) * slab.heightM);
      const decay = family === 'TM' ? (inside * tangent) / slab.permittivity : -inside / tangent;
      expect(decay).toBeCloseTo(Math.sqrt(betaOverK0 ** 2 - 1), 8);
    }
  });

  it('starts each mode at its cutoff', () => {
    for (const { name, cutoffHz } of surfaceWaveModes(slab, 5e9).slice(1)) {
      expect(surfaceWaveModes(slab, cutoffHz * 1.0001).at(-1).name).toBe(name);
      expect(surfaceWaveModes(slab, cutoffHz * 0.9999).at(-1).name).not.toBe(name);
    }
  });

  it('finds none in air, and refuses a permittivity below 1', () => {
    expect(surfaceWaveModes({ permittivity: 1, heightM: 0.01 }, 3e9)).toEqual([]);
    expect(() => surfaceWaveModes({ permittivity: 0.5, heightM: 0.01 }, 3e9)).toThrow(/at least 1/);
  });
});

describe('the grating-lobe diagram', () => {
  const wavelength = wavelengthM(3e9);

  it('has no blindness or lobe on a dense lattice, and a lobe at broadside on a sparse one', () => {
    expect(blindAngles(gridLatticeVectors(0.4 * wavelength), 3e9, { betaOverK0: 1.1 }, 0)).toEqual([]);
    expect(gratingLobeAngleRad(gridLatticeVectors(0.4 * wavelength), 3e9, 0)).toBeNull();
    expect(gratingLobeAngleRad(gridLatticeVectors(1.2 * wavelength), 3e9, 0)).toBe(0);
  });

  it('satisfies equation 4.1 in a slanted plane', () => {
    const found = blindAngles(
      gridLatticeVectors(0.7 * wavelength, 0.8 * wavelength),
      3e9,
      { betaOverK0: 1.3 },
      0.5,
    );
    expect(found.length).toBeGreaterThan(1);
    for (const { thetaRad, p, q } of found) {
      const sine = Math.sin(thetaRad);
      expect(Math.hypot(p / 0.7 + sine * Math.cos(0.5), q / 0.8 + sine * Math.sin(0.5))).toBeCloseTo(1.3, 12);
    }
  });

  it('puts all elements of a triangular lattice in phase toward each grating lobe', () => {
    const lattice = gridLatticeVectors(1.3 * wavelength, 0.9 * wavelength, 'triangular');
    const lobes = gratingLobes(lattice, 3e9, { u: 0.5, v: 0.3 });
    expect(lobes.length).toBeGreaterThan(1);
    for (const { u, v } of lobes) {
      for (const [x, y] of lattice) {
        expect(Math.cos(wavenumberRadPerM(3e9) * ((u - 0.5) * x + (v - 0.3) * y))).toBeCloseTo(1, 12);
      }
    }
  });

  it('starts the first lobe at the edge of the scan range when the pitch is the largest allowed', () => {
    const scan = toRadians(45);
    expect(largestPitchM(3e9, scan) / wavelength).toBeCloseTo(0.586, 3);
    const side = largestPitchM(3e9, scan, 'triangular');
    const lattice = gridLatticeVectors(side, (side * Math.sqrt(3)) / 2, 'triangular');
    for (const phiDeg of [30, 90, 150]) {
      expect(gratingLobeAngleRad(lattice, 3e9, toRadians(phiDeg))).toBeCloseTo(scan, 9);
    }
  });
});
