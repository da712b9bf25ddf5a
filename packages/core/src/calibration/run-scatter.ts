// A relay that does not repeat changes both directions of a pair alike, and noise does not. So the difference between
// the directions is the noise alone, and what a port's reflection scatters by beyond that is the relays'.
import { transmissionsOf, powerAt } from './blocks';
import type { BlockLayout } from './blocks';
import type { RepeatGroups } from './repeats';

/** The closures of the relays during a run. A relay that stays closed from one step to the next repeats exactly. */
export interface Closures {
  /** The first reading of each closure. */
  readonly groups: RepeatGroups;
  /** By port: the share of one closure's variance that is left in the mean of its readings. */
  readonly meanShare: Float64Array;
}

export function closuresOf(
  { firstReading, portIndex, inputIndex, portCount }: BlockLayout,
  all: RepeatGroups,
): Closures {
  const isFresh = new Uint8Array(portIndex.length);
  const [squares, counts] = [new Float64Array(portCount), new Float64Array(portCount)];
  const held = new Map<number, { port: number; block: number; length: number }>();
  for (let block = 0; block + 1 < firstReading.length; block++) {
    for (let reading = firstReading[block]; reading < firstReading[block + 1]; reading++) {
      const [port, last] = [portIndex[reading], held.get(inputIndex[reading])];
      const length = last?.port === port && last.block === block - 1 ? last.length + 1 : 1;
      held.set(inputIndex[reading], { port, block, length });
      isFresh[reading] = Number(length === 1);
      squares[port] += 2 * length - 1;
      counts[port]++;
    }
  }
  const byRoute = all.byRoute.map((route) => route.filter((reading) => isFresh[reading]));
  return {
    groups: { ...all, byRoute },
    meanShare: squares.map((sum, port) => sum / counts[port] ** 2 || 1),
  };
}

/** A coupling above this also shows errors in the tracking, so it counts for less. */
const WEAK_COUPLING = 0.03;
/** A port with few pairs borrows this many from the bench as a whole. */
const BORROWED_PAIRS = 4;

/** The variance of the noise on each port's readings, from the two directions of its pairs. NaN with no pair. */
export function reciprocityNoise(layout: BlockLayout, values: Float64Array): Float64Array {
  const { portCount, portIndex } = layout;
  const [squares, weights] = [new Float64Array(portCount), new Float64Array(portCount)];
  let pairs = 0;
  const { count, receiver, forward, reverse } = transmissionsOf(layout);
  for (let at = 0; at < count; at++) {
    const gap =
      (values[forward[at]] - values[reverse[at]]) ** 2 +
      (values[forward[at] + 1] - values[reverse[at] + 1]) ** 2;
    const weight = 1 / (1 + powerAt(values, forward[at]) / WEAK_COUPLING ** 2);
    if (Number.isNaN(gap)) continue;
    squares[portIndex[receiver[at]]] += (weight * gap) / 2;
    weights[portIndex[receiver[at]]] += weight;
    pairs++;
  }
  const total = (parts: Float64Array): number => parts.reduce((sum, part) => sum + part, 0);
  const [pooled, borrowed] = [total(squares) / total(weights), (BORROWED_PAIRS * total(weights)) / pairs];
  // A pair's variance is the geometric mean of its ports', so a port's mean over its pairs has only the root of its own.
  return squares.map(
    (sum, port) => ((sum + borrowed * pooled) / (weights[port] + borrowed)) ** 2 / pooled || pooled,
  );
}

/** The power of each port's own reflection. */
export function reflectionPowers(
  { portCount, portIndex, diagonalAt }: BlockLayout,
  values: Float64Array,
): Float64Array {
  const powers = new Float64Array(portCount);
  for (let reading = 0; reading < portIndex.length; reading++)
    powers[portIndex[reading]] = powerAt(values, diagonalAt[reading]) || 0;
  return powers;
}
