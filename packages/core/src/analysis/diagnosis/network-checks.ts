import { rms } from '../../numeric/statistics';
import type { ComplexMatrix } from '../../network/matrix';
import type { NetworkPoint } from '../../network/network';
import { productsOf } from '../../network/products';
import { findEdge } from '../../numeric/search';
import { measuredPart } from '../../scan/uncertainty';
import type { PointUncertainty } from '../../scan/uncertainty';
import { totalOf } from '../../uncertainty/causes';
import type { Diagnosis, Finding } from '../summary';

/** Solvers print a few digits and are not exactly lossless, and no calibration is perfect. */
const PASSIVITY_TOLERANCE = 0.02;
const RECIPROCITY_TOLERANCE = 0.01;
const LANCZOS_STEPS = { first: 40, later: 8 };

/** The tracking error that can change a path's gain. Flexing and drift only turn its phase. */
const gainError = ({ tracking, causes }: PointUncertainty): number =>
  causes
    ? totalOf(
        causes.filter(({ cause }) => cause !== 'flexing' && !cause.includes('cable')),
        'tracking',
      )
    : rms(tracking);

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** The pivots of (shift - T), for a tridiagonal T. They are all positive when the shift is above every eigenvalue. */
function pivots(diagonal: number[], beside: number[], shift: number): number[] {
  let pivot = 1;
  return diagonal.map((value, index) => (pivot = shift - value - (beside[index - 1] ?? 0) ** 2 / pivot));
}

/**
 * The largest singular value, approached from below by Lanczos's method on S^H S, and the incident waves that
 * give it. Starting from those of the last frequency, a few steps are enough.
 */
export function largestSingularValue(
  s: ComplexMatrix,
  previous?: Float64Array,
): { value: number; waves: Float64Array } {
  // An irregular pattern, so that no symmetry of the array can hide a singular vector.
  let next: Float64Array = Float64Array.from(
    { length: 2 * s.size },
    (_, at) => Math.sin(at * at + 1) / Math.sqrt(s.size),
  );
  if (previous) {
    const length = Math.sqrt(dot(previous, previous));
    next = next.map((value, at) => value / 4 + previous[at] / length);
  }
  const { gramTimes } = productsOf(s);
  const basis: Float64Array[] = [];
  const [diagonal, beside]: number[][] = [[], []];
  const steps = Math.min(s.size, previous && s.size > 64 ? LANCZOS_STEPS.later : LANCZOS_STEPS.first);
  for (let norm = Math.sqrt(dot(next, next)); basis.length < steps && norm > 1e-9; beside.push(norm)) {
    const vector = next.map((value) => value / norm);
    basis.push(vector);
    next = gramTimes(vector);
    diagonal.push(dot(vector, next));
    // Twice over, since one pass leaves rounding errors that grow where singular values crowd together.
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(earlier, next);
      for (let at = 0; at < next.length; at++) next[at] -= overlap * earlier[at];
    }
    norm = Math.sqrt(dot(next, next));
  }
  const ceiling = Math.max(...diagonal) + 2 * Math.max(...beside) + 1e-12;
  const isAbove = (shift: number): boolean => pivots(diagonal, beside, shift).every((pivot) => pivot > 0);
  const eigenvalue = findEdge(isAbove, ceiling, 0);
  const waves = new Float64Array(2 * s.size);
  let share = 1;
  pivots(diagonal, beside, eigenvalue).forEach((pivot, index) => {
    basis[index].forEach((value, at) => (waves[at] += share * value));
    share *= pivot / beside[index];
  });
  return { value: Math.sqrt(eigenvalue), waves };
}

/** Keeps the worst breach of passivity and of reciprocity as the frequencies go by. */
export class NetworkChecks {
  private passivity: Diagnosis['passivity'] = null;
  private reciprocity: Diagnosis['reciprocity'] = null;
  private waves?: Float64Array;
  private gainingPort = 1;

  add(point: NetworkPoint, uncertainty?: PointUncertainty): void {
    // The fixed tolerances already allow for an ordinary calibration.
    const measured = uncertainty && measuredPart(uncertainty);
    this.checkPassivity(point, measured);
    this.checkReciprocity(point, measured);
  }

  result(): Diagnosis {
    const { passivity, reciprocity } = this;
    const findings: Finding[] = [];
    if (passivity && passivity.largestSingularValue > 1 + passivity.tolerance) {
      findings.push({
        kind: 'not-passive',
        severity: 'warning',
        ports: [this.gainingPort],
        message:
          `The matrix is not passive: its largest singular value is ${passivity.largestSingularValue.toFixed(3)}, ` +
          `beyond the tolerance of ${(1 + passivity.tolerance).toFixed(3)}, and involves port ${this.gainingPort} most. ` +
          'Unless the array has amplifiers, check the calibration.',
      });
    }
    if (reciprocity && reciprocity.largestDifference > reciprocity.tolerance) {
      const [m, n] = reciprocity.ports;
      findings.push({
        kind: 'not-reciprocal',
        severity: 'warning',
        ports: reciprocity.ports,
        message:
          `The matrix is not reciprocal: S(${m},${n}) and S(${n},${m}) differ by ` +
          `${reciprocity.largestDifference.toFixed(3)}, beyond the tolerance of ${reciprocity.tolerance.toFixed(3)}. ` +
          'Unless the array has ferrites or amplifiers, check the calibration and the cables.',
      });
    }
    return { findings, passivity, reciprocity };
  }

  private checkPassivity({ s, frequencyHz }: NetworkPoint, uncertainty?: PointUncertainty): void {
    // Leaving entries out can raise the norm of a passive matrix, so an incomplete one proves nothing.
    if (s.data.includes(NaN)) return;
    const { value, waves } = largestSingularValue(s, this.waves);
    this.waves = waves.every(Number.isFinite) ? waves : undefined;
    // Independent errors of rms e on every entry have a norm of about 2 e sqrt(N).
    const noise = uncertainty
      ? 2 * Math.sqrt(s.size) * rms(uncertainty.coupling) ** 2 +
        2 * rms(uncertainty.reflection) +
        4 * gainError(uncertainty)
      : 0;
    const tolerance = PASSIVITY_TOLERANCE + (noise || 0);
    if (this.passivity && value - tolerance <= this.passivity.largestSingularValue - this.passivity.tolerance)
      return;
    this.passivity = { largestSingularValue: value, frequencyHz, tolerance };
    const powers = Array.from(
      { length: s.size },
      (_, index) => waves[2 * index] ** 2 + waves[2 * index + 1] ** 2,
    );
    this.gainingPort = Math.max(0, powers.indexOf(Math.max(...powers))) + 1;
  }

  private checkReciprocity(
    { s: { size, data }, frequencyHz }: NetworkPoint,
    uncertainty?: PointUncertainty,
  ): void {
    let excess = this.reciprocity
      ? this.reciprocity.largestDifference - this.reciprocity.tolerance
      : -Infinity;
    for (let row = 0; row < size; row++) {
      for (let column = row + 1; column < size; column++) {
        const upper = 2 * (row * size + column);
        const lower = 2 * (column * size + row);
        const difference = Math.sqrt(
          (data[upper] - data[lower]) ** 2 + (data[upper + 1] - data[lower + 1]) ** 2,
        );
        const noise = uncertainty ? uncertainty.coupling[row] * uncertainty.coupling[column] : 0;
        const tolerance = RECIPROCITY_TOLERANCE + 6 * (noise || 0);
        if (difference - tolerance > excess) {
          excess = difference - tolerance;
          this.reciprocity = {
            largestDifference: difference,
            ports: [row + 1, column + 1],
            frequencyHz,
            tolerance,
          };
        }
      }
    }
  }
}
