// With as many frequencies as ports, the shape of `s` cannot tell which axis is the frequency. Reciprocity can.
import type { Warn } from '@arraylab/core';
import { badArray } from './npy';
import type { NpyArray } from './npy';
import { readMatrices } from './npz-matrices';

/** In power. Noise does not make one pair of axes this much more symmetric than the other. */
const CLEARLY_CLOSER = 100;

/** The squared distance between two (re, im) pairs, or 0 if either was not measured. */
const gap = (a: Float64Array, aAt: number, b: Float64Array, bAt: number): number =>
  (a[2 * aAt] - b[2 * bAt]) ** 2 + (a[2 * aAt + 1] - b[2 * bAt + 1]) ** 2 || 0;

/** Refuses an `s` that is symmetric in its first two axes and not in its last two. Two ports give only a warning. */
export async function checkAxisOrder(s: NpyArray, size: number, warn: Warn): Promise<void> {
  if (s.shape.length !== 3 || s.shape[0] !== size) return;
  let first: Float64Array | undefined;
  let [ofFirstAxes, ofLastAxes, index] = [0, 0, 0];
  for await (const { data } of readMatrices(s, size)) {
    first ??= data;
    for (let other = 0; other < size; other++) {
      ofFirstAxes += gap(data, other, first, index * size + other);
      ofLastAxes += gap(data, other, data, other * size);
    }
    index++;
  }
  if (!(ofLastAxes > CLEARLY_CLOSER * ofFirstAxes)) return;
  const problem =
    'is reciprocal in its first two axes and not in its last two, so it looks like (row, column, frequency). ' +
    'It has to be (frequency, row, column). Save numpy.moveaxis(s, 2, 0).';
  if (size > 2) throw badArray(s, problem);
  warn(`${s.title} ${problem}`);
}
