// The inner loop of the search between beams, in plain JavaScript and in WebAssembly SIMD (kernel.wat). Both do the
// same operations in the same order, so they agree to the last bit.
import { simdModule } from '../numeric/simd';
import type { Excitation } from '../scan/excitation';
import { KERNEL_BYTES } from './kernel-bytes';

/** The memory starts with six complex results: the sum, and its moments in x, y, xx, xy and yy. */
const RESULTS_LENGTH = 12;
/** A position has the (re, im) of its phase, then (-im, re), and itself in metres. */
const POSITION_LENGTH = 6;
/** A port has its term's -im, im and re, and then two integers: the addresses, in bytes, of its x and its y. */
const PORT_LENGTH = 4;

interface Kernel {
  /** Sums each port's term times its two phases. The addresses are in bytes, and there must be a port. */
  readonly sumMoments: (ports: number, portsEnd: number) => void;
}

const openKernel = /* @__PURE__ */ simdModule<Kernel>(KERNEL_BYTES);
/** All surfaces take turns in the kernel's memory. */
let holder: SurfaceMoments | undefined;

function plainKernel(numbers: Float64Array): Kernel {
  const integers = new Int32Array(numbers.buffer);
  return {
    sumMoments(ports, portsEnd) {
      numbers.fill(0, 0, RESULTS_LENGTH);
      for (let port = ports >> 3; port < portsEnd >> 3; port += PORT_LENGTH) {
        const column = integers[2 * port + 6] >> 3;
        const row = integers[2 * port + 7] >> 3;
        const cos = numbers[column] * numbers[row] + numbers[column + 1] * numbers[row + 2];
        const sin = numbers[column] * numbers[row + 1] + numbers[column + 1] * numbers[row + 3];
        const x = numbers[column + 4];
        const y = numbers[row + 4];
        for (let part = 0; part < 2; part++) {
          const term = numbers[port + 2] * (part ? sin : cos) + numbers[port + part] * (part ? cos : sin);
          numbers[part] += term;
          numbers[part + 2] += x * term;
          numbers[part + 4] += y * term;
          numbers[part + 6] += x * (x * term);
          numbers[part + 8] += y * (x * term);
          numbers[part + 10] += y * (y * term);
        }
      }
    },
  };
}

/** One axis of the array: its distinct positions, which lie in the memory from `start` to `end`. */
class Axis {
  readonly centreM: number;
  readonly end: number;
  /** For each driven port, the address of its position. */
  readonly addresses: number[];
  private readonly positionsM: Float64Array;
  /** For each position, an earlier one on the other side of the centre, whose phase is its conjugate; or -1. */
  private readonly mirrors: Int32Array;

  constructor(
    positionsM: number[],
    private readonly start: number,
  ) {
    const distinct = [...new Set(positionsM)];
    this.centreM = (Math.min(...distinct) + Math.max(...distinct)) / 2;
    this.positionsM = Float64Array.from(distinct, (position) => position - this.centreM);
    this.mirrors = Int32Array.from(this.positionsM, (own, index) =>
      this.positionsM.subarray(0, index).indexOf(-own),
    );
    this.addresses = positionsM.map((position) => 8 * (start + POSITION_LENGTH * distinct.indexOf(position)));
    this.end = start + POSITION_LENGTH * distinct.length;
  }

  steer(numbers: Float64Array, radPerM: number): void {
    const { positionsM, mirrors, start } = this;
    for (let index = 0, at = start; index < positionsM.length; index++, at += POSITION_LENGTH) {
      const mirror = start + POSITION_LENGTH * mirrors[index];
      const re = mirror < start ? Math.cos(radPerM * positionsM[index]) : numbers[mirror];
      const im = mirror < start ? -Math.sin(radPerM * positionsM[index]) : numbers[mirror + 2];
      numbers[at] = numbers[at + 3] = re;
      numbers[at + 1] = im;
      numbers[at + 2] = -im;
      numbers[at + 4] = positionsM[index];
    }
  }
}

/** The wave that leaves a port at any beam, with its phase at the array's centre, and its moments in x and y. */
export class SurfaceMoments {
  readonly x: Axis;
  readonly y: Axis;
  private readonly end: number;
  private readonly numbers: Float64Array;
  private readonly integers: Int32Array;
  private readonly kernel: Kernel;
  private row: Float64Array = new Float64Array(0);

  constructor(
    private readonly excitation: Excitation,
    allowsSimd = true,
  ) {
    this.x = new Axis(
      excitation.map((port) => port.xM),
      RESULTS_LENGTH,
    );
    this.y = new Axis(
      excitation.map((port) => port.yM),
      this.x.end,
    );
    this.end = this.y.end + PORT_LENGTH * excitation.length;
    const simd = allowsSimd && excitation.length > 0 ? openKernel(this.end) : undefined;
    this.numbers = simd?.numbers ?? new Float64Array(this.end);
    this.integers = new Int32Array(this.numbers.buffer);
    this.kernel = simd?.functions ?? plainKernel(this.numbers);
  }

  /** The row is read only when a beam is asked for, which for many rows is never. */
  load(row: Float64Array): void {
    this.row = row;
    holder = undefined;
  }

  /** The six results, as (re, im) pairs, for these phase slopes in rad/m. The next call on any surface overwrites them. */
  at(xRadPerM: number, yRadPerM: number): Float64Array {
    const { numbers } = this;
    if (holder !== this) holder = this.writePorts();
    this.x.steer(numbers, xRadPerM);
    this.y.steer(numbers, yRadPerM);
    this.kernel.sumMoments(8 * this.y.end, 8 * this.end);
    return numbers;
  }

  private writePorts(): this {
    const { excitation, row, numbers, integers, x, y } = this;
    for (let index = 0, at = y.end; index < excitation.length; index++, at += PORT_LENGTH) {
      const { port, wave } = excitation[index];
      numbers[at + 1] = row[2 * port - 2] * wave.im + row[2 * port - 1] * wave.re;
      numbers[at] = -numbers[at + 1];
      numbers[at + 2] = row[2 * port - 2] * wave.re - row[2 * port - 1] * wave.im;
      integers[2 * at + 6] = x.addresses[index];
      integers[2 * at + 7] = y.addresses[index];
    }
    return this;
  }
}
