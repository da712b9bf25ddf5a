// The induced-EMF method for thin dipoles with sinusoidal currents. The near field of such a current is known in
// closed form (Balanis, Antenna Theory, 8.5 and 8.6), and is integrated here along the second dipole.
import { cx, FREE_SPACE_IMPEDANCE_OHMS } from '@arraylab/core';
import type { Complex } from '@arraylab/core';

/** The second dipole's centre from the first's: along the first dipole, across it, and above their plane. */
export interface Offset {
  readonly along: number;
  readonly across: number;
  readonly up: number;
  /** Whether the second dipole points across the first, not along it. */
  readonly isCrossed: boolean;
}

/** Gauss-Legendre nodes and weights on [0, 1]. */
function gaussLegendre(order: number): { at: number; weight: number }[] {
  return Array.from({ length: order }, (_, index) => {
    let x = Math.cos((Math.PI * (index + 0.75)) / (order + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [value, lower] = [x, 1];
      for (let n = 2; n <= order; n++)
        [value, lower] = [((2 * n - 1) * x * value - (n - 1) * lower) / n, value];
      slope = (order * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    return { at: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

const FAR_RULE = gaussLegendre(8);
const NEAR_RULE = gaussLegendre(64);

/** The mutual impedance at the feeds of two equal dipoles. Every length is in radians: k times metres. */
export function mutualImpedance(halfLength: number, { along, across, up, isCrossed }: Offset): Complex {
  // By symmetry; the integral is singular where the two dipoles share a centre.
  if (isCrossed && (along === 0 || across === 0)) return cx.ZERO;
  // The field is that of three spherical waves, from the two tips and the feed.
  const origins = [halfLength, -halfLength, 0];
  const strengths = [1, 1, -2 * Math.cos(halfLength)];
  let [re, im] = [0, 0];
  for (const { at, weight } of Math.hypot(along, across, up) < 4 * halfLength ? NEAR_RULE : FAR_RULE) {
    const current = weight * halfLength * Math.sin(halfLength * (1 - at));
    for (let arm = -1; arm <= 1; arm += 2) {
      const axial = along + (isCrossed ? 0 : arm * at * halfLength);
      const sideways = across + (isCrossed ? arm * at * halfLength : 0);
      const radius2 = sideways * sideways + up * up;
      for (let wave = 0; wave < 3; wave++) {
        const ahead = axial - origins[wave];
        const distance = Math.sqrt(radius2 + ahead * ahead);
        const projection = isCrossed ? (-ahead * sideways) / radius2 : 1;
        const amplitude = (current * strengths[wave] * projection) / distance;
        re += amplitude * Math.sin(distance);
        im += amplitude * Math.cos(distance);
      }
    }
  }
  return cx.scale(cx.of(re, im), FREE_SPACE_IMPEDANCE_OHMS / (4 * Math.PI * Math.sin(halfLength) ** 2));
}
