// The sum over n of S_mn a_n is separable in x and y: for each v, the elements of a column are summed once, and
// each beam then needs only one term per column. Mirroring about the array's centre lines, in position and in
// direction, turns the complex phases into real cosines and sines that four elements and four beams share.
// Nothing is approximated, and an irregular array is the case in which every column holds one element.
import * as cx from '../complex';
import { wavenumberRadPerM } from '../constants';
import type { Uv } from '../polarization/directions';
import { findDriven } from './excitation';
import type { Excitation } from './excitation';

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

/** (cos, sin) of k * direction * position, by direction and then by position. */
function fillPhases(table: Float64Array, k: number, directions: number[], positions: number[]): void {
  let at = 0;
  for (const direction of directions) {
    for (const position of positions) {
      table[at++] = Math.cos(k * direction * position);
      table[at++] = Math.sin(k * direction * position);
    }
  }
}

/**
 * Scans rows of a coupling matrix over a fixed list of beams. Making one costs about as much as a few rows, so
 * keep it for every port and frequency. It is fastest when beams share values of |v|, as on AZ/EL and u/v grids.
 */
export class BeamScanner {
  private readonly xs = new Numbering();
  private readonly ys = new Numbering();
  private readonly us = new Numbering();
  private readonly vs = new Numbering();
  /** For each driven port: its |x|, its |y|, its cell of up to four mirrored elements, and the signs of x and y. */
  private readonly places: Int32Array;
  /** The cells are in order of |x|. These hold each one's |y|, and where each |x|'s cells end. */
  private readonly cellYs: Int32Array;
  private readonly columnEnds: Int32Array;
  /** For each |v|, its quads of up to four mirrored beams: the quad's number, then its |u|. */
  private readonly quadsByV: Int32Array[];
  /** For each beam: where its sum is in `sums`, its |u|, its |v|, and the signs of u and v. */
  private readonly slots: Int32Array;
  private readonly uPhases: Float64Array;
  private readonly vPhases: Float64Array;
  private readonly cellTerms: Float64Array;
  private readonly columnTerms: Float64Array;
  private readonly sums: Float64Array;
  private tunedHz = NaN;

  constructor(
    private readonly excitation: Excitation,
    private readonly beams: readonly Uv[],
  ) {
    const centreX = midRange(excitation.map((port) => port.xM));
    const centreY = midRange(excitation.map((port) => port.yM));
    const count = excitation.length;
    const keys = excitation.map(
      ({ xM, yM }) => this.xs.ofMagnitude(xM - centreX) * count + this.ys.ofMagnitude(yM - centreY),
    );
    const cells = new Numbering();
    for (const key of [...keys].sort((a, b) => a - b)) cells.of(key);
    this.places = Int32Array.from(
      excitation.flatMap(({ xM, yM }, index) => {
        const key = keys[index];
        return [
          Math.floor(key / count),
          key % count,
          cells.of(key),
          signOf(xM - centreX),
          signOf(yM - centreY),
        ];
      }),
    );
    this.cellYs = Int32Array.from(cells.values, (key) => key % count);
    this.columnEnds = new Int32Array(this.xs.values.length);
    cells.values.forEach((key, cell) => (this.columnEnds[Math.floor(key / count)] = cell + 1));

    const quads = new Numbering();
    const quadsByV: number[][] = [];
    this.slots = new Int32Array(5 * beams.length);
    beams.forEach(({ u, v }, beam) => {
      const uIndex = this.us.ofMagnitude(u);
      const vIndex = this.vs.ofMagnitude(v);
      const known = quads.values.length;
      const quad = quads.of(vIndex * beams.length + uIndex);
      if (quad === known) (quadsByV[vIndex] ??= []).push(quad, uIndex);
      this.slots[5 * beam] = 8 * quad + (u < 0 ? 2 : 0) + (v < 0 ? 4 : 0);
      this.slots[5 * beam + 1] = uIndex;
      this.slots[5 * beam + 2] = vIndex;
      this.slots[5 * beam + 3] = signOf(u);
      this.slots[5 * beam + 4] = signOf(v);
    });
    this.quadsByV = quadsByV.map((list) => Int32Array.from(list));
    this.uPhases = new Float64Array(2 * this.us.values.length * this.xs.values.length);
    this.vPhases = new Float64Array(2 * this.vs.values.length * this.ys.values.length);
    this.cellTerms = new Float64Array(8 * cells.values.length);
    this.columnTerms = new Float64Array(8 * this.xs.values.length);
    this.sums = new Float64Array(8 * quads.values.length);
  }

  /**
   * The ARC of `port` for each beam, as (re, im) pairs, from that port's row of the matrix. It is NaN if the
   * port is not driven, or if its coupling to a driven port was not measured.
   */
  arc(
    row: Float64Array,
    port: number,
    frequencyHz: number,
    out: Float64Array = new Float64Array(2 * this.beams.length),
  ): Float64Array {
    const driven = findDriven(this.excitation, port);
    if (!driven) return out.fill(NaN);
    this.sum(row, frequencyHz, cx.div(cx.ONE, driven.wave));
    this.removeOwnPhase(5 * this.excitation.indexOf(driven), out);
    return out;
  }

  /** For each beam, the power that leaves the port whose row this is, driven or not. A weight of 1 is a power of 1. */
  leavingPower(
    row: Float64Array,
    frequencyHz: number,
    out: Float64Array = new Float64Array(this.beams.length),
  ): Float64Array {
    this.sum(row, frequencyHz, cx.ONE);
    const { slots, sums } = this;
    for (let beam = 0; beam < out.length; beam++) {
      const slot = slots[5 * beam];
      out[beam] = sums[slot] * sums[slot] + sums[slot + 1] * sums[slot + 1];
    }
    return out;
  }

  private sum(row: Float64Array, frequencyHz: number, factor: cx.Complex): void {
    if (frequencyHz !== this.tunedHz) {
      fillPhases(this.uPhases, wavenumberRadPerM(frequencyHz), this.us.values, this.xs.values);
      fillPhases(this.vPhases, wavenumberRadPerM(frequencyHz), this.vs.values, this.ys.values);
      this.tunedHz = frequencyHz;
    }
    this.foldCells(row, factor);
    for (let vIndex = 0; vIndex < this.quadsByV.length; vIndex++) {
      this.sumColumns(vIndex);
      this.sumQuads(this.quadsByV[vIndex]);
    }
  }

  /** Each cell's terms, as the parts that are even in x and y, odd in y, odd in x, and odd in both. */
  private foldCells(row: Float64Array, factor: cx.Complex): void {
    const { excitation, places, cellTerms: terms } = this;
    terms.fill(0);
    for (let index = 0; index < excitation.length; index++) {
      const { port, wave } = excitation[index];
      const waveRe = wave.re * factor.re - wave.im * factor.im;
      const waveIm = wave.re * factor.im + wave.im * factor.re;
      const re = row[2 * port - 2] * waveRe - row[2 * port - 1] * waveIm;
      const im = row[2 * port - 2] * waveIm + row[2 * port - 1] * waveRe;
      const at = 8 * places[5 * index + 2];
      const signX = places[5 * index + 3];
      const signY = places[5 * index + 4];
      terms[at] += re;
      terms[at + 1] += im;
      terms[at + 2] += signY * re;
      terms[at + 3] += signY * im;
      terms[at + 4] += signX * re;
      terms[at + 5] += signX * im;
      terms[at + 6] += signX * signY * re;
      terms[at + 7] += signX * signY * im;
    }
  }

  private sumColumns(vIndex: number): void {
    const { cellYs, columnEnds, cellTerms: terms, columnTerms: columns, vPhases } = this;
    const first = 2 * vIndex * this.ys.values.length;
    for (let column = 0, cell = 0; column < columnEnds.length; column++) {
      let evenRe = 0,
        evenIm = 0,
        oddYRe = 0,
        oddYIm = 0,
        oddXRe = 0,
        oddXIm = 0,
        oddRe = 0,
        oddIm = 0;
      for (const end = columnEnds[column]; cell < end; cell++) {
        const from = cell << 3;
        const phase = first + (cellYs[cell] << 1);
        const cos = vPhases[phase];
        const sin = vPhases[phase + 1];
        evenRe += terms[from] * cos;
        evenIm += terms[from + 1] * cos;
        oddYRe += terms[from + 2] * sin;
        oddYIm += terms[from + 3] * sin;
        oddXRe += terms[from + 4] * cos;
        oddXIm += terms[from + 5] * cos;
        oddRe += terms[from + 6] * sin;
        oddIm += terms[from + 7] * sin;
      }
      const to = column << 3;
      columns[to] = evenRe;
      columns[to + 1] = evenIm;
      columns[to + 2] = oddYRe;
      columns[to + 3] = oddYIm;
      columns[to + 4] = oddXRe;
      columns[to + 5] = oddXIm;
      columns[to + 6] = oddRe;
      columns[to + 7] = oddIm;
    }
  }

  /** (cos ux - j sin ux)(cos vy - j sin vy) = cc - j cs - j sc - ss, with the signs of u and v on the sines. */
  private sumQuads(quads: Int32Array): void {
    const { columnTerms: columns, uPhases, sums } = this;
    const stride = columns.length >> 2;
    for (let quad = 0; quad < quads.length; quad += 2) {
      let ccRe = 0,
        ccIm = 0,
        csRe = 0,
        csIm = 0,
        scRe = 0,
        scIm = 0,
        ssRe = 0,
        ssIm = 0;
      for (let from = 0, phase = quads[quad + 1] * stride; from < columns.length; from += 8, phase += 2) {
        const cos = uPhases[phase];
        const sin = uPhases[phase + 1];
        ccRe += columns[from] * cos;
        ccIm += columns[from + 1] * cos;
        csRe += columns[from + 2] * cos;
        csIm += columns[from + 3] * cos;
        scRe += columns[from + 4] * sin;
        scIm += columns[from + 5] * sin;
        ssRe += columns[from + 6] * sin;
        ssIm += columns[from + 7] * sin;
      }
      const to = 8 * quads[quad];
      sums[to] = ccRe - ssRe + (csIm + scIm);
      sums[to + 1] = ccIm - ssIm - (csRe + scRe);
      sums[to + 2] = ccRe + ssRe + (csIm - scIm);
      sums[to + 3] = ccIm + ssIm - (csRe - scRe);
      sums[to + 4] = ccRe + ssRe - (csIm - scIm);
      sums[to + 5] = ccIm + ssIm + (csRe - scRe);
      sums[to + 6] = ccRe - ssRe - (csIm + scIm);
      sums[to + 7] = ccIm - ssIm + (csRe + scRe);
    }
  }

  private removeOwnPhase(place: number, out: Float64Array): void {
    const { places, slots, sums, uPhases, vPhases } = this;
    const x = places[place];
    const y = places[place + 1];
    const signX = places[place + 3];
    const signY = places[place + 4];
    const xCount = this.xs.values.length;
    const yCount = this.ys.values.length;
    for (let at = 0, to = 0; at < slots.length; at += 5, to += 2) {
      const uAt = 2 * (slots[at + 1] * xCount + x);
      const vAt = 2 * (slots[at + 2] * yCount + y);
      const sinX = uPhases[uAt + 1] * (signX * slots[at + 3]);
      const sinY = vPhases[vAt + 1] * (signY * slots[at + 4]);
      const re = uPhases[uAt] * vPhases[vAt] - sinX * sinY;
      const im = uPhases[uAt] * sinY + sinX * vPhases[vAt];
      const sumRe = sums[slots[at]];
      const sumIm = sums[slots[at] + 1];
      out[to] = sumRe * re - sumIm * im;
      out[to + 1] = sumRe * im + sumIm * re;
    }
  }
}
