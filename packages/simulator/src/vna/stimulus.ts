import type { Chamber } from '../physics/chamber';
import { ScpiError } from '../scpi/errors';
import type { Segment, VnaSettings } from './settings';

const frequenciesOf = ({ startHz, stopHz, points }: Segment): number[] => {
  const stepHz = points === 1 ? 0 : (stopHz - startHz) / (points - 1);
  return Array.from({ length: points }, (_, point) => startHz + point * stepHz);
};

/** The frequencies that these settings sweep. */
export function stimulusOf({ startHz, stopHz, points, sweepType, segments }: VnaSettings): Float64Array {
  const range = { startHz, stopHz: sweepType === 'CW' ? startHz : stopHz, points };
  return Float64Array.from((sweepType === 'SEGM' ? segments : [range]).flatMap(frequenciesOf));
}

/** Rejects frequencies or a number of points that this bench cannot simulate. */
export function requireReach(
  chamber: Chamber,
  frequenciesHz: readonly (number | undefined)[],
  points?: number,
): void {
  const { network } = chamber.parts;
  const outside = frequenciesHz.find((hz) => hz !== undefined && !chamber.reaches(hz));
  if (outside !== undefined) {
    const band = `${network.minHz} to ${network.maxHz} Hz`;
    throw new ScpiError(-222, `${outside} Hz is outside the simulated network, ${band}`);
  }
  if (points && !chamber.canSweep(points)) {
    throw new ScpiError(-225, 'too many points to interpolate on this bench');
  }
}
