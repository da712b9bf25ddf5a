// Gaussian elimination for large matrices, eight columns at a time, so that the sums stay in WebAssembly's SIMD
// registers (kernel.wat). Every entry meets the operations of `solveByRows` in their order, so both agree to the last bit.
import { ArraylabError } from '../errors';
import { openKernel } from './kernel';
import type { Kernel } from './kernel';

/** A row of the panel holds the real parts of this many columns, and then their imaginary parts. */
const COLUMNS = 8;
const ROW_LENGTH = 2 * COLUMNS;

export const singularMatrix = (): ArraylabError =>
  new ArraylabError('SINGULAR_MATRIX', 'The matrix is singular or has entries that are not numbers.');

/** The kernel's memory holds the panel, and after it the negated factors of both triangles, row by row. */
class Elimination {
  private readonly factors: number;
  /** For each row, the one of the system that pivoting has put there. */
  private readonly order: Int32Array;
  private readonly inversePivots: Float64Array;

  constructor(
    private readonly size: number,
    private readonly numbers: Float64Array,
    private readonly kernel: Kernel,
  ) {
    this.factors = size * ROW_LENGTH;
    this.order = new Int32Array(size).map((_, row) => row);
    this.inversePivots = new Float64Array(2 * size);
  }

  factor(a: Float64Array): void {
    const { size, numbers } = this;
    for (let first = 0; first < size; first += COLUMNS) {
      const count = this.loadPanel(a, first);
      this.forward(first);
      for (let column = 0; column < count; column++) this.pivot(first, column);
      this.storePanel(numbers.subarray(this.factors, this.factors + 2 * size * size), first, -1);
    }
  }

  solve(b: Float64Array): void {
    const { size } = this;
    for (let first = 0; 2 * first * size < b.length; first += COLUMNS) {
      this.loadPanel(b, first);
      this.forward(size);
      for (let row = size - 2; row >= 0; row--) this.eliminate(row, row + 1, size);
      this.storePanel(b, first, 1);
    }
  }

  /** Takes the columns from `first` on, and returns how many there were. */
  private loadPanel(table: Float64Array, first: number): number {
    const { size, numbers, order } = this;
    const width = table.length / size;
    const count = Math.min(COLUMNS, width / 2 - first);
    if (count < COLUMNS) numbers.fill(0, 0, this.factors);
    for (let row = 0; row < size; row++) {
      for (let column = 0, from = order[row] * width + 2 * first; column < count; column++, from += 2) {
        numbers[row * ROW_LENGTH + column] = table[from];
        numbers[row * ROW_LENGTH + COLUMNS + column] = table[from + 1];
      }
    }
    return count;
  }

  private storePanel(table: Float64Array, first: number, sign: number): void {
    const { size, numbers } = this;
    const width = table.length / size;
    const count = Math.min(COLUMNS, width / 2 - first);
    for (let row = 0; row < size; row++) {
      for (let column = 0, to = row * width + 2 * first; column < count; column++, to += 2) {
        table[to] = sign * numbers[row * ROW_LENGTH + column];
        table[to + 1] = sign * numbers[row * ROW_LENGTH + COLUMNS + column];
      }
    }
  }

  private eliminate(row: number, from: number, to: number): void {
    const factors = this.factors + 2 * (row * this.size + from);
    this.kernel.eliminate(8 * ROW_LENGTH * row, 8 * factors, 8 * ROW_LENGTH * from, 8 * ROW_LENGTH * to);
  }

  /** Applies the first `steps` steps of the elimination to the panel. */
  private forward(steps: number): void {
    for (let row = 0; steps > 0 && row < this.size; row++) {
      if (row > 0) this.eliminate(row, 0, Math.min(row, steps));
      if (row < steps) this.divideByPivot(row, 0);
    }
  }

  private divideByPivot(row: number, firstColumn: number): void {
    const { numbers } = this;
    const re = this.inversePivots[2 * row];
    const im = this.inversePivots[2 * row + 1];
    for (let at = row * ROW_LENGTH + firstColumn; at < row * ROW_LENGTH + COLUMNS; at++) {
      const oldRe = numbers[at];
      numbers[at] = oldRe * re - numbers[at + COLUMNS] * im;
      numbers[at + COLUMNS] = oldRe * im + numbers[at + COLUMNS] * re;
    }
  }

  /** The step that clears one column of the panel, which begins at column `first` of the matrix. */
  private pivot(first: number, column: number): void {
    const { size, numbers, order } = this;
    const step = first + column;
    let pivotRow = step;
    let pivotNorm = 0;
    for (let row = step, at = step * ROW_LENGTH + column; row < size; row++, at += ROW_LENGTH) {
      const norm = numbers[at] ** 2 + numbers[at + COLUMNS] ** 2;
      if (norm > pivotNorm) {
        pivotRow = row;
        pivotNorm = norm;
      }
    }
    if (!(pivotNorm > 0 && pivotNorm < Infinity)) throw singularMatrix();
    if (pivotRow !== step) {
      this.swap(step * ROW_LENGTH, pivotRow * ROW_LENGTH, ROW_LENGTH);
      this.swap(this.factors + 2 * size * step, this.factors + 2 * size * pivotRow, 2 * first);
      [order[step], order[pivotRow]] = [order[pivotRow], order[step]];
    }
    const pivot = step * ROW_LENGTH + column;
    this.inversePivots[2 * step] = numbers[pivot] / pivotNorm;
    this.inversePivots[2 * step + 1] = -numbers[pivot + COLUMNS] / pivotNorm;
    this.divideByPivot(step, column + 1);
    for (let at = pivot + ROW_LENGTH; at < this.factors; at += ROW_LENGTH) {
      const re = -numbers[at];
      const im = -numbers[at + COLUMNS];
      if (re === 0 && im === 0) continue;
      for (let offset = 1; offset < COLUMNS - column; offset++) {
        const sourceRe = numbers[pivot + offset];
        const sourceIm = numbers[pivot + offset + COLUMNS];
        numbers[at + offset] += re * sourceRe - im * sourceIm;
        numbers[at + offset + COLUMNS] += re * sourceIm + im * sourceRe;
      }
    }
  }

  private swap(first: number, second: number, length: number): void {
    const held = this.numbers.slice(first, first + length);
    this.numbers.copyWithin(first, second, second + length).set(held, second);
  }
}

/** Turns `b` into A^-1 B and returns true, unless the system is too small to gain, or the kernel cannot take it. */
export function solveByPanels(size: number, a: Float64Array, b: Float64Array): boolean {
  const simd = openKernel(size, size * (ROW_LENGTH + 2 * size));
  if (!simd) return false;
  const elimination = new Elimination(size, simd.numbers, simd.functions);
  elimination.factor(a.subarray(0, 2 * size * size));
  elimination.solve(b);
  return true;
}
