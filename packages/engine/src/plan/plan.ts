import { ArraylabError } from '@arraylab/core';
import type { Route } from '@arraylab/switch';
import type { Bench } from '../bench/bench';
import { idleLoadMethod } from '../bench/idle-loads';
import { PairStages } from './early-order';
import { planStagedSteps } from './pair-steps';
import type { PairSteps } from './pair-steps';
import { selectPairs } from './pairs';
import type { Selection } from './pairs';
import type { RouteList } from './route-list';
import { Router } from './router';

export interface DriftPlan {
  readonly reference: 'parked' | number;
  /** The sweeps of one visit. */
  readonly routes: readonly Route[];
  /** How far a cable's phase may move before the work pauses. */
  readonly limitDeg: number;
}

/** Plain data, made without instruments. The estimate, the run and the resumed run share it. */
export interface Plan extends Selection, PairSteps {
  /** Sweeps of one port alone, made first. They give the idle loads, and what each port's later readings must match. */
  readonly reflections: readonly Route[];
  /** What the order of the routes follows. */
  readonly stages: PairStages;
  readonly drift?: DriftPlan;
  /** The steps between checks of the analyzer's settings, the drift and the sensors. */
  readonly checkEvery: number;
}

export const routerFor = ({ wiring, size }: Bench): Router => new Router(wiring, size.vnaPorts);

function planDrift({ config, access, portCount }: Bench, router: Router): DriftPlan | undefined {
  const { reference, limit: limitDeg } = config.drift;
  const refuse = (problem: string): ArraylabError =>
    new ArraylabError('BAD_CONFIG', `drift.reference: ${problem} Choose another reference, or none.`);
  if (typeof reference === 'number') {
    const inputs = router.inputsFor(reference);
    if (inputs.length < router.inputs)
      throw refuse(`not every analyzer port can be joined to output ${reference}.`);
    // The parked inputs tell the analyzer's cables apart from a spare one, which drifts as the elements' do.
    const isSpare = reference > portCount && router.wiring.canPark && !access.matrix.isManual;
    const routes = inputs.map((input) => router.single(input, reference));
    return { reference, limitDeg, routes: isSpare ? [router.parked, ...routes] : routes };
  }
  if (reference === 'parked' && !router.wiring.canPark) throw refuse('this switch cannot park its inputs.');
  const suitsParking =
    router.wiring.canPark && !access.matrix.isManual && config.calibration.method !== 'none';
  const parks = reference === 'parked' || (reference === 'auto' && suitsParking);
  return parks ? { reference: 'parked', limitDeg, routes: [router.parked] } : undefined;
}

/** Two rounds, through different inputs where there are two, so that one faulty moment or relay cannot spoil both. */
function planReflections(bench: Bench, ports: readonly number[], router: Router): Route[] {
  const byHand = bench.access.matrix.isManual;
  const rounds = byHand ? (idleLoadMethod(bench) === 'fitted' ? [0] : []) : [0, 1];
  if (!router.wiring.canPark) return [];
  return rounds.flatMap((round) =>
    ports.map((port) => {
      const inputs = router.inputsFor(port);
      return router.single(inputs[round % inputs.length], port);
    }),
  );
}

/** A plan that is only to be counted, whose routes may be packed. */
export type PlanOutline = Omit<Plan, 'routes'> & { readonly routes: RouteList };

export function outlinePlan(bench: Bench): PlanOutline {
  const { config, portMap, portCount } = bench;
  const router = routerFor(bench);
  const selection = selectPairs(config.plan, portMap, portCount);
  const stages = new PairStages(portMap, portCount);
  // The reflections use both inputs for every port. Where there are none, a path file may not exist for each.
  const keepsPaths =
    config.calibration.method === 'files' && (bench.access.matrix.isManual || !bench.wiring.canPark);
  const steps = planStagedSteps(selection, router, stages, keepsPaths);
  if (steps.routes.length === 0) {
    throw new ArraylabError(
      'BAD_CONFIG',
      'The switch can join none of the planned pairs. Check its wiring in the config.',
    );
  }
  const reached = new Uint8Array(portCount + 1);
  for (const route of steps.routes) for (const port of route) reached[port ?? 0] = 1;
  const ports = selection.ports.filter((port) => reached[port]);
  return {
    ...selection,
    ...steps,
    ports,
    stages,
    reflections: planReflections(bench, ports, router),
    drift: planDrift(bench, router),
    checkEvery: config.drift.every ?? Math.min(100, Math.max(4, Math.round(steps.routes.length / 20))),
  };
}

export function makePlan(bench: Bench): Plan {
  const outline = outlinePlan(bench);
  return { ...outline, routes: [...outline.routes] };
}

/** Names what a plan leaves out because of the wiring, or nothing if it reaches every pair. */
export function describeUnreachable({ unreachable }: Pick<Plan, 'unreachable'>): string[] {
  if (unreachable.length === 0) return [];
  const first = unreachable.slice(0, 8).map((pair) => pair.join('-'));
  const more = unreachable.length > first.length ? ', and more' : '';
  return [
    `The switch cannot join ${unreachable.length} of the pairs, which stay not measured: ${first.join(', ')}${more}.`,
  ];
}
