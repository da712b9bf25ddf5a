// The arrays `f` and `z0` of an .npz file.
import type { Warn } from '@arraylab/core';
import { LOWEST_ANTENNA_HZ } from '@arraylab/core/internal';
import { badArray, formatShape, readNumbers } from './npy';
import type { NpyArray } from './npy';

/** A band in MHz, up to the millimetre waves, stays under this number. */
const DOUBTFUL_BELOW_HZ = 3e5;

/** `statedUnit` is the file's `f_unit`, if any. Hz is believed however low the frequencies are. */
export async function readFrequencies(f: NpyArray, statedUnit: string, warn: Warn): Promise<Float64Array> {
  const isSaidInHz = /^hz$/i.test(statedUnit);
  // scikit-rf keeps f in Hz whatever unit it displays, so another unit may or may not have been applied to f.
  if (statedUnit && !isSaidInHz)
    throw badArray(f, `has to be in Hz, but f_unit is "${statedUnit}". Save f in Hz, and leave f_unit out.`);
  if (f.count === 0) throw badArray(f, 'is empty.');
  if (f.kind === 'c' || f.shape.filter((length) => length > 1).length > 1)
    throw badArray(f, 'has to be one list of real frequencies, in Hz.');
  const frequenciesHz = await readNumbers(f);
  const wrong = frequenciesHz.find((hz) => !(hz >= 0 && hz < Infinity));
  if (wrong !== undefined) throw badArray(f, `holds ${wrong}, which is not a frequency.`);
  const highest = frequenciesHz.reduce((a, b) => Math.max(a, b));
  if (isSaidInHz || highest >= DOUBTFUL_BELOW_HZ) return frequenciesHz;
  const [unit, factor] = highest < 300 ? ['GHz', '1e9'] : ['MHz', '1e6'];
  const doubt = `goes up to ${+highest.toPrecision(6)}, which looks like ${unit}, and has to be in Hz. Save f * ${factor}, or add f_unit="Hz" if it is in Hz.`;
  if (highest < LOWEST_ANTENNA_HZ) throw badArray(f, doubt);
  warn(`${f.title} ${doubt}`);
  return frequenciesHz;
}

/** How far apart, in items, the references of neighbouring points and of neighbouring ports are stored. */
function referenceSteps(z0: NpyArray, pointCount: number, portCount: number): [point: number, port: number] {
  const { shape, isFortran } = z0;
  if (z0.count === 1) return [0, 0];
  if (shape.length === 1 && shape[0] === portCount) return [0, 1];
  if (shape.length === 1 && shape[0] === pointCount) return [1, 0];
  const [rows, columns] = shape;
  if (shape.length === 2 && [1, pointCount].includes(rows) && [1, portCount].includes(columns))
    return [rows === 1 ? 0 : isFortran ? 1 : columns, columns === 1 ? 0 : isFortran ? rows : 1];
  throw badArray(
    z0,
    `has the shape ${formatShape(shape)}. It has to be one number, one for each of the ${portCount} ports, ` +
      `or (frequency, port), which is ${formatShape([pointCount, portCount])}.`,
  );
}

/** The reference impedances. */
export interface References {
  readonly isComplex: boolean;
  /** Each port's, as (re, im) pairs. */
  at(pointIndex: number): Float64Array;
}

export async function readReferences(
  z0: NpyArray,
  pointCount: number,
  portCount: number,
  warn: Warn,
): Promise<References> {
  const [pointStep, portStep] = referenceSteps(z0, pointCount, portCount);
  const values = await readNumbers(z0);
  const real = z0.kind === 'c' ? values.filter((_, at) => at % 2 === 0) : values;
  const imaginary = z0.kind === 'c' ? values.filter((_, at) => at % 2 === 1) : new Float64Array(real.length);
  // A waveguide port below cutoff has a reactance alone.
  const isImpedance = (re: number, at: number): boolean =>
    Number.isFinite(re + imaginary[at]) && (re > 0 || imaginary[at] !== 0);
  const wrong = real.findIndex((re, at) => !isImpedance(re, at));
  if (wrong >= 0)
    throw badArray(z0, `holds ${real[wrong] + imaginary[wrong]}, and a reference has to be above 0 ohm.`);
  const varies = real.some((re, at) => re !== real[0] || imaginary[at] !== imaginary[0]);
  if (varies && z0.shape.length === 1 && pointCount === portCount)
    warn(
      `${z0.title} is taken as one reference for each port, although there are as many frequencies as ports.`,
    );
  return {
    isComplex: imaginary.some((im) => im !== 0),
    at: (pointIndex) =>
      Float64Array.from(
        { length: 2 * portCount },
        (_, at) => (at % 2 === 0 ? real : imaginary)[pointIndex * pointStep + (at >> 1) * portStep],
      ),
  };
}
