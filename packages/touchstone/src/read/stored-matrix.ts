import { transpose, zeroMatrix } from '@arraylab/core';
import type { ComplexMatrix } from '@arraylab/core';
import { polarToRectangular } from '../numbers/polar';
import type { TouchstoneHeader } from '../types';

export const numbersPerMatrix = ({ portCount, matrixFormat }: TouchstoneHeader): number =>
  matrixFormat === 'Full' ? 2 * portCount ** 2 : portCount * (portCount + 1);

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
  if (format !== 'RI') polarToRectangular(values, format === 'DB');
  if (matrixFormat !== 'Full') return mirrorTriangle(values, size, matrixFormat === 'Lower');
  return isByColumns ? transpose({ size, data: values }) : { size, data: values };
}
