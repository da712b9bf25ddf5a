import { ArraylabError } from '@arraylab/core';
import type { ComplexMatrix, Warn } from '@arraylab/core';
import {
  blockLayout,
  checkReflects,
  fitExtraStates,
  inspectThru,
  PathGroups,
  REFLECTS,
  removeLines,
  solveReflects,
  solveSolr,
  withoutCableDrift,
} from '@arraylab/core/calibration';
import type {
  DriftModel,
  Kit,
  PathTable,
  PathTerms,
  ReflectReadings,
  Standard,
  SwitchPath,
  ThruFindings,
  ThruReading,
} from '@arraylab/core/calibration';
import { testPortOf } from '../bench/test-ports';
import type { Step } from '../journal/entries';
import type { Journal, Sweep } from '../journal/journal';
import { pathsOf } from '../plan/calibration-plan';
import { driftLines, driftModelOf, timeOf } from '../session/journal-drift';
import type { FollowedDrift } from '../session/spare-cable';
import { purposeOfState, storedStates, withModuleStates } from './module-kit';
import { withoutRawErrors } from './raw-errors';
import type { RawErrors } from './raw-errors';

const ONE_PORT = blockLayout([[1]], 1);
const TWO_PORT = blockLayout([[1, 2]], 2);

const keyOf = ({ purpose, route }: Step): string => `${purpose} ${route.join()}`;

/** A calibration's sweeps, kept by step and handed to core's solver as arrays. */
export class StandardReadings {
  private readonly byStep = new Map<string, Sweep[]>();

  /** The readings of the drift reference, by the stretch that they were made in. */
  private references = new Map<number, Sweep[]>();
  private baseline?: DriftModel['baseline'];
  private readonly kit: Kit;
  /** The definitions of a module's states after the third. */
  private readonly extraStates: readonly ComplexMatrix[][];

  constructor(
    private readonly journal: Journal,
    kit: Kit,
    /** What only the finished calibration shows. It is too small to matter to the checks on each connection. */
    private readonly finished: { drift?: FollowedDrift; errors?: RawErrors } = {},
  ) {
    this.kit = withModuleStates(journal, kit);
    this.extraStates = storedStates(journal).slice(REFLECTS.length);
    for (const sweep of journal.sweeps) this.add(sweep);
  }

  add(sweep: Sweep): void {
    if (sweep.head.purpose !== 'reference')
      this.byStep.set(keyOf(sweep.head), [...this.sweepsOf(sweep.head), sweep]);
  }

  sweepsOf(step: Step): readonly Sweep[] {
    return this.byStep.get(keyOf(step))?.filter((sweep) => this.journal.holds(sweep)) ?? [];
  }

  /** The largest difference between a step's first sweep and its repeats. */
  scatter(step: Step): number {
    const [first, ...repeats] = this.sweepsOf(step).map((sweep) => this.journal.file.read(sweep));
    return Math.max(
      0,
      ...repeats.map((data) =>
        data.reduce((worst, value, at) => Math.max(worst, Math.abs(value - first[at])), 0),
      ),
    );
  }

  discard(steps: readonly Step[], reason: string): void {
    this.journal.discard(
      steps.flatMap((step) => this.sweepsOf(step)),
      reason,
    );
    for (const step of steps) this.byStep.delete(keyOf(step));
  }

  /** The reference is read on both sides of each connection, so its drift is known as soon as it has been swept. */
  private driftAround({ head }: Sweep): DriftModel | undefined {
    const { journal, finished } = this;
    if (finished.drift?.cables) return finished.drift.analyzer;
    if (!this.references.has(head.stretch)) {
      this.references = new Map();
      for (const sweep of journal.sweeps.filter(({ head }) => head.purpose === 'reference')) {
        const { stretch } = sweep.head;
        if (!this.references.get(stretch)?.push(sweep)) this.references.set(stretch, [sweep]);
      }
    }
    const modelOf = (sweeps: Sweep[] = [], baseline?: DriftModel['baseline']): DriftModel | undefined =>
      driftModelOf({ session: journal.session, file: journal.file, sweeps }, baseline);
    const [first] = this.references.values();
    this.baseline ??= modelOf(first)?.baseline;
    return (
      this.baseline && (modelOf(this.references.get(head.stretch), this.baseline) ?? driftModelOf(journal))
    );
  }

  /** The mean of a step's sweeps with the drift taken out, as one matrix per point. */
  measured(step: Step): ComplexMatrix[] {
    const size = pathsOf(step.route).length;
    const sweeps = this.sweepsOf(step);
    const means = this.kit.load.map(() => ({ size, data: new Float64Array(2 * size * size) }));
    const drift = sweeps.length > 0 ? this.driftAround(sweeps[0]) : undefined;
    for (const sweep of sweeps) {
      const data = this.journal.file.read(sweep);
      if (this.finished.errors) withoutRawErrors(this.finished.errors, step.route, data);
      const linesAt = drift && driftLines(drift, [sweep]);
      means.forEach((mean, point) => {
        const values = data.subarray(point * mean.data.length, (point + 1) * mean.data.length);
        if (linesAt) removeLines(size === 1 ? ONE_PORT : TWO_PORT, values, linesAt(point));
        values.forEach((value, at) => (mean.data[at] += value / sweeps.length));
      });
    }
    return means;
  }

  routeOf([input, port]: SwitchPath): Step['route'] {
    return Array.from({ length: this.journal.session.vnaPorts }, (_, at) => (at === input ? port : null));
  }

  /** A path's three reflects as read. Where a module has more states, they are fitted to all, which lie within `misfit`. */
  fitStates(path: SwitchPath): { readings: ReflectReadings; misfit: number } {
    const route = this.routeOf(path);
    const [short, open, load] = REFLECTS.map((purpose) => this.measured({ purpose, route }));
    const readings = { path, measured: { short, open, load } };
    const extras = this.extraStates.map((actual, index) => ({
      actual,
      measured: this.measured({ purpose: purposeOfState(REFLECTS.length + index), route }),
    }));
    return extras.length > 0 ? fitExtraStates(readings, this.kit, extras) : { readings, misfit: 0 };
  }

  private reflects(path: SwitchPath): ReflectReadings {
    const route = this.routeOf(path);
    const { readings } = this.fitStates(path);
    const cables = this.finished.drift?.cables;
    if (!cables) return readings;
    const delayOf = (purpose: Standard): number =>
      cables.delayAt(timeOf(this.sweepsOf({ purpose, route })[0].head));
    const delays = { short: delayOf('short'), open: delayOf('open'), load: delayOf('load') };
    try {
      return withoutCableDrift(readings, delays, this.kit, this.journal.session.frequenciesHz);
    } catch {
      // Three readings that are alike have no solution, which `checkReflects` explains.
      return readings;
    }
  }

  /** A path's terms from its three reflects, with no sign or split of the tracking. */
  termsOf(path: SwitchPath): PathTerms[] {
    return solveReflects(this.reflects(path), this.kit);
  }

  private thru(step: Step): ThruReading {
    const paths = pathsOf(step.route);
    return { paths, measured: this.measured(step), isReversed: paths[0][1] !== step.thruFrom };
  }

  /**
   * Whether this is an element's reflection from before the calibration was reopened for other ports. A check compares
   * with it, so a new one would hide whatever has happened to its cable since.
   */
  isEarlierReflection(step: Step): boolean {
    const isEarlier = ({ head }: Sweep): boolean => head.clock <= this.journal.finishedClock;
    return step.purpose === 'reflection' && this.sweepsOf(step).some(isEarlier);
  }

  /** Takes every standard out of use that is not one of these steps, or a repeat, which is judged by its own path's. */
  keepOnly(steps: readonly Step[], reason: string): void {
    const wanted = new Set(steps.map(keyOf));
    const others = [...this.byStep].flatMap(([key, [{ head }]]) =>
      wanted.has(key) || head.purpose.endsWith('-again') || this.isEarlierReflection(head) ? [] : [head],
    );
    this.discard(others, reason);
  }

  private checkReflects(readings: ReflectReadings): string | undefined {
    return checkReflects(readings, this.kit, testPortOf(this.journal.session, readings.path[0]));
  }

  /** What is wrong with a thru, or with the three reflects on the path of any other step, if anything. */
  check(step: Step): ThruFindings {
    const reflects = pathsOf(step.route).map((path) => this.reflects(path));
    if (step.purpose !== 'thru') return { problem: this.checkReflects(reflects[0]), doubts: [] };
    const terms = reflects.map((readings) => solveReflects(readings, this.kit));
    const { frequenciesHz } = this.journal.session;
    return inspectThru(this.thru(step), (point) => terms.map((list) => list[point]), this.kit, frequenciesHz);
  }

  stepsOf(purpose: Step['purpose']): Step[] {
    return [...this.byStep.values()].flatMap(([{ head }]) => (head.purpose === purpose ? [head] : []));
  }

  private isComplete(path: SwitchPath): boolean {
    const route = this.routeOf(path);
    return [...REFLECTS, ...this.extraStates].every(
      (_, index) => this.sweepsOf({ purpose: purposeOfState(index), route }).length > 0,
    );
  }

  private get thrus(): Step[] {
    return this.stepsOf('thru').filter(({ route }) => pathsOf(route).every((path) => this.isComplete(path)));
  }

  /** The paths that the thrus tie together. A transmission between two groups has no known sign. */
  get groups(): PathGroups {
    const groups = new PathGroups();
    for (const { route } of this.thrus) groups.join(pathsOf(route));
    return groups;
  }

  *checkedReflects(): Generator<ReflectReadings> {
    for (const [path] of this.stepsOf('load').map(({ route }) => pathsOf(route))) {
      if (!this.isComplete(path)) continue;
      const readings = this.reflects(path);
      const problem = this.checkReflects(readings);
      if (problem) throw new ArraylabError('CALIBRATION_MISMATCH', `${problem}.`);
      yield readings;
    }
  }

  private *thruReadings(): Generator<ThruReading> {
    for (const step of this.thrus) yield this.thru(step);
  }

  /** The terms of every path that has all three of its standards. */
  solve(portCount: number, warn: Warn): PathTable {
    const { vnaPorts: inputs, frequenciesHz } = this.journal.session;
    const [reflects, thrus] = [this.checkedReflects(), this.thruReadings()];
    return solveSolr({ portCount, inputs, reflects, thrus, frequenciesHz, warn }, this.kit);
  }
}
