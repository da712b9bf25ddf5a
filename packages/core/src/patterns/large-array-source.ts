// The large-array formula as a source of patterns, with the error that the matrix itself leads one to expect of it.
import { distanceM, findLattice } from '../array/lattice';
import type { ArrayPort, PortMap } from '../array/port-map';
import * as cx from '../complex';
import { powerToDb, wavenumberRadPerM } from '../constants';
import type { NetworkPoint } from '../network/network';
import { mean, median } from '../numeric/statistics';
import { apertureGainDbi } from '../scan/active';
import { DB_PER_FIELD_ERROR, inFront } from './aep-source';
import type { AepSource } from './aep-source';
import { spreadIndices } from './invisible-reflection';
import { sphereWeights } from './power-balance';
import { anglesDeg, directionsOf, ERROR_GRID, steeredSums } from './steered-sums';

/** For loss in the elements, which S does not show: 7 % of the power if no efficiency is given, and 2 % if one is. */
const LOSS_ALLOWANCE_DB = { unknown: 0.3, given: 0.1 };
/** A single row has no neighbours across it, so S cannot show what the formula assumes of them. From NEC-2's rows of dipoles. */
const NO_LATTICE_ALLOWANCE_DB = 1.5;
const HEMISPHERE = { thetaDeg: anglesDeg(0, 90, 7.5), phiDeg: anglesDeg(0, 340, 20) };

/** `likelyLossDb` is what the balance of power suggests is lost in the lines or behind the array, which the formula leaves out. */
export function largeArraySource(
  { s, frequencyHz }: NetworkPoint,
  map: PortMap,
  cellAreaM2: number,
  { efficiency, likelyLossDb }: { efficiency?: number; likelyLossDb: number },
): AepSource {
  const { ports } = map;
  const k = wavenumberRadPerM(frequencyHz);
  const rowOf = (feed: ArrayPort): Float64Array => {
    const row = new Float64Array(2 * ports.length);
    ports.forEach(({ port, polarity }, at) =>
      cx.put(row, at, cx.scale(cx.at(s.data, (feed.port - 1) * s.size + port - 1), polarity * feed.polarity)),
    );
    return row;
  };
  const on: AepSource['on'] = (grid) => {
    const directions = directionsOf(grid);
    const sum = steeredSums(ports, k, directions);
    const ideal = directions.map((direction) => apertureGainDbi(cellAreaM2, frequencyHz, direction, 0));
    return (feed) => {
      const waves = sum(rowOf(feed), feed.polarization);
      return inFront(grid, (at) => {
        const passed = 1 - waves[2 * at] ** 2 - waves[2 * at + 1] ** 2;
        return passed > 0 ? ideal[at] + powerToDb(passed * (efficiency ?? 1)) : NaN;
      });
    };
  };

  // The edges disturb a port's field about as much as they move its ARC from the mean of all ports.
  const directions = directionsOf(ERROR_GRID);
  const sum = steeredSums(ports, k, directions);
  const measured = ports
    .map((feed) => {
      const waves = sum(rowOf(feed), feed.polarization);
      const arcs = directions.map(({ u, v }, at) =>
        cx.mul(cx.at(waves, at), cx.polar(1, -k * (u * feed.xM + v * feed.yM))),
      );
      return { feed, arcs };
    })
    .filter(({ arcs }) => !Number.isNaN(arcs[0].re));
  const ripples = new Map<ArrayPort, number>();
  for (const polarization of ['H', 'V']) {
    const alike = measured.filter(({ feed }) => feed.polarization === polarization);
    const means = directions.map((_, at) =>
      alike.reduce((total, { arcs }) => cx.add(total, cx.scale(arcs[at], 1 / alike.length)), cx.ZERO),
    );
    for (const { feed, arcs } of alike) {
      const power =
        alike.length >= 4
          ? (mean(arcs.map((arc, at) => cx.abs2(cx.sub(arc, means[at])))) * alike.length) / (alike.length - 1)
          : farCouplingPower(rowOf(feed), feed, ports);
      ripples.set(feed, Math.sqrt(power));
    }
  }

  // Grating lobes make the formula radiate more than the array accepts, and edge elements make it radiate less. Most of
  // either is at wide angles, so half is counted.
  const [hemisphere, weights] = [on(HEMISPHERE), sphereWeights(HEMISPHERE)];
  const imbalancesDb = spreadIndices(measured.length, 16).map((at) => {
    const { feed } = measured[at];
    const radiated = hemisphere(feed).gainDbi.reduce(
      (total, db, index) => total + (weights[index] * 10 ** (db / 10) || 0),
      0,
    );
    const kept = rowOf(feed).reduce((total, value) => total - (value ** 2 || 0), 1);
    return powerToDb(radiated / (efficiency ?? 1) / kept);
  });
  const levelDb = Math.hypot(
    (median(imbalancesDb) || 0) / 2,
    findLattice(map) ? 0 : NO_LATTICE_ALLOWANCE_DB,
    efficiency === undefined ? Math.hypot(LOSS_ALLOWANCE_DB.unknown, likelyLossDb) : LOSS_ALLOWANCE_DB.given,
  );
  return {
    method: 'large-array-formula',
    errorDb: (feed) => Math.hypot(DB_PER_FIELD_ERROR * (ripples.get(feed) ?? NaN), levelDb),
    on,
  };
}

/** With no other rows to compare, the farther half of the array stands for what is missing beyond its edge. */
function farCouplingPower(row: Float64Array, feed: ArrayPort, ports: readonly ArrayPort[]): number {
  const middleM = median(ports.map((port) => distanceM(feed, port)));
  return ports.reduce(
    (total, port, at) =>
      port !== feed && port.polarization === feed.polarization && distanceM(feed, port) >= middleM
        ? total + cx.abs2(cx.at(row, at))
        : total,
    0,
  );
}
