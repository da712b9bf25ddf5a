/** `route[k]` is the output, counted from 1, that input k + 1 is joined to; null leaves that input parked. */
export type Route = readonly (number | null)[];

/** What an output sees while no input is joined to it. */
export type IdleTermination = 'matched' | 'open' | 'unknown';

/** What a switch can do, known without reaching it, so that a run can be planned with no instruments. */
export interface Wiring {
  readonly inputs: number;
  readonly outputs: number;
  readonly idleTermination: IdleTermination;
  /** Whether an input can be left joined to nothing. If not, a parked input is on an output that no other uses. */
  readonly canPark: boolean;
  /** The expected time of a change of route. */
  readonly settleMs: number;
  /** Whether these joins can all be made at once. */
  canRoute(route: Route): boolean;
  /** The position that `route` needs of each relay it uses, by relay name. */
  relayPositions(route: Route): ReadonlyMap<string, number>;
  /** Where a relay goes while no route uses it; 0 is open. A relay that is not listed stays where it is. */
  readonly restPositions?: ReadonlyMap<string, number>;
  /** The outputs that, while idle, end in one load during some routes and in another load during others. */
  readonly changingIdleLoads?: readonly number[];
}

/** Every rejection is an `InstrumentError`. After one the route is unknown; `reconnect` if it is retryable. */
export interface SwitchMatrix extends AsyncDisposable {
  readonly identity: string;
  readonly wiring: Wiring;
  /** False if some relay cannot report its position, so that a stuck one would go unseen. */
  readonly readsBack?: boolean;
  /** Resolves once the relays have settled and, where the switch can tell, the route has been read back. */
  route(route: Route, signal?: AbortSignal): Promise<void>;
  /** Parks every input. Also works after a failed or cancelled call, reconnecting if it has to. */
  park(signal?: AbortSignal): Promise<void>;
  /** For a manual switch: suspends its check of the cables, which calibration standards would mislead. */
  expectStandards?(attached: boolean): void;
  reconnect(signal?: AbortSignal): Promise<void>;
  close(): Promise<void>;
}
