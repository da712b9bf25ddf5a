// A run at one frequency is a long list of small blocks: the matrix that each sweep saw, from 1x1 to 24x24.

/** Where each block's numbers are. A reading is one port of one block, and so one diagonal entry. */
export interface BlockLayout {
  readonly portCount: number;
  /** Block b owns the readings from `firstReading[b]` up to `firstReading[b + 1]`. */
  readonly firstReading: Int32Array;
  /** Its matrix starts at `firstValue[b]`, row by row, as (re, im) pairs. The last item is the total length. */
  readonly firstValue: Int32Array;
  /** For each reading: the array port, the analyzer port, and where its diagonal entry is. All count from 0. */
  readonly portIndex: Int32Array;
  readonly inputIndex: Uint8Array;
  readonly diagonalAt: Int32Array;
}

/** `routes[b][k]` is the array port, from 1, that analyzer port k + 1 was joined to in block b, or null. */
export function blockLayout(routes: readonly (readonly (number | null)[])[], portCount: number): BlockLayout {
  const firstReading = new Int32Array(routes.length + 1);
  const firstValue = new Int32Array(routes.length + 1);
  routes.forEach((route, block) => {
    const size = route.filter((port) => port !== null).length;
    firstReading[block + 1] = firstReading[block] + size;
    firstValue[block + 1] = firstValue[block] + 2 * size * size;
  });
  const readings = firstReading[routes.length];
  const portIndex = new Int32Array(readings);
  const inputIndex = new Uint8Array(readings);
  const diagonalAt = new Int32Array(readings);
  routes.forEach((route, block) => {
    const size = firstReading[block + 1] - firstReading[block];
    let reading = firstReading[block];
    route.forEach((port, input) => {
      if (port === null) return;
      portIndex[reading] = port - 1;
      inputIndex[reading] = input;
      diagonalAt[reading] = firstValue[block] + 2 * (reading - firstReading[block]) * (size + 1);
      reading++;
    });
  });
  return { portCount, firstReading, firstValue, portIndex, inputIndex, diagonalAt };
}

/**
 * Turns the block M at `start` into M (I - g e e^T M)^-1 for its port `k`, by the Sherman-Morrison formula.
 * Doing so for every port gives M (I - G M)^-1 with nothing allocated, which matters at 26 million blocks a run.
 */
export function addEcho(
  values: Float64Array,
  start: number,
  size: number,
  k: number,
  gRe: number,
  gIm: number,
): void {
  const stride = 2 * size;
  const rowK = start + k * stride;
  const loopRe = 1 - (gRe * values[rowK + 2 * k] - gIm * values[rowK + 2 * k + 1]);
  const loopIm = -(gRe * values[rowK + 2 * k + 1] + gIm * values[rowK + 2 * k]);
  const norm = loopRe * loopRe + loopIm * loopIm;
  for (let at = rowK; at < rowK + stride; at += 2) {
    const re = values[at];
    values[at] = (re * loopRe + values[at + 1] * loopIm) / norm;
    values[at + 1] = (values[at + 1] * loopRe - re * loopIm) / norm;
  }
  for (let row = start; row < start + size * stride; row += stride) {
    if (row === rowK) continue;
    const re = values[row + 2 * k] * gRe - values[row + 2 * k + 1] * gIm;
    const im = values[row + 2 * k] * gIm + values[row + 2 * k + 1] * gRe;
    for (let offset = 0; offset < stride; offset += 2) {
      values[row + offset] += re * values[rowK + offset] - im * values[rowK + offset + 1];
      values[row + offset + 1] += re * values[rowK + offset + 1] + im * values[rowK + offset];
    }
  }
}

/** `toLoadedForm` on every block, in place. Loads add: applying G and then H is applying G + H. */
export function blocksToLoadedForm(layout: BlockLayout, values: Float64Array, loads: Float64Array): void {
  const { firstReading, firstValue, portIndex } = layout;
  for (let block = 0; block + 1 < firstReading.length; block++) {
    const first = firstReading[block];
    const size = firstReading[block + 1] - first;
    for (let k = 0; k < size; k++) {
      const load = 2 * portIndex[first + k];
      addEcho(values, firstValue[block], size, k, loads[load], loads[load + 1]);
    }
  }
}

/** Each ordered pair of readings that share a block, as columns, with where its two transmissions are. */
export interface Transmissions {
  readonly count: number;
  readonly receiver: Int32Array;
  readonly source: Int32Array;
  readonly forward: Int32Array;
  readonly reverse: Int32Array;
}

const transmissions = /* @__PURE__ */ new WeakMap<BlockLayout, Transmissions>();

/** It is kept with the layout, since every frequency goes through it many times. */
export function transmissionsOf(layout: BlockLayout): Transmissions {
  const known = transmissions.get(layout);
  if (known) return known;
  const { firstReading, firstValue, portIndex } = layout;
  const count = firstValue[firstValue.length - 1] / 2 - portIndex.length;
  const [receiver, source, forward, reverse] = [0, 1, 2, 3].map(() => new Int32Array(count));
  for (let block = 0, at = 0; block + 1 < firstReading.length; block++) {
    const first = firstReading[block];
    const size = firstReading[block + 1] - first;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        if (row === column) continue;
        receiver[at] = first + row;
        source[at] = first + column;
        forward[at] = firstValue[block] + 2 * (row * size + column);
        reverse[at++] = firstValue[block] + 2 * (column * size + row);
      }
    }
  }
  const found = { count, receiver, source, forward, reverse };
  transmissions.set(layout, found);
  return found;
}

/** The squared magnitude of the (re, im) pair that starts at `at`. */
export const powerAt = (values: Float64Array, at: number): number =>
  values[at] * values[at] + values[at + 1] * values[at + 1];
