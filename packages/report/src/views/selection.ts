import { amplitudeToDb, cx, magnitudeInterval95, magnitudeDb } from '@arraylab/core';
import type { ArrayPort, Complex, Drive } from '@arraylab/core';
import type { DatasetReader } from '../data/reader';
import type { Curve } from '../figure';
import { portName, subtitleOf } from '../words';

/** What the reader has picked, in one dataset. */
export interface Selection {
  readonly reader: DatasetReader;
  readonly port: ArrayPort;
  readonly drive: Drive;
  readonly frequencyHz: number;
}

export const TOO_SMALL = 'array too small to say';
export const ESTIMATE = 'large-array estimate';

export const selectionSubtitle = ({ reader, port, drive }: Selection, ...parts: (string | false)[]): string =>
  subtitleOf(reader.dataset.simulated, portName(port, drive), ...parts);

/** A list of (re, im) pairs, as complex numbers. */
export const complexList = (pairs: Float64Array): Complex[] =>
  Array.from({ length: pairs.length / 2 }, (_, index) => cx.at(pairs, index));

/** The level of each of a list of (re, im) pairs. */
export function levelsDb(pairs: Float64Array): Float64Array {
  const levels = new Float64Array(pairs.length / 2);
  for (let index = 0; index < levels.length; index++) levels[index] = magnitudeDb(cx.at(pairs, index));
  return levels;
}

/** The levels of some ARCs, with their 95 % intervals where an rms error is known. */
export function arcLevels(
  arcs: readonly Complex[],
  errors: readonly (number | undefined)[],
): Pick<Curve, 'y' | 'interval'> {
  const y = arcs.map(magnitudeDb);
  if (!errors.some((error) => Number(error) > 0)) return { y };
  const ends = arcs.map((arc, index) =>
    magnitudeInterval95(cx.abs(arc), errors[index] ?? NaN).map(amplitudeToDb),
  );
  return { y, interval: { low: ends.map(([low]) => low), high: ends.map(([, high]) => high) } };
}
