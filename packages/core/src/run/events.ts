import type { Finding } from '../finding';
import type { ElementId, Polarization } from '../array/port-map';
import type { RetryRecord, SensorSample } from './record';

/** What a run tells its subscribers, such as the progress bar and the live page. Ports are counted from 1. */
export type RunEvent =
  | {
      readonly type: 'start';
      readonly portCount: number;
      readonly frequenciesHz: Float64Array;
      /** All sweeps of the plan, and those that an earlier attempt already made. */
      readonly totalSweeps: number;
      readonly doneSweeps: number;
      readonly simulated: boolean;
      /** The analyzer's ports in use, unless they are the first. */
      readonly testPorts?: readonly number[];
    }
  /** A sweep from an earlier attempt, replayed on resuming. `s` holds the middle frequency point only. */
  | {
      readonly type: 'restored';
      readonly ports: readonly number[];
      readonly s: Float64Array;
      readonly corrected?: Float64Array;
    }
  | {
      readonly type: 'sweep';
      readonly ports: readonly number[];
      /** Uncorrected, by point, then row, then column of `ports`, as (re, im) pairs. */
      readonly s: Float64Array;
      /** `s` without the cables and the switch, if they are calibrated. It is worked out each time that it is read. */
      readonly corrected?: Float64Array;
      readonly doneSweeps: number;
      readonly totalSweeps: number;
      readonly remainingSeconds: number;
    }
  /** A faulty cable or port map, found while the run goes on. `advice` says what can be done about it now. */
  | (Finding & {
      readonly type: 'fault';
      readonly advice: string;
      readonly doneSweeps: number;
      readonly totalSweeps: number;
    })
  /** The fault that was named on these ports no longer shows. */
  | { readonly type: 'fault-cleared'; readonly ports: readonly number[]; readonly message: string }
  /** A first ARC, once the reference element's rows are in. It lacks the idle loads' echoes through later pairs. */
  | {
      readonly type: 'reference-arc';
      readonly element: ElementId;
      readonly frequencyHz: number;
      readonly thetaDeg: readonly number[];
      readonly cuts: readonly {
        readonly port: number;
        readonly polarization: Polarization;
        readonly phiDeg: number;
        readonly arcDb: readonly number[];
      }[];
    }
  | { readonly type: 'drift'; readonly elapsedSeconds: number; readonly phaseDeg: readonly number[] }
  | ({ readonly type: 'sensor' } & SensorSample)
  | ({ readonly type: 'retry' } & RetryRecord)
  | { readonly type: 'warning'; readonly message: string }
  /** The operator has to do something, then call `RunControls.proceed`. A calibration counts its connections from 1. */
  | {
      readonly type: 'prompt';
      readonly message: string;
      readonly count?: { readonly number: number; readonly total: number };
    }
  /**
   * What a calibration that watches for its standards sees while a prompt stands. `settling` goes on by itself,
   * `confirm` may need `proceed`, and `wrong-cable` gives the `port` whose cable has the standard.
   */
  | {
      readonly type: 'detection';
      readonly state: 'waiting' | 'settling' | 'confirm' | 'wrong-cable';
      readonly message: string;
      readonly port?: number;
    }
  | { readonly type: 'paused'; readonly reason: string }
  /** Ends a prompt or a pause. */
  | { readonly type: 'continued' }
  /** Work after the sweeps, such as checking or correcting. */
  | { readonly type: 'stage'; readonly name: string; readonly done: number; readonly total: number }
  | { readonly type: 'end'; readonly outcome: 'done' | 'stopped' | 'failed'; readonly message: string };

/** What an operator can ask of a run. Each takes effect at the next safe point. */
export interface RunControls {
  pause(): void;
  /** Ends a pause, or answers a prompt. */
  proceed(): void;
  stop(): void;
}
