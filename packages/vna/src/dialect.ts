import type { CallOptions } from '@arraylab/scpi';
import type { ChannelCommands } from './channel';
import type { Coverage } from './coverage';
import type { ActiveSweep, Sweep } from './driver';
import type { OptionalQueries } from './optional-queries';
import type { SegmentCommands } from './segments';
import type { StateRule } from './state-rules';
import type { VnaLimits } from './vna';

/** How to read the S-parameters once the traces are defined. */
export interface TracePlan {
  /** Commands that define the traces. */
  readonly define: readonly string[];
  /** The messages of each read. Joined, the replies hold the S-parameters row by row. */
  readonly reads: readonly (readonly string[])[];
  /** The messages that read the frequencies, or the means to find them once the traces exist. */
  readonly readAxis: readonly string[] | ((call: CallOptions) => Promise<readonly string[]>);
  /** Queries that show a change to the traces, by name. */
  readonly watched: Record<string, string>;
  /** The settings of the channel and of these traces that change what a sweep returns. */
  rules(queries: OptionalQueries, sweep: Sweep, call: CallOptions): StateRule[] | Promise<StateRule[]>;
  /** How far the calibration corrects these traces. Left out for a family that cannot be asked. */
  coverage?(queries: OptionalQueries, call: CallOptions): Promise<Coverage>;
}

/** All that differs between the families that share the SENSe and SOURce commands. */
export interface Dialect {
  /** The channel that every command names, those of the dialect included. By default 1. */
  readonly channel?: number;
  /** Left out where the channel always exists. */
  readonly channels?: ChannelCommands;
  /** Left out for a family with no segmented sweep. */
  readonly segmented?: SegmentCommands;
  readonly portCount: number;
  readonly highestPort?: number;
  readonly limits: VnaLimits;
  /** Commands that select the data format: 64-bit little-endian blocks if `isBinary`, else ASCII. */
  readonly format: readonly string[];
  readonly isBinary: boolean;
  /** Whether its reads, of one binary trace each, are worth trying as one compound message. */
  readonly joinsReads?: boolean;
  readonly ifBandwidth: string;
  readonly output: string;
  readonly sweepTime: string | false;
  /** Whether correction stays on outside the calibrated band. */
  readonly extrapolates?: boolean;
  /** Queries that show a change to the trigger, by name. */
  readonly watched: Record<string, string>;
  planTraces(ports: readonly number[], call: CallOptions): Promise<TracePlan>;
  /** Commands that make the instrument wait for `trigger`. */
  arm(averages: number): string[];
  /** The commands of one measurement, in groups; each group is waited for. */
  trigger(averages: number): string[][];
  recall(name: string): string;
  /** For a family whose `SENS1:CORR:STAT?` does not tell the whole story. */
  confirmCorrection?(call: CallOptions): Promise<boolean>;
  /** For a family with its own way of marking unswept points. Throws if it finds one. */
  checkTraces?(traces: readonly Float64Array[], sweep: ActiveSweep): void;
}
