import type { SerialOptions, Transcript } from '@arraylab/scpi';
import type { VnaFamily } from './vna';

/**
 * Replacements for the commands that no source confirms, of which each family has a few or none.
 * `false` does without a command, and `{channel}` becomes the channel's number.
 */
export interface UnconfirmedCommands {
  /** cmt, siglent, fieldfox: recalls a stored state; `{name}` becomes the quoted name. */
  readonly recall?: string;
  /** cmt: asks for the sweep time. Without it, the time is estimated from the IF bandwidth. */
  readonly sweepTime?: string | false;
  /** siglent: restarts averaging. */
  readonly restartAveraging?: string;
  /** siglent: makes one trigger run every average. Without it, each average gets a trigger. */
  readonly triggerAllAverages?: string | false;
  /** siglent: selects 64-bit little-endian blocks. Without it, data travel as ASCII. */
  readonly binaryFormat?: string | false;
  /** librevna: stops the source. */
  readonly rfOff?: string;
}

/** How `connectVna` reaches and identifies an analyzer. The sweep is set afterwards, by `configure`. */
export interface VnaOptions {
  /** Picked from `*IDN?` when omitted. */
  readonly family?: VnaFamily;
  /** The channel to measure on, which has its own sweep, traces and calibration. Defaults to 1. */
  readonly channel?: number;
  /** The deadline of an ordinary reply. Sweeps, long traces and recalls get more. Defaults to 5000. */
  readonly timeoutMs?: number;
  /** For a model that does not report its number of test ports, or reports it wrongly. */
  readonly portCount?: number;
  readonly commands?: UnconfirmedCommands;
  readonly serial?: SerialOptions;
  readonly transcript?: Transcript;
  /** Cancels the connecting only; each later call takes its own. */
  readonly signal?: AbortSignal;
}
