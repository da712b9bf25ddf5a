// The sum over n of S_mn a_n is separable in x and y: for each v, the elements of a column are summed once, and
// each beam then needs only one term per column. Mirroring about the array's centre lines, in position and in
// direction, turns the complex phases into real cosines and sines that four elements and four beams share.
// Nothing is approximated, and an irregular array is the case in which every column holds one element.
import { checkFrequency } from '../arguments';
import * as cx from '../complex';
import { wavenumberRadPerM } from '../constants';
import { readUvList } from '../polarization/directions';
import type { AnyDirection } from '../polarization/directions';
import { checkExcitation, checkFits, checkPort, checkRow, highestPort } from './checks';
import type { Excitation } from './excitation';
import { COMPLEX_BYTES, TERM_BYTES } from './kernel';
import { layOutScan } from './layout';
import type { Place, ScanLayout } from './layout';
import { fillPhases } from './phases';

/**
 * Scans rows of a coupling matrix over a fixed list of beams. Making one costs as much as dozens of rows, so
 * keep it for every port and frequency. It is fastest when beams share values of |v|, as on AZ/EL and u/v grids.
 */
export class BeamScanner {
  private readonly layout: ScanLayout;
  private readonly beamCount: number;
  private readonly lastPort: number;
  /** The excitation in flat arrays, which a scan reads many times faster than its objects. */
  private readonly ports: Int32Array;
  private readonly waves: Float64Array;
  private tunedHz = NaN;

  constructor(excitation: Excitation, beams: readonly AnyDirection[]) {
    checkExcitation(excitation);
    this.lastPort = highestPort(excitation);
    this.layout = layOutScan(excitation, readUvList(beams, 'beams'));
    this.beamCount = beams.length;
    this.ports = new Int32Array(excitation.map(({ port }) => port));
    this.waves = new Float64Array(2 * excitation.length);
    excitation.forEach(({ wave }, index) => cx.put(this.waves, index, wave));
  }

  /**
   * The ARC of `port` for each beam, as (re, im) pairs, from that port's row of the matrix. It is NaN if the
   * port is not driven, or if its coupling to a driven port was not measured.
   */
  arc(
    row: Float64Array,
    port: number,
    frequencyHz: number,
    out: Float64Array = new Float64Array(2 * this.beamCount),
  ): Float64Array {
    checkRow(row);
    const index = this.ports.indexOf(checkPort(port, row.length / 2));
    if (index < 0) return out.fill(NaN);
    out.set(this.sum(row, frequencyHz, cx.div(cx.ONE, cx.at(this.waves, index)), this.layout.places[index]));
    return out;
  }

  /** For each beam, the power that leaves the port whose row this is, driven or not. A weight of 1 is a power of 1. */
  leavingPower(
    row: Float64Array,
    frequencyHz: number,
    out: Float64Array = new Float64Array(this.beamCount),
  ): Float64Array {
    checkRow(row);
    if (this.ports.length === 0) return out.fill(0);
    // Power is the same whichever element the phases are counted from.
    const sums = this.sum(row, frequencyHz, cx.ONE, this.layout.places[0]);
    for (let beam = 0, at = 0; at < sums.length; beam++, at += 2) {
      out[beam] = sums[at] * sums[at] + sums[at + 1] * sums[at + 1];
    }
    return out;
  }

  /** Each beam's sum, with its steering phase zero at `origin`. The next scan by any scanner overwrites them. */
  private sum(row: Float64Array, frequencyHz: number, factor: cx.Complex, origin: Place): Float64Array {
    const { workspace, uPhases, vPhases, columnJobs, quadBounds, results } = this.layout;
    checkFits('excitation', this.lastPort, row.length / 2);
    if (frequencyHz !== this.tunedHz) {
      checkFrequency(frequencyHz);
      const k = wavenumberRadPerM(frequencyHz);
      for (const table of [uPhases, vPhases]) fillPhases(workspace.edit(), k, table);
      this.tunedHz = frequencyHz;
    }
    const kernel = workspace.open();
    this.foldCells(row, factor, kernel.numbers);
    const { x, y, signX, signY } = origin;
    if (this.beamCount > 0) {
      kernel.sumBeams(
        columnJobs,
        quadBounds,
        quadBounds + Int32Array.BYTES_PER_ELEMENT * vPhases.directions.length,
        vPhases.address,
        COMPLEX_BYTES * vPhases.positionsM.length,
        uPhases.address,
        COMPLEX_BYTES * x,
        signX,
        COMPLEX_BYTES * y,
        signY,
      );
    }
    return kernel.numbers.subarray(results / 8, results / 8 + 2 * this.beamCount);
  }

  /**
   * Each cell's term: the parts that are even in x and y, odd in x, odd in y, and odd in both. Each odd direction
   * brings the -j of (cos ux - j sin ux)(cos vy - j sin vy), which leaves the kernel only real factors.
   */
  private foldCells(row: Float64Array, factor: cx.Complex, numbers: Float64Array): void {
    const { ports, waves } = this;
    const { re: factorRe, im: factorIm } = factor;
    const { places, cellTerms, cellTermsEnd } = this.layout;
    numbers.fill(0, cellTerms / 8, cellTermsEnd / 8);
    for (let index = 0; index < ports.length; index++) {
      const port = ports[index];
      const { cell, signX, signY } = places[index];
      const waveRe = waves[2 * index] * factorRe - waves[2 * index + 1] * factorIm;
      const waveIm = waves[2 * index] * factorIm + waves[2 * index + 1] * factorRe;
      const re = row[2 * port - 2] * waveRe - row[2 * port - 1] * waveIm;
      const im = row[2 * port - 2] * waveIm + row[2 * port - 1] * waveRe;
      const at = (cellTerms + TERM_BYTES * cell) >> 3;
      numbers[at] += re;
      numbers[at + 1] += im;
      numbers[at + 2] += signX * im;
      numbers[at + 3] -= signX * re;
      numbers[at + 4] += signY * im;
      numbers[at + 5] -= signY * re;
      numbers[at + 6] -= signX * signY * re;
      numbers[at + 7] -= signX * signY * im;
    }
  }
}
