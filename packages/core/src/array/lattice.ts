import { leadingPorts } from './balanced';
import type { ArrayPort, PortMap } from './port-map';

type Vector = readonly [x: number, y: number];

/** The regular grid on which the elements stand, as `findLattice` finds it from their positions. */
export interface Lattice {
  /** Oblique is any other regular lattice. */
  readonly kind: 'rectangular' | 'triangular' | 'oblique';
  /** The two shortest independent steps between elements, in metres. */
  readonly vectors: readonly [Vector, Vector];
  readonly cellAreaM2: number;
}

/** Covers positions rounded to 0.1 mm. */
const ROUNDING_M = 0.12e-3;

const length = ([x, y]: Vector): number => Math.hypot(x, y);
const cross = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];
const offset = (from: ArrayPort, to: ArrayPort): Vector => [to.xM - from.xM, to.yM - from.yM];

/** Between the elements of two ports, in the array's plane. It is zero for two feeds of one element. */
export const distanceM = (from: ArrayPort, to: ArrayPort): number =>
  Math.sqrt((to.xM - from.xM) ** 2 + (to.yM - from.yM) ** 2);

/** One port for each element. An element's H and V feeds may stand apart, so they are never mixed. */
function elementPorts({ ports }: PortMap): ArrayPort[] {
  const feeds = leadingPorts(ports);
  const [h, v] = ['H', 'V'].map((wanted) => feeds.filter((port) => port.polarization === wanted));
  return h.length >= v.length ? h : v;
}

function shortestStep(ports: readonly ArrayPort[], accept: (step: Vector) => boolean): Vector | undefined {
  let shortest: Vector | undefined;
  let shortestM = Infinity;
  for (const [index, from] of ports.entries()) {
    for (let other = index + 1; other < ports.length; other++) {
      const stepM = distanceM(from, ports[other]);
      if (stepM < shortestM - 1e-12 && accept(offset(from, ports[other]))) {
        [shortest, shortestM] = [offset(from, ports[other]), stepM];
      }
    }
  }
  return shortest;
}

/** The median distance from an element to its nearest neighbour. A lone element has none. */
export function elementSpacingM(map: PortMap): number | undefined {
  const ports = elementPorts(map);
  if (ports.length < 2) return undefined;
  const [x, y] = [Float64Array.from(ports, ({ xM }) => xM), Float64Array.from(ports, ({ yM }) => yM)];
  const nearest = ports.map((_, from) => {
    let leastM2 = Infinity;
    for (let to = 0; to < x.length; to++) {
      if (to !== from) leastM2 = Math.min(leastM2, (x[to] - x[from]) ** 2 + (y[to] - y[from]) ** 2);
    }
    return Math.sqrt(leastM2);
  });
  // Of two in the middle it takes the lower, so that the spacing is one that the array has.
  return nearest.sort((a, b) => a - b)[Math.floor((nearest.length - 1) / 2)];
}

interface Site {
  readonly position: Vector;
  readonly indices: Vector;
}

interface Fit {
  readonly origin: Vector;
  readonly vectors: readonly [Vector, Vector];
}

/** Least squares for position = origin + i a + j b. Sites on one line cannot decide it. */
function fitSites(sites: readonly Site[]): Fit | undefined {
  const columns = [0, 1, 2, 3].map((at) => sites.map((site) => [...site.indices, ...site.position][at]));
  const means = columns.map((values) => values.reduce((sum, value) => sum + value, 0) / sites.length);
  const moment = (p: number, q: number): number =>
    columns[p].reduce((sum, value, at) => sum + (value - means[p]) * (columns[q][at] - means[q]), 0);
  const determinant = moment(0, 0) * moment(1, 1) - moment(0, 1) ** 2;
  if (determinant < 1e-6) return undefined;
  const slope = (index: number, axis: number): number =>
    (moment(1 - index, 1 - index) * moment(index, axis) - moment(0, 1) * moment(1 - index, axis)) /
    determinant;
  const a: Vector = [slope(0, 2), slope(0, 3)];
  const b: Vector = [slope(1, 2), slope(1, 3)];
  const origin = (axis: number): number => means[2 + axis] - means[0] * a[axis] - means[1] * b[axis];
  return { origin: [origin(0), origin(1)], vectors: [a, b] };
}

function nearestSite({ origin, vectors: [a, b] }: Fit, position: Vector): Site & { missM: number } {
  const step: Vector = [position[0] - origin[0], position[1] - origin[1]];
  const i = Math.round(cross(step, b) / cross(a, b));
  const j = Math.round(cross(a, step) / cross(a, b));
  const missM = length([step[0] - i * a[0] - j * b[0], step[1] - i * a[1] - j * b[1]]);
  return { position, indices: [i, j], missM };
}

function kindOf([a, b]: Fit['vectors'], toleranceM: number): Lattice['kind'] {
  const shiftM = Math.abs(a[0] * b[0] + a[1] * b[1]) / length(a);
  if (shiftM < toleranceM) return 'rectangular';
  const isCentred = Math.abs(shiftM - length(a) / 2) < toleranceM;
  return isCentred || Math.abs(length(a) - length(b)) < toleranceM ? 'triangular' : 'oblique';
}

/**
 * The lattice on which the elements stand, from their positions alone. It may be rotated and have elements
 * missing. A single row and an irregular array have none.
 */
export function findLattice(map: PortMap): Lattice | undefined {
  const ports = elementPorts(map);
  const a = shortestStep(ports, () => true);
  const b = a && shortestStep(ports, (step) => Math.abs(cross(a, step)) > 0.5 * length(a) ** 2);
  if (!a || !b) return undefined;

  // Growing outward and refitting keeps the rounding of one step from adding up across a large array.
  const positions = [...ports]
    .sort((p, q) => distanceM(ports[0], p) - distanceM(ports[0], q))
    .map((port) => offset(ports[0], port));
  let fit: Fit = { origin: [0, 0], vectors: [a, b] };
  for (let count = 8; count < 2 * Math.max(8, positions.length); count *= 2) {
    fit = fitSites(positions.slice(0, count).map((position) => nearestSite(fit, position))) ?? fit;
  }

  const toleranceM = Math.min(0.08 * length(a), Math.max(ROUNDING_M, 0.02 * length(a)));
  if (positions.some((position) => !(nearestSite(fit, position).missM <= toleranceM))) return undefined;
  const kind = kindOf(fit.vectors, toleranceM);
  // Any three points fit some oblique lattice.
  if (kind === 'oblique' && ports.length < 4) return undefined;
  return { kind, vectors: fit.vectors, cellAreaM2: Math.abs(cross(...fit.vectors)) };
}

/** The area that the map gives, or else that of its lattice. */
export const cellAreaM2Of = (map: PortMap): number | undefined =>
  map.cellAreaM2 ?? findLattice(map)?.cellAreaM2;
