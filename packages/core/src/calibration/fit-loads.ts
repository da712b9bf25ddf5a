// With the right loads, every reading of R(i, i) is the same whichever ports were connected beside port i.
// The loads are the least-squares solution of that, by Gauss-Newton with dR(i, i) / dg(j) = R(i, j) R(j, i).
import { blocksToLoadedForm, transmissionsOf, powerAt } from './blocks';
import type { BlockLayout } from './blocks';

/** A reading that responds to a load under this share of the best one's response adds only noise. */
const USEFUL_SHARE = 0.03;
/** (reading noise / plausible load)^2. It holds a load that nothing can see, which then does not matter either. */
export const RIDGE = 1e-8;
const CONVERGED = 1e-6;
const MOST_ITERATIONS = 20;
const MOST_SWEEPS = 200;

/** For each port's load, the readings that respond to it, as (reading, re, im) in turn. */
function sensitivities(layout: BlockLayout, values: Float64Array): number[][] {
  const { portCount, portIndex } = layout;
  const { count, receiver, source, forward, reverse } = transmissionsOf(layout);
  const best = new Float64Array(portCount);
  const found = Array.from({ length: portCount }, (): number[] => []);
  for (let at = 0; at < count; at++) {
    const load = portIndex[source[at]];
    best[load] = Math.max(best[load], powerAt(values, forward[at]) * powerAt(values, reverse[at]));
  }
  for (let at = 0; at < count; at++) {
    const load = portIndex[source[at]];
    const out = forward[at];
    const back = reverse[at];
    if (!(powerAt(values, out) * powerAt(values, back) > USEFUL_SHARE ** 2 * best[load])) continue;
    const re = values[out] * values[back] - values[out + 1] * values[back + 1];
    const im = values[out] * values[back + 1] + values[out + 1] * values[back];
    found[load].push(receiver[at], re, im);
  }
  return found;
}

/** Solves the linearized problem by Gauss-Seidel sweeps. `offset` is how far the loads are from the first guess, and `readings` is room to work in. */
function linearStep(
  layout: BlockLayout,
  values: Float64Array,
  offset: Float64Array,
  readings: Float64Array,
): Float64Array {
  const { portCount, portIndex, diagonalAt } = layout;
  readings.fill(0);
  const sums = new Float64Array(2 * portCount);
  const counts = new Int32Array(portCount);
  const addTo = (reading: number, re: number, im: number): void => {
    readings[2 * reading] += re;
    readings[2 * reading + 1] += im;
    sums[2 * portIndex[reading]] += re;
    sums[2 * portIndex[reading] + 1] += im;
  };
  for (let reading = 0; reading < portIndex.length; reading++) {
    addTo(reading, values[diagonalAt[reading]], values[diagonalAt[reading] + 1]);
    counts[portIndex[reading]]++;
  }

  const step = new Float64Array(2 * portCount);
  const responses = sensitivities(layout, values);
  for (let sweep = 0, largest = Infinity; sweep < MOST_SWEEPS && largest > CONVERGED / 10; sweep++) {
    largest = 0;
    for (const [load, list] of responses.entries()) {
      let weight = RIDGE;
      let pullRe = RIDGE * (offset[2 * load] + step[2 * load]);
      let pullIm = RIDGE * (offset[2 * load + 1] + step[2 * load + 1]);
      for (let at = 0; at < list.length; at += 3) {
        const reading = list[at] | 0;
        const re = list[at + 1];
        const im = list[at + 2];
        const port = portIndex[reading];
        const errorRe = readings[2 * reading] - sums[2 * port] / counts[port];
        const errorIm = readings[2 * reading + 1] - sums[2 * port + 1] / counts[port];
        pullRe += re * errorRe + im * errorIm;
        pullIm += re * errorIm - im * errorRe;
        weight += re * re + im * im;
      }
      const changeRe = -pullRe / weight;
      const changeIm = -pullIm / weight;
      for (let at = 0; at < list.length; at += 3) {
        const re = list[at + 1];
        const im = list[at + 2];
        addTo(list[at] | 0, re * changeRe - im * changeIm, re * changeIm + im * changeRe);
      }
      step[2 * load] += changeRe;
      step[2 * load + 1] += changeIm;
      largest = Math.max(largest, Math.abs(changeRe), Math.abs(changeIm));
    }
  }
  return step;
}

/** No passive load reflects more than all, and a little room is left for the error of an open. */
const LARGEST_LOAD = 1.1;

/**
 * Finds each port's idle load from the blocks themselves. On entry `values` is in the loaded form of `guess`;
 * on return it is in the loaded form of the result.
 */
export function fitIdleLoads(layout: BlockLayout, values: Float64Array, guess: Float64Array): Float64Array {
  const loads = guess.slice();
  const room = new Float64Array(2 * layout.portIndex.length);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const step = linearStep(
      layout,
      values,
      loads.map((value, at) => value - guess[at]),
      room,
    );
    for (let at = 0; at < loads.length; at += 2) {
      const shrink = Math.min(
        1,
        LARGEST_LOAD / Math.hypot(loads[at] + step[at], loads[at + 1] + step[at + 1]),
      );
      for (const part of [at, at + 1]) {
        step[part] = (loads[part] + step[part]) * shrink - loads[part];
        loads[part] += step[part];
      }
    }
    blocksToLoadedForm(layout, values, step);
    // What is left after a step this small is far below any bench's noise.
    if (step.every((change) => Math.abs(change) < 100 * CONVERGED)) break;
  }
  return loads;
}
