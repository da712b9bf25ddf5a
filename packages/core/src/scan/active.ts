import { checkFrequency, numberOf, wrongArgument } from '../arguments';
import { distanceM } from '../array/lattice';
import { checkPortMap } from '../array/port-map';
import type { PortMap } from '../array/port-map';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { powerToDb, wavelengthM } from '../constants';
import { checkMatrix, copyMatrix, setEntry } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { readUv, readUvList } from '../polarization/directions';
import type { AnyDirection, Uv } from '../polarization/directions';
import { checkExcitation, checkFits, checkFrequencyUnit, checkPort, checkRow, highestPort } from './checks';
import { createExcitation, steer } from './excitation';
import type { Excitation } from './excitation';
import { BeamScanner } from './scanner';

/** A view of the waves that leave `port`, counted from 1: S(port, n) for every n, as (re, im) pairs. */
export function matrixRow(s: ComplexMatrix, port: number): Float64Array {
  checkMatrix(s, 's');
  checkPort(port, s.size);
  return s.data.subarray(2 * s.size * (port - 1), 2 * s.size * port);
}

/** b_m = sum over n of S_mn a_n, term by term. `waves` comes from `steer`. */
export function leavingWave(row: Float64Array, excitation: Excitation, waves: Float64Array): Complex {
  checkRow(row);
  checkExcitation(excitation);
  if (!(waves?.length >= 2 * excitation.length))
    throw wrongArgument('waves', 'what steer gives for this excitation', waves);
  let re = 0;
  let im = 0;
  for (let index = 0; index < excitation.length; index++) {
    const at = 2 * (excitation[index].port - 1);
    re += row[at] * waves[2 * index] - row[at + 1] * waves[2 * index + 1];
    im += row[at] * waves[2 * index + 1] + row[at + 1] * waves[2 * index];
  }
  if (Number.isNaN(re)) checkFits('excitation', highestPort(excitation), row.length / 2);
  return cx.of(re, im);
}

/** At broadside every steering phase is zero, so the frequency plays no part. */
const isSteered = ({ u, v }: Uv): boolean => u !== 0 || v !== 0;

/**
 * ARC_m = b_m / a_m for one beam, for each driven port in the excitation's order. It is NaN where a coupling was not
 * measured. Throws `BAD_ARGUMENT`, or `PORT_MAP_MISMATCH` if the excitation drives a port that `s` does not have.
 */
export function arcOfBeam(
  s: ComplexMatrix,
  excitation: Excitation,
  frequencyHz: number,
  beam: AnyDirection,
): Complex[] {
  checkMatrix(s, 's');
  const waves = steer(excitation, frequencyHz, beam);
  checkFits('excitation', highestPort(excitation), s.size);
  const needsFrequency = isSteered(readUv(beam, 'beam'));
  return excitation.map(({ port }, index) => {
    const row = matrixRow(s, port);
    if (needsFrequency) checkFrequencyUnit(frequencyHz, row, port);
    return cx.div(leavingWave(row, excitation, waves), cx.at(waves, index));
  });
}

/** Checks the arguments of a scan of one row that a script asks for, and returns its beams as u and v. */
export function checkRowScan(
  row: Float64Array,
  port: number,
  excitation: Excitation,
  frequencyHz: number,
  beams: readonly AnyDirection[],
): readonly Uv[] {
  checkRow(row);
  checkPort(port, row.length / 2);
  checkExcitation(excitation);
  checkFits('excitation', highestPort(excitation), row.length / 2);
  checkFrequency(frequencyHz);
  const uvs = readUvList(beams, 'beams');
  if (uvs.some(isSteered)) checkFrequencyUnit(frequencyHz, row, port);
  return uvs;
}

/**
 * One port's ARC over many beams, as (re, im) pairs; NaN if the port is not driven. It throws as `arcOfBeam` does.
 * For many ports or frequencies, keep a `BeamScanner`.
 */
export function arcOfRow(
  row: Float64Array,
  port: number,
  excitation: Excitation,
  frequencyHz: number,
  beams: readonly AnyDirection[],
): Float64Array {
  const uvs = checkRowScan(row, port, excitation, frequencyHz, beams);
  return new BeamScanner(excitation, uvs).arc(row, port, frequencyHz);
}

/** The beam at phi + 180 degrees. */
export function oppositeBeam(beam: AnyDirection): Uv {
  const { u, v } = readUv(beam, 'beam');
  return { u: -u, v: -v };
}

/**
 * 4 pi A / lambda^2 cos(theta) (1 - reflected), in dBi (the dissertation's equation 2.21). `reflected` is a power
 * ratio. The gain is NaN where all the power comes back, at the horizon, and where the area or `reflected` is NaN.
 */
export function apertureGainDbi(
  areaM2: number,
  frequencyHz: number,
  direction: AnyDirection,
  reflected: number,
): number {
  checkUnlessUnknown('areaM2', areaM2, 'an area in square metres');
  checkFrequency(frequencyHz);
  const { u, v } = readUv(direction, 'direction');
  if (typeof reflected !== 'number')
    checkUnlessUnknown('reflected', reflected, 'a power ratio, such as |ARC|^2');
  const cosSquared = 1 - u * u - v * v;
  if (!(cosSquared > 1e-15 && reflected < 1)) return NaN;
  const ideal = (4 * Math.PI * areaM2) / wavelengthM(frequencyHz) ** 2;
  return powerToDb(ideal * Math.sqrt(cosSquared) * (1 - reflected));
}

/** NaN passes, as the mark of a value that is not known. */
function checkUnlessUnknown(name: string, value: number, expected: string): void {
  if (!(numberOf(value) >= 0 || Number.isNaN(value))) throw wrongArgument(name, expected, value);
}

/**
 * One port's AEP in dBi over many directions, NaN where undefined. It is a large-array estimate, from the ARC of
 * the opposite beam (equation 2.17) with that port's polarization driven uniformly. It throws as `arcOfBeam` does.
 */
export function aepOfRow(
  row: Float64Array,
  port: number,
  map: PortMap,
  cellAreaM2: number,
  frequencyHz: number,
  directions: readonly AnyDirection[],
): Float64Array {
  checkRow(row);
  const portNumber = checkPort(port, row.length / 2);
  checkPortMap(map);
  checkUnlessUnknown('cellAreaM2', cellAreaM2, 'the area of a lattice cell in square metres');
  // No lattice cell is a square kilometre, so this is a frequency in the area's place.
  if (cellAreaM2 > 1e6)
    throw wrongArgument('cellAreaM2', 'the area of a lattice cell in square metres', cellAreaM2);
  checkFrequency(frequencyHz);
  checkFrequencyUnit(frequencyHz, row, port);
  return aepOfFileRow(row, portNumber, map, cellAreaM2, frequencyHz, readUvList(directions, 'directions'));
}

/** `aepOfRow` at a frequency that a file states, which is in Hz however low it is. */
export function aepOfFileRow(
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
  return aepOfScan(scanner, row, cellAreaM2, frequencyHz, directions);
}

/** The same from a scanner that is kept: one for the opposite beams, with the port's polarization driven uniformly. */
export function aepOfScan(
  scanner: BeamScanner,
  row: Float64Array,
  cellAreaM2: number,
  frequencyHz: number,
  directions: readonly Uv[],
): Float64Array {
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
export function truncateCoupling(s: ComplexMatrix, map: PortMap, radiusM: number): ComplexMatrix {
  checkMatrix(s, 's');
  checkPortMap(map);
  const { ports } = map;
  checkFits('port map', highestPort(ports), s.size);
  if (!(numberOf(radiusM) >= 0)) throw wrongArgument('radiusM', 'a distance in metres', radiusM);
  const truncated = copyMatrix(s);
  for (const from of ports) {
    for (const to of ports) {
      if (distanceM(from, to) > radiusM * (1 + 1e-9))
        setEntry(truncated, to.port - 1, from.port - 1, cx.ZERO);
    }
  }
  return truncated;
}
