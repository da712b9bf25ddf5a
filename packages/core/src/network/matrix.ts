import { badArgument, describeValue, wrongArgument } from '../arguments';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { singularMatrix, solveByPanels } from './solve-panels';

/**
 * A square complex matrix, row by row, as (re, im) pairs: entry (row, column), counted from 0, starts at
 * `2 * (row * size + column)`. NaN marks an entry that was not measured.
 */
export interface ComplexMatrix {
  readonly size: number;
  readonly data: Float64Array;
}

/** A `size` x `size` matrix of zeros. To collect measurements in, start from `unmeasuredMatrix` instead. */
export const zeroMatrix = (size: number): ComplexMatrix => ({
  size,
  data: new Float64Array(2 * size * size),
});

/** A `size` x `size` matrix of NaN, so that an entry that is never set cannot pass for zero coupling. */
export function unmeasuredMatrix(size: number): ComplexMatrix {
  const matrix = zeroMatrix(size);
  matrix.data.fill(NaN);
  return matrix;
}

/** A `size` x `size` matrix with ones on its diagonal. */
export function identityMatrix(size: number): ComplexMatrix {
  const matrix = zeroMatrix(size);
  for (let index = 0; index < size; index++) matrix.data[2 * index * (size + 1)] = 1;
  return matrix;
}

/** A copy that shares no memory with the original. */
export const copyMatrix = ({ size, data }: ComplexMatrix): ComplexMatrix => ({ size, data: data.slice() });

export function checkMatrix(matrix: ComplexMatrix, name: string): void {
  if (typeof matrix?.size === 'number' && matrix.data?.length >= 2 * matrix.size * matrix.size) return;
  throw wrongArgument(name, 'a square matrix { size, data }, such as the s of a network point', matrix);
}

function entryIndex(matrix: ComplexMatrix, row: number, column: number): number {
  const { size } = matrix;
  if (row >= 0 && row < size && column >= 0 && column < size) return row * size + column;
  checkMatrix(matrix, 'matrix');
  const [name, value] = row >= 0 && row < size ? ['column', column] : ['row', row];
  throw badArgument(
    `${name} must be from 0 to ${size - 1}, not ${describeValue(value)}. Port n is ${name} n - 1.`,
  );
}

/** The entry at `row` and `column`, which count from 0: S21 is (1, 0). Throws `BAD_ARGUMENT` outside the matrix. */
export const getEntry = (matrix: ComplexMatrix, row: number, column: number): Complex =>
  cx.at(matrix.data, entryIndex(matrix, row, column));

/** Changes the matrix in place. `row` and `column` count from 0. Throws `BAD_ARGUMENT` outside the matrix. */
export function setEntry(matrix: ComplexMatrix, row: number, column: number, value: Complex): void {
  cx.put(matrix.data, entryIndex(matrix, row, column), value);
}

/** Whether the entry at `row` and `column`, from 0, holds a value and not the NaN that marks an unmeasured one. */
export function isMeasured(matrix: ComplexMatrix, row: number, column: number): boolean {
  const index = entryIndex(matrix, row, column);
  return !Number.isNaN(matrix.data[2 * index]);
}

/** The rows and columns `indices` (from 0), in that order. */
export function submatrix(matrix: ComplexMatrix, indices: readonly number[]): ComplexMatrix {
  checkMatrix(matrix, 'matrix');
  for (const index of indices) {
    if (index >= 0 && index < matrix.size) continue;
    throw wrongArgument('Each of indices', `from 0 to ${matrix.size - 1}`, index);
  }
  const part = zeroMatrix(indices.length);
  let target = 0;
  for (const row of indices) {
    for (const column of indices) {
      const source = 2 * (row * matrix.size + column);
      part.data[target++] = matrix.data[source];
      part.data[target++] = matrix.data[source + 1];
    }
  }
  return part;
}

/** A new matrix with rows and columns exchanged. It is not conjugated. */
export function transpose({ size, data }: ComplexMatrix): ComplexMatrix {
  const result = zeroMatrix(size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      result.data[2 * (column * size + row)] = data[2 * (row * size + column)];
      result.data[2 * (column * size + row) + 1] = data[2 * (row * size + column) + 1];
    }
  }
  return result;
}

/** target[to...] += (re + j im) * source[from...], over `length` doubles. */
function addScaled(
  target: Float64Array,
  to: number,
  source: Float64Array,
  from: number,
  length: number,
  re: number,
  im: number,
): void {
  for (let offset = 0; offset < length; offset += 2) {
    const sourceRe = source[from + offset];
    const sourceIm = source[from + offset + 1];
    target[to + offset] += re * sourceRe - im * sourceIm;
    target[to + offset + 1] += re * sourceIm + im * sourceRe;
  }
}

/** The matrix product, as a new matrix. Both must have the same size. */
export function multiply(left: ComplexMatrix, right: ComplexMatrix): ComplexMatrix {
  const product = zeroMatrix(left.size);
  const stride = 2 * left.size;
  for (let row = 0; row < left.size; row++) {
    for (let inner = 0; inner < left.size; inner++) {
      const at = row * stride + 2 * inner;
      addScaled(
        product.data,
        row * stride,
        right.data,
        inner * stride,
        stride,
        left.data[at],
        left.data[at + 1],
      );
    }
  }
  return product;
}

function swapRows(data: Float64Array, first: number, second: number, stride: number): void {
  for (let offset = 0; offset < stride; offset++) {
    const held = data[first * stride + offset];
    data[first * stride + offset] = data[second * stride + offset];
    data[second * stride + offset] = held;
  }
}

function scaleRange(data: Float64Array, from: number, to: number, re: number, im: number): void {
  for (let at = from; at < to; at += 2) {
    const oldRe = data[at];
    data[at] = oldRe * re - data[at + 1] * im;
    data[at + 1] = oldRe * im + data[at + 1] * re;
  }
}

/**
 * Solves A X = B by Gaussian elimination with partial pivoting. `b` holds `a.size` rows of any number of
 * complex columns, and becomes X. `a` is overwritten too.
 */
export function solveInPlace(a: ComplexMatrix, b: Float64Array): void {
  if (!solveByPanels(a.size, a.data, b)) solveByRows(a, b);
}

/** `solveInPlace` in plain JavaScript. */
export function solveByRows({ size, data: a }: ComplexMatrix, b: Float64Array): void {
  const stride = 2 * size;
  const width = b.length / size;
  for (let step = 0; step < size; step++) {
    let pivotRow = step;
    let pivotNorm = 0;
    for (let row = step; row < size; row++) {
      const norm = a[row * stride + 2 * step] ** 2 + a[row * stride + 2 * step + 1] ** 2;
      if (norm > pivotNorm) {
        pivotRow = row;
        pivotNorm = norm;
      }
    }
    if (!(pivotNorm > 0 && pivotNorm < Infinity)) throw singularMatrix();
    if (pivotRow !== step) {
      swapRows(a, step, pivotRow, stride);
      swapRows(b, step, pivotRow, width);
    }
    const pivot = step * stride + 2 * step;
    const rest = stride - 2 * step - 2;
    const inverseRe = a[pivot] / pivotNorm;
    const inverseIm = -a[pivot + 1] / pivotNorm;
    scaleRange(a, pivot + 2, pivot + 2 + rest, inverseRe, inverseIm);
    scaleRange(b, step * width, (step + 1) * width, inverseRe, inverseIm);
    for (let row = step + 1; row < size; row++) {
      const at = row * stride + 2 * step;
      if (a[at] === 0 && a[at + 1] === 0) continue;
      addScaled(a, at + 2, a, pivot + 2, rest, -a[at], -a[at + 1]);
      addScaled(b, row * width, b, step * width, width, -a[at], -a[at + 1]);
    }
  }
  for (let row = size - 2; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) {
      const at = row * stride + 2 * column;
      if (a[at] !== 0 || a[at + 1] !== 0)
        addScaled(b, row * width, b, column * width, width, -a[at], -a[at + 1]);
    }
  }
}

/** A^-1 B. */
export function solve(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  const solution = copyMatrix(b);
  solveInPlace(copyMatrix(a), solution.data);
  return solution;
}
