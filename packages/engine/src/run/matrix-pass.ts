// One pass over a run's frequencies. This thread reads the journal and takes the answers in order; others do the rest.
import { ErrorBudget } from '@arraylab/core/calibration';
import type { ErrorBudgetSetup, RepeatLimits, Suspect } from '@arraylab/core/calibration';
import { Lane, sharedDoubles, workerCount } from '@arraylab/touchstone/internal';
import { benchEvidenceOf } from './bench-evidence';
import { matrixText, pointWork } from './point-work';
import type { PointAnswer, PointSetup, PointTask } from './point-work';
import type { Readings } from './readings';
import { switchTermGuard } from './unknown-switch-terms';

/** A run with fewer raw numbers than this is done before threads have started and warmed up. */
const LARGE_RUN = 4e6;

/** Every built file lies in one folder, ESM and CommonJS alike. In someone's bundle, no file of theirs has this name. */
const workerFile = (): URL => new URL('./arraylab-point-worker.js', import.meta.url);

/** The memory of one point while it is worked on. */
interface Slot {
  readonly values: Float64Array;
  readonly lines: Float64Array;
  readonly text: Uint8Array;
}

export interface PassedPoint {
  readonly point: number;
  readonly suspects: readonly Suspect[];
  /** Its part of the matrix's file, valid until the next point is asked for. Nothing once the matrix is given up. */
  readonly text?: Uint8Array;
}

/** Gives the text of the matrix and its error budget, and with `limits` checks the readings on the way. */
export class MatrixPass {
  readonly budget: ErrorBudget;
  /** A check clears it once the matrix is of no use, which spares the rest of that work. */
  wantsMatrix = true;
  private readonly setup: PointSetup;
  private readonly guard;

  constructor(
    readonly readings: Readings,
    isPartial: boolean,
    limits?: RepeatLimits,
  ) {
    const { layout, groups, correction } = readings;
    const bench = benchEvidenceOf(readings);
    const budget: ErrorBudgetSetup = {
      layout,
      groups,
      calibrationRepeats: correction.calibrationRepeats,
      areLoadsFitted: correction.idleLoads === 'fitted',
      isPartial,
      bench,
    };
    this.budget = new ErrorBudget(budget);
    this.guard = switchTermGuard(readings);
    this.setup = {
      correction: readings.setup,
      // Each thread gets a copy, and needs none of the calibration's tables.
      budget: { ...budget, bench: bench && { ...bench, pathTerms: undefined, openEndError: undefined } },
      limits,
      needsRowSum: this.guard !== undefined,
    };
  }

  async *points(): AsyncGenerator<PassedPoint> {
    const { readings, setup } = this;
    const { layout, points, pointLength, drift } = readings;
    const workers = Math.min(points, workerCount(points * pointLength >= LARGE_RUN));
    const lanes = Array.from(
      { length: workers || 1 },
      () => new Lane(pointWork, setup, workers > 0 ? workerFile : undefined),
    );
    const { longestPoint } = matrixText(layout.portCount);
    // With two for each thread, none waits while this one reads or writes.
    const slots = Array.from({ length: 2 * workers || 1 }, (): Slot => ({
      values: sharedDoubles(pointLength),
      lines: sharedDoubles(drift ? 2 * layout.portIndex.length : 0),
      text: new Uint8Array(new SharedArrayBuffer(longestPoint)),
    }));
    const read = readings.pointReader();
    const ask = (point: number): Promise<PointAnswer> => {
      const { values, lines, text } = slots[point % slots.length];
      const matrix = this.wantsMatrix ? { text, driftError: drift?.residual(point) ?? 0 } : undefined;
      const task: PointTask = { ...read(point, values, lines), matrix };
      return lanes.reduce((best, lane) => (lane.load < best.load ? lane : best)).ask(task);
    };
    const answers: Promise<PointAnswer>[] = [];
    try {
      for (let point = 0; point < points; point++) {
        while (answers.length < Math.min(slots.length, points - point))
          answers.push(ask(point + answers.length));
        const answer = await answers.shift()!;
        yield { point, suspects: answer.suspects, text: this.take(answer, slots[point % slots.length]) };
      }
    } finally {
      await Promise.all(lanes.map((lane) => lane[Symbol.asyncDispose]()));
    }
  }

  private take({ matrix }: PointAnswer, { text }: Slot): Uint8Array | undefined {
    const refusal = matrix && this.guard?.(matrix.largestRowSum);
    if (refusal && !this.setup.limits) throw refusal;
    if (refusal || !matrix) this.wantsMatrix = false;
    if (!matrix || !this.wantsMatrix) return undefined;
    this.budget.addErrors(matrix.errors);
    return text.subarray(0, matrix.textBytes);
  }
}
