// An analyzer's port that is not driven sends a share G of what reaches it back: its switch term. Uncorrected, column j
// of the ratios m is then S a, where a is 1 at port j and G_k m_kj at each other port k. So S = m A^-1, and for two ports
//   S12 : S21 = m12 (1 - m11 G1) : m21 (1 - m22 G2).
// Through anything reciprocal that ratio is a constant k of the analyzer, which gives G1 and G2 from a few such sweeps.
// Nothing has to be known of what was swept, so the kit, the relays and the cables' flexing do not enter.
import * as cx from '../complex';
import type { Complex } from '../complex';
import { solveInPlace, zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import type { BlockLayout } from './blocks';

/** The switch terms of the analyzer's ports. Both tables run by point, then port. */
export interface SwitchTerms {
  /** As (re, im) pairs. They are 0 where they cannot be told from 0, or could not be found. */
  readonly values: Float64Array;
  /** The rms error of each, and NaN where it could not be found. */
  readonly error: Float64Array;
}

/** A raw sweep of something reciprocal between two or more of the analyzer's ports. */
export interface ReciprocalReading {
  /** Those ports, from 0 and ascending. */
  readonly inputs: readonly number[];
  /** Their block of the ratios, by point, row and column. */
  readonly s: Float64Array;
}

const UNKNOWNS = 3;
/** The three factors of the unknowns in an equation, and its right-hand side. */
const COLUMNS = 4;
const FEWEST_EQUATIONS = 2 * UNKNOWNS;
/** A fit that leaves this share of the transmissions unexplained was not made on something reciprocal. */
const WORST_MISFIT = 0.05;
/** Switch terms are about 0.1, so an estimate that is less sure than this is of no use. */
const LARGEST_ERROR = 0.03;
/** A term is removed if its power is this many times that of its error. */
const SIGNIFICANCE = 9;

/** The share of a sum of squares that is lost to rounding. */
const ROUNDING = 1e-14;

interface Estimate {
  readonly term: Complex;
  readonly variance: number;
}

/** The sums of a least-squares fit of m12 = G1 m12 m11 + k m21 - k G2 m21 m22, for two ports at one point. */
class PairFit {
  private readonly sums = new Float64Array(2 * COLUMNS * COLUMNS);
  private count = 0;

  add(m11: Complex, m12: Complex, m21: Complex, m22: Complex): void {
    const row = [cx.mul(m12, m11), m21, cx.scale(cx.mul(m21, m22), -1), m12];
    let at = 0;
    for (const left of row) {
      for (const right of row) {
        this.sums[at++] += left.re * right.re + left.im * right.im;
        this.sums[at++] += left.re * right.im - left.im * right.re;
      }
    }
    this.count++;
  }

  private readonly sum = (row: number, column: number): Complex => cx.at(this.sums, row * COLUMNS + column);

  /** Too few sweeps to fit the terms can still show that there are none, by a ratio that stays as the reflections vary. */
  private bound(): Estimate[] {
    const { sum } = this;
    const besideRatio = (column: number): number =>
      sum(column, column).re - cx.abs2(sum(1, column)) / sum(1, 1).re;
    const misfit = Math.max(besideRatio(UNKNOWNS), ROUNDING * sum(UNKNOWNS, UNKNOWNS).re);
    const ratioPower = sum(UNKNOWNS, UNKNOWNS).re / sum(1, 1).re;
    return [besideRatio(0), ratioPower * besideRatio(2)].map((spread) => ({
      term: cx.ZERO,
      variance: misfit / Math.abs(spread),
    }));
  }

  /** G1 and G2, or nothing if the sweeps do not decide them. */
  solve(): Estimate[] {
    if (this.count < FEWEST_EQUATIONS) return this.bound();
    const { sum } = this;
    const normal = zeroMatrix(UNKNOWNS);
    // The identity beside the right-hand side, so that one solve also gives the inverse.
    const solved = new Float64Array(2 * UNKNOWNS * COLUMNS);
    for (let row = 0; row < UNKNOWNS; row++) {
      for (let column = 0; column < UNKNOWNS; column++)
        cx.put(normal.data, row * UNKNOWNS + column, sum(row, column));
      cx.put(solved, row * COLUMNS + row, cx.ONE);
      cx.put(solved, row * COLUMNS + UNKNOWNS, sum(row, UNKNOWNS));
    }
    try {
      solveInPlace(normal, solved);
    } catch {
      // The sweeps were all alike.
      return [];
    }
    const unknowns = [0, 1, 2].map((row) => cx.at(solved, row * COLUMNS + UNKNOWNS));
    const total = sum(UNKNOWNS, UNKNOWNS).re;
    const explained = unknowns.reduce((power, value, row) => power + cx.mul(sum(UNKNOWNS, row), value).re, 0);
    const misfit = Math.max(total - explained, ROUNDING * total);
    if (!(misfit < WORST_MISFIT ** 2 * total)) return [];
    const varianceOf = (row: number): number =>
      (misfit / (this.count - UNKNOWNS)) * cx.abs(cx.at(solved, row * COLUMNS + row));
    const [first, ratio, scaled] = unknowns;
    const estimates = [
      { term: first, variance: varianceOf(0) },
      { term: cx.div(scaled, ratio), variance: varianceOf(2) / cx.abs2(ratio) },
    ];
    return estimates.every(({ term }) => cx.abs(term) < 1) ? estimates : [];
  }
}

/** Finds the switch terms from reciprocity. Each port needs six different sweeps that it shares with one other port. */
export function fitSwitchTerms(
  readings: Iterable<ReciprocalReading>,
  inputs: number,
  points: number,
): SwitchTerms {
  const fits = new Map<number, PairFit[]>();
  for (const { inputs: joined, s } of readings) {
    const size = joined.length;
    for (let first = 0; first < size; first++) {
      for (let second = first + 1; second < size; second++) {
        const pair = joined[first] * inputs + joined[second];
        if (!fits.has(pair))
          fits.set(
            pair,
            Array.from({ length: points }, () => new PairFit()),
          );
        fits.get(pair)!.forEach((fit, point) => {
          const m = (row: number, column: number): Complex => cx.at(s, (point * size + row) * size + column);
          fit.add(m(first, first), m(first, second), m(second, first), m(second, second));
        });
      }
    }
  }
  const values = new Float64Array(2 * points * inputs);
  const error = new Float64Array(points * inputs).fill(NaN);
  for (const [pair, ofPair] of fits) {
    ofPair.forEach((fit, point) =>
      fit.solve().forEach(({ term, variance }, end) => {
        const at = point * inputs + (end === 0 ? Math.floor(pair / inputs) : pair % inputs);
        // A port that has several partners takes the surest of their estimates.
        if (!(variance < (error[at] || LARGEST_ERROR) ** 2)) return;
        cx.put(values, at, term);
        error[at] = Math.sqrt(variance);
      }),
    );
  }
  for (let input = 0; input < inputs; input++) {
    const places = Array.from({ length: points }, (_, point) => point * inputs + input);
    const excess = (at: number): number => cx.abs2(cx.at(values, at)) - SIGNIFICANCE * (error[at] || 0) ** 2;
    if (places.reduce((sum, at) => sum + excess(at), 0) <= 0)
      for (const at of places) cx.put(values, at, cx.ZERO);
  }
  return { values, error };
}

/** S = m A^-1 on every raw block in place, with each port's switch term at one point. */
export function removeSwitchTerms(
  { firstReading, firstValue, inputIndex }: BlockLayout,
  values: Float64Array,
  terms: Float64Array,
): void {
  // A run has millions of blocks, so those of one size share the room for their system.
  const rooms: { incident: ComplexMatrix; transposed: Float64Array }[] = [];
  for (let block = 0; block + 1 < firstReading.length; block++) {
    const size = firstReading[block + 1] - firstReading[block];
    if (size < 2) continue;
    // Transposed, since the solver divides from the left.
    const { incident, transposed } = (rooms[size] ??= {
      incident: zeroMatrix(size),
      transposed: new Float64Array(2 * size * size),
    });
    const first = firstValue[block] >> 1;
    for (let row = 0; row < size; row++) {
      const term = cx.at(terms, inputIndex[firstReading[block] + row]);
      for (let column = 0; column < size; column++) {
        const ratio = cx.at(values, first + row * size + column);
        cx.put(incident.data, column * size + row, cx.mul(term, ratio));
        cx.put(transposed, column * size + row, ratio);
      }
      cx.put(incident.data, row * size + row, cx.ONE);
    }
    solveInPlace(incident, transposed);
    for (let row = 0; row < size; row++)
      for (let column = 0; column < size; column++)
        cx.put(values, first + row * size + column, cx.at(transposed, column * size + row));
  }
}
