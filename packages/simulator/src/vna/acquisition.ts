/** The outcome of a sweep. */
export interface Acquisition {
  /** (re, im) pairs as (point, row, column). */
  readonly measured: Float64Array;
  readonly drivenPorts: readonly number[];
  readonly sweptPoints: number;
  readonly invalidPoint?: number;
}

export interface Averaging {
  /** The number of sweeps in the average so far, and the number now added. */
  readonly before: number;
  readonly sweeps: number;
  readonly limit: number;
}

/**
 * Folds the old average into `measured` as an analyzer does: sweep n has the weight 1 / min(n, limit).
 * Returns the rms of the new sweeps' noise in the result, against that of one sweep.
 */
export function averageIn(
  measured: Float64Array,
  previous: Float64Array | undefined,
  { before, sweeps, limit }: Averaging,
): number {
  let oldShare = 1;
  let variance = 0;
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    const weight = 1 / Math.min(before + sweep, limit);
    oldShare *= 1 - weight;
    variance = variance * (1 - weight) ** 2 + weight ** 2;
  }
  if (previous && oldShare > 0) {
    for (let at = 0; at < measured.length; at++) measured[at] += oldShare * (previous[at] - measured[at]);
  }
  return Math.sqrt(variance);
}

/** What an analyzer reads once its correction is gone: plausible, and wrong by a tracking error and an offset. */
export function addRawErrors(measured: Float64Array): void {
  for (let at = 0; at < measured.length; at += 2) {
    const re = measured[at];
    measured[at] = 0.6 * re + 0.5 * measured[at + 1] + 0.002;
    measured[at + 1] = 0.6 * measured[at + 1] - 0.5 * re;
  }
}
