// The infinite array's ARC is the Fourier series of its coupling coefficients over the two steering phases
// (equation 2.20), so the inverse transform gives them back.
import * as cx from '../complex';
import { wavelengthM } from '../constants';
import type { Warn } from '../errors';
import { setEntry, zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { badDesign, requireCount } from '../numeric/require';
import { farLags, warnOfAliasing } from '../scan/aliasing';
import { scanSolver } from './printed-dipole';
import { reflectionAt } from './scan';
import type { FedDipoleArray } from './scan';

const MAX_ELEMENTS = 2500;

/** The mean of values[i] cos(lag phases[i]), for each of `lags`. `values` and the result hold (re, im) pairs. */
function cosineTransform(
  values: Float64Array,
  phases: readonly number[],
  lags: readonly number[],
): Float64Array {
  const result = new Float64Array(2 * lags.length);
  for (const [at, lag] of lags.entries()) {
    for (const [index, phase] of phases.entries()) {
      const weight = Math.cos(lag * phase) / phases.length;
      result[2 * at] += weight * values[2 * index];
      result[2 * at + 1] += weight * values[2 * index + 1];
    }
  }
  return result;
}

/**
 * The S matrix of a `columns` x `rows` part of the infinite array, with every other element on its own port's
 * load, so it has no edge effects. Ports run along a row, then from row to row.
 *
 * The ARC is even in both phases, so `samples` of each from 0 to pi will do. They stand for an array that repeats
 * after 2 x `samples` elements, and surface waves carry far, so the default is well beyond the part's size.
 * `warn` is told if they are too few.
 */
export function infiniteCouplingMatrix(
  array: FedDipoleArray,
  frequencyHz: number,
  {
    columns,
    rows,
    samples = Math.max(96, 3 * Math.max(columns, rows)),
    warn,
  }: { columns: number; rows: number; samples?: number; warn?: Warn },
): ComplexMatrix {
  requireCount('The number of columns', columns, 1, 128);
  requireCount('The number of rows', rows, 1, 128);
  requireCount('The number of phase samples', samples, Math.max(columns, rows), 4096);
  if (columns * rows > MAX_ELEMENTS) throw badDesign(`A matrix can have ${MAX_ELEMENTS} elements at most.`);
  const solve = scanSolver(array, frequencyHz);
  const phases = Array.from({ length: samples }, (_, index) => (Math.PI * (index + 0.5)) / samples);
  const sine = (phase: number, pitchM: number): number =>
    (phase * wavelengthM(frequencyHz)) / (2 * Math.PI * pitchM);

  const far = farLags(samples);
  const [lagsX, lagsY] = [columns, rows].map((length) => [
    ...Array.from({ length }, (_, lag) => lag),
    ...far,
  ]);
  const alongX = phases.map((phaseY) => {
    const line = new Float64Array(2 * samples);
    phases.forEach((phaseX, index) => {
      const { impedanceOhms } = solve({ u: sine(phaseX, array.pitchXM), v: sine(phaseY, array.pitchYM) });
      cx.put(line, index, reflectionAt(array.portOhms, impedanceOhms));
    });
    return cosineTransform(line, phases, lagsX);
  });
  const byLag = lagsX.map((_, at) =>
    cosineTransform(
      Float64Array.from(alongX.flatMap((line) => [line[2 * at], line[2 * at + 1]])),
      phases,
      lagsY,
    ),
  );
  const farCouplings = far.flatMap((_, at) => [cx.at(byLag[columns + at], 0), cx.at(byLag[0], rows + at)]);
  warnOfAliasing(farCouplings.map(cx.abs), samples, frequencyHz, warn);

  const s = zeroMatrix(columns * rows);
  for (let m = 0; m < s.size; m++) {
    for (let n = 0; n < s.size; n++) {
      const lagY = Math.abs(Math.floor(m / columns) - Math.floor(n / columns));
      setEntry(s, m, n, cx.at(byLag[Math.abs((m % columns) - (n % columns))], lagY));
    }
  }
  return s;
}
