import type { RetryRecord, RunEvent, RunRecord } from '@arraylab/core';

/** The whole state of a run, as the live page fetches it from `state`. */
export interface LiveSnapshot extends Pick<
  RunRecord,
  'simulated' | 'drift' | 'sensorReadings' | 'testPorts'
> {
  /** Rises with every change. */
  readonly revision: number;
  readonly phase:
    'starting' | 'measuring' | 'prompt' | 'paused' | 'finishing' | 'done' | 'stopped' | 'failed';
  /** The prompt, the reason for a pause, the stage, or how the run ended. */
  readonly message: string;
  /** Counts prompts and pauses. `proceed?wait=N` answers only that one, so a double click cannot skip the next. */
  readonly wait: number;
  /** Of the sweeps, or of the stage while finishing. */
  readonly done: number;
  readonly total: number;
  /** In words; empty when unknown. */
  readonly remaining: string;
  readonly portCount: number;
  /** A byte for each entry, row by row, in base64: 0 until measured, then 1 + its level in half decibels below 0 dB. */
  readonly matrix: string;
  readonly matrixHz: number;
  /** Whether the cables and the switch are taken out of `matrix` and `trace`. */
  readonly isCorrected?: boolean;
  /** The faults that have been named, and still show. */
  readonly faults?: readonly Extract<RunEvent, { type: 'fault' }>[];
  readonly referenceArc?: Extract<RunEvent, { type: 'reference-arc' }>;
  /** The latest sweep. */
  readonly trace: {
    readonly frequenciesHz: readonly number[];
    readonly curves: readonly { readonly name: string; readonly levelsDb: readonly (number | null)[] }[];
  };
  /** The latest ones. */
  readonly retries: readonly RetryRecord[];
  readonly retryCount: number;
  readonly warnings: readonly string[];
}
