import type { Route, Wiring } from '@arraylab/switch';
import type { RouteList } from './route-list';

/** Longer lists are counted input by input, if this many routes spread over the list give the same either way. */
const SAMPLE_ROUTES = 2000;

/** Asks the wiring about every route. */
function countByRoute(routes: Iterable<Route>, wiring: Wiring): Map<string, number> {
  const positions = new Map<string, number>();
  const cycles = new Map<string, number>();
  const move = (relay: string, position: number | undefined): void => {
    if (position === undefined || positions.get(relay) === position) return;
    cycles.set(relay, (cycles.get(relay) ?? 0) + 1);
    positions.set(relay, position);
  };
  let inUse: ReadonlyMap<string, number> = new Map();
  for (const route of routes) {
    const needed = wiring.relayPositions(route);
    for (const relay of inUse.keys()) if (!needed.has(relay)) move(relay, wiring.restPositions?.get(relay));
    for (const [relay, position] of needed) move(relay, position);
    inUse = needed;
  }
  return cycles;
}

interface RelayState {
  readonly rest: number | undefined;
  position: number | undefined;
  /** The inputs whose paths pass through it. */
  users: number;
  cycles: number;
}

type Path = readonly { readonly relay: RelayState; readonly position: number }[];

/** Asks the wiring once about each path, and follows only the inputs that move. */
function countByInput(routes: RouteList, wiring: Wiring): Map<string, number> {
  const parked: Route = routes.at(0)!.map(() => null);
  const relays = new Map<string, RelayState>();
  const paths = parked.map((): Path[] => []);
  const findPath = (input: number, port: number): Path =>
    [...wiring.relayPositions(parked.with(input, port))].map(([name, position]) => {
      if (!relays.has(name))
        relays.set(name, { rest: wiring.restPositions?.get(name), position: undefined, users: 0, cycles: 0 });
      return { relay: relays.get(name)!, position };
    });
  const noPath: Path = [];
  const pathOf = (input: number, port: number | null): Path =>
    port === null ? noPath : (paths[input][port] ??= findPath(input, port));
  const move = (relay: RelayState, position: number | undefined): void => {
    if (position === undefined || position === relay.position) return;
    relay.position = position;
    relay.cycles++;
  };
  let previous = parked;
  for (const route of routes) {
    for (let input = 0; input < route.length; input++) {
      if (route[input] === previous[input]) continue;
      for (const { relay, position } of pathOf(input, route[input])) {
        relay.users++;
        move(relay, position);
      }
    }
    for (let input = 0; input < route.length; input++) {
      if (route[input] === previous[input]) continue;
      for (const { relay } of pathOf(input, previous[input]))
        if (--relay.users === 0) move(relay, relay.rest);
    }
    previous = route;
  }
  return new Map([...relays].map(([name, { cycles }]) => [name, cycles]));
}

/** How often each relay moves along a list of routes. */
export function countRelayCycles(routes: RouteList, wiring: Wiring): Map<string, number> {
  if (routes.length <= SAMPLE_ROUTES) return countByRoute(routes, wiring);
  // On a switch of the user's own, one input's relays may depend on where the others are.
  const sample = Array.from({ length: SAMPLE_ROUTES }, (_, at) =>
    routes.at(Math.floor((at * routes.length) / SAMPLE_ROUTES))!,
  );
  const [exact, quick] = [countByRoute(sample, wiring), countByInput(sample, wiring)];
  const agree = exact.size === quick.size && [...exact].every(([name, cycles]) => quick.get(name) === cycles);
  return agree ? countByInput(routes, wiring) : countByRoute(routes, wiring);
}
