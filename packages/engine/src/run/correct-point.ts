// The correction of one frequency, from plain data, so that any thread can do it.
import {
  blocksToLoadedForm,
  delayLines,
  fitIdleLoads,
  removeLines,
  removePaths,
} from '@arraylab/core/calibration';
import type { BlockLayout, CorrectedBlocks } from '@arraylab/core/calibration';
import { removeRawErrors } from '../calibration/raw-errors';
import type { RawErrors } from '../calibration/raw-errors';

/** What is the same at every frequency. */
export interface CorrectionSetup {
  readonly layout: BlockLayout;
  readonly inputs: number;
  readonly frequenciesHz: readonly number[];
  readonly rawErrors?: RawErrors;
  /** By reading: the delay that its cable had gained, in seconds. */
  readonly cableDelays?: Float64Array;
  readonly fitsLoads: boolean;
}

/** Every raw block at one frequency, with that frequency's part of the correction. */
export interface RawPoint {
  readonly point: number;
  readonly values: Float64Array;
  /** The drift of the analyzer's cable behind each reading. */
  readonly lines?: Float64Array;
  readonly terms?: Float64Array;
  /** The idle loads, or the first guess for fitting them. */
  readonly loads: Float64Array;
}

/** Corrects the point's `values` in place. */
export function correctPoint(
  { layout, inputs, frequenciesHz, rawErrors, cableDelays, fitsLoads }: CorrectionSetup,
  { point, values, lines, terms, loads }: RawPoint,
): CorrectedBlocks {
  if (rawErrors) removeRawErrors(rawErrors, layout, values, point);
  if (lines) removeLines(layout, values, lines);
  if (terms) removePaths(layout, values, terms, inputs);
  if (cableDelays) removeLines(layout, values, delayLines(cableDelays, frequenciesHz[point]));
  if (loads.some((value) => value !== 0)) blocksToLoadedForm(layout, values, loads);
  return { values, loads: fitsLoads ? fitIdleLoads(layout, values, loads) : loads };
}
