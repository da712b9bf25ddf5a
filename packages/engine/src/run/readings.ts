import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { blockLayout, repeatGroups } from '@arraylab/core/calibration';
import type {
  BlockLayout,
  CableDrift,
  CorrectedBlocks,
  DriftModel,
  RepeatGroups,
} from '@arraylab/core/calibration';
import type { Correction } from '../calibration/correction';
import { parkedBaselineIn, rawErrorsIn } from '../calibration/evidence';
import { findRawErrors, toRemove } from '../calibration/raw-errors';
import type { RawErrors } from '../calibration/raw-errors';
import type { Journal, Sweep } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import { driftLines, timeOf } from '../session/journal-drift';
import { followDrift } from '../session/spare-cable';
import { correctPoint } from './correct-point';
import type { CorrectionSetup, RawPoint } from './correct-point';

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
    sweeps: readonly Sweep[] = journal.sweeps,
  ) {
    this.sweeps = sweeps.filter(({ head }) => head.purpose !== 'reference');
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

  /** How many doubles all the blocks of one point take. */
  get pointLength(): number {
    return this.layout.firstValue[this.sweeps.length];
  }

  /** What `correctPoint` needs besides the point. */
  get setup(): CorrectionSetup {
    const { layout, cableDrift, rawErrors } = this;
    const { vnaPorts: inputs, frequenciesHz } = this.journal.session;
    const cableDelays =
      cableDrift &&
      Float64Array.from(
        this.sweeps.flatMap(({ head }) =>
          joinedPorts(head.route).map(() => cableDrift.delayAt(timeOf(head))),
        ),
      );
    return {
      layout,
      inputs,
      frequenciesHz,
      rawErrors,
      cableDelays,
      fitsLoads: this.correction.idleLoads === 'fitted',
    };
  }

  /** Reads a point into `values`, and its drift into `room` if that is given. It reads ahead as far as `batchBytes` allows. */
  pointReader(
    batchBytes = BATCH_BYTES,
  ): (point: number, values: Float64Array, room?: Float64Array) => RawPoint {
    const { sweeps, drift, points, pointLength, correction, journal } = this;
    const { firstValue } = this.layout;
    const ofPoint = (table: Float64Array, point: number): Float64Array =>
      table.slice((point * table.length) / points, ((point + 1) * table.length) / points);
    const linesAt = drift && driftLines(drift, sweeps);
    const batchPoints = Math.max(1, Math.min(points, Math.floor(batchBytes / (8 * pointLength))));
    // By sweep and then by point, as the journal has them.
    const batch = new Float64Array(batchPoints * pointLength);
    let loadedFrom = -1;
    return (point, values, room) => {
      const slot = point % batchPoints;
      const first = point - slot;
      const count = Math.min(batchPoints, points - first);
      for (let block = 0; block < sweeps.length; block++) {
        const [start, end] = [firstValue[block], firstValue[block + 1]];
        if (first !== loadedFrom)
          journal.file.readInto(
            batch.subarray(start * count, end * count),
            sweeps[block],
            first * (end - start),
          );
        for (let at = start, from = start * count + slot * (end - start); at < end;)
          values[at++] = batch[from++];
      }
      loadedFrom = first;
      const lines = linesAt?.(point);
      if (lines) room?.set(lines);
      const terms = correction.terms && ofPoint(correction.terms, point);
      return {
        point,
        values,
        lines: lines && (room ?? lines),
        terms,
        loads: ofPoint(correction.loads, point),
      };
    };
  }

  /** In this thread: every point, or only those that are `chosen`. */
  async *corrected(chosen?: readonly number[]): AsyncGenerator<CorrectedPoint> {
    const { setup } = this;
    const read = this.pointReader(chosen && 0);
    const values = new Float64Array(this.pointLength);
    for (const point of chosen ?? Array(this.points).keys()) {
      yield { point, ...correctPoint(setup, read(point, values)) };
      await yieldToEvents();
    }
  }
}
