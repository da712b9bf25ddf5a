import { ArraylabError } from '@arraylab/core';
import { theAnalyzer } from '../bench/bench';
import type { Step } from '../journal/entries';
import type { Journal } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import type { Plan } from '../plan/plan';
import type { Supervisor } from '../session/supervisor';
import type { SweepCorrector } from './corrected-sweep';
import { refuseUnresponsive } from './route-checks';

/** However slow the steps, the bench is checked this often. */
const LONGEST_UNCHECKED_MS = 60_000;

/** Readings that have not followed the route after this many pairs are looked into, and again at the end. */
const PAIRS_TO_RESPOND = 12;

export const totalSweeps = ({ reflections, routes }: Plan): number => reflections.length + routes.length;

/** Goes by what has been measured rather than by a step count, so a lost or discarded sweep is simply due again. */
export function remainingSteps(plan: Plan, journal: Journal): Step[] {
  const pairs = plan.pairs.copy();
  const reflections = new Map<string, number>();
  const add = (key: string, change: number): number =>
    reflections.set(key, (reflections.get(key) ?? 0) + change).get(key)!;
  for (const { head } of journal.sweeps) {
    if (head.purpose === 'pair') pairs.removeMeasuredBy(head.route);
    if (head.purpose === 'reflection') add(head.route.join(), 1);
  }
  return [
    ...plan.reflections
      .filter((route) => add(route.join(), -1) < 0)
      .map((route): Step => ({ purpose: 'reflection', route })),
    ...plan.routes
      .filter((route) => pairs.removeMeasuredBy(route))
      .map((route): Step => ({ purpose: 'pair', route })),
  ];
}

/** Looks at the sweeps while the run goes on, and may change which come next. */
export interface StepWatch {
  /** The steps to make now. The bench is at rest, and the watch may use it. */
  nextSteps(): Promise<Step[]>;
  /** The route after which to call `review`. */
  readonly reviewAfter?: Step['route'];
  /** False if the `upcoming` steps are no longer the ones to make. */
  review(upcoming: readonly Step[]): Promise<boolean>;
  /** Whether there has been a pause that calls for `nextSteps`. */
  readonly hasWaited: boolean;
  readonly correct: SweepCorrector;
}

/** Gives the number of steps that it left, at the watch's request. */
async function takeSteps(
  steps: readonly Step[],
  plan: Plan,
  supervisor: Supervisor,
  watch?: StepWatch,
): Promise<number> {
  const { stepper } = supervisor;
  const { operator } = stepper.session;
  const total = totalSweeps(plan);
  let checkedAtMs = 0;
  let steppingMs = 0;
  let isCheckDue = true;
  let pairSteps = 0;
  let left = steps.length;
  for (const [index, step] of steps.entries()) {
    if (isCheckDue || (operator.wantsBreak && !stepper.isSweeping)) {
      await supervisor.check();
      checkedAtMs = Date.now();
      if (watch?.hasWaited) return left;
    }
    left--;
    const isReviewDue = step.route === watch?.reviewAfter;
    isCheckDue =
      left === 0 || (index + 1) % plan.checkEvery === 0 || Date.now() - checkedAtMs > LONGEST_UNCHECKED_MS;
    const startMs = performance.now();
    const { data } = await stepper.take(
      step,
      isCheckDue ? supervisor.firstRoute : steps[index + 1].route,
      !isCheckDue && !isReviewDue,
    );
    steppingMs += performance.now() - startMs;
    if (step.purpose === 'pair' && (++pairSteps === PAIRS_TO_RESPOND || left === 0))
      await refuseUnresponsive(stepper, plan, step.route);
    const remainingSeconds =
      (steppingMs / (index + 1) / 1e3) * left * (1 + (plan.drift?.routes.length ?? 0) / plan.checkEvery);
    operator.emit({
      type: 'sweep',
      ports: joinedPorts(step.route),
      s: data,
      get corrected() {
        return watch?.correct(step.route, data);
      },
      doneSweeps: total - left,
      totalSweeps: total,
      remainingSeconds,
    });
    if (!isReviewDue) continue;
    // A large array's review holds the thread for longer than an instrument may take to answer.
    await stepper.settle();
    if (!(await watch.review(steps.slice(index + 1)))) break;
  }
  await supervisor.check();
  // For the sweeps of that last visit to the reference.
  await stepper.verify();
  return left;
}

/** Measures until the journal holds the whole plan. It takes more than one pass if sweeps get discarded on the way. */
export async function acquire(plan: Plan, supervisor: Supervisor, watch?: StepWatch): Promise<void> {
  const { journal, session } = supervisor.stepper;
  const { retries } = session.bench.config;
  // The last sweeps of an interrupted attempt may yet be set aside, even if they complete the plan.
  if (journal.unverified.length > 0) await supervisor.stepper.verify();
  for (let pass = 0; ;) {
    const steps = (await watch?.nextSteps()) ?? remainingSteps(plan, journal);
    if (steps.length === 0) return;
    if (pass > retries + 1) {
      throw new ArraylabError(
        'SETTINGS_CHANGED',
        `${theAnalyzer(session.bench)} keeps losing its settings. See that nothing else controls it.`,
      );
    }
    journal.markWait();
    const left = await takeSteps(steps, plan, supervisor, watch).finally(() => supervisor.stepper.settle());
    const lost = remainingSteps(plan, journal).length - left;
    if (lost > 0) pass++;
    // A long run on a poor link loses a few sweeps in each pass, and still gets there.
    if (lost < (steps.length - left) / 2) pass = Math.min(pass, 1);
  }
}
