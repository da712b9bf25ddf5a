import { amplitudeToDb, arcOfBeam, beamToUv, createExcitation, cx, polarizationsOf } from '@arraylab/core';
import type { NetworkPoint, PortMap, Summary } from '@arraylab/core';

const BEAMS = [0, 15, 30, 45].flatMap((thetaDeg) =>
  [0, 45, 90, 180, 270].map((phiDeg) => beamToUv({ thetaDeg, phiDeg })),
);

export interface TruthError {
  /** The largest complex error of any entry, and of any port's ARC over beams out to 45 deg. */
  readonly s: number;
  readonly arc: number;
}

/** How far a measured network is from the one that a virtual bench was given. */
export async function errorAgainstTruth(
  measured: Iterable<NetworkPoint> | AsyncIterable<NetworkPoint>,
  truthAt: (point: number) => NetworkPoint,
  portMap: PortMap,
): Promise<TruthError> {
  const excitations = polarizationsOf(portMap).map((polarization) => createExcitation(portMap, polarization));
  const error = { s: 0, arc: 0 };
  let point = 0;
  for await (const { s, frequencyHz } of measured) {
    const truth = truthAt(point++).s;
    const difference = { size: s.size, data: s.data.map((value, at) => value - truth.data[at]) };
    for (let entry = 0; entry < s.size ** 2; entry++)
      error.s = Math.max(error.s, cx.abs(cx.at(difference.data, entry)));
    // ARC is linear in S, so the ARC of the difference is the difference of the ARCs.
    for (const excitation of excitations) {
      for (const beam of BEAMS)
        error.arc = Math.max(error.arc, ...arcOfBeam(difference, excitation, frequencyHz, beam).map(cx.abs));
    }
  }
  return error;
}

/** How many ports have a 95 % interval on their worst ARC, and how many of those intervals hold the true ARC. */
export interface IntervalCount {
  readonly checked: number;
  readonly holding: number;
}

/** Checks each port's interval at its worst beam and frequency. The summary must be of the bench's own frequencies. */
export function intervalsAgainstTruth(
  { ports, frequenciesHz }: Summary,
  truthAt: (point: number) => NetworkPoint,
  portMap: PortMap,
): IntervalCount {
  const holds = ports.flatMap(({ worst }) => {
    if (!worst?.intervalDb) return [];
    const { port, drive, frequencyHz, thetaDeg, phiDeg } = worst;
    const excitation = createExcitation(portMap, drive);
    const { s } = truthAt(frequenciesHz.indexOf(frequencyHz));
    const arcs = arcOfBeam(s, excitation, frequencyHz, { thetaDeg, phiDeg });
    const trueDb = amplitudeToDb(cx.abs(arcs[excitation.findIndex((feed) => feed.port === port)]));
    const [lowDb, highDb] = worst.intervalDb;
    return [trueDb >= (lowDb ?? -Infinity) && trueDb <= highDb];
  });
  return { checked: holds.length, holding: holds.filter(Boolean).length };
}
