// The inner loop of a scan, in plain JavaScript and in WebAssembly SIMD (kernel.wat). Both do the same operations
// in the same order, so they agree to the last bit. Every address and offset is in bytes.
import { KERNEL_BYTES } from './kernel-bytes';

export const COMPLEX_BYTES = 16;
/** A term is four complex numbers: the even parts of two sums, A and B, and then their odd parts. */
export const TERM_BYTES = 4 * COMPLEX_BYTES;
/** A pick is an integer: the offset of a term's (cos, sin) in a row of phases. */
export const PICK_BYTES = 4;
/**
 * A job is eight integers: the address of its first term, the start and end of its terms' picks, the offset of its
 * row of phases, and the addresses for its results: A and B in its direction, then A and B in the opposite one.
 */
export const JOB_BYTES = 32;

export interface Kernel {
  /** The memory that the addresses refer to. */
  readonly numbers: Float64Array;
  /**
   * For each |v|, does the columns' jobs with its row of phases, and then its own jobs. The integers from `firstBound`
   * to `lastBound` say where each |v|'s jobs start, and where the last end. There must be at least one |v|.
   */
  readonly sumBeams: (
    columnJobs: number,
    firstBound: number,
    lastBound: number,
    vPhases: number,
    vRowBytes: number,
    uPhases: number,
    ownX: number,
    signX: number,
    ownY: number,
    signY: number,
  ) => void;
}

class PlainKernel implements Kernel {
  private readonly integers: Int32Array;

  constructor(readonly numbers: Float64Array) {
    this.integers = new Int32Array(numbers.buffer);
  }

  sumBeams(...args: Parameters<Kernel['sumBeams']>): void {
    const [columnJobs, firstBound, lastBound, vPhases, vRowBytes, uPhases, ownX, signX, ownY, signY] = args;
    const bounds = this.integers.subarray(firstBound >> 2, (lastBound >> 2) + 1);
    for (let v = 0; v + 1 < bounds.length; v++) {
      this.sumMirrored(columnJobs, bounds[0], vPhases + v * vRowBytes, ownY, signY);
      this.sumMirrored(bounds[v], bounds[v + 1], uPhases, ownX, signX);
    }
  }

  /**
   * For each job, sums `even cos + odd sin` and `even cos - odd sin` over its terms. It turns the first forward
   * and the second back by the phase at offset `own` of the row, times `ownSign`. No list may be empty.
   */
  private sumMirrored(firstJob: number, jobsEnd: number, phases: number, own: number, ownSign: number): void {
    const { numbers, integers } = this;
    for (let job = firstJob >> 2; job < jobsEnd >> 2; job += JOB_BYTES >> 2) {
      const row = phases + integers[job + 3];
      const picksEnd = integers[job + 2] >> 2;
      let evenARe = 0,
        evenAIm = 0,
        evenBRe = 0,
        evenBIm = 0,
        oddARe = 0,
        oddAIm = 0,
        oddBRe = 0,
        oddBIm = 0;
      for (let term = integers[job] >> 3, pick = integers[job + 1] >> 2; pick < picksEnd; pick++, term += 8) {
        const phase = (row + integers[pick]) >> 3;
        const cos = numbers[phase];
        const sin = numbers[phase + 1];
        evenARe += cos * numbers[term];
        evenAIm += cos * numbers[term + 1];
        evenBRe += cos * numbers[term + 2];
        evenBIm += cos * numbers[term + 3];
        oddARe += sin * numbers[term + 4];
        oddAIm += sin * numbers[term + 5];
        oddBRe += sin * numbers[term + 6];
        oddBIm += sin * numbers[term + 7];
      }
      const cos = numbers[(row + own) >> 3];
      const sin = ownSign * numbers[((row + own) >> 3) + 1];
      this.putTurned(integers[job + 4], evenARe + oddARe, evenAIm + oddAIm, cos, sin);
      this.putTurned(integers[job + 5], evenBRe + oddBRe, evenBIm + oddBIm, cos, sin);
      this.putTurned(integers[job + 6], evenARe - oddARe, evenAIm - oddAIm, cos, -sin);
      this.putTurned(integers[job + 7], evenBRe - oddBRe, evenBIm - oddBIm, cos, -sin);
    }
  }

  private putTurned(address: number, re: number, im: number, cos: number, sin: number): void {
    this.numbers[address >> 3] = cos * re - sin * im;
    this.numbers[(address >> 3) + 1] = cos * im + sin * re;
  }
}

/** There is none where WebAssembly or its SIMD is missing, or where a page's security policy forbids it. */
function startSimdKernel(): Kernel | undefined {
  try {
    const bytes = Uint8Array.from(atob(KERNEL_BYTES), (character) => character.charCodeAt(0));
    const { memory, sumBeams } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
    return {
      numbers: new Float64Array((memory as WebAssembly.Memory).buffer),
      sumBeams: sumBeams as Kernel['sumBeams'],
    };
  } catch {
    return undefined;
  }
}

/** Each instance reserves gigabytes of address space, so all workspaces take turns in one. */
let simd: { readonly kernel: Kernel | undefined; holds?: symbol } | undefined;

/** The memory of one scanner: tables that last, followed by scratch space that does not. */
export class Workspace {
  private readonly plain: Kernel;
  private version = Symbol();

  constructor(
    private readonly tableBytes: number,
    totalBytes: number,
  ) {
    this.plain = new PlainKernel(new Float64Array(totalBytes / 8));
  }

  /** The tables, to be changed before the next `open`. */
  edit(): Float64Array {
    this.version = Symbol();
    return this.plain.numbers;
  }

  /** The fastest kernel that has room, with the tables in its memory until another workspace is opened. */
  open(): Kernel {
    simd ??= { kernel: startSimdKernel() };
    const { numbers } = this.plain;
    if (!simd.kernel || numbers.length > simd.kernel.numbers.length) return this.plain;
    if (simd.holds !== this.version) {
      simd.kernel.numbers.set(numbers.subarray(0, this.tableBytes / 8));
      simd.holds = this.version;
    }
    return simd.kernel;
  }
}
