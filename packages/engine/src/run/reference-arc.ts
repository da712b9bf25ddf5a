import { arcOfRow, createExcitation, matrixRow, referenceElementOf } from '@arraylab/core';
import type { NetworkPoint, PortMap, RunEvent } from '@arraylab/core';
import { isOnElement, leadingPorts, magnitudeDbAt } from '@arraylab/core/internal';

const THETAS_DEG = Array.from({ length: 61 }, (_, step) => 2 * step - 60);
const CUTS_PHI_DEG = [0, 90];

/** The reference element's ARC in the two principal planes, for those of its ports whose rows are whole. */
export function referenceArc(
  map: PortMap,
  { s, frequencyHz }: NetworkPoint,
): Extract<RunEvent, { type: 'reference-arc' }> | undefined {
  const element = referenceElementOf(map);
  const feeds = leadingPorts(map.ports).filter((port) => isOnElement(port, element));
  const cuts = feeds
    .flatMap(({ port, polarization }) =>
      CUTS_PHI_DEG.map((phiDeg) => {
        const beams = THETAS_DEG.map((thetaDeg) => ({ thetaDeg, phiDeg }));
        const arc = arcOfRow(
          matrixRow(s, port),
          port,
          createExcitation(map, polarization),
          frequencyHz,
          beams,
        );
        return { port, polarization, phiDeg, arcDb: THETAS_DEG.map((_, beam) => magnitudeDbAt(arc, beam)) };
      }),
    )
    .filter(({ arcDb }) => !arcDb.some(Number.isNaN));
  return cuts.length > 0
    ? { type: 'reference-arc', element, frequencyHz, thetaDeg: THETAS_DEG, cuts }
    : undefined;
}
