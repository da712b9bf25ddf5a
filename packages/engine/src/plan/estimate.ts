import type { Route } from '@arraylab/switch';
import type { Bench } from '../bench/bench';
import { describeChangingIdleLoads } from '../bench/idle-loads';
import { segmentedParts } from '../bench/sweep-parts';
import { countConnections, planCalibration, thrusOf } from './calibration-plan';
import { compareMethods } from './compare-methods';
import type { MethodEstimate } from './compare-methods';
import type { Pair } from './pairs';
import { describeUnreachable, outlinePlan, routerFor } from './plan';
import type { PlanOutline } from './plan';
import { countRelayCycles } from './relay-cycles';
import { routeList } from './route-list';
import type { RouteList } from './route-list';
import { describeUnevenReach } from './uneven-reach';

/** The size of a run: its steps, time, disk space and relay wear. */
export interface Estimate {
  readonly description: string;
  readonly ports: number;
  readonly vnaPorts: number;
  readonly points: number;
  readonly pairs: number;
  /** The steps that cover pairs. The two other kinds of sweep are counted apart. */
  readonly steps: number;
  readonly loadSweeps: number;
  readonly referenceSweeps: number;
  readonly seconds: number;
  readonly diskBytes: number;
  readonly relayCycles: number;
  readonly busiestRelay: { readonly name: string; readonly cycles: number } | null;
  readonly calibrationConnections: number;
  /** Each way of calibrating the paths. `estimateRun` always gives them. */
  readonly calibrationMethods?: readonly MethodEstimate[];
  readonly unreachable: readonly Pair[];
  readonly warnings: readonly string[];
}

/** Retrace, commands and transfer, as a typical analyzer takes them. */
const SWEEP_OVERHEAD_SECONDS = 0.01;
const FRAME_OVERHEAD_BYTES = 150;
const TOUCHSTONE_BYTES_PER_ENTRY = 38;

const countJoined = (route: Route): number =>
  route.reduce<number>((count, port) => count + Number(port !== null), 0);

/** Every sweep of the run. A round is a visit to the reference and the steps up to the next, and a visit ends the run. */
function runOrder({ reflections, routes, drift, checkEvery }: PlanOutline): RouteList {
  const visit = drift?.routes ?? [];
  const steps = reflections.length + routes.length;
  const lastVisitAt = steps + Math.ceil(steps / checkEvery) * visit.length;
  return routeList(lastVisitAt + visit.length, (index) => {
    if (index >= lastVisitAt) return visit[index - lastVisitAt];
    const round = Math.floor(index / (visit.length + checkEvery));
    const place = index - round * (visit.length + checkEvery);
    if (place < visit.length) return visit[place];
    const step = round * checkEvery + place - visit.length;
    return step < reflections.length ? reflections[step] : routes.at(step - reflections.length)!;
  });
}

/** Plans the bench's run and sizes it, with no instruments. */
export function estimateRun(bench: Bench): Estimate {
  const { config, wiring, size, spans, portCount } = bench;
  const plan = outlinePlan(bench);
  const order = runOrder(plan);
  const points = bench.frequenciesHz.length;
  const sweepsPerStep = (segmentedParts(spans, bench.access.vna.maxSegments) ?? spans).length;
  const stepSeconds = (swept: number): number =>
    (swept / config.sweep.ifBandwidth) * size.vnaPorts * config.sweep.averages +
    sweepsPerStep * SWEEP_OVERHEAD_SECONDS +
    wiring.settleMs / 1e3;
  let entries = 0;
  for (const route of order) entries += countJoined(route) ** 2 || size.vnaPorts;
  const cycles = [...countRelayCycles(order, wiring)].sort((a, b) => b[1] - a[1]);
  const calibrates = config.calibration.method === 'paths';
  return {
    description: plan.description,
    ports: plan.ports.length,
    vnaPorts: size.vnaPorts,
    points,
    pairs: plan.pairs.size - plan.unreachable.length,
    steps: plan.routes.length,
    loadSweeps: plan.reflections.length,
    referenceSweeps: order.length - plan.routes.length - plan.reflections.length,
    seconds: order.length * stepSeconds(points),
    diskBytes:
      order.length * FRAME_OVERHEAD_BYTES +
      points * (16 * entries + TOUCHSTONE_BYTES_PER_ENTRY * portCount ** 2),
    relayCycles: cycles.reduce((sum, [, count]) => sum + count, 0),
    busiestRelay: cycles.length > 0 ? { name: cycles[0][0], cycles: cycles[0][1] } : null,
    calibrationConnections: calibrates
      ? countConnections(
          planCalibration(plan.ports, config.calibration.commonPort, routerFor(bench), thrusOf(bench)),
          bench,
        )
      : 0,
    calibrationMethods: compareMethods(bench, plan, stepSeconds),
    unreachable: plan.unreachable,
    warnings: [
      ...describeUnevenReach(bench),
      ...describeUnreachable(plan),
      ...describeChangingIdleLoads(bench),
    ],
  };
}
