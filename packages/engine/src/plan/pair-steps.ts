import type { Route } from '@arraylab/switch';
import { coverPairs } from './covering';
import { pairsByStage, routesByStage } from './early-order';
import type { PairStages } from './early-order';
import { joinedPorts } from './pairs';
import type { Pair, PairSet, Selection } from './pairs';
import { PackedPairRoutes } from './route-list';
import type { RouteList } from './route-list';
import { MOST_INPUTS_SEARCHED } from './router';
import type { Router } from './router';
import { coverPairsBy } from './wide-covering';

export interface PairSteps<Routes extends RouteList = readonly Route[]> {
  readonly routes: Routes;
  /** Wanted pairs that the switch cannot join. */
  readonly unreachable: readonly Pair[];
}

/** Up to this many ports, a greedy plan is quick to make and is sometimes shorter than the design. */
const LARGEST_GREEDY_RIVAL = 300;

/** Port by port, out and back again, so that each pair shares a port with the one before it. */
function* serpentine(ports: readonly number[]): Generator<Pair[]> {
  for (const [index, first] of ports.entries()) {
    const others = ports.slice(index + 1);
    yield (index % 2 === 0 ? others : others.reverse()).map((second) => [first, second]);
  }
}

/** `grow` for many inputs. It keeps each port's gain up to date, and does not try a port twice. */
function growWide(start: Route, ports: readonly number[], left: PairSet, router: Router): Route {
  let route = start;
  const block = joinedPorts(start);
  const gains = ports.map((port) =>
    block.includes(port) ? -Infinity : block.filter((member) => left.has(member, port)).length,
  );
  while (block.length < router.inputs) {
    const best = gains.reduce((most, gain, at) => (gain > gains[most] ? at : most), 0);
    if (gains[best] <= 0) break;
    gains[best] = -Infinity;
    const wider = router.nearest([...block, ports[best]], route);
    if (!wider) continue;
    route = wider;
    block.push(ports[best]);
    ports.forEach((port, at) => (gains[at] += Number(left.has(ports[best], port))));
  }
  return route;
}

/** Adds the ports that bring the most pairs still `left`, while there are inputs for them. */
function grow(
  pair: Pair,
  ports: readonly number[],
  left: PairSet,
  router: Router,
  previous: Route,
): Route | undefined {
  if (router.inputs === 2) return router.nearest(pair, previous);
  const block = [...pair];
  let route = router.nearest(block, previous);
  if (route && router.inputs > MOST_INPUTS_SEARCHED) return growWide(route, ports, left, router);
  while (route && block.length < router.inputs) {
    const byGain = Array.from({ length: block.length + 1 }, (): number[] => []);
    for (const port of ports) {
      let gain = 0;
      for (const member of block) gain += Number(left.has(member, port));
      if (gain > 0 && !block.includes(port)) byGain[gain].push(port);
    }
    const next = byGain
      .reverse()
      .flat()
      .find((port) => router.nearest([...block, port], previous));
    if (next === undefined) break;
    block.push(next);
    route = router.nearest(block, previous);
  }
  return route;
}

/** Takes the `designed` blocks that help and can be routed, then covers what they leave greedily, in this `order`. */
function cover<Routes extends RouteList & { push(route: Route): void }>(
  routes: Routes,
  { ports, pairs }: Selection,
  router: Router,
  designed: readonly number[][],
  order = serpentine(ports),
): PairSteps<Routes> {
  const left = pairs.copy();
  let last = router.parked;
  const unreachable: Pair[] = [];
  const take = (route: Route): void => {
    routes.push((last = router.withoutParking(route, ports)));
    left.removeMeasuredBy(last);
  };
  for (const block of designed) {
    const route = block.some((a) => block.some((b) => left.has(a, b))) && router.nearest(block, last);
    if (route) take(route);
  }
  const coverPair = (pair: Pair): void => {
    if (!left.has(pair[0], pair[1])) return;
    const route = grow(pair, ports, left, router, last);
    if (route) take(route);
    else unreachable.push(pair[0] < pair[1] ? pair : [pair[1], pair[0]]);
  };
  for (const batch of order) {
    if (left.size === 0) break;
    batch.forEach(coverPair);
  }
  return { routes, unreachable: unreachable.sort((a, b) => a[0] - b[0] || a[1] - b[1]) };
}

/** The routes that measure every wanted pair, in an order that moves few relays. */
export function planPairSteps(selection: Selection, router: Router): PairSteps {
  if (router.inputs < 3) return cover<Route[]>([], selection, router, []);
  const { ports, pairs } = selection;
  const blocks = router.inputs === 4 ? coverPairs(ports.length) : coverPairsBy(ports.length, router.inputs);
  // Blocks that share their lowest port follow one another, so that its relays stay put.
  const designed = blocks
    .map((block) => block.map((point) => ports[point]).sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const fromDesign = cover<Route[]>([], selection, router, designed);
  const isWhole =
    pairs.size === (ports.length * (ports.length - 1)) / 2 && fromDesign.routes.length <= designed.length;
  const mayLose = router.inputs !== 4 && ports.length <= LARGEST_GREEDY_RIVAL;
  if (isWhole && fromDesign.unreachable.length === 0 && !mayLose) return fromDesign;
  const greedy = cover<Route[]>([], selection, router, []);
  return greedy.routes.length < fromDesign.routes.length ? greedy : fromDesign;
}

/**
 * The routes that measure every wanted pair, in the order of their `stages`. With `keepsPaths`, each pair stays on the
 * inputs that it has in port order, since only those paths may be known.
 */
export function planStagedSteps(
  selection: Selection,
  router: Router,
  stages: PairStages,
  keepsPaths: boolean,
): PairSteps<RouteList> {
  if (router.inputs === 2 && !keepsPaths)
    return cover(
      new PackedPairRoutes(selection.pairs.size),
      selection,
      router,
      [],
      pairsByStage(selection, stages),
    );
  const { routes, unreachable } = planPairSteps(selection, router);
  return { routes: routesByStage(routes, selection.pairs, stages), unreachable };
}
