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
