// Finds the reflection c that makes an element invisible. At that c, R = S (1 - cS)^-1 depends only on the step between
// two elements. Inverting for each trial c would take minutes at 512 ports, so a few columns of R are found in Krylov
// spaces of S, which are the same for every c.
import * as cx from '../complex';
import type { Complex } from '../complex';
import { solveInPlace, zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { productsOf } from '../network/products';
import { stepScatter } from './step-groups';
import type { StepGroups } from './step-groups';

const MOST_COLUMNS = 16;
const KRYLOV_SIZE = 30;

/** Arnoldi's process from the unit vector `column`. Returns what writes that column of R, for any c, into `out`. */
function columnSolver(s: ComplexMatrix, column: number): (c: Complex, out: Float64Array) => void {
  const { size } = s;
  const { times } = productsOf(s);
  const basis: Float64Array[] = [new Float64Array(2 * size)];
  basis[0][2 * column] = 1;
  /** S times each vector of the basis, and that product's components along the basis. */
  const images: Float64Array[] = [];
  const components: Complex[][] = [];
  for (let step = 0; step < basis.length; step++) {
    const next = times(basis[step]);
    images.push(next.slice());
    const along = basis.map((other) => {
      const part = innerProduct(other, next);
      addMultiple(next, cx.scale(part, -1), other);
      return part;
    });
    const length = Math.sqrt(innerProduct(next, next).re);
    components.push([...along, cx.of(length)]);
    if (length > 1e-8 && basis.length < Math.min(size, KRYLOV_SIZE))
      basis.push(next.map((value) => value / length));
  }
  const order = basis.length;
  return (c, out) => {
    const system = zeroMatrix(order);
    components.forEach((parts, step) => {
      for (let row = 0; row < Math.min(order, parts.length); row++)
        cx.put(system.data, row * order + step, cx.sub(cx.of(row === step ? 1 : 0), cx.mul(c, parts[row])));
    });
    const weights = new Float64Array(2 * order);
    weights[0] = 1;
    solveInPlace(system, weights);
    images.forEach((image, step) => addMultiple(out, cx.at(weights, step), image));
  };
}

/** a^H b. */
export function innerProduct(a: Float64Array, b: Float64Array): Complex {
  let re = 0;
  let im = 0;
  for (let at = 0; at < a.length; at += 2) {
    re += a[at] * b[at] + a[at + 1] * b[at + 1];
    im += a[at] * b[at + 1] - a[at + 1] * b[at];
  }
  return cx.of(re, im);
}

function addMultiple(target: Float64Array, { re, im }: Complex, source: Float64Array): void {
  for (let at = 0; at < source.length; at += 2) {
    target[at] += re * source[at] - im * source[at + 1];
    target[at + 1] += re * source[at + 1] + im * source[at];
  }
}

/** Up to `most` of the indices below `count`, from first to last, at uneven steps that no lattice shares. */
export function spreadIndices(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, index) => index);
  const picked = new Set([0, count - 1]);
  for (let turn = 1; picked.size < most; turn++) picked.add(Math.floor(((turn * 0.618_034) % 1) * count));
  return [...picked].sort((a, b) => a - b);
}

interface Trial {
  readonly c: Complex;
  readonly scatter: number;
}

const bestOf = (trials: readonly Trial[]): Trial =>
  trials.reduce((best, other) => (other.scatter < best.scatter ? other : best));

/** `s` is symmetric, with the feeds' polarity folded in. A feed line turns c, and its loss makes |c| more than 1. */
export function findInvisibleReflection(s: ComplexMatrix, steps: StepGroups): Complex {
  const columns = spreadIndices(s.size, MOST_COLUMNS);
  const solvers = columns.map((column) => columnSolver(s, column));
  const values = new Float64Array(2 * s.size * columns.length);
  const search = (
    starts: readonly Complex[],
    firstStep: number,
    lastStep: number,
    withDiagonal: boolean,
  ): Complex => {
    const trial = (c: Complex): Trial => {
      values.fill(0);
      solvers.forEach((solve, at) => solve(c, values.subarray(2 * s.size * at, 2 * s.size * (at + 1))));
      return { c, scatter: stepScatter(steps, columns, values, withDiagonal).relative };
    };
    let best = bestOf(starts.map(trial));
    for (let step = firstStep, moves = 0; step > lastStep && moves < 30; moves++) {
      const around = [0, 1, 2].map((turn) =>
        cx.add(best.c, cx.polar(step, moves + (2 * Math.PI * turn) / 3)),
      );
      const next = bestOf([best, ...around.map(trial)]);
      if (next === best) step *= 0.6;
      best = next;
    }
    return best.c;
  };
  const circle = Array.from({ length: 12 }, (_, turn) => cx.polar(0.97, 0.1 + (turn * Math.PI) / 6));
  const rough = search(circle, 0.2, 0.015, true);
  // The diagonal is strong against noise, but it feels what the neighbours still scatter, which turns c by some degrees.
  // So the couplings alone have the last word, unless noise leads them far away.
  const fine = search([rough], 0.04, 0.004, false);
  return cx.abs(cx.sub(fine, rough)) < 0.15 * cx.abs(rough) ? fine : rough;
}
