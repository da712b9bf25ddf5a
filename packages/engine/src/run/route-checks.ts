// Shows, as far as the readings can, that the switch goes where it is sent and is there when the sweep starts.
import { ArraylabError } from '@arraylab/core';
import { median } from '@arraylab/core/internal';
import type { Route } from '@arraylab/switch';
import { theAnalyzer } from '../bench/bench';
import { testPortOf } from '../bench/test-ports';
import type { Journal } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import type { Plan } from '../plan/plan';
import { referenceTraces } from '../session/journal-drift';
import type { Stepper } from '../session/stepper';
import { rmsDistance, sweepsAgree } from '../session/sweep-distance';

/** Readings that follow the route change by many times their noise. Those that do not stay within about twice it. */
const NOISE_MULTIPLE = 4;
const NOISE_SWEEPS = 4;
/** With fewer changes of route, a symmetric array could read alike on all of them. */
const FEWEST_CHANGES = 4;
/** The waits for a switch that may still be moving: if its readings have changed, and if they have not yet. */
const LATE_SWITCH_MS = { moved: 200, unmoved: 1500 };
/** A neighbouring port's readings have to fit this many times better than the port's own. */
const BETTER_FIT = 5;

/** Stops the run, and sets this session's sweeps aside, if they differ only by noise. */
export async function refuseUnresponsive(stepper: Stepper, plan: Plan, route: Route): Promise<void> {
  const { response, journal, session } = stepper;
  if (response.hasResponded || response.changes < FEWEST_CHANGES) return;
  const repeats = await stepper.look(route, NOISE_SWEEPS);
  const noise = Math.max(...repeats.slice(1).map((s, index) => rmsDistance(s, repeats[index])));
  // The pairs of a uniform array read alike, but not like a port alone.
  const [alone] = plan.reflections.length > 0 ? await stepper.look(plan.reflections[0]) : repeats;
  const largestChange = Math.max(response.largestChange, rmsDistance(alone, repeats[0]));
  if (largestChange > NOISE_MULTIPLE * noise) return;
  const problem =
    largestChange === 0
      ? `${theAnalyzer(session.bench)} gives exactly the same data whatever the route`
      : `The readings differ only by noise (${largestChange.toPrecision(2)}) whatever the route`;
  journal.discard(
    journal.sweeps.filter(({ head }) => head.clock > stepper.sweepsBefore),
    problem,
  );
  throw new ArraylabError(
    'NO_RESPONSE',
    `${problem}. Check that the analyzer is sweeping with RF on, that its cables reach the switch, and that the switch (${session.matrix.identity}) really moves.`,
  );
}

/** A `route` of the caller's own may resolve before its relays have moved, which files each sweep under the next one's ports. */
export async function refuseLateSwitch(stepper: Stepper, { routes }: Plan): Promise<void> {
  const { bench, sweeper, operator } = stepper.session;
  if (!bench.access.matrix.own || bench.access.matrix.isManual || routes.length === 0) return;
  const entries = sweeper.settings.ports ** 2;
  let [before] = await stepper.look(undefined);
  for (const route of new Set([routes[routes.length - 1], routes[0]])) {
    const [first] = await stepper.look(route);
    await operator.sleep(sweepsAgree(first, before, entries) ? LATE_SWITCH_MS.unmoved : LATE_SWITCH_MS.moved);
    const [later, again, last] = await stepper.look(undefined, 3);
    const noise = Math.max(rmsDistance(later, again), rmsDistance(again, last));
    if (!sweepsAgree(first, later, entries, noise)) {
      throw new ArraylabError(
        'SWITCH_NOT_SETTLED',
        `The readings of ports ${joinedPorts(route).join(', ')} changed by ${rmsDistance(first, later).toPrecision(2)} after instruments.matrix.route had returned, ` +
          'so the switch was still moving. Have route await its commands, or raise wiring.settleMs.',
      );
    }
    before = last;
  }
}

/** By analyzer input, then array port: the raw trace of each port that was swept alone. */
function reflectionsByInput(journal: Journal): Map<number, Float64Array>[] {
  const traces = Array.from({ length: journal.session.vnaPorts }, () => new Map<number, Float64Array>());
  for (const sweep of journal.sweeps.filter(({ head }) => head.purpose === 'reflection')) {
    const { route } = sweep.head;
    traces[route.findIndex((port) => port !== null)].set(joinedPorts(route)[0], journal.file.read(sweep));
  }
  return traces;
}

/** Where the analyzer corrects to the cable ends, a port reads alike through any input, unless one input is off by one. */
export function refuseShiftedInput({ journal, session }: Stepper): void {
  if (session.bench.config.calibration.method !== 'vna') return;
  const [first, ...others] = reflectionsByInput(journal);
  others.forEach((traces, index) => {
    const gaps = (shift: number): number[] =>
      [...traces].flatMap(([port, trace]) => {
        const other = first.get(port + shift);
        return other ? [rmsDistance(trace, other)] : [];
      });
    const shift = [1, -1].find(
      (step) => gaps(step).length >= 3 && BETTER_FIT * Math.max(...gaps(step)) < median(gaps(0)),
    );
    if (shift === undefined) return;
    const problem = `Through VNA port ${testPortOf(session.bench, index + 1)}, each array port reads as the one ${shift > 0 ? 'after' : 'before'} it does through VNA port ${testPortOf(session.bench, 0)}`;
    journal.discard(journal.sweeps, problem);
    throw new ArraylabError(
      'WRONG_ROUTE',
      `${problem}, so one of those inputs of the switch (${session.matrix.identity}) is off by one. Array ports count from 1.`,
    );
  });
}

/** A `route` of the caller's own that is off by one on every input joins nothing at one end of the array. */
export function describeUnjoinedEnds({ journal, session }: Stepper, { ports }: Plan): string[] {
  const parked = journal.sweeps.find(
    ({ head }) => head.purpose === 'reference' && joinedPorts(head.route).length === 0,
  );
  if (!session.bench.access.matrix.own || !parked) return [];
  const parkedTraces = referenceTraces(parked.head, journal.file.read(parked));
  const byInput = reflectionsByInput(journal);
  const readsAsParked = (port: number): boolean =>
    byInput.some((traces, input) => {
      const trace = traces.get(port);
      return trace && sweepsAgree(trace, parkedTraces.get(input)!, 1);
    });
  return [...new Set([Math.min(...ports), Math.max(...ports)])]
    .filter(readsAsParked)
    .map(
      (port) =>
        `Port ${port} reads just as a parked input of the switch does. If instruments.matrix.route is off by one, every result belongs to a neighbouring port: array ports count from 1.`,
    );
}
