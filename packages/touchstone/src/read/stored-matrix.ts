import { transpose, zeroMatrix } from '@arraylab/core';
import type { ComplexMatrix } from '@arraylab/core';
import type { NumberFormat, TouchstoneHeader } from '../types';

const RADIANS_PER_DEGREE = Math.PI / 180;
const NEPERS_PER_DB = Math.LN10 / 20;

export const numbersPerMatrix = ({ portCount, matrixFormat }: TouchstoneHeader): number =>
  matrixFormat === 'Full' ? 2 * portCount ** 2 : portCount * (portCount + 1);

function toRectangular(values: Float64Array, format: NumberFormat): void {
  if (format === 'RI') return;
  const isDb = format === 'DB';
  for (let at = 0; at < values.length; at += 2) {
    const magnitude = isDb ? Math.exp(values[at] * NEPERS_PER_DB) : values[at];
    const angleRad = values[at + 1] * RADIANS_PER_DEGREE;
    values[at] = magnitude * Math.cos(angleRad);
    values[at + 1] = magnitude * Math.sin(angleRad);
  }
}

function mirrorTriangle(values: Float64Array, size: number, isLower: boolean): ComplexMatrix {
  const matrix = zeroMatrix(size);
  for (let row = 0, from = 0; row < size; row++) {
    for (let column = isLower ? 0 : row; column <= (isLower ? row : size - 1); column++) {
      for (let part = 0; part < 2; part++, from++) {
        matrix.data[2 * (row * size + column) + part] = values[from];
        matrix.data[2 * (column * size + row) + part] = values[from];
      }
    }
  }
  return matrix;
}

/** The matrix that a point's numbers stand for. It takes `values` over. */
export function storedMatrix(
  values: Float64Array,
  header: TouchstoneHeader,
  isByColumns: boolean,
): ComplexMatrix {
  const { portCount: size, format, matrixFormat } = header;
  toRectangular(values, format);
  if (matrixFormat !== 'Full') return mirrorTriangle(values, size, matrixFormat === 'Lower');
  return isByColumns ? transpose({ size, data: values }) : { size, data: values };
}
