// Many products of one matrix with vectors. Plain JavaScript and SIMD do the same operations in the same order, so
// they agree to the last bit.
import { openKernel } from './kernel';
import type { ComplexMatrix } from './matrix';

/** The vectors are (re, im) pairs. */
export interface Products {
  /** S x. */
  readonly times: (x: Float64Array) => Float64Array;
  /** S^H S x. */
  readonly gramTimes: (x: Float64Array) => Float64Array;
}

export function plainProducts({ size, data }: ComplexMatrix): Products {
  const times = (x: Float64Array): Float64Array => {
    const result = new Float64Array(2 * size);
    for (let row = 0, at = 0; row < size; row++) {
      let re = 0;
      let im = 0;
      for (let index = 0; index < 2 * size; index += 2, at += 2) {
        re += data[at] * x[index] - data[at + 1] * x[index + 1];
        im += data[at] * x[index + 1] + data[at + 1] * x[index];
      }
      result[2 * row] = re;
      result[2 * row + 1] = im;
    }
    return result;
  };
  const gramTimes = (x: Float64Array): Float64Array => {
    const image = times(x);
    const result = new Float64Array(2 * size);
    for (let row = 0, at = 0; row < size; row++) {
      const re = image[2 * row];
      const im = image[2 * row + 1];
      for (let index = 0; index < 2 * size; index += 2, at += 2) {
        result[index] += data[at] * re + data[at + 1] * im;
        result[index + 1] += data[at] * im - data[at + 1] * re;
      }
    }
    return result;
  };
  return { times, gramTimes };
}

/** A large matrix is put in the kernel's memory, so they hold only until the next call of this or of `solveInPlace`. */
export function productsOf(s: ComplexMatrix): Products {
  const { size } = s;
  const width = 2 * size;
  // The memory holds the vector, S x, S^H S x and the matrix. Rows go in pairs, so an odd size has a spare one.
  const [image, gram, matrix] = [2 * width, 3 * width + 2, 4 * width + 2];
  const simd = openKernel(size, matrix + width * (size + 1));
  if (!simd) return plainProducts(s);
  const { numbers, functions } = simd;
  numbers.set(s.data.subarray(0, width * size), matrix);
  const multiply = (x: Float64Array, wantsGram: boolean): Float64Array => {
    for (let at = 0; at < width; at += 2) {
      numbers[2 * at] = numbers[2 * at + 3] = x[at];
      numbers[2 * at + 1] = x[at + 1];
      numbers[2 * at + 2] = -x[at + 1];
    }
    numbers.fill(0, gram, matrix);
    for (let row = 0; row < size; row++) {
      const [entries, sum] = [8 * (matrix + row * width), 8 * (image + 2 * row)];
      if (row % 2 === 0) functions.sumRows(entries, 8 * width, 0, sum);
      if (wantsGram) functions.addConjugateRow(entries, 8 * width, sum, 8 * gram);
    }
    return wantsGram ? numbers.slice(gram, matrix) : numbers.slice(image, image + width);
  };
  return { times: (x) => multiply(x, false), gramTimes: (x) => multiply(x, true) };
}
