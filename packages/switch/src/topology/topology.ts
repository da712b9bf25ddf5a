import { badSetting } from '../errors';
import type { CommonOptions } from '../options';
import type { Route, Wiring } from '../switch-matrix';
import type { TransferJoins } from './transfer';

export interface Relay {
  readonly name: string;
  readonly positionCount: number;
  /** Where it goes while no route uses it. Undefined for one that stays where it is. */
  readonly rest: number | undefined;
  /** Only for a transfer switch, which two paths can share. */
  readonly transfer?: TransferJoins;
}

/** A relay, by its index in the topology, and a position of it. */
export interface Setting {
  readonly relay: number;
  readonly position: number;
}

/** How relays join inputs to outputs. */
export interface Topology {
  readonly relays: readonly Relay[];
  /** `paths[input - 1][output - 1]` is what joins the two, or undefined if nothing can. */
  readonly paths: readonly (readonly (readonly Setting[] | undefined)[])[];
  /** Whether each input is joined to nothing while its relays rest. */
  readonly parks: readonly boolean[];
  /** The outputs whose load, while they are idle, depends on where the inputs are. */
  readonly changingIdleLoads?: readonly number[];
  /** The changes that lead from `positions` to `route`. Each stage must end before the next begins. */
  stages(route: Route, positions: readonly number[]): Setting[][];
  /** The output that a relay's position stands for, where a position stands for just one. */
  outputAt(setting: Setting): number | undefined;
}

export function checkCount(count: number | undefined, key: string): void {
  if (count !== undefined && !(Number.isInteger(count) && count >= 1)) {
    throw badSetting(`${key} must be a whole number from 1, not ${count}.`);
  }
}

export const RELAY_SETTLE_MS = 50;

export function checkSettleMs(settleMs: number): void {
  if (!(settleMs >= 0 && settleMs < 2 ** 31)) throw badSetting(`The settling time cannot be ${settleMs} ms.`);
}

export function createWiring(
  { relays, paths, parks, changingIdleLoads }: Topology,
  options: CommonOptions,
  defaultSettleMs: number,
): Wiring {
  const { inputCount = paths.length, settleMs = defaultSettleMs, idleTermination = 'unknown' } = options;
  if (inputCount > paths.length) {
    throw badSetting(
      `${inputCount} inputs are needed, but the switch has ${paths.length}. Wire the others, or use fewer VNA ports.`,
    );
  }
  checkSettleMs(settleMs);
  // A planner asks millions of times, so `canRoute` allocates nothing: it marks each relay with the call's number.
  const lastUse = new Float64Array(relays.length);
  // Two paths can share a transfer switch, in one position.
  const sharedPosition = new Uint8Array(relays.length);
  const isShared = relays.map(({ transfer }) => transfer !== undefined);
  let call = 0;
  return {
    inputs: inputCount,
    outputs: Math.max(options.outputCount ?? 0, ...paths.map((row) => row.length)),
    idleTermination,
    canPark: parks.every(Boolean),
    settleMs,
    ...(changingIdleLoads?.length && { changingIdleLoads }),
    restPositions: new Map(relays.flatMap(({ name, rest }) => (rest === undefined ? [] : [[name, rest]]))),
    canRoute(route) {
      call++;
      for (let input = 0; input < route.length; input++) {
        const output = route[input];
        if (output === null) continue;
        const path = input < inputCount ? paths[input][output - 1] : undefined;
        if (path === undefined || route.indexOf(output) < input) return false;
        for (const { relay, position } of path) {
          if (lastUse[relay] === call && sharedPosition[relay] !== position) return false;
          lastUse[relay] = call;
          if (isShared[relay]) sharedPosition[relay] = position;
        }
      }
      return true;
    },
    relayPositions(route) {
      const positions = new Map<string, number>();
      for (let input = 0; input < route.length; input++) {
        const output = route[input];
        const path = output === null ? undefined : paths[input]?.[output - 1];
        if (path) for (const { relay, position } of path) positions.set(relays[relay].name, position);
      }
      return positions;
    },
  };
}
