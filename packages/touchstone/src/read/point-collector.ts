import { TOUCHSTONE_LIMITS } from '../types';
import type { Diagnostics } from './diagnostics';

const FIRST_CAPACITY = 1024;

/** Gathers the numbers of one point after another, and checks that each point starts a line and is whole. */
export class PointCollector {
  /** The numbers after the frequency. */
  values = new Float64Array(0);
  filled = 0;
  frequencyHz = NaN;
  /** Where the open point starts; 0 when none is open. */
  firstLine = 0;
  /** Numbers in a point after its frequency. Unknown until the first point of a file with no stated port count ends. */
  needed = Infinity;
  portCount = 0;
  private firstLineCount = 0;
  private oddLine = 0;
  private isProven = false;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly isVersion1: boolean,
  ) {}

  get isWhole(): boolean {
    return this.filled === this.needed;
  }

  /** Whether a line of `count` numbers belongs to the open point. */
  continues(count: number): boolean {
    return this.firstLine > 0 && !this.isWhole && (this.needed < Infinity || count % 2 === 0);
  }

  start(frequencyHz: number, line: Float64Array, count: number): void {
    this.frequencyHz = frequencyHz;
    this.firstLine = this.diagnostics.line;
    this.firstLineCount = count;
    this.filled = 0;
    this.oddLine = 0;
    // A header's claim earns a full allocation only once a whole point has borne it out.
    this.values = new Float64Array(this.isProven ? this.needed : Math.min(this.needed, FIRST_CAPACITY));
    if (count > this.needed + 1) this.refuse(`it has ${count} numbers`, this.firstLine);
    this.append(line, 1, count);
  }

  extend(line: Float64Array, count: number): void {
    if (this.filled + count > this.needed || (count % 2 === 1 && this.isVersion1)) this.checkOddLine(count);
    this.append(line, 0, count);
  }

  /** Closes the open point, and hands over its numbers. */
  take(): Float64Array {
    if (this.oddLine) this.diagnostics.warn('a line break splits a pair of numbers', this.oddLine);
    if (this.isVersion1 && this.portCount <= 2 && this.firstLineCount <= this.needed) {
      this.diagnostics.warn('a version 1 point of one or two ports belongs on one line', this.firstLine);
    }
    this.isProven = true;
    this.firstLine = 0;
    return this.values.length === this.filled ? this.values : this.values.slice(0, this.filled);
  }

  private checkOddLine(count: number): void {
    // In version 1 an odd count marks a frequency. The lines of a smaller network could otherwise add up to a point.
    const looksLikeNextPoint =
      count === this.firstLineCount && this.filled + 1 === count && [3, 9].includes(count);
    if (this.filled + count <= this.needed && !looksLikeNextPoint) this.oddLine ||= this.diagnostics.line;
    else if (this.oddLine)
      this.refuse('a number is missing or extra here, or the point ends early', this.oddLine);
    else {
      const span = this.diagnostics.line > this.firstLine + 1 ? ` before line ${this.diagnostics.line}` : '';
      this.refuse(`the point has ${this.filled + 1} numbers${span}`, this.firstLine);
    }
  }

  private refuse(problem: string, line: number): never {
    const source = this.isVersion1 && !this.isProven ? ', or the extension if the port count is wrong' : '';
    this.diagnostics.fail(
      `${problem}, where a ${this.portCount}-port point needs ${this.needed + 1}. Correct the data${source}`,
      line,
    );
  }

  private append(line: Float64Array, from: number, to: number): void {
    if (this.filled + to - from > this.values.length) this.grow(this.filled + to - from);
    const { values } = this;
    let { filled } = this;
    for (let at = from; at < to; at++) values[filled++] = line[at];
    this.filled = filled;
  }

  private grow(least: number): void {
    const most = 2 * TOUCHSTONE_LIMITS.ports ** 2;
    if (least > most) this.diagnostics.failLimit(`the point has more than ${TOUCHSTONE_LIMITS.ports} ports`);
    const larger = new Float64Array(Math.min(this.needed, most, 4 * least));
    larger.set(this.values);
    this.values = larger;
  }
}
