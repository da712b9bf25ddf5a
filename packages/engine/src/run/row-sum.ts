import { cx } from '@arraylab/core';
import type { ComplexMatrix } from '@arraylab/core';

/** The most that the couplings of any one row add up to, in phase. */
export function largestRowSum({ size, data }: ComplexMatrix): number {
  let largest = 0;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let column = 0; column < size; column++)
      if (column !== row) sum += cx.abs(cx.at(data, row * size + column)) || 0;
    largest = Math.max(largest, sum);
  }
  return largest;
}
