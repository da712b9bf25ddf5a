// Groups elements and beams with their mirror images, and lays out the kernel's jobs and memory for a scan.
import type { Uv } from '../polarization/directions';
import type { Excitation } from './excitation';
import { COMPLEX_BYTES, JOB_BYTES, PICK_BYTES, TERM_BYTES, Workspace } from './kernel';

/** Numbers each distinct key in order of first appearance. */
class Numbering {
  private readonly numbers = new Map<number, number>();
  readonly values: number[] = [];

  of(key: number, value = key): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.values.push(value) - 1));
    return number;
  }

  /** Treats magnitudes that differ only by rounding as one. */
  ofMagnitude(value: number): number {
    return this.of(Math.round(Math.abs(value) * 1e12), Math.abs(value));
  }
}

const signOf = (value: number): number => (value < 0 ? -1 : 1);
const midRange = (values: number[]): number => (Math.min(...values) + Math.max(...values)) / 2;

/** A driven port: the numbers of its |x|, its |y| and its cell of up to four mirrored elements, and its side. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly cell: number;
  readonly signX: number;
  readonly signY: number;
}

/** Where to keep the (cos, sin) of k * direction * position, in a row for each direction. */
export interface PhaseTable {
  readonly address: number;
  readonly directions: readonly number[];
  readonly positionsM: readonly number[];
}

/** Addresses are in bytes, in the workspace. */
export interface ScanLayout {
  readonly workspace: Workspace;
  readonly places: readonly Place[];
  readonly uPhases: PhaseTable;
  readonly vPhases: PhaseTable;
  /** A term for each cell, which the scanner fills from a row of the matrix. */
  readonly cellTerms: number;
  readonly cellTermsEnd: number;
  /** A job for each |x|, which sums its cells into one term for +v and -v. */
  readonly columnJobs: number;
  /** Integers: where each |v|'s jobs start, and where the last end. Each job sums the columns into up to four mirrored beams. */
  readonly quadBounds: number;
  /** A complex number for each beam. */
  readonly results: number;
}

/** The cells are in order of |x|, so that each column is one run of them. */
function foldElements(excitation: Excitation): {
  xs: number[];
  ys: number[];
  places: Place[];
  cellYs: number[];
  columnStarts: number[];
} {
  const [xs, ys, cells] = [new Numbering(), new Numbering(), new Numbering()];
  const centreX = midRange(excitation.map((port) => port.xM));
  const centreY = midRange(excitation.map((port) => port.yM));
  const count = excitation.length;
  const keys = excitation.map(
    ({ xM, yM }) => xs.ofMagnitude(xM - centreX) * count + ys.ofMagnitude(yM - centreY),
  );
  const columnStarts = [0];
  for (const key of [...keys].sort((a, b) => a - b))
    columnStarts[Math.floor(key / count) + 1] = cells.of(key) + 1;
  const places = excitation.map(({ xM, yM }, index) => ({
    x: Math.floor(keys[index] / count),
    y: keys[index] % count,
    cell: cells.of(keys[index]),
    signX: signOf(xM - centreX),
    signY: signOf(yM - centreY),
  }));
  return {
    xs: xs.values,
    ys: ys.values,
    places,
    cellYs: cells.values.map((key) => key % count),
    columnStarts,
  };
}

/** The beams (+u, +v), (+u, -v), (-u, +v) and (-u, -v). One that was not asked for has the index after the last. */
interface Quad {
  readonly u: number;
  readonly beams: number[];
}

function foldBeams(beams: readonly Uv[]): { us: number[]; vs: number[]; quadsByV: Quad[][] } {
  const [us, vs] = [new Numbering(), new Numbering()];
  const none = beams.length;
  const latest = new Map<number, Quad>();
  const quadsByV: Quad[][] = [];
  beams.forEach(({ u, v }, beam) => {
    const uIndex = us.ofMagnitude(u);
    const vIndex = vs.ofMagnitude(v);
    const key = vIndex * beams.length + uIndex;
    const corner = (u < 0 ? 2 : 0) + (v < 0 ? 1 : 0);
    let quad = latest.get(key);
    // A beam that is listed again starts another quad.
    if (quad?.beams[corner] !== none) {
      quad = { u: uIndex, beams: [none, none, none, none] };
      latest.set(key, quad);
      (quadsByV[vIndex] ??= []).push(quad);
    }
    quad.beams[corner] = beam;
  });
  return { us: us.values, vs: vs.values, quadsByV };
}

export function layOutScan(excitation: Excitation, beams: readonly Uv[]): ScanLayout {
  const { xs, ys, places, cellYs, columnStarts } = foldElements(excitation);
  const { us, vs, quadsByV } = foldBeams(beams);
  const quadCount = quadsByV.reduce((count, quads) => count + quads.length, 0);

  let size = 0;
  const reserve = (bytes: number): number => {
    const address = size;
    size += Math.ceil(bytes / TERM_BYTES) * TERM_BYTES;
    return address;
  };
  const columnJobs = reserve(JOB_BYTES * (xs.length + quadCount));
  const quadBounds = reserve(Int32Array.BYTES_PER_ELEMENT * (vs.length + 1));
  const cellPicks = reserve(PICK_BYTES * cellYs.length);
  const columnPicks = reserve(PICK_BYTES * xs.length);
  const uPhases = { address: reserve(COMPLEX_BYTES * us.length * xs.length), directions: us, positionsM: xs };
  const vPhases = { address: reserve(COMPLEX_BYTES * vs.length * ys.length), directions: vs, positionsM: ys };
  const tableBytes = size;
  const cellTerms = reserve(TERM_BYTES * cellYs.length);
  const columnTerms = reserve(TERM_BYTES * xs.length);
  const results = reserve(COMPLEX_BYTES * (beams.length + 1));

  const workspace = new Workspace(tableBytes, size);
  const integers = new Int32Array(workspace.edit().buffer);
  integers.set(
    cellYs.map((y) => COMPLEX_BYTES * y),
    cellPicks / PICK_BYTES,
  );
  integers.set(
    xs.map((_, x) => COMPLEX_BYTES * x),
    columnPicks / PICK_BYTES,
  );

  let job = columnJobs;
  const addJob = (inputs: number[], outputs: number, slots: number[]): void => {
    for (let index = 0; index < 4; index++) {
      integers[job / 4 + index] = inputs[index];
      integers[job / 4 + 4 + index] = outputs + COMPLEX_BYTES * slots[index];
    }
    job += JOB_BYTES;
  };
  xs.forEach((_, x) => {
    const [start, end] = [columnStarts[x], columnStarts[x + 1]];
    const inputs = [
      cellTerms + TERM_BYTES * start,
      cellPicks + PICK_BYTES * start,
      cellPicks + PICK_BYTES * end,
      0,
    ];
    // Here A and B are the parts even and odd in x. In the term that they make, A and B are +v and -v.
    addJob(inputs, columnTerms + TERM_BYTES * x, [0, 2, 1, 3]);
  });
  const quadJobs = [job];
  const columnPicksEnd = columnPicks + PICK_BYTES * xs.length;
  for (const quads of quadsByV) {
    for (const quad of quads) {
      addJob(
        [columnTerms, columnPicks, columnPicksEnd, COMPLEX_BYTES * xs.length * quad.u],
        results,
        quad.beams,
      );
    }
    quadJobs.push(job);
  }
  integers.set(quadJobs, quadBounds / Int32Array.BYTES_PER_ELEMENT);
  return {
    workspace,
    places,
    uPhases,
    vPhases,
    cellTerms,
    cellTermsEnd: columnTerms,
    columnJobs,
    quadBounds,
    results,
  };
}
