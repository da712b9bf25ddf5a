import { elementSpacingM } from '../array/lattice';
import type { PortMap } from '../array/port-map';
import { LOWEST_ANTENNA_HZ } from '../arguments';
import { SPEED_OF_LIGHT_M_PER_S } from '../constants';
import { formatFrequency } from '../frequency';

/** An element that fits in so few wavelengths has a radiation resistance of about a milliohm. */
const LEAST_SPACING_WAVELENGTHS = 1e-3;

/** Below this an array cannot radiate. Solvers add a point at 0 Hz for circuit simulators, where all is reflected. */
export function lowestRadiatingHz(map: PortMap): number {
  const spacingM = elementSpacingM(map);
  return spacingM ? (LEAST_SPACING_WAVELENGTHS * SPEED_OF_LIGHT_M_PER_S) / spacingM : LOWEST_ANTENNA_HZ;
}

/** The note on the frequencies that were left out for that reason. */
export function describeLeftOut(frequenciesHz: readonly number[]): string[] {
  if (frequenciesHz.length === 0) return [];
  const highest = formatFrequency(frequenciesHz[frequenciesHz.length - 1]);
  const subject =
    frequenciesHz.length === 1
      ? `The point at ${highest} is`
      : `The ${frequenciesHz.length} points up to ${highest} are`;
  return [`${subject} left out of the verdict and the diagnosis, because the array cannot radiate there.`];
}

/** Arrays are spaced within this range, and a half-wave pitch that is given in inches, centimetres or mils is not. */
const USUAL_SPACING_WAVELENGTHS = { least: 0.08, most: 5 };

/** A wrong unit in the positions steers every beam wrongly, and the couplings alone cannot show it. */
export function spacingWarnings(map: PortMap, lowestHz: number, highestHz = lowestHz): string[] {
  const spacingM = elementSpacingM(map);
  if (!spacingM) return [];
  const wavelengthsAt = (frequencyHz: number): number => (spacingM * frequencyHz) / SPEED_OF_LIGHT_M_PER_S;
  const isDense = wavelengthsAt(highestHz) < USUAL_SPACING_WAVELENGTHS.least;
  if (!isDense && wavelengthsAt(lowestHz) <= USUAL_SPACING_WAVELENGTHS.most) return [];
  const frequencyHz = isDense ? highestHz : lowestHz;
  return [
    `The elements are ${+(spacingM * 1e3).toPrecision(3)} mm apart, which is ${+wavelengthsAt(frequencyHz).toPrecision(2)} ` +
      `wavelengths at ${formatFrequency(frequencyHz)}. If that is not so, every steered result is wrong: ` +
      'check the units of the positions and of the frequencies.',
  ];
}
