// A part of a cell's infinite array, as a measured array is given: a port map, a coupling matrix and embedded patterns.
import { gridPortMap } from '../array/port-map';
import type { ArrayPort, PortMap } from '../array/port-map';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { toRadians, wavenumberRadPerM } from '../constants';
import type { Warn } from '../errors';
import { setEntry, zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { badDesign, requireCount } from '../numeric/require';
import type { EmbeddedPattern, PatternSet } from '../patterns/embedded-pattern';
import { farLags, warnOfAliasing } from '../scan/aliasing';
import { isMirrorSymmetric } from './sampling';
import type { SolveCellBeams } from './sampling';
import type { UnitCell } from './types';

/** The size of a part of the infinite array. */
export interface CellPartSize {
  readonly columns: number;
  readonly rows: number;
  /**
   * Of each steering phase from 0 to pi. They stand for an array that repeats after twice as many elements, so the
   * default is 16, or 1.5 times the part's longer side if that is more.
   */
  readonly samples?: number;
  /** Told if the samples are too few for how far the coupling reaches. */
  readonly warn?: Warn;
}

const MAX_PORTS = 2048;
const STEP_DEG = 5;

const feedOf = ({ polarization }: ArrayPort): number => (polarization === 'H' ? 0 : 1);
const counting = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** The part's ports: through an element's feeds, then along a row, then from row to row. */
export function cellPortMap(cell: UnitCell, { columns, rows, samples }: CellPartSize): PortMap {
  const { pitchXM, pitchYM, lattice } = cell;
  const polarizations = cell.polarizations === 'HV' ? (['H', 'V'] as const) : (['H'] as const);
  if (columns * rows * polarizations.length > MAX_PORTS)
    throw badDesign(`A part can have ${MAX_PORTS} ports at most.`);
  if (samples !== undefined)
    requireCount('The number of phase samples', samples, Math.max(columns, rows), 4096);
  return gridPortMap({ columns, rows, pitchXM, pitchYM, lattice, polarizations });
}

/**
 * The part's S matrix in 50 ohm, with the rest of the infinite array on its loads, so that it has no edge effects.
 * The active S matrix is the Fourier series of the couplings over the two steering phases, and this is its inverse.
 */
export async function cellCouplingMatrix(
  cell: UnitCell,
  solve: SolveCellBeams,
  frequencyHz: number,
  size: CellPartSize,
): Promise<ComplexMatrix> {
  const { ports } = cellPortMap(cell, size);
  const { samples = Math.max(16, Math.ceil(1.5 * Math.max(size.columns, size.rows))) } = size;
  const isSymmetric = isMirrorSymmetric(cell);
  const phases = counting(samples).map((index) => (Math.PI * (index + 0.5)) / samples);
  // Phases within +-pi tile the plane for a triangular lattice too, as bricks do.
  const steps = (isSymmetric ? phases : [...phases, ...phases.map((phase) => -phase)]).flatMap((x) =>
    phases.map((y) => ({ x, y })),
  );
  const k = wavenumberRadPerM(frequencyHz);
  const results = await solve(
    frequencyHz,
    steps.map(({ x, y }) => ({ u: x / (k * cell.pitchXM), v: y / (k * cell.pitchYM) })),
  );

  /** From feed `n` to feed `m`, where the element of `n` lies `columns` and `rows` beyond that of `m`. */
  function coupling(m: number, n: number, columns: number, rows: number): Complex {
    let sum = cx.ZERO;
    for (const [index, { x, y }] of steps.entries()) {
      const { size: feeds, data } = results[index].s;
      const [entry, transposed] = [cx.at(data, m * feeds + n), cx.at(data, n * feeds + m)];
      if (isSymmetric) {
        // Coupling within a polarization is even in each phase, and between the two it is odd in each.
        const weight =
          m === n ? Math.cos(x * columns) * Math.cos(y * rows) : -Math.sin(x * columns) * Math.sin(y * rows);
        sum = cx.add(sum, cx.scale(cx.add(entry, transposed), weight));
      } else {
        // By reciprocity the opposite beam has the transposed matrix.
        const turn = cx.polar(1, x * columns + y * rows);
        sum = cx.add(sum, cx.add(cx.mul(entry, turn), cx.mul(transposed, cx.conj(turn))));
      }
    }
    return cx.scale(sum, 0.5 / steps.length);
  }

  const rowShift = cell.lattice === 'triangular' ? 0.5 : 0;
  const farCouplings = [...new Set(ports.map(feedOf))].flatMap((feed) =>
    farLags(samples).flatMap((lag) => [
      coupling(feed, feed, lag, 0),
      coupling(feed, feed, rowShift * (lag % 2), lag),
    ]),
  );
  warnOfAliasing(farCouplings.map(cx.abs), samples, frequencyHz, size.warn);

  const s = zeroMatrix(ports.length);
  const known = new Map<string, Complex>();
  for (const [row, to] of ports.entries()) {
    for (const [column, from] of ports.entries()) {
      const columns = Math.round((2 * (from.xM - to.xM)) / cell.pitchXM) / 2;
      const lag = [feedOf(to), feedOf(from), columns, from.row - to.row] as const;
      const key = lag.join();
      const value = known.get(key) ?? coupling(...lag);
      known.set(key, value);
      setEntry(s, row, column, value);
    }
  }
  return s;
}

/** The infinite array's embedded pattern at each port's position, every 5 degrees of phi and of theta to 90. */
export async function cellPatterns(
  cell: UnitCell,
  solve: SolveCellBeams,
  frequencyHz: number,
  size: CellPartSize,
): Promise<PatternSet> {
  const { ports } = cellPortMap(cell, size);
  const grid = {
    thetaDeg: counting(90 / STEP_DEG + 1).map((index) => index * STEP_DEG),
    phiDeg: counting(360 / STEP_DEG).map((index) => index * STEP_DEG),
  };
  const isSymmetric = isMirrorSymmetric(cell);
  const solvedPhisDeg = grid.phiDeg.filter((phiDeg) => !isSymmetric || phiDeg <= 90);
  // An infinite array radiates nothing along the horizon, so that row stays zero.
  const thetasDeg = grid.thetaDeg.slice(0, -1);
  const results = await solve(
    frequencyHz,
    thetasDeg.flatMap((thetaDeg) => solvedPhisDeg.map((phiDeg) => ({ thetaDeg, phiDeg }))),
  );
  const k = wavenumberRadPerM(frequencyHz);

  function patternOf(port: ArrayPort): EmbeddedPattern {
    const [eTheta, ePhi] = [0, 1].map(() => new Float64Array(2 * grid.thetaDeg.length * grid.phiDeg.length));
    for (const [row, thetaDeg] of thetasDeg.entries()) {
      for (const [column, phiDeg] of grid.phiDeg.entries()) {
        const solvedDeg = isSymmetric ? 90 - Math.abs(90 - (phiDeg % 180)) : phiDeg;
        const field = results[row * solvedPhisDeg.length + solvedDeg / STEP_DEG].ports[feedOf(port)];
        // A current along x has E_theta that mirrors as cos(phi) does, and E_phi as sin(phi). Along y they swap.
        const signs = [isSymmetric && phiDeg > 90 && phiDeg < 270, isSymmetric && phiDeg > 180].map(
          (isMirrored) => (isMirrored ? -1 : 1),
        );
        if (port.polarization === 'V') signs.reverse();
        const [theta, phi] = [toRadians(thetaDeg), toRadians(phiDeg)];
        const phase = k * Math.sin(theta) * (port.xM * Math.cos(phi) + port.yM * Math.sin(phi));
        const at = row * grid.phiDeg.length + column;
        cx.put(eTheta, at, cx.mul(field.eTheta, cx.polar(signs[0], phase)));
        cx.put(ePhi, at, cx.mul(field.ePhi, cx.polar(signs[1], phase)));
      }
    }
    return { frequencyHz, grid, eTheta, ePhi };
  }
  return {
    frequencyHz,
    ports: ports.map(({ port }) => port),
    scale: 'realized-gain',
    read: (port) =>
      Promise.resolve().then(() => {
        requireCount('The port', port, 1, ports.length);
        return patternOf(ports[port - 1]);
      }),
  };
}
