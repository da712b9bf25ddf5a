import { checkChoice, checkFrequency } from '../arguments';
import { findLattice } from '../array/lattice';
import { checkPortMap } from '../array/port-map';
import type { ArrayPort, Polarization, PortMap } from '../array/port-map';
import { taperWeights } from '../array/taper';
import type { Taper } from '../array/taper';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { wavenumberRadPerM } from '../constants';
import { ArraylabError } from '../errors';
import { readUv } from '../polarization/directions';
import type { AnyDirection } from '../polarization/directions';
import { checkExcitation } from './checks';

/** Which feeds are driven: one polarization, or both together. */
export type Drive = 'H' | 'V' | 'slant45' | 'slant135' | 'rhcp' | 'lhcp';

/** The weight of each feed. With exp(+jwt) and a wave along +z, right-hand circular is x - jy. */
export const FEED_WEIGHTS = {
  H: { H: cx.ONE, V: cx.ZERO },
  V: { H: cx.ZERO, V: cx.ONE },
  slant45: { H: cx.ONE, V: cx.ONE },
  slant135: { H: cx.ONE, V: cx.of(-1) },
  rhcp: { H: cx.ONE, V: cx.of(0, -1) },
  lhcp: { H: cx.ONE, V: cx.of(0, 1) },
} as const satisfies Record<Drive, Record<Polarization, Complex>>;

/** Every `Drive`, the two single polarizations first. */
export const DRIVES = Object.keys(FEED_WEIGHTS) as readonly Drive[];

/** Plain data. The taper and the weights multiply; with neither, the array is uniform. */
export interface Weighting {
  readonly taper?: Taper;
  /** A port that is left out, or has weight zero, is not driven. */
  readonly weights?: readonly { readonly port: number; readonly re: number; readonly im: number }[];
}

/** A port of an `Excitation`, with the wave that it gets before any steering phase. */
export interface DrivenPort extends ArrayPort {
  /** The incident wave of a broadside beam: polarity times weight. */
  readonly wave: Complex;
}

/** The driven ports, in port order. */
export type Excitation = readonly DrivenPort[];

const IRREGULAR_TAPER_STEPS = 64;

/** A taper along one axis, sampled at the lines on which the elements stand, or finely if there are none. */
function axisTaper(taper: Taper, positionsM: readonly number[]): number[] {
  const sorted = [...positionsM].sort((a, b) => a - b);
  const spanM = sorted[sorted.length - 1] - sorted[0];
  const gaps = sorted.slice(1).map((position, index) => position - sorted[index]);
  const smallestGapM = Math.min(...gaps.filter((gap) => gap > Math.max(0.15e-3, spanM / 500)));
  if (smallestGapM === Infinity) return positionsM.map(() => 1);
  const placesOf = (steps: number): number[] => positionsM.map((at) => ((at - sorted[0]) / spanM) * steps);
  const lines = Math.round(spanM / smallestGapM);
  const isRegular = placesOf(lines).every((place) => Math.abs(place - Math.round(place)) < 0.1);
  const steps = isRegular ? lines : IRREGULAR_TAPER_STEPS;
  const weights = taperWeights(taper, steps + 1);
  return placesOf(steps).map((place) => weights[Math.round(place)]);
}

/** The product of two tapers, along the lattice's shortest step and across it, or else along x and y. */
function planarTaper(taper: Taper, map: PortMap, ports: readonly ArrayPort[]): number[] {
  const lattice = findLattice(map);
  const [a, b] = lattice?.vectors ?? [[1, 0]];
  const steps = b ? [a, b, [a[0] - b[0], a[1] - b[1]], [a[0] + b[0], a[1] + b[1]]] : [a];
  const isUpright = steps.some(([x, y]) => Math.abs(x * y) < 0.01 * (x * x + y * y));
  const turnRad = isUpright ? 0 : Math.atan2(a[1], a[0]);
  const [along, across] = [turnRad, turnRad + Math.PI / 2].map((angle) =>
    axisTaper(
      taper,
      ports.map(({ xM, yM }) => xM * Math.cos(angle) + yM * Math.sin(angle)),
    ),
  );
  return along.map((weight, index) => weight * across[index]);
}

/** The polarizations that the array has. */
export const polarizationsOf = ({ ports }: PortMap): Polarization[] =>
  (['H', 'V'] as const).filter((wanted) => ports.some((port) => port.polarization === wanted));

/**
 * The ports that `drive` feeds, each with its polarity and weight, for `arcOfBeam` and `BeamScanner` to steer.
 * Throws `BAD_ARGUMENT` for an unknown drive, and `NOTHING_DRIVEN` if the array or the weights leave no port to
 * drive.
 */
export function createExcitation(map: PortMap, drive: Drive, { taper, weights }: Weighting = {}): Excitation {
  checkPortMap(map);
  checkChoice('drive', drive, DRIVES);
  const given = weights && new Map(weights.map((weight) => [weight.port, weight]));
  const driven = (['H', 'V'] as const).flatMap((polarization) => {
    const feedWeight = FEED_WEIGHTS[drive][polarization];
    if (cx.abs2(feedWeight) === 0) return [];
    const ports = map.ports.filter((port) => port.polarization === polarization);
    if (ports.length === 0) {
      throw new ArraylabError(
        'NOTHING_DRIVEN',
        `The array has no ${polarization} ports, so it cannot be driven as ${drive}. Choose ${polarizationsOf(map)[0]}.`,
      );
    }
    const amplitudes = taper && planarTaper(taper, map, ports);
    return ports.map((port, index) => {
      const weight = cx.mul(feedWeight, given ? (given.get(port.port) ?? cx.ZERO) : cx.ONE);
      const wave = cx.scale(weight, port.polarity * (amplitudes?.[index] ?? 1));
      // V8 gives each result of `{ ...port, wave }` a shape of its own, and then reads them many times slower.
      return Object.assign({}, port, { wave });
    });
  });
  const excitation = driven.filter(({ wave }) => cx.abs2(wave) > 0).sort((a, b) => a.port - b.port);
  if (excitation.length === 0) {
    throw new ArraylabError(
      'NOTHING_DRIVEN',
      `The weights drive no ${drive} port; give one a weight above zero.`,
    );
  }
  return excitation;
}

/** The excitation's entry for `port`, counted from 1, or undefined if that port is not driven. */
export const findDriven = (excitation: Excitation, port: number): DrivenPort | undefined =>
  excitation.find((driven) => driven.port === port);

/** a_n = polarity_n weight_n exp(-j k r . position_n), for each driven port, as (re, im) pairs. */
export function steer(excitation: Excitation, frequencyHz: number, beam: AnyDirection): Float64Array {
  checkExcitation(excitation);
  checkFrequency(frequencyHz);
  const { u, v } = readUv(beam, 'beam');
  const k = wavenumberRadPerM(frequencyHz);
  const waves = new Float64Array(2 * excitation.length);
  excitation.forEach(({ wave, xM, yM }, index) =>
    cx.put(waves, index, cx.mul(wave, cx.polar(1, -k * (u * xM + v * yM)))),
  );
  return waves;
}
