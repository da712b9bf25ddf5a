import type { NetworkPoint, PortMap, RunRecord } from '@arraylab/core';

/** A coupling matrix from any source: a Touchstone file, a run folder, or a set of two-port files. */
export interface NetworkInput {
  /** For messages and titles. */
  readonly name: string;
  readonly portCount: number;
  /** The source's own header comments. */
  readonly comments: readonly string[];
  /** A run folder brings its port map and its record. */
  readonly portMap?: PortMap;
  readonly record?: RunRecord;
  /** For two-port files: the scatter among each port's repeated reflections. */
  readonly reflectionSpread?: RunRecord['reflectionSpread'];
  /** Single-ended S, in ascending frequency. Each call reads the source anew; a yielded point is the caller's to keep. */
  points(): AsyncIterable<NetworkPoint>;
}
