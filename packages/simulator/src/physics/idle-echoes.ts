// Changes D in the idle loads add R D R to the loaded form R. They are about 0.01, so the next order is left out.
// This is most of the arithmetic of a sweep on the field bench, so its loops read memory in order.
import { portsUpTo } from '../ports';
import type { SweepGrid } from './sweep-grid';

/** 64 MB, which holds every column of 128 ports at 201 points. */
const KEPT_DOUBLES = 2 ** 23;

/** How each idle load differs from its nominal one. Both are zero for a port that is in use. */
export interface LoadChanges {
  /** An (re, im) pair for each port, the same at every frequency. */
  readonly offsets: Float64Array;
  /** The lag that its cable has gained, there and back. */
  readonly lagsRadPerHz: Float64Array;
}

/** A port of the array that the analyzer reaches, and its place among the junctions. */
export interface FedPort {
  readonly at: number;
  readonly arrayIndex: number;
}

/** The echoes off the idle loads of one array, at one list of frequencies. */
export class IdleEchoes {
  /** The nominal loads, and each column of R, are (re, im) pairs as (point, port). */
  private readonly loads: Float64Array;
  private readonly columns = new Map<number, Float64Array>();
  /** The last block that was summed: four (re, im) pairs, by rows. */
  private readonly block = new Float64Array(8);

  constructor(
    private readonly grid: SweepGrid,
    private readonly portCount: number,
  ) {
    const points = grid.frequenciesHz.length;
    this.loads = new Float64Array(2 * points * portCount);
    for (const port of portsUpTo(portCount)) {
      const load = grid.idleLoad(port);
      for (let point = 0, at = 2 * (port - 1); point < points; point++, at += 2 * portCount) {
        this.loads[at] = load[2 * point];
        this.loads[at + 1] = load[2 * point + 1];
      }
    }
  }

  /** R is stored by rows, where reading a column misses the cache at every entry. So recent columns are kept. */
  private columnOf(arrayIndex: number): Float64Array {
    const { columns, portCount, loads } = this;
    let column = columns.get(arrayIndex);
    if (!column) {
      column = new Float64Array(loads.length);
      let to = 0;
      for (const loaded of this.grid.loaded.below) {
        for (let from = 2 * arrayIndex; from < loaded.length; from += 2 * portCount) {
          column[to++] = loaded[from];
          column[to++] = loaded[from + 1];
        }
      }
    }
    // A map keeps the order of insertion, so its first key is then the one that was used longest ago.
    columns.delete(arrayIndex);
    columns.set(arrayIndex, column);
    if (columns.size * loads.length > KEPT_DOUBLES) columns.delete(columns.keys().next().value!);
    return column;
  }

  /** Sums a 2 x 2 block of R D R in one pass, which shares the work of D and of each row between its entries. */
  private sumBlock(
    point: number,
    rows: readonly FedPort[],
    columns: readonly Float64Array[],
    { offsets, lagsRadPerHz }: LoadChanges,
  ): void {
    const { grid, loads, block } = this;
    const loaded = grid.loaded.below[point];
    const frequencyHz = grid.frequenciesHz[point];
    const width = offsets.length;
    const upper = rows[0].arrayIndex * width;
    const lower = rows[rows.length - 1].arrayIndex * width;
    const left = columns[0];
    const right = columns[columns.length - 1];
    let re11 = 0, im11 = 0, re12 = 0, im12 = 0, re21 = 0, im21 = 0, re22 = 0, im22 = 0; // prettier-ignore
    for (let at = 0, here = point * width; at < width; at += 2, here += 2) {
      const lagRad = lagsRadPerHz[at >> 1] * frequencyHz;
      const changeRe = offsets[at] + lagRad * loads[here + 1];
      const changeIm = offsets[at + 1] - lagRad * loads[here];
      const upperRe = loaded[upper + at] * changeRe - loaded[upper + at + 1] * changeIm;
      const upperIm = loaded[upper + at] * changeIm + loaded[upper + at + 1] * changeRe;
      const lowerRe = loaded[lower + at] * changeRe - loaded[lower + at + 1] * changeIm;
      const lowerIm = loaded[lower + at] * changeIm + loaded[lower + at + 1] * changeRe;
      re11 += upperRe * left[here] - upperIm * left[here + 1];
      im11 += upperRe * left[here + 1] + upperIm * left[here];
      re12 += upperRe * right[here] - upperIm * right[here + 1];
      im12 += upperRe * right[here + 1] + upperIm * right[here];
      re21 += lowerRe * left[here] - lowerIm * left[here + 1];
      im21 += lowerRe * left[here + 1] + lowerIm * left[here];
      re22 += lowerRe * right[here] - lowerIm * right[here + 1];
      im22 += lowerRe * right[here + 1] + lowerIm * right[here];
    }
    block.set([re11, im11, re12, im12, re21, im21, re22, im22]);
  }

  /** Fills the entries of `echoes` (point, row, column), of `size` junctions, that lie between the fed ports. */
  fill(echoes: Float64Array, size: number, fed: readonly FedPort[], changes: LoadChanges): void {
    const pairs = fed.flatMap((_, index) => (index % 2 === 0 ? [fed.slice(index, index + 2)] : []));
    for (const sources of pairs) {
      const columns = sources.map(({ arrayIndex }) => this.columnOf(arrayIndex));
      for (const rows of pairs) {
        for (let point = 0; point < this.grid.frequenciesHz.length; point++) {
          this.sumBlock(point, rows, columns, changes);
          for (let row = 0; row < rows.length; row++) {
            for (let column = 0; column < sources.length; column++) {
              const entry = 2 * ((point * size + rows[row].at) * size + sources[column].at);
              echoes[entry] = this.block[4 * row + 2 * column];
              echoes[entry + 1] = this.block[4 * row + 2 * column + 1];
            }
          }
        }
      }
    }
  }
}
