import type { PhaseTable } from './layout';

/** Steps that differ by less than this, which is rounding, are the same step. */
const SAME_STEP_M = 1e-15;

/** The step from each position to the next, if there are enough of them and it is always the same. */
function evenStepM(positionsM: readonly number[]): number | undefined {
  const last = positionsM.length - 1;
  const stepM = (positionsM[last] - positionsM[0]) / last;
  const isOnStep = (positionM: number, index: number): boolean =>
    Math.abs(positionsM[0] + index * stepM - positionM) < SAME_STEP_M;
  return last > 1 && positionsM.every(isOnStep) ? stepM : undefined;
}

/** Fills a table for the wavenumber `k`. On a lattice each phase is the one before it turned by a step, with no new sine. */
export function fillPhases(numbers: Float64Array, k: number, table: PhaseTable): void {
  const { address, directions, positionsM } = table;
  const stepM = evenStepM(positionsM);
  const computed = stepM === undefined ? positionsM.length : 1;
  let at = address / 8;
  for (const direction of directions) {
    for (let index = 0; index < computed; index++) {
      numbers[at++] = Math.cos(k * direction * positionsM[index]);
      numbers[at++] = Math.sin(k * direction * positionsM[index]);
    }
    if (stepM === undefined) continue;
    const cos = Math.cos(k * direction * stepM);
    const sin = Math.sin(k * direction * stepM);
    for (let index = computed; index < positionsM.length; index++, at += 2) {
      numbers[at] = cos * numbers[at - 2] - sin * numbers[at - 1];
      numbers[at + 1] = cos * numbers[at - 1] + sin * numbers[at - 2];
    }
  }
}
