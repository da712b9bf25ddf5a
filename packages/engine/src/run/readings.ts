import { setImmediate as yieldToEvents } from 'node:timers/promises';
import {
  blockLayout,
  blocksToLoadedForm,
  delayLines,
  fitIdleLoads,
  removeLines,
  removePaths,
  repeatGroups,
} from '@arraylab/core/calibration';
import type {
  BlockLayout,
  CableDrift,
  CorrectedBlocks,
  DriftModel,
  RepeatGroups,
} from '@arraylab/core/calibration';
import type { Correction } from '../calibration/correction';
import { parkedBaselineIn, rawErrorsIn } from '../calibration/evidence';
import { findRawErrors, removeRawErrors, toRemove } from '../calibration/raw-errors';
import type { RawErrors } from '../calibration/raw-errors';
import type { Journal, Sweep } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import { driftLines, timeOf } from '../session/journal-drift';
import { followDrift } from '../session/spare-cable';

/** The journal runs by sweep and the correction by frequency, so it is read once for each batch that fits in this. */
const BATCH_BYTES = 60e6;

/** Its `values` are reused for later points. */
export interface CorrectedPoint extends CorrectedBlocks {
  readonly point: number;
}

/** A journal's sweeps of the array, as blocks that can be corrected one frequency at a time. */
export class Readings {
  readonly sweeps: readonly Sweep[];
  readonly layout: BlockLayout;
  readonly groups: RepeatGroups;
  readonly drift?: DriftModel;
  readonly cableDrift?: CableDrift;
  readonly rawErrors?: RawErrors;
  readonly points: number;

  constructor(
    readonly journal: Journal,
    readonly correction: Correction,
    correctDrift = true,
    sweeps = journal.sweeps.filter(({ head }) => head.purpose !== 'reference'),
  ) {
    this.sweeps = sweeps;
    this.layout = blockLayout(
      this.sweeps.map(({ head }) => head.route),
      journal.session.portCount,
    );
    this.groups = repeatGroups(this.layout);
    const { paths, terms, baseline, evidence } = correction;
    const parked = parkedBaselineIn(evidence, journal.session.vnaPorts);
    const followed = correctDrift ? followDrift(journal, { reference: baseline, parked }) : undefined;
    this.drift = followed?.analyzer;
    this.cableDrift = followed?.cables;
    const fitsSwitchTerms = terms !== undefined && journal.sessions[0].version > 1;
    if (paths !== 'none')
      this.rawErrors = toRemove(findRawErrors(journal, rawErrorsIn(evidence), fitsSwitchTerms));
    this.points = journal.session.frequenciesHz.length;
  }

  /** Fills `batch` with `count` points from `first` on, one whole point after another. */
  private load(batch: Float64Array, first: number, count: number): void {
    const { firstValue } = this.layout;
    const pointLength = firstValue[this.sweeps.length];
    const scratch = new Float64Array(2 * this.journal.session.vnaPorts ** 2 * count);
    this.sweeps.forEach((sweep, block) => {
      const start = firstValue[block];
      const length = firstValue[block + 1] - start;
      this.journal.file.readInto(scratch.subarray(0, length * count), sweep, first * length);
      for (let point = 0; point < count; point++) {
        for (let at = 0; at < length; at++)
          batch[point * pointLength + start + at] = scratch[point * length + at];
      }
    });
  }

  /** Every point, or `only` these. */
  async *corrected(only?: readonly number[]): AsyncGenerator<CorrectedPoint> {
    const { layout, drift, cableDrift, rawErrors, points } = this;
    const { terms, loads: givenLoads, idleLoads } = this.correction;
    const ofPoint = (table: Float64Array, point: number): Float64Array =>
      table.subarray((point * table.length) / points, ((point + 1) * table.length) / points);
    const linesAt = drift && driftLines(drift, this.sweeps);
    const cableDelays =
      cableDrift &&
      this.sweeps.flatMap(({ head }) => joinedPorts(head.route).map(() => cableDrift.delayAt(timeOf(head))));
    const pointLength = layout.firstValue[this.sweeps.length];
    const batchPoints = only ? 1 : Math.max(1, Math.min(points, Math.floor(BATCH_BYTES / (8 * pointLength))));
    const batch = new Float64Array(batchPoints * pointLength);

    for (const point of only ?? Array(points).keys()) {
      const slot = point % batchPoints;
      if (slot === 0) this.load(batch, point, Math.min(batchPoints, points - point));
      const values = batch.subarray(slot * pointLength, (slot + 1) * pointLength);
      if (rawErrors) removeRawErrors(rawErrors, layout, values, point);
      if (linesAt) removeLines(layout, values, linesAt(point));
      if (terms) removePaths(layout, values, ofPoint(terms, point), this.journal.session.vnaPorts);
      if (cableDelays)
        removeLines(layout, values, delayLines(cableDelays, this.journal.session.frequenciesHz[point]));
      const guess = ofPoint(givenLoads, point);
      if (guess.some((value) => value !== 0)) blocksToLoadedForm(layout, values, guess);
      yield { point, values, loads: idleLoads === 'fitted' ? fitIdleLoads(layout, values, guess) : guess };
      await yieldToEvents();
    }
  }
}
