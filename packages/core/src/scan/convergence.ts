import { distanceM, elementSpacingM } from '../array/lattice';
import { wavelengthM } from '../constants';
import type { AnyDirection, Uv } from '../polarization/directions';
import { checkRowScan } from './active';
import { findDriven } from './excitation';
import type { Excitation } from './excitation';
import { BeamScanner } from './scanner';

/** A port's ARC when only the elements out to `radiusM` from it are driven. */
export interface Ring {
  readonly radiusM: number;
  /** The driven ports out to this ring. */
  readonly portCount: number;
  /** The ARC of each beam from those ports alone, as (re, im) pairs. */
  readonly arc: Float64Array;
}

/** Whether a port has enough neighbours for its ARC to stand for that in a larger array. */
export interface RingConvergence {
  /** From the element alone out to the whole array. Ring n holds the elements about n spacings away. */
  readonly rings: readonly Ring[];
  /** For each beam, the furthest that the ARC strays from its final value over the outer half of the rings. */
  readonly change: Float64Array;
  /** For each beam, whether this array is too small to say what a larger one would do. */
  readonly tooSmall: readonly boolean[];
}

/** A change of 0.1 moves an ARC of -10 dB by about 3 dB. */
const SETTLED_CHANGE = 0.1;

/**
 * How a port's ARC settles as rings of neighbours are added. A beam is marked when it has not settled, or when it
 * is within half a beamwidth of the horizon, where a truncated sum can look settled and still be far off.
 */
export function ringConvergence(
  row: Float64Array,
  port: number,
  excitation: Excitation,
  frequencyHz: number,
  beams: readonly AnyDirection[],
): RingConvergence {
  const uvs = checkRowScan(row, port, excitation, frequencyHz, beams);
  return ringConvergenceOfFileRow(row, Number(port), excitation, frequencyHz, uvs);
}

/** `ringConvergence` at a frequency that a file states, which is in Hz however low it is. */
export function ringConvergenceOfFileRow(
  row: Float64Array,
  port: number,
  excitation: Excitation,
  frequencyHz: number,
  beams: readonly Uv[],
): RingConvergence {
  return new RingScanner(excitation, beams).convergence(row, port, frequencyHz);
}

/** The driven ports of one ring, with the count and the radius of all rings out to it. */
interface RingMembers extends Omit<Ring, 'arc'> {
  readonly ports: readonly number[];
}

const outerHalfStart = (ringCount: number): number => Math.floor((ringCount - 1) / 2);

function largestChange(outer: readonly Ring[]): Float64Array {
  const whole = outer[outer.length - 1].arc;
  const powers = new Float64Array(whole.length / 2);
  for (const { arc } of outer) {
    for (let beam = 0; beam < powers.length; beam++) {
      const re = arc[2 * beam] - whole[2 * beam];
      const im = arc[2 * beam + 1] - whole[2 * beam + 1];
      powers[beam] = Math.max(powers[beam], re * re + im * im);
    }
  }
  return powers.map(Math.sqrt);
}

/** For each beam, the array's length in the plane of the scan. */
function lengthsAlong(excitation: Excitation, beams: readonly Uv[]): Float64Array {
  // Only the ends of a row of elements can be the furthest in any direction.
  const rowEnds = new Map<number, [number, number]>();
  for (const { xM, yM } of excitation) {
    const [left, right] = rowEnds.get(yM) ?? [xM, xM];
    rowEnds.set(yM, [Math.min(left, xM), Math.max(right, xM)]);
  }
  const ends = new Float64Array([...rowEnds].flatMap(([yM, [left, right]]) => [left, yM, right, yM]));
  return Float64Array.from(beams, ({ u, v }) => {
    let low = Infinity;
    let high = -Infinity;
    for (let at = 0; at < ends.length; at += 2) {
      const reach = ends[at] * u + ends[at + 1] * v;
      if (reach < low) low = reach;
      if (reach > high) high = reach;
    }
    const sinTheta = Math.hypot(u, v);
    return high / sinTheta - low / sinTheta;
  });
}

/** `ringConvergenceOfFileRow` over a fixed list of beams. Keep it for every port and frequency. */
export class RingScanner {
  readonly scanner: BeamScanner;
  private readonly spacingM: number;
  private readonly sinThetas: Float64Array;
  private readonly lengthsM: Float64Array;

  constructor(
    private readonly excitation: Excitation,
    beams: readonly Uv[],
  ) {
    this.scanner = new BeamScanner(excitation, beams);
    this.spacingM = elementSpacingM({ ports: excitation }) ?? Infinity;
    this.sinThetas = Float64Array.from(beams, ({ u, v }) => Math.hypot(u, v));
    this.lengthsM = lengthsAlong(excitation, beams);
  }

  /** With `outer`, the rings start at the first that `change` depends on, which takes half the time. */
  convergence(
    row: Float64Array,
    port: number,
    frequencyHz: number,
    wanted: 'all' | 'outer' = 'all',
  ): RingConvergence {
    const members = this.ringsAround(port, row);
    if (members.length === 0) return { rings: [], change: this.sinThetas.map(() => NaN), tooSmall: [] };
    const outerStart = outerHalfStart(members.length);
    const first = wanted === 'all' ? 0 : outerStart;
    const partial = new Float64Array(row.length);
    const rings: Ring[] = [];
    for (const [index, { ports, radiusM, portCount }] of members.entries()) {
      for (const other of ports) {
        partial[2 * other - 2] = row[2 * other - 2];
        partial[2 * other - 1] = row[2 * other - 1];
      }
      if (index >= first)
        rings.push({ radiusM, portCount, arc: this.scanner.arc(partial, port, frequencyHz) });
    }

    const change = largestChange(rings.slice(outerStart - first));
    const diameterM = 2 * members[members.length - 1].radiusM;
    const lambdaM = wavelengthM(frequencyHz);
    const tooSmall = Array.from(this.sinThetas, (sinTheta, beam) => {
      if (members.length < 2 || !(change[beam] <= SETTLED_CHANGE)) return true;
      const apertureM = Math.min(this.lengthsM[beam], diameterM) + this.spacingM;
      return sinTheta > 0 && sinTheta > 1 - lambdaM / (2 * apertureM);
    });
    return { rings, change, tooSmall };
  }

  /** There are none if the port is not driven. */
  private ringsAround(port: number, row: Float64Array): RingMembers[] {
    const centre = findDriven(this.excitation, port);
    if (!centre) return [];
    const rings = new Map<number, { ports: number[]; radiusM: number }>();
    for (const other of this.excitation) {
      const radiusM = distanceM(centre, other);
      const number = Math.round(radiusM / this.spacingM - 1e-3);
      const ring = rings.get(number) ?? { ports: [], radiusM };
      ring.ports.push(other.port);
      ring.radiusM = Math.max(ring.radiusM, radiusM);
      rings.set(number, ring);
    }
    const isCoupled = (other: number): boolean => row[2 * other - 2] !== 0 || row[2 * other - 1] !== 0;
    let portCount = 0;
    return (
      [...rings]
        .sort(([a], [b]) => a - b)
        // A ring that was truncated away would pass for one that changes nothing.
        .filter(([number, { ports }]) => !(number > 0) || ports.some(isCoupled))
        .map(([, { ports, radiusM }]) => ({ ports, radiusM, portCount: (portCount += ports.length) }))
    );
  }
}
