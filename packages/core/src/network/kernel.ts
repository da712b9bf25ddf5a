// The inner loops of the work on large matrices, in WebAssembly SIMD (kernel.wat). Every address is in bytes.
import { simdModule } from '../numeric/simd';
import type { Simd } from '../numeric/simd';
import { KERNEL_BYTES } from './kernel-bytes';

export interface Kernel {
  /** Adds each of some rows of a panel, times its complex factor, to another. */
  readonly eliminate: (target: number, factors: number, sources: number, sourcesEnd: number) => void;
  /** Multiplies a row and the one below it by a vector, of which each entry is (re, im, -im, re). */
  readonly sumRows: (row: number, rowBytes: number, vector: number, sums: number) => void;
  /** Adds the conjugate of a row, times a complex factor, to a vector. */
  readonly addConjugateRow: (row: number, rowBytes: number, factor: number, target: number) => void;
}

/** Below this, moving the numbers costs more than it saves. */
const SMALLEST_SIZE = 24;

const open = /* @__PURE__ */ simdModule<Kernel>(KERNEL_BYTES);

/** Nothing if a matrix of this size is too small to gain, or if there is no room for `length` doubles. */
export const openKernel = (size: number, length: number): Simd<Kernel> | undefined =>
  size >= SMALLEST_SIZE ? open(length) : undefined;
