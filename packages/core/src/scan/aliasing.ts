// N samples of a steering phase from 0 to pi stand for an array that repeats after 2 N elements, so the couplings
// of elements that far away are added to those of the near ones.
import type { Warn } from '../errors';
import { formatFrequency } from '../frequency';

/** An error of -46 dB in each coupling. */
const MOST_ALIASING = 0.005;

/** The distances, in elements, of the farthest couplings that the samples show. At `samples` itself they cancel. */
export const farLags = (samples: number): number[] => [
  ...new Set([0.6, 0.7, 0.8].map((share) => Math.max(1, Math.floor(share * samples)))),
];

/** `farCouplings` are the magnitudes at `farLags`, along both axes. Those that wrap around are about half as strong. */
export function warnOfAliasing(
  farCouplings: readonly number[],
  samples: number,
  frequencyHz: number,
  warn?: Warn,
): void {
  const error = Math.max(...farCouplings) / 2;
  if (error > MOST_ALIASING)
    warn?.(
      `The coupling matrix is aliased: at ${formatFrequency(frequencyHz)}, coupling reaches too far across the array for ${samples} phase samples, ` +
        `so entries of S may be wrong by ${error.toPrecision(1)} or more. Raise \`samples\`.`,
    );
}
