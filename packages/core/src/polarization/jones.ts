import * as cx from '../complex';
import type { Complex } from '../complex';
import { powerToDb } from '../constants';
import { ArraylabError } from '../errors';
import type { Direction } from './directions';
import { ludwigComponents } from './ludwig';
import type { FarField, LudwigDefinition } from './ludwig';

/** Port voltages = J x field (equation 3.11): a row for each port, and a column for each component. H is first. */
export type JonesMatrix = readonly [readonly [Complex, Complex], readonly [Complex, Complex]];

/** What a weather radar asks of its antenna. */
export const WEATHER_RADAR_LIMITS = { mismatchDb: 0.1, isolationDb: 40, crossPolDb: -40 } as const;

/** Singular values that differ by less than this part of their size differ only by rounding. */
const ROUNDING = 1e-14;

export function jonesMatrix(
  hPort: FarField,
  vPort: FarField,
  direction: Direction,
  definition: LudwigDefinition = '3',
): JonesMatrix {
  const h = ludwigComponents(hPort, direction, definition);
  const v = ludwigComponents(vPort, direction, definition);
  return [
    [h.H, h.V],
    [v.H, v.V],
  ];
}

const determinant = ([[a, b], [c, d]]: JonesMatrix): Complex => cx.sub(cx.mul(a, d), cx.mul(b, c));

/**
 * The intrinsic cross-polarization ratio as a power ratio (equation 3.10). It is the same in every orthonormal
 * basis: Infinity for a rotation, 1 for a singular matrix, and NaN when neither port radiates.
 */
export function ixr(jones: JonesMatrix): number {
  const [[a, b], [c, d]] = jones;
  // The squared sum and difference of the singular values, each as a sum of squares, which keeps a high IXR exact.
  const phase = cx.polar(1, cx.arg(determinant(jones)));
  const dTurned = cx.mul(phase, cx.conj(d));
  const cTurned = cx.mul(phase, cx.conj(c));
  const sum = cx.abs2(cx.add(a, dTurned)) + cx.abs2(cx.sub(b, cTurned));
  const difference = cx.abs2(cx.sub(a, dTurned)) + cx.abs2(cx.add(b, cTurned));
  return difference < sum * ROUNDING ** 2 ? Infinity : Math.max(1, sum / difference);
}

export const ixrDb = (jones: JonesMatrix): number => powerToDb(ixr(jones));

/**
 * The part by which a calibration's relative error grows in the corrected field (equation 3.12). `firstOrder`
 * is the text's 2 / sqrt(IXR). `bound` is the whole series, the condition number less 1, which matters below 20 dB.
 */
export function calibrationErrorGrowth(ixrRatio: number): { firstOrder: number; bound: number } {
  return { firstOrder: 2 / Math.sqrt(ixrRatio), bound: 2 / (Math.sqrt(ixrRatio) - 1) };
}

/** The inverse of J, which turns the two port voltages back into the field from that direction (section 3.2). */
export function correctionMatrix(jones: JonesMatrix): JonesMatrix {
  if (!(ixr(jones) > 1 + 10 * ROUNDING)) {
    throw new ArraylabError(
      'SINGULAR_MATRIX',
      'Both ports see the same polarization, so no correction exists.',
    );
  }
  const [[a, b], [c, d]] = jones;
  const inverse = cx.div(cx.ONE, determinant(jones));
  const negated = cx.scale(inverse, -1);
  return [
    [cx.mul(d, inverse), cx.mul(b, negated)],
    [cx.mul(c, negated), cx.mul(a, inverse)],
  ];
}

/** The H port's co-polar level less the V port's. */
export const coPolarMismatchDb = ([[hCo], [, vCo]]: JonesMatrix): number =>
  powerToDb(cx.abs2(hCo) / cx.abs2(vCo));
