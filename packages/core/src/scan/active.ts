import { distanceM } from '../array/lattice';
import type { PortMap } from '../array/port-map';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { powerToDb, wavelengthM } from '../constants';
import { copyMatrix, setEntry } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import type { Uv } from '../polarization/directions';
import { createExcitation, steer } from './excitation';
import type { Excitation } from './excitation';
import { BeamScanner } from './scanner';

/** A view of the waves that leave `port`: S(port, n) for every n, as (re, im) pairs. */
export const matrixRow = ({ size, data }: ComplexMatrix, port: number): Float64Array =>
  data.subarray(2 * size * (port - 1), 2 * size * port);

/** b_m = sum over n of S_mn a_n, term by term. `waves` comes from `steer`. */
export function leavingWave(row: Float64Array, excitation: Excitation, waves: Float64Array): Complex {
  let re = 0;
  let im = 0;
  for (let index = 0; index < excitation.length; index++) {
    const at = 2 * (excitation[index].port - 1);
    re += row[at] * waves[2 * index] - row[at + 1] * waves[2 * index + 1];
    im += row[at] * waves[2 * index + 1] + row[at + 1] * waves[2 * index];
  }
  return cx.of(re, im);
}

/** ARC_m = b_m / a_m for one beam, for each driven port in turn. NaN where a coupling was not measured. */
export function arcOfBeam(
  s: ComplexMatrix,
  excitation: Excitation,
  frequencyHz: number,
  beam: Uv,
): Complex[] {
  const waves = steer(excitation, frequencyHz, beam);
  return excitation.map(({ port }, index) =>
    cx.div(leavingWave(matrixRow(s, port), excitation, waves), cx.at(waves, index)),
  );
}

/** One port's ARC over many beams, as (re, im) pairs. For many ports or frequencies, keep a `BeamScanner`. */
export const arcOfRow = (
  row: Float64Array,
  port: number,
  excitation: Excitation,
  frequencyHz: number,
  beams: readonly Uv[],
): Float64Array => new BeamScanner(excitation, beams).arc(row, port, frequencyHz);

/** The beam at phi + 180 degrees. */
export const oppositeBeam = ({ u, v }: Uv): Uv => ({ u: -u, v: -v });

/**
 * 4 pi A / lambda^2 cos(theta) (1 - reflected), in dBi (the dissertation's equation 2.21). It is NaN where all
 * the power comes back, and from the horizon down.
 */
export function apertureGainDbi(
  areaM2: number,
  frequencyHz: number,
  { u, v }: Uv,
  reflected: number,
): number {
  const cosSquared = 1 - u * u - v * v;
  if (!(cosSquared > 1e-15 && reflected < 1)) return NaN;
  const ideal = (4 * Math.PI * areaM2) / wavelengthM(frequencyHz) ** 2;
  return powerToDb(ideal * Math.sqrt(cosSquared) * (1 - reflected));
}

/**
 * One port's AEP in dBi over many directions, NaN where undefined. It is a large-array estimate, from the ARC of
 * the opposite beam (equation 2.17) with that port's polarization driven uniformly.
 */
export function aepOfRow(
  row: Float64Array,
  port: number,
  map: PortMap,
  cellAreaM2: number,
  frequencyHz: number,
  directions: readonly Uv[],
): Float64Array {
  const feed = map.ports.find((candidate) => candidate.port === port);
  if (!feed) return new Float64Array(directions.length).fill(NaN);
  const scanner = new BeamScanner(createExcitation(map, feed.polarization), directions.map(oppositeBeam));
  return scanner
    .leavingPower(row, frequencyHz)
    .map((reflected, index) => apertureGainDbi(cellAreaM2, frequencyHz, directions[index], reflected));
}

/** NaN where the reflection is 1 or more, as it is when a port takes in power from its neighbours. */
export function activeVswr(arc: Complex): number {
  const magnitude = cx.abs(arc);
  return magnitude < 1 ? (1 + magnitude) / (1 - magnitude) : NaN;
}

/** In ohms. A complex reference is that of power waves. */
export const activeImpedance = (arc: Complex, referenceOhms: Complex): Complex =>
  cx.div(cx.add(cx.conj(referenceOhms), cx.mul(arc, referenceOhms)), cx.sub(cx.ONE, arc));

/** Sets the coupling between ports further apart than `radiusM` to zero, so that sums over it are truncated. */
export function truncateCoupling(s: ComplexMatrix, { ports }: PortMap, radiusM: number): ComplexMatrix {
  const truncated = copyMatrix(s);
  for (const from of ports) {
    for (const to of ports) {
      if (distanceM(from, to) > radiusM * (1 + 1e-9))
        setEntry(truncated, to.port - 1, from.port - 1, cx.ZERO);
    }
  }
  return truncated;
}
