// Each port's reflection is read once for every step that it takes part in. Those readings should all agree,
// so their scatter measures the bench's noise, and one that stands out marks a bad contact.
import { upperMedian } from '../numeric/select';
import { transmissionsOf, powerAt } from './blocks';
import type { BlockLayout } from './blocks';
import { Reflections } from './reflections';

/** The readings of each port, and of each of its routes, in the order in which they were made. */
export interface RepeatGroups {
  readonly byPort: readonly Int32Array[];
  readonly byRoute: readonly Int32Array[];
}

/** Groups a layout's readings by port and by route, for `findSuspects` and `readingNoise`. */
export function repeatGroups({ portIndex, inputIndex }: BlockLayout): RepeatGroups {
  const groupBy = (keyOf: (reading: number) => number): Int32Array[] => {
    const groups = new Map<number, number[]>();
    portIndex.forEach((_, reading) => {
      const key = keyOf(reading);
      if (!groups.get(key)?.push(reading)) groups.set(key, [reading]);
    });
    return [...groups.values()].map((group) => Int32Array.from(group));
  };
  return {
    byPort: groupBy((reading) => portIndex[reading]),
    byRoute: groupBy((reading) => 256 * portIndex[reading] + inputIndex[reading]),
  };
}

/** How far the repeated readings of a sound bench may differ. */
export interface RepeatLimits {
  /** A reading this far from the port's first readings is a fault. */
  readonly contactLimit: number;
  /** How wrong the idle loads may be. A reading may move by this times S(i, j) S(j, i) with no fault. */
  readonly loadDoubt: number;
  /** Whether the paths are removed, so that readings through different routes can be compared. */
  readonly routesAgree: boolean;
}

/** A reading that disagrees with the others of its port. */
export interface Suspect {
  readonly block: number;
  readonly reading: number;
  readonly deviation: number;
  /** `changed` is past the contact limit; `noisy` is within it but far outside the bench's scatter. */
  readonly kind: 'changed' | 'noisy' | 'nonreciprocal';
}

/** In medians of the scatter. Noise stays under 5 even in 50 million readings; the rest is for lossier paths. */
const OUTLIER_MEDIANS = 12;
/** Differences under these do not matter to any result, however quiet the bench. */
const NEGLIGIBLE_REFLECTION = 3e-4;
const NEGLIGIBLE_NONRECIPROCITY = 1e-3;

/** The median of a sample of at most a few thousand, which is as good as that of all. */
function typical(values: Float64Array): number {
  const stride = 2 * Math.floor(values.length / 8000) + 1;
  const sample: number[] = [];
  for (let at = 0; at < values.length; at += stride) if (!Number.isNaN(values[at])) sample.push(values[at]);
  return upperMedian(Float64Array.from(sample));
}

/** The readings that disagree with the others of their port, and the pairs that are oddly non-reciprocal. */
export function findSuspects(
  layout: BlockLayout,
  groups: RepeatGroups,
  values: Float64Array,
  { contactLimit, loadDoubt, routesAgree }: RepeatLimits,
): Suspect[] {
  const { diagonalAt, firstReading } = layout;
  const slack = new Float64Array(diagonalAt.length);
  const asymmetry = new Float64Array(diagonalAt.length).fill(NaN);
  const { count, receiver, forward, reverse } = transmissionsOf(layout);
  for (let at = 0; at < count; at++) {
    slack[receiver[at]] += loadDoubt * Math.sqrt(powerAt(values, forward[at]) * powerAt(values, reverse[at]));
    const gap = Math.sqrt(
      (values[forward[at]] - values[reverse[at]]) ** 2 +
        (values[forward[at] + 1] - values[reverse[at] + 1]) ** 2,
    );
    if (!(asymmetry[receiver[at]] > gap)) asymmetry[receiver[at]] = gap;
  }

  const change = new Float64Array(diagonalAt.length);
  const scatter = new Float64Array(diagonalAt.length).fill(NaN);
  const hasChanged = (reading: number): boolean => !(change[reading] - slack[reading] <= contactLimit);
  const group = new Reflections(diagonalAt, values);

  // The first two readings, if they agree, outvote any majority: a connector that lets go early in the run
  // makes most readings wrong in the same way.
  for (const readings of routesAgree ? groups.byPort : groups.byRoute) {
    group.clear();
    for (let index = 0; index < readings.length; index++) group.add(readings[index]);
    group.centreOnFirst();
    const isConfirmed = group.count < 2 || group.distance(1) + slack[readings[0]] < contactLimit / 2;
    if (!isConfirmed) group.centreOnMedian();
    for (let index = 0; index < readings.length; index++) change[readings[index]] = group.distance(index);
  }
  for (const route of groups.byRoute) {
    group.clear();
    for (let index = 0; index < route.length; index++) if (!hasChanged(route[index])) group.add(route[index]);
    if (group.count < 2) continue;
    group.centreOnMedian();
    // The median reading is its own centre, and would make the scatter look smaller than it is.
    for (let index = 0; index < group.count; index++)
      scatter[group.readings[index]] = group.distance(index) || (group.count < 4 ? NaN : 0);
  }
  const scatterLimit = Math.max(NEGLIGIBLE_REFLECTION, OUTLIER_MEDIANS * typical(scatter));
  const asymmetryLimit = Math.max(NEGLIGIBLE_NONRECIPROCITY, OUTLIER_MEDIANS * typical(asymmetry));

  const suspects: Suspect[] = [];
  for (let block = 0; block + 1 < firstReading.length; block++) {
    for (let reading = firstReading[block]; reading < firstReading[block + 1]; reading++) {
      if (hasChanged(reading)) suspects.push({ block, reading, kind: 'changed', deviation: change[reading] });
      else if (scatter[reading] - slack[reading] > scatterLimit) {
        suspects.push({ block, reading, kind: 'noisy', deviation: scatter[reading] });
      } else if (asymmetry[reading] > asymmetryLimit) {
        suspects.push({ block, reading, kind: 'nonreciprocal', deviation: asymmetry[reading] });
      }
    }
  }
  return suspects;
}

/** A port with few readings borrows this many degrees of freedom from the bench as a whole. */
const BORROWED_FREEDOM = 4;

/** The rms error of one reading of each port, from the scatter within each of its routes. NaN if nothing repeats. */
export function readingNoise(layout: BlockLayout, groups: RepeatGroups, values: Float64Array): Float64Array {
  const squares = new Float64Array(layout.portCount);
  const freedom = new Float64Array(layout.portCount);
  let ofIm = new Float64Array(0);
  for (const route of groups.byRoute) {
    const port = layout.portIndex[route[0]];
    freedom[port] += route.length - 1;
    // Both parts at once, so that each reading is fetched once. The sums keep their order: re, then im.
    let [meanRe, meanIm, sum] = [0, 0, squares[port]];
    if (ofIm.length < route.length) ofIm = new Float64Array(route.length);
    for (let index = 0; index < route.length; index++) {
      const at = layout.diagonalAt[route[index]];
      const gapRe = values[at] - meanRe;
      const gapIm = values[at + 1] - meanIm;
      meanRe += gapRe / (index + 1);
      meanIm += gapIm / (index + 1);
      sum += (gapRe * gapRe * index) / (index + 1);
      ofIm[index] = (gapIm * gapIm * index) / (index + 1);
    }
    for (let index = 0; index < route.length; index++) sum += ofIm[index];
    squares[port] = sum;
  }
  const total = (parts: Float64Array): number => parts.reduce((sum, part) => sum + part, 0);
  const pooled = total(squares) / total(freedom);
  return squares.map((sum, port) =>
    Math.sqrt((sum + BORROWED_FREEDOM * pooled) / (freedom[port] + BORROWED_FREEDOM)),
  );
}
