import { ArraylabError, zeroMatrix } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';

interface Mode {
  /** The single-ended ports that make the mode, as indices, with their share of its wave. */
  readonly shares: readonly (readonly [index: number, weight: number])[];
  /** Its reference over that of its ports. */
  readonly referenceRatio: number;
}

const badOrder = (problem: string): ArraylabError =>
  new ArraylabError('BAD_MIXED_MODE', `[Mixed-Mode Order] ${problem}`);

function parseMode(descriptor: string): Mode {
  const single = /^S(\d+)$/i.exec(descriptor);
  if (single) return { shares: [[+single[1] - 1, 1]], referenceRatio: 1 };
  const pair = /^([DC])(\d+),(\d+)$/i.exec(descriptor);
  if (!pair) throw badOrder(`holds "${descriptor.slice(0, 40)}", which is not like S3, D1,2 or C1,2`);
  const isDifferential = pair[1].toUpperCase() === 'D';
  return {
    shares: [
      [+pair[2] - 1, Math.SQRT1_2],
      [+pair[3] - 1, isDifferential ? -Math.SQRT1_2 : Math.SQRT1_2],
    ],
    referenceRatio: isDifferential ? 2 : 0.5,
  };
}

function parseOrder(order: readonly string[], portCount: number): Mode[] {
  if (order.length !== portCount) throw badOrder(`lists ${order.length} modes for ${portCount} ports`);
  const modes = order.map(parseMode);
  const uses = Array.from({ length: portCount }, (): Mode[] => []);
  for (const mode of modes) for (const [index] of mode.shares) uses[index]?.push(mode);
  const portsOf = ({ shares }: Mode): string => String(shares.map(([index]) => index).sort());
  const wrong = uses.findIndex(([first, second, third]) =>
    second
      ? third || first.referenceRatio + second.referenceRatio !== 2.5 || portsOf(first) !== portsOf(second)
      : first?.referenceRatio !== 1,
  );
  if (wrong >= 0) throw badOrder(`must have port ${wrong + 1} in one S, or in one D and its matching C`);
  return modes;
}

/** Checks the order, and gives each mode's reference from those of the single-ended ports. */
export function modeReferences(order: readonly string[], portOhms: Float64Array): Float64Array {
  const modes = parseOrder(order, portOhms.length / 2);
  return portOhms.map((_, at) => {
    const { shares, referenceRatio } = modes[at >> 1];
    const [first, second = first] = shares.map(([index]) => portOhms[2 * index + (at & 1)]);
    if (first !== second) throw badOrder(`pairs ports with different references in ${order[at >> 1]}`);
    return referenceRatio * first;
  });
}

/** The inverse of `modeReferences`. */
export function portReferences(order: readonly string[], modeOhms: Float64Array): Float64Array {
  const portOhms = new Float64Array(modeOhms.length);
  for (const [row, { shares, referenceRatio }] of parseOrder(order, modeOhms.length / 2).entries()) {
    for (const [index] of shares) {
      portOhms[2 * index] = modeOhms[2 * row] / referenceRatio;
      portOhms[2 * index + 1] = modeOhms[2 * row + 1] / referenceRatio;
    }
  }
  if (modeReferences(order, portOhms).some((ohms, at) => ohms !== modeOhms[at])) {
    throw badOrder('needs each differential reference to be four times that of its common mode');
  }
  return portOhms;
}

/** A mixed-mode point in single-ended ports: S = M^T Smixed M, where the rows of M are the modes in `order`. */
export function toSingleEnded(point: NetworkPoint, order: readonly string[]): NetworkPoint {
  const { size, data } = point.s;
  const modes = parseOrder(order, size);
  const s = zeroMatrix(size);
  for (let row = 0, from = 0; row < size; row++) {
    for (let column = 0; column < size; column++, from += 2) {
      for (const [rowIndex, rowWeight] of modes[row].shares) {
        for (const [columnIndex, columnWeight] of modes[column].shares) {
          const to = 2 * (rowIndex * size + columnIndex);
          s.data[to] += rowWeight * columnWeight * data[from];
          s.data[to + 1] += rowWeight * columnWeight * data[from + 1];
        }
      }
    }
  }
  return { ...point, s, referenceOhms: portReferences(order, point.referenceOhms) };
}
