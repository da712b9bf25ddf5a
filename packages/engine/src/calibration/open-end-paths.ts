// Calibration with no standard at all: the cables are taken off the array, and their open ends are swept.
import { ArraylabError, cx } from '@arraylab/core';
import { isCoupled, OpenEnds } from '@arraylab/core/calibration';
import type { OpenEndPath, PathTable, PathTerms } from '@arraylab/core/calibration';
import { sameFrequencies } from '../bench/sweep';
import { testPortOf } from '../bench/test-ports';
import type { Step } from '../journal/entries';
import type { Journal, Sweep } from '../journal/journal';
import { pathsOf } from '../plan/calibration-plan';
import { openEndSpans } from '../plan/own-spans';
import { joinedPorts } from '../plan/pairs';
import { driftLines, timeOf } from '../session/journal-drift';
import { OwnSweep, widestReading } from '../session/own-sweep';
import type { FollowedDrift } from '../session/spare-cable';
import type { Supervisor } from '../session/supervisor';
import { sweepSteps } from './array-sweeps';
import { pairReadings } from './array-ties';
import type { StandardReadings } from './standard-readings';

/** Solves the open ends in a journal, one path at a time. */
export class OpenEndPaths {
  private last?: { readonly frequenciesHz: readonly number[]; readonly solver: OpenEnds };

  constructor(
    private readonly journal: Journal,
    private readonly fringingFarads: number,
    private readonly drift?: FollowedDrift,
  ) {}

  private withoutDrift(terms: readonly PathTerms[], sweep: Sweep): readonly PathTerms[] {
    if (!this.drift) return terms;
    const linesAt = driftLines(this.drift.analyzer, [sweep]);
    const gainedSeconds = this.drift.cables?.delayAt(timeOf(sweep.head)) ?? 0;
    return terms.map(({ directivity, match, outward }, point) => {
      const near = cx.at(linesAt(point), 0);
      const far = cx.polar(1, -2 * Math.PI * this.journal.session.frequenciesHz[point] * gainedSeconds);
      const way = cx.div(outward, cx.mul(near, far));
      return {
        directivity: cx.div(directivity, cx.mul(near, near)),
        match: cx.div(match, cx.mul(far, far)),
        outward: way,
        inward: way,
      };
    });
  }

  /** The path of this sweep, or a sentence on why it gives none. */
  solve(sweep: Sweep): OpenEndPath | string {
    const { frequenciesHz, data } = widestReading(this.journal, sweep);
    if (!this.last || !sameFrequencies(this.last.frequenciesHz, frequenciesHz)) {
      const solver = new OpenEnds(frequenciesHz, this.journal.session.frequenciesHz, this.fringingFarads);
      this.last = { frequenciesHz, solver };
    }
    const found = this.last.solver.solve(data);
    const clock = this.journal.ownSweeps.get(sweep.head.clock)?.head.madeAt ?? sweep.head.clock;
    const timed = { ...sweep, head: { ...sweep.head, clock } };
    if (typeof found !== 'string') return { ...found, terms: this.withoutDrift(found.terms, timed) };
    const [[input, port]] = pathsOf(sweep.head.route);
    return `The path from VNA port ${testPortOf(this.journal.session, input)} to array port ${port} does not read as an open cable: ${found}.`;
  }
}

const portsOf = (steps: readonly Step[]): number[] => [
  ...new Set(steps.flatMap(({ route }) => joinedPorts(route))),
];

/** Has the cables taken off, and sweeps those of these steps that the journal lacks. */
export async function sweepOpenEnds(
  supervisor: Supervisor,
  standards: StandardReadings,
  steps: readonly Step[],
  paths: OpenEndPaths,
): Promise<void> {
  const { stepper } = supervisor;
  const { journal } = stepper;
  const { prompter, bench } = stepper.session;
  const spans = openEndSpans(bench.spans);
  const own = new OwnSweep(stepper, spans);
  const problemOf = (step: Step): string | undefined => {
    const [sweep] = standards.sweepsOf(step);
    if (!sweep || (spans.length > 0 && !journal.ownSweeps.has(sweep.head.clock)))
      return 'It is not swept yet.';
    const found = paths.solve(sweep);
    return typeof found === 'string' ? found : undefined;
  };
  let left = steps.filter(problemOf);
  for (let retry = 0; left.length > 0; retry++) {
    const ports = portsOf(left);
    const cables =
      ports.length === portsOf(steps).length
        ? 'every cable'
        : `the cable${ports.length > 1 ? 's of ports' : ' of port'} ${ports.join(', ')}`;
    standards.discard(left, 'its open end is swept again');
    await prompter.request(`Take ${cables} off the array, and leave the ends open and clear of metal.`, {
      type: 'open-ends',
      ports,
    });
    await sweepSteps(supervisor, standards, left, 'Sweeping the open ends', async (batch) => {
      await own.take(batch.flatMap((step) => standards.sweepsOf(step)));
      if (own.refusal === undefined) return;
      throw new ArraylabError(
        'SWEEP_NOT_AS_ASKED',
        `Open ends need a sweep 1.5 GHz wide, and the analyzer took none. ${own.refusal} Use calibration.method: paths.`,
      );
    });
    left = left.filter(problemOf);
    if (left.length === 0) return;
    const problem = problemOf(left[0])!;
    if (retry >= bench.config.retries) {
      throw new ArraylabError(
        'BAD_STANDARD',
        `${problem} Check that the cable is off its element. If it is, this bench needs calibration.method: paths.`,
      );
    }
    stepper.reportRetry(portsOf(left), problem);
  }
}

/** As a reflection. Drift and relays move a reading by less, and taking a cable off its element by far more. */
const UNCHANGED_WITHIN = 0.15;

/**
 * The ports whose cables never left their elements: they couple to a neighbour, and yet read as they did when they
 * were to be open. Out of its band an element reflects all, so its echo can pass for that of an open end.
 */
export function portsLeftOn(standards: StandardReadings, table: PathTable): number[] {
  const coupled = portsOf(
    pairReadings(standards, table).flatMap((reading) => (isCoupled(reading, table) ? [reading.step] : [])),
  );
  const isUnchanged = (step: Step): boolean => {
    const [path] = pathsOf(step.route);
    const onArray = { purpose: 'reflection', route: step.route } as const;
    if (!coupled.includes(path[1]) || standards.sweepsOf(onArray).length === 0) return false;
    const [open, loaded] = [step, onArray].map((one) => standards.measured(one));
    return open.every(({ data }, point) => {
      const { outward, inward } = table.get(point, ...path);
      const change = cx.sub(cx.at(data, 0), cx.at(loaded[point].data, 0));
      return cx.abs(change) < UNCHANGED_WITHIN * cx.abs(cx.mul(outward, inward));
    });
  };
  return portsOf(standards.stepsOf('open-end').filter(isUnchanged)).sort((a, b) => a - b);
}
