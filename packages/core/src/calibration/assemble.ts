import { zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import type { BlockLayout } from './blocks';

/** The whole matrix from its blocks. An entry is the mean of its readings that are not NaN, and NaN if it has none. */
export function assembleBlocks(layout: BlockLayout, values: Float64Array): ComplexMatrix {
  const { portCount, firstReading, portIndex } = layout;
  const matrix = zeroMatrix(portCount);
  const counts = new Uint32Array(portCount * portCount);
  for (let block = 0, at = 0; block + 1 < firstReading.length; block++) {
    for (let row = firstReading[block]; row < firstReading[block + 1]; row++) {
      for (let column = firstReading[block]; column < firstReading[block + 1]; column++, at += 2) {
        if (Number.isNaN(values[at])) continue;
        const entry = portIndex[row] * portCount + portIndex[column];
        const count = ++counts[entry];
        // A running mean leaves identical readings exactly as they are, however many there were.
        matrix.data[2 * entry] += (values[at] - matrix.data[2 * entry]) / count;
        matrix.data[2 * entry + 1] += (values[at + 1] - matrix.data[2 * entry + 1]) / count;
      }
    }
  }
  for (let entry = 0; entry < counts.length; entry++)
    if (counts[entry] === 0) matrix.data[2 * entry] = matrix.data[2 * entry + 1] = NaN;
  return matrix;
}
