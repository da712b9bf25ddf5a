import { upperMedian } from '../numeric/select';

/** Some readings of one port's reflection, gathered from all over a run's blocks, and how far each is from a centre. */
export class Reflections {
  readonly readings: number[] = [];
  count = 0;
  private readonly re: number[] = [];
  private readonly im: number[] = [];
  private centreRe = NaN;
  private centreIm = NaN;
  private room = new Float64Array(0);

  constructor(
    private readonly diagonalAt: Int32Array,
    private readonly values: Float64Array,
  ) {}

  clear(): void {
    this.count = 0;
  }

  add(reading: number): void {
    const at = this.diagonalAt[reading];
    this.readings[this.count] = reading;
    this.re[this.count] = this.values[at];
    this.im[this.count++] = this.values[at + 1];
  }

  centreOnFirst(): void {
    this.centreRe = this.re[0];
    this.centreIm = this.im[0];
  }

  /** The real and the imaginary parts each have their own. */
  centreOnMedian(): void {
    this.centreRe = this.medianOf(this.re);
    this.centreIm = this.medianOf(this.im);
  }

  distance(index: number): number {
    const re = this.re[index] - this.centreRe;
    const im = this.im[index] - this.centreIm;
    return Math.sqrt(re * re + im * im);
  }

  private medianOf(parts: readonly number[]): number {
    if (this.room.length < this.count) this.room = new Float64Array(2 * this.count);
    for (let index = 0; index < this.count; index++) this.room[index] = parts[index];
    return upperMedian(this.room.subarray(0, this.count));
  }
}
