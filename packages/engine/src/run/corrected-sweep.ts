import { blockLayout, removePaths } from '@arraylab/core/calibration';
import type { Route } from '@arraylab/switch';
import type { Correction } from '../calibration/correction';
import { rawErrorsIn } from '../calibration/evidence';
import { removeRawErrors, toRemove } from '../calibration/raw-errors';
import type { SessionEntry } from '../journal/entries';

/** Takes the calibration off one sweep's points from `first` on. Nothing if the run has no correction. */
export type SweepCorrector = (route: Route, s: Float64Array, first?: number) => Float64Array | undefined;

/** For watching a run. Drift and the idle loads take many sweeps to know, and stay in. */
export function sweepCorrector(
  { paths, terms, evidence }: Correction,
  { vnaPorts: inputs, frequenciesHz, portCount }: SessionEntry,
): SweepCorrector {
  if (!terms) return (_, s) => (paths === 'none' ? undefined : s);
  const points = frequenciesHz.length;
  const errors = toRemove({ inputs, points, ...rawErrorsIn(evidence) });
  const termsLength = terms.length / points;
  return (route, s, first = 0) => {
    const layout = blockLayout([route], portCount);
    const length = layout.firstValue[1];
    const corrected = s.slice();
    for (let at = 0, point = first; at < s.length; at += length, point++) {
      const values = corrected.subarray(at, at + length);
      removeRawErrors(errors, layout, values, point);
      removePaths(layout, values, terms.subarray(point * termsLength, (point + 1) * termsLength), inputs);
    }
    return corrected;
  };
}
