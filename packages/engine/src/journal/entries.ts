// What the frames of a journal or a calibration hold. This is a stored format: see docs/stored-data.md.
import type { Finding, PartErrors, PortMap, RunEvent, RunRecord } from '@arraylab/core';
import type { Standard } from '@arraylab/core/calibration';
import type { Route } from '@arraylab/switch';
import type { Damage } from './frames';

export const JOURNAL_VERSION = 2;
export type JournalFormat = 'arraylab-journal' | 'arraylab-calibration';

/** What has to stay the same for sweeps to belong together, each under the name that an error calls it by. */
export type Setup = Readonly<Record<string, string>>;

/** Written each time that the instruments are reached. */
export interface SessionEntry {
  readonly type: 'session';
  readonly format: JournalFormat;
  readonly version: number;
  readonly timeMs: number;
  readonly setup: Setup;
  /** bench.yaml as written. */
  readonly config: unknown;
  readonly portMap: PortMap;
  readonly portCount: number;
  readonly vnaPorts: number;
  /** Which of the analyzer's ports those are, unless they are the first. */
  readonly testPorts?: readonly number[];
  readonly simulated: boolean;
  readonly instruments: RunRecord['instruments'];
  /** The settings and the frequencies as the analyzer read them back. */
  readonly sweep: RunRecord['sweep'];
  readonly frequenciesHz: readonly number[];
  readonly driftReference: 'parked' | number | null;
  /** In a calibration: a digest of the kit's definitions. Older ones lack it. */
  readonly kitDigest?: string;
  readonly specification?: RunRecord['specification'];
  /** The damage that this session found, and so measured again. */
  readonly knownDamage: readonly Damage[];
}

/** What the caller knows of a session; the journal adds the rest. */
export type SessionHeading = Omit<SessionEntry, 'type' | 'format' | 'version' | 'timeMs' | 'knownDamage'>;

export type Purpose =
  'pair' | 'reflection' | 'reference' | 'open-end' | `state-${number}` | `${Standard}-again` | Standard;

export interface Step {
  readonly purpose: Purpose;
  readonly route: Route;
  /** For a thru: the array port that its port 1 was on. */
  readonly thruFrom?: number;
}

/**
 * Its data runs by point, then row, then column of the joined inputs. A reference with every input parked
 * holds each input's reflection alone.
 */
export interface SweepEntry extends Step {
  readonly type: 'sweep';
  /** The sweep's number, which counts failed ones too. It names the sweep, and is the axis along which drift is interpolated. */
  readonly clock: number;
  /** Sweeps with the same value followed one another with no wait between them. */
  readonly stretch: number;
  readonly timeMs: number;
  /** A digest of the session's setup, which outlives damage to the session's own frame. */
  readonly setupId: string;
  /** The `id` of the calibration that was in force, in a run that has one. Older journals lack it. */
  readonly calibrationId?: string;
}

/** The analyzer's whole matrix, by point, row and column, during a sweep that shows the leakage. */
export interface IsolationEntry {
  readonly type: 'isolation';
  /** The sweep's. */
  readonly clock: number;
  /** The inputs, from 0, that had no way to the array. */
  readonly isolated: readonly number[];
}

/** A calibration's second reading of a sweep's step, laid out as that sweep is, over a finer or wider span. */
export interface OwnSweepEntry {
  readonly type: 'own-sweep';
  /** The sweep's. */
  readonly clock: number;
  /** The count of sweeps when this one was made. */
  readonly madeAt?: number;
  readonly span: { readonly startHz: number; readonly stopHz: number; readonly points: number };
}

/** A calibration module's stored reflections, by state and point. The sweeps of each have the purpose of its place. */
export interface ModuleEntry {
  readonly type: 'module';
  /** The module's own names for the states that are swept as `short`, `open`, `load`, `state-4` and so on. */
  readonly states: readonly string[];
  readonly frequenciesHz: readonly number[];
}

/** Takes earlier sweeps out of use. They stay in the file. */
export interface DiscardEntry {
  readonly type: 'discard';
  readonly clocks: readonly number[];
  readonly reason: string;
}

/** The analyzer's settings were right for every sweep before this. Version 0.1 neither writes nor reads it. */
export interface VerifiedEntry {
  readonly type: 'verified';
}

/** All the faults that the run has named and that still stand. */
export interface FaultsEntry {
  readonly type: 'faults';
  readonly faults: readonly Finding[];
}

/** These ports' cables are being mended, which takes their sweeps up to `clock` out of use. */
export interface MendingEntry {
  readonly type: 'mending';
  readonly ports: readonly number[];
  readonly clock: number;
  /** They are measured again on request, and no fault was named there. */
  readonly onRequest?: boolean;
}

/** Ends the earliest open `mending`: the sweeps of other ports that it made stale have been discarded too. */
export interface MendedEntry {
  readonly type: 'mended';
}

export interface EventEntry {
  readonly type: 'event';
  readonly timeMs: number;
  readonly event: Extract<RunEvent, { type: 'retry' | 'sensor' | 'warning' | 'paused' }>;
}

/** The calibration and loads in force, so that a run folder needs no other file. Its data is the tables. */
export interface CorrectionEntry {
  readonly type: 'correction';
  readonly paths: RunRecord['correction']['paths'];
  readonly idleLoads: RunRecord['correction']['idleLoads'];
  /** With `paths: 'calibration'`: a digest of its sweeps, and when the last was made. Older journals lack it. */
  readonly calibration?: { readonly id: string; readonly timeMs: number };
  /** The warning that earlier sweeps were made under another calibration, or none. Each later resume keeps it. */
  readonly borrowed?: string;
  readonly calibrationRepeats: number;
  /** The config's `uncertainty`, if it had one. */
  readonly parts?: Partial<PartErrors>;
  /** Set by `calibration.switchTerms: ignore`. */
  readonly ignoresSwitchTerms?: boolean;
  readonly warnings: readonly string[];
  readonly lengths: readonly [terms: number, baseline: number, loads: number];
  /** The names and lengths of the tables that follow those three, in their order. Version 1 has none. */
  readonly evidenceLengths?: Readonly<Record<string, number>>;
}

/** Written when every step is measured and checked. */
export interface FinishEntry {
  readonly type: 'finish';
  readonly timeMs: number;
  readonly plan: RunRecord['plan'];
  readonly warnings: readonly string[];
}

export type Entry =
  | SessionEntry
  | SweepEntry
  | IsolationEntry
  | OwnSweepEntry
  | ModuleEntry
  | DiscardEntry
  | VerifiedEntry
  | FaultsEntry
  | MendingEntry
  | MendedEntry
  | EventEntry
  | CorrectionEntry
  | FinishEntry;
