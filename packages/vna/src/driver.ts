import type { CallOptions, Identity, ScpiClient } from '@arraylab/scpi';
import type { Coverage } from './coverage';
import type { JoinedReads } from './joined-reads';
import type { OptionalQueries } from './optional-queries';
import type { StateRule } from './state-rules';
import type { UnconfirmedCommands, VnaOptions } from './options';
import type { SweepSettings, VnaFamily, VnaLimits } from './vna';

/** Checked settings, with the defaults filled in and at least two points. */
export interface Sweep extends SweepSettings {
  readonly averages: number;
  readonly ports: number;
  readonly testPorts: readonly number[];
}

/** A sweep that the instrument has taken. */
export interface ActiveSweep extends Sweep {
  readonly frequenciesHz: Float64Array;
  /** The expected time of one measurement, with all ports and averages. */
  readonly measureSeconds: number;
}

export type Band = Pick<Sweep, 'startHz' | 'stopHz'>;

export interface Levels {
  readonly ifBandwidthHz: number;
  readonly powerDbm: number;
  readonly averages: number;
}

/** What a family has to supply. Checks, deadlines and recovery are the same for all, and are not its job. */
export interface Driver {
  readonly identity: string;
  readonly portCount: number;
  readonly limits: VnaLimits;
  /** The highest test port that the family's commands are known to name. By default 9. */
  readonly highestPort?: number;
  /** Set if `setUp` and `retune` take a sweep with `segments`. */
  readonly maxSegments?: number;
  readonly queries: OptionalQueries;
  /** Whether several queries in one message may be answered in one line. */
  readonly joinsReplies?: boolean;
  /** Set if the traces may be read in one message, in place of `readTraces`. */
  readonly joinedReads?: JoinedReads;
  /** Whether correction stays on outside the calibrated band, with the nearest or extrapolated terms. */
  readonly extrapolates?: boolean;
  /** What the driver has found so far that does not spoil the sweeps, or cannot be known to. */
  readonly warnings?: ReadonlySet<string>;
  /** Makes every setting, and resolves once the instrument has worked through them. */
  setUp(sweep: Sweep, call: CallOptions): Promise<void>;
  /** Changes only the start, the stop and the points, or only the segments. */
  retune(sweep: Sweep, previous: Sweep, call: CallOptions): Promise<void>;
  readAxis(sweep: Sweep, call: CallOptions): Promise<Float64Array>;
  readLevels(call: CallOptions): Promise<Levels>;
  /** The time of one pass with one port driven; undefined if the instrument does not say. */
  readSweepSeconds(call: CallOptions): Promise<number | undefined>;
  isCorrectionOn(call: CallOptions): Promise<boolean>;
  /** How much of the sweep its calibration corrects. With correction off there is nothing to report. */
  readCoverage(sweep: Sweep, call: CallOptions): Promise<Coverage>;
  /** The settings, beyond those of `setUp`, that change what a sweep returns. Called after `setUp`. */
  stateRules(sweep: Sweep, call: CallOptions): Promise<StateRule[]>;
  /** The band of a state that has just been recalled, if that is the band of its calibration. */
  readRecalledBand?(call: CallOptions): Promise<Band | undefined>;
  /** Queries, by the setting's name, whose replies must not change during a run. They are asked in order. */
  watchedSettings(sweep: Sweep): Record<string, string>;
  /** `call.timeoutMs` covers the whole measurement. */
  trigger(sweep: ActiveSweep, call: CallOptions): Promise<void>;
  /** One array of (re, im) pairs for each S-parameter, row by row. */
  readTraces(sweep: ActiveSweep, call: CallOptions): Promise<Float64Array[]>;
  recall(name: string, call: CallOptions): Promise<void>;
  rfOff(call: CallOptions): Promise<void>;
}

export interface Family {
  readonly name: VnaFamily;
  /** The port of its raw socket, if not 5025. */
  readonly tcpPort?: number;
  /** The highest channel that its commands can name. By default 1, and then `options.channel` may be ignored. */
  readonly highestChannel?: number;
  /** Set if its driver has no `maxSegments`, so that a run can be timed before anything is connected. */
  readonly lacksSegments?: boolean;
  /** The commands that no source confirms, with their defaults. A user may replace these and no others. */
  readonly unconfirmed?: UnconfirmedCommands;
  recognizes(identity: Identity): boolean;
  /** Runs on each new connection, and leaves the instrument's settings alone. */
  open(client: ScpiClient, options: VnaOptions): Promise<Driver>;
}
