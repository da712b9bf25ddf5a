import { ArraylabError } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { diagnoseEarly, messageOf } from '@arraylab/core/internal';
import type { Correction } from '../calibration/correction';
import type { Step } from '../journal/entries';
import { STAGE } from '../plan/early-order';
import type { Plan } from '../plan/plan';
import { Readings } from './readings';
import type { StepWatch } from './acquire';
import { remainingSteps, totalSweeps } from './acquire';
import type { Supervisor } from '../session/supervisor';
import { sweepCorrector } from './corrected-sweep';
import type { SweepCorrector } from './corrected-sweep';
import type { Faults } from './early-faults';
import { previewMatrices, previewPoints } from './preview';
import { referenceArc } from './reference-arc';

const EXTENTS = ['reflections', 'nearest', 'near'] as const;
/** The suspects whose rows are measured ahead of their turn: at once, and in all. More would be a wrong map. */
const FOLLOWED = { atOnce: 4, inAll: 12 };
/** Among fewer ports, one that reflects everything may only be out of tune. */
const FEWEST_TO_COMPARE = 8;

/** Diagnoses a run as each of its first stages ends, brings the rows of suspect ports forward, and sees to mending. */
export class EarlyWatch implements StepWatch {
  reviewAfter?: Step['route'];
  readonly correct: SweepCorrector;
  private stage: number;
  private readonly points: readonly number[];
  /** The ports whose steps come first. */
  private readonly followed = new Set<number>();
  private eventsSeen?: number;

  constructor(
    private readonly plan: Plan,
    private readonly supervisor: Supervisor,
    private readonly correction: Correction,
    private readonly faults: Faults,
  ) {
    const { session, journal } = supervisor.stepper;
    const hasReflections = plan.reflections.length > 0 && plan.ports.length >= FEWEST_TO_COMPARE;
    this.stage = hasReflections ? STAGE.reflections : STAGE.nearest;
    this.correct = sweepCorrector(correction, journal.session);
    this.points = previewPoints(session.bench, journal.session.frequenciesHz);
  }

  private get remaining(): Step[] {
    return remainingSteps(this.plan, this.supervisor.stepper.journal);
  }

  private countOf(remaining: readonly Step[]): { doneSweeps: number; totalSweeps: number } {
    return { doneSweeps: totalSweeps(this.plan) - remaining.length, totalSweeps: totalSweeps(this.plan) };
  }

  private isFollowed({ route }: Step): boolean {
    return this.followed.size > 0 && route.some((port) => this.followed.has(port ?? 0));
  }

  private isDueBy(stage: number, step: Step): boolean {
    return (
      step.purpose === 'reflection' || this.isFollowed(step) || this.plan.stages.ofRoute(step.route) <= stage
    );
  }

  /** Somebody may have mended a cable during a pause. */
  get hasWaited(): boolean {
    const { events } = this.supervisor.stepper.journal;
    const isPause = ({ event }: (typeof events)[number]): boolean => event.type === 'paused';
    const hasWaited = this.faults.invitesMending && events.slice(this.eventsSeen).some(isPause);
    if (!hasWaited) this.eventsSeen = events.length;
    return hasWaited;
  }

  async nextSteps(): Promise<Step[]> {
    const { journal } = this.supervisor.stepper;
    let steps = this.remaining;
    const isStart = this.eventsSeen === undefined;
    const hasWaited = isStart || this.hasWaited;
    if (this.faults.invitesMending && (hasWaited || steps.length === 0)) {
      await this.faults.noticeMending(hasWaited);
      steps = this.remaining;
      if (isStart) for (const fault of this.faults.standing) this.faults.tell(fault, this.countOf(steps));
    }
    for (; ; steps = this.remaining) {
      this.eventsSeen = journal.events.length;
      for (const port of journal.mendings.flatMap(({ ports }) => ports)) this.followed.add(port);
      if (this.faults.wantsPause) await this.faults.pause();
      else if (journal.mendings.length > 0 && !steps.some((step) => this.isFollowed(step))) {
        await this.faults.endMending(this.points);
        // Back to the stage that named the fault, to see whether it is gone.
        this.stage = this.stage > STAGE.near ? STAGE.near : STAGE.nearest;
      } else {
        const isFirst = (step: Step): boolean => step.purpose === 'reflection' || this.isFollowed(step);
        const ordered = [...steps.filter(isFirst), ...steps.filter((step) => !isFirst(step))];
        if (this.awaits(ordered)) return ordered;
        await this.reviewStage(steps);
      }
    }
  }

  /** Marks the step that ends the stage or the mending in hand. False if none is left, so that its review is due. */
  private awaits(steps: readonly Step[]): boolean {
    const isMending = this.supervisor.stepper.journal.mendings.length > 0;
    const isOver = this.stage === STAGE.rest && !isMending;
    const stage = isMending ? STAGE.reflections : this.stage;
    this.reviewAfter = isOver ? undefined : steps.findLast((step) => this.isDueBy(stage, step))?.route;
    return isOver || this.reviewAfter !== undefined;
  }

  async review(upcoming: readonly Step[]): Promise<boolean> {
    if (this.supervisor.stepper.journal.mendings.length > 0) return false;
    const followed = this.followed.size;
    const steps = this.remaining;
    // Sweeps were set aside on the way, and the stage is not whole until they are made again.
    if (steps.length !== upcoming.length) return false;
    do await this.reviewStage(steps);
    while (this.followed.size === followed && !this.faults.wantsPause && !this.awaits(upcoming));
    return this.followed.size === followed && !this.faults.wantsPause;
  }

  private async reviewStage(remaining: readonly Step[]): Promise<void> {
    const { operator, bench } = this.supervisor.stepper.session;
    // A resumed run may be well past this stage.
    while (this.stage < STAGE.near && !remaining.some((step) => this.isDueBy(this.stage + 1, step)))
      this.stage++;
    try {
      if (this.stage < STAGE.reference) return this.diagnose(await this.matricesAt(this.points), remaining);
      const [middle] = await this.matricesAt([this.points[this.points.length >> 1]]);
      const arc = referenceArc(bench.portMap, middle);
      if (arc) operator.emit(arc);
      this.stage++;
    } catch (error) {
      if (error instanceof ArraylabError && error.code.startsWith('JOURNAL')) throw error;
      // The sweeps are worth more than an early look at them.
      operator.warn(`The first sweeps could not be diagnosed during the run: ${messageOf(error)}`);
      this.stage = STAGE.rest;
    }
  }

  private matricesAt(points: readonly number[]): Promise<NetworkPoint[]> {
    const { journal } = this.supervisor.stepper;
    const sweeps = journal.sweeps.filter(
      ({ head }) => head.purpose !== 'reference' && this.isDueBy(this.stage, head),
    );
    return previewMatrices(new Readings(journal, this.correction, true, sweeps), points);
  }

  private diagnose(points: readonly NetworkPoint[], remaining: readonly Step[]): void {
    const { faults, suspects } = diagnoseEarly(this.supervisor.stepper.session.bench.portMap, {
      points,
      extent: EXTENTS[this.stage],
      hasRow: (port) => this.followed.has(port),
    });
    this.faults.add(faults, this.countOf(remaining));
    const named = this.faults.standing.flatMap(({ ports }) => ports);
    const unnamed = suspects.filter((port) => !named.includes(port));
    // Many suspects point to the map, which the near pairs show sooner than their rows would.
    const beforeNear = unnamed.length > FOLLOWED.inAll ? [] : unnamed;
    const wanted = (this.stage === STAGE.near ? suspects : beforeNear).slice(0, FOLLOWED.atOnce);
    if (wanted.length > 0 && this.followed.size < FOLLOWED.inAll) {
      for (const port of this.faults.withPartners(wanted)) this.followed.add(port);
      return;
    }
    this.faults.clear(faults, this.stage === STAGE.near && suspects.length === 0);
    this.stage++;
  }
}
