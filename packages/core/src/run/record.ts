import type { CauseErrors } from './error-terms';

/** How a matrix was measured and corrected. A run folder keeps it, and the analysis and the report read it. */
export interface RunRecord {
  /** True when the instruments were virtual. */
  readonly simulated: boolean;
  /** ISO 8601. */
  readonly startedAt: string;
  readonly finishedAt: string;
  readonly instruments: readonly { readonly role: string; readonly identity: string }[];
  readonly sweep: {
    readonly startHz: number;
    readonly stopHz: number;
    readonly points: number;
    readonly ifBandwidthHz: number;
    readonly powerDbm: number;
    readonly averages: number;
  };
  /** The analyzer's ports that were used, unless they were the first. `drift` is in their order. */
  readonly testPorts?: readonly number[];
  readonly plan: { readonly description: string; readonly steps: number; readonly complete: boolean };
  readonly correction: {
    /** How the switch paths were removed. With `none`, the matrix includes the cables and the switch. */
    readonly paths: 'calibration' | 'files' | 'vna' | 'none';
    readonly idleLoads: 'fitted' | 'given' | 'none';
    readonly drift: boolean;
  };
  /** The errors that many entries share, where the sweeps held evidence of them and they were taken out. */
  readonly removed?: {
    /** Between the analyzer's ports, as a linear ratio. */
    readonly leakage?: RemovedError;
    /** The reflection of an analyzer port that is not driven. */
    readonly switchTerms?: RemovedError;
    /** How far the element cables' one-way phase ranged at the top frequency, from the calibration to the run's end. */
    readonly cableDriftDeg?: RemovedError;
  };
  /** Each visit to the drift reference: the one-way phase change of each VNA port's cable. */
  readonly drift: readonly { readonly elapsedSeconds: number; readonly phaseDeg: readonly number[] }[];
  readonly sensorReadings: readonly SensorSample[];
  readonly retries: readonly RetryRecord[];
  /** The largest scatter among the repeated readings of each measured port's reflection. */
  readonly reflectionSpread: readonly { readonly port: number; readonly spread: number }[];
  /** What a reader of the results has to know, in plain sentences. */
  readonly warnings: readonly string[];
  /** Left out where an error that it does not cover remains in the matrix. A warning says which. */
  readonly uncertainty?: MatrixUncertainty;
  /** Set on the partial matrix of a run that was interrupted or whose journal is damaged. It cannot pass. */
  readonly unfinished?: boolean;
  /** The config that the run was corrected with afterwards, if its correction is not the one in the journal. */
  readonly correctedWith?: string;
  /** What the config asked of the array. The analysis uses it wherever its own options are silent. */
  readonly specification?: {
    readonly maxArcDb?: number;
    readonly coneDeg?: number;
    readonly bandHz?: readonly [low: number, high: number];
  };
}

/** An error that was measured and taken out. */
export interface RemovedError {
  /** Its largest size. It is 0 if it could not be told from noise. */
  readonly size: number;
  /** The rms error of what was taken out, or null with too few readings to tell. */
  readonly residual: number | null;
}

/** One reading of a chamber sensor, timed from the start of the run. */
export interface SensorSample {
  readonly elapsedSeconds: number;
  readonly sensor: string;
  /** Null when the sensor gave no reading. */
  readonly value: number | null;
  readonly unit: string;
}

/** A step that was tried again, and why. */
export interface RetryRecord {
  readonly elapsedSeconds: number;
  /** The array ports that were being measured. */
  readonly ports: readonly number[];
  readonly reason: string;
}

/**
 * Root-mean-square complex errors of a measured matrix. Each table is indexed by frequency point, then by
 * port - 1. The errors of different entries and ports are independent, apart from what is said here.
 */
export interface MatrixUncertainty {
  /** The error of S(m, n), for m other than n, is coupling[m] * coupling[n]. */
  readonly coupling: readonly (readonly number[])[];
  /** The error of S(m, m), with what the idle loads leave in port m's ARC. */
  readonly reflection: readonly (readonly number[])[];
  /** A relative error in port m's path, from calibration and drift. It multiplies all of row m and column m. */
  readonly tracking: readonly (readonly number[])[];
  /**
   * What each cause adds, by point. The three tables above hold their sum for each port; the match and the errors that
   * all ports share are only here. A run of version 0.1 has none, and its tables hold the scatter of its readings alone.
   */
  readonly causes?: readonly CauseErrors<readonly number[]>[];
}
