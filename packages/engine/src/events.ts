import type { RunEvent } from '@arraylab/core';
import type { Standard } from '@arraylab/core/calibration';
import type { Route } from '@arraylab/switch';

/** What has to be connected. Ports are the array's, counted from 1. */
export type ConnectionRequest =
  /** A standard on the cable of `ports[0]`, or the thru between two cables with its port 1 on the first. */
  | { readonly type: 'standard'; readonly standard: Standard; readonly ports: readonly number[] }
  /** The cables of these ports off their elements, with nothing on their ends. */
  | { readonly type: 'open-ends'; readonly ports: readonly number[] }
  /** Every cable back on its element. */
  | { readonly type: 'array' }
  /** The port of the calibration module that is marked `modulePort`, on the cable of `ports[0]`. */
  | { readonly type: 'module'; readonly ports: readonly number[]; readonly modulePort: string }
  /** The cables of these ports mended, after a `fault` event. */
  | { readonly type: 'mend'; readonly ports: readonly number[] }
  /** For cables that are moved by hand: the array port that each analyzer port's cable goes on, or null for none. */
  | { readonly type: 'cables'; readonly route: Route };

/** Asks for a connection, in words and as data. Make it, then call the operator's `proceed`. */
export interface PromptEvent {
  readonly type: 'prompt';
  readonly message: string;
  readonly connection: ConnectionRequest;
  /** For a calibration's standards: which connection this is, from 1, and of how many. */
  readonly count?: { readonly number: number; readonly total: number };
}

/** What an `Operator` tells its subscribers. Each calibration, run, correction and check closes with `end`. */
export type OperatorEvent = Exclude<RunEvent, { type: 'prompt' }> | PromptEvent;
