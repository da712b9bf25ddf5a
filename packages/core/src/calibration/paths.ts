// The eight-term error model: each route from an analyzer port to an array port is its own two-port.
import * as cx from '../complex';
import type { Complex } from '../complex';
import { getEntry, solveInPlace, zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { addEcho } from './blocks';
import type { BlockLayout } from './blocks';

/** One route at one frequency. As a two-port with port 1 at the analyzer, these are S11, S22, S21 and S12. */
export interface PathTerms {
  readonly directivity: Complex;
  readonly match: Complex;
  readonly outward: Complex;
  readonly inward: Complex;
}

/** Doubles per route in a table of terms, which runs by array port, then analyzer port. */
export const PATH_STRIDE = 8;

/** One row of a table of terms: directivity, match, outward and inward, as (re, im) pairs. */
export function packPathTerms({ directivity, match, outward, inward }: PathTerms): number[] {
  return [directivity.re, directivity.im, match.re, match.im, outward.re, outward.im, inward.re, inward.im];
}

/**
 * Solves m = e00 + e10 e01 a / (1 - e11 a) from three standards, each with its `actual` and `measured` reflection.
 * Only the product e10 e01 follows, so it is split evenly until `thruImbalance` tells how it really divides.
 */
export function solveOnePort(standards: readonly { actual: Complex; measured: Complex }[]): PathTerms {
  const system = zeroMatrix(3);
  const unknowns = new Float64Array(6);
  standards.forEach(({ actual, measured }, row) => {
    [cx.ONE, cx.mul(actual, measured), actual].forEach((term, column) =>
      cx.put(system.data, 3 * row + column, term),
    );
    cx.put(unknowns, row, measured);
  });
  solveInPlace(system, unknowns);
  const [directivity, match, rest] = [0, 1, 2].map((index) => cx.at(unknowns, index));
  const transmission = cx.sqrt(cx.add(rest, cx.mul(directivity, match)));
  return { directivity, match, outward: transmission, inward: transmission };
}

/** Multiplies the outward transmission by `factor` and divides the inward one, which no reflection can see. */
export const shiftBalance = (terms: PathTerms, factor: Complex): PathTerms => ({
  ...terms,
  outward: cx.mul(terms.outward, factor),
  inward: cx.div(terms.inward, factor),
});

/**
 * The factor for `shiftBalance` of the path at port 2 that makes a corrected thru agree with its definition.
 * Its square comes from the ratio of the two directions (Ferrero and Pisani's unknown thru, 1992), and its sign
 * from the definition's phase at this one frequency, so no phase is unwrapped and any sweep will do.
 */
export function thruImbalance(corrected: ComplexMatrix, defined: ComplexMatrix): Complex {
  const forward = cx.div(getEntry(corrected, 1, 0), getEntry(defined, 1, 0));
  const reverse = cx.div(getEntry(corrected, 0, 1), getEntry(defined, 0, 1));
  const factor = cx.sqrt(cx.div(reverse, forward));
  return cx.mul(forward, factor).re >= 0 ? factor : cx.scale(factor, -1);
}

function divideAt(values: Float64Array, at: number, by: Float64Array, byAt: number): void {
  const norm = by[byAt] * by[byAt] + by[byAt + 1] * by[byAt + 1];
  const re = values[at];
  values[at] = (re * by[byAt] + values[at + 1] * by[byAt + 1]) / norm;
  values[at + 1] = (values[at + 1] * by[byAt] - re * by[byAt + 1]) / norm;
}

/** Removes a matched line in front of every reading, in place. `lines` holds each one's one-way transmission. */
export function removeLines(
  { firstReading, firstValue }: BlockLayout,
  values: Float64Array,
  lines: Float64Array,
): void {
  for (let block = 0; block + 1 < firstReading.length; block++) {
    let at = firstValue[block];
    for (let row = firstReading[block]; row < firstReading[block + 1]; row++) {
      for (let column = firstReading[block]; column < firstReading[block + 1]; column++, at += 2) {
        divideAt(values, at, lines, 2 * row);
        divideAt(values, at, lines, 2 * column);
      }
    }
  }
}

/** S = X (I + E11 X)^-1 with X = E01^-1 (M - E00) E10^-1, on every block in place. */
export function removePaths(
  layout: BlockLayout,
  values: Float64Array,
  terms: Float64Array,
  inputs: number,
): void {
  const { firstReading, firstValue, portIndex, inputIndex } = layout;
  const termsAt = (reading: number): number =>
    PATH_STRIDE * (portIndex[reading] * inputs + inputIndex[reading]);
  for (let block = 0; block + 1 < firstReading.length; block++) {
    const first = firstReading[block];
    const size = firstReading[block + 1] - first;
    let at = firstValue[block];
    for (let row = 0; row < size; row++) {
      const receiver = termsAt(first + row);
      for (let column = 0; column < size; column++, at += 2) {
        if (row === column) {
          values[at] -= terms[receiver];
          values[at + 1] -= terms[receiver + 1];
        }
        divideAt(values, at, terms, receiver + 6);
        divideAt(values, at, terms, termsAt(first + column) + 4);
      }
    }
    for (let k = 0; k < size; k++) {
      const match = termsAt(first + k) + 2;
      addEcho(values, firstValue[block], size, k, -terms[match], -terms[match + 1]);
    }
  }
}
