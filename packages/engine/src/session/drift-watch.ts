import { ArraylabError } from '@arraylab/core';
import { cableChange, isStrongEnough } from '@arraylab/core/calibration';
import type { CableChange, InputTraces } from '@arraylab/core/calibration';
import { testPortOf } from '../bench/test-ports';
import type { Sweep } from '../journal/journal';
import type { DriftPlan } from '../plan/plan';
import { isParkedBesideSpare, referenceTraces } from './journal-drift';
import type { Stepper } from './stepper';

/** A cable's loss hardly drifts, so this much means a bad contact. */
const LOSS_LIMIT_DB = 0.5;
/** Past this the sign of the cable's root is in doubt, and so is the rest of the calibration. */
export const BASELINE_LIMIT: CableChange = { phaseDeg: 45, lossDb: 1.5 };

interface Reading {
  readonly sweeps: readonly Sweep[];
  readonly traces: InputTraces;
}

/** Revisits the drift reference, and pauses when a cable has moved too far. */
export class DriftWatch {
  private start?: InputTraces;
  private isUseless = false;

  constructor(
    private readonly stepper: Stepper,
    readonly plan: DriftPlan,
    /** The calibration's reading of the reference, or else the first one of an earlier attempt. */
    private baseline?: InputTraces,
  ) {}

  private async read(): Promise<Reading> {
    const sweeps: Sweep[] = [];
    const traces: Float64Array[] = [];
    for (const route of this.plan.routes) {
      const { sweep, data } = await this.stepper.take({ purpose: 'reference', route });
      sweeps.push(sweep);
      if (isParkedBesideSpare(sweep.head, { driftReference: this.plan.reference })) continue;
      for (const [input, trace] of referenceTraces(sweep.head, data)) traces[input] = trace;
    }
    return { sweeps, traces };
  }

  /** Says which cable is further than `limit` from `since`, and takes such a reading out of use. */
  private reject({ sweeps, traces }: Reading, since: InputTraces, limit: CableChange): string | undefined {
    const changes = traces.map((trace, input) => cableChange(trace, since[input]));
    const input = changes.findIndex(
      ({ phaseDeg, lossDb }) => !(Math.abs(phaseDeg) <= limit.phaseDeg && Math.abs(lossDb) <= limit.lossDb),
    );
    if (input < 0) return undefined;
    const { phaseDeg, lossDb } = changes[input];
    const { reference } = this.plan;
    const end = reference === 'parked' ? 'the switch' : `the end of output ${reference}`;
    const problem =
      `The path from VNA port ${testPortOf(this.stepper.session.bench, input)} to ${end} has drifted by ${phaseDeg.toFixed(1)} deg and ${lossDb.toFixed(2)} dB, ` +
      `past the limit of ${limit.phaseDeg} deg or ${limit.lossDb} dB`;
    this.stepper.journal.discard(sweeps, problem);
    return problem;
  }

  /** One bad reading is no reason to pause, so it is taken again first. */
  private async readWithin(since: InputTraces, limit: CableChange): Promise<Reading | string> {
    for (let retry = false; ; retry = true) {
      const reading = await this.read();
      const problem = this.reject(reading, since, limit);
      if (!problem) return reading;
      if (retry) return problem;
      this.stepper.reportRetry([], `${problem}; reading it again.`);
    }
  }

  private async establishStart(): Promise<Reading> {
    const reading = this.baseline ? await this.readWithin(this.baseline, BASELINE_LIMIT) : await this.read();
    if (typeof reading === 'string') {
      const wayOut =
        this.stepper.journal.session.format === 'arraylab-calibration'
          ? 'start the calibration again with `restart`'
          : 'calibrate again and start a new run';
      throw new ArraylabError(
        'DRIFT',
        `${reading}, which is too much to correct. Check that cable and the switch's relay for it; if they are sound, ${wayOut}.`,
      );
    }
    this.start = reading.traces;
    this.baseline ??= reading.traces;
    if (!reading.traces.every(isStrongEnough)) this.giveUp();
    return reading;
  }

  private giveUp(): void {
    const { bench, operator } = this.stepper.session;
    const problem = 'The drift reference reflects too little to follow';
    const cure = 'Put a shorted cable on a spare switch output and give its number as drift.reference';
    if (bench.config.drift.reference !== 'auto')
      throw new ArraylabError('DRIFT', `${problem}. ${cure}, or choose none.`);
    operator.warn(`${problem}, so drift is not corrected. ${cure}.`);
    this.isUseless = true;
  }

  private async waitOut(problem: string, start: InputTraces, limit: CableChange): Promise<Reading> {
    const { journal, session } = this.stepper;
    const isClear = async (): Promise<boolean> => {
      journal.markWait();
      return !this.reject(await this.read(), start, limit);
    };
    // A calibration has a fixed limit of its own.
    const key = journal.session.format === 'arraylab-calibration' ? '' : ' (drift.limit)';
    const reason = `${problem}${key}. Check that cable, the switch and the chamber's temperature.`;
    const isOverruled = await session.operator.hold(reason, isClear, session.bench.config.longestPause);
    journal.markWait();
    if (isOverruled) this.start = undefined;
    return this.track();
  }

  private async track(): Promise<Reading> {
    if (!this.start) return this.establishStart();
    const limit = { phaseDeg: this.plan.limitDeg, lossDb: LOSS_LIMIT_DB };
    const reading = await this.readWithin(this.start, limit);
    return typeof reading === 'string' ? this.waitOut(reading, this.start, limit) : reading;
  }

  async visit(): Promise<void> {
    if (this.isUseless) return;
    const { traces } = await this.track();
    if (this.isUseless) return;
    const phaseDeg = traces.map((trace, input) => cableChange(trace, this.baseline![input]).phaseDeg);
    const { session, journal } = this.stepper;
    session.operator.emit({ type: 'drift', elapsedSeconds: journal.elapsedSeconds(), phaseDeg });
  }
}
