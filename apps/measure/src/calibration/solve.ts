import {
  amplitudeToDb,
  blockLayout,
  cx,
  getEntry,
  packPathTerms,
  removeLines,
  removePaths,
  shiftBalance,
  solveOnePort,
  submatrix,
  thruImbalance,
  toDegrees,
} from '@arraylab/core';
import type { ComplexMatrix, PathTerms } from '@arraylab/core';
import type { Step } from '../journal/entries';
import type { Journal, Sweep } from '../journal/journal';
import type { DriftTrack } from './drift';
import type { Kit } from './kit';
import { PathTable } from './path-table';
import { PathGroups, pathsOf, REFLECTS } from './procedure';

const ONE_PORT = blockLayout([[1]], 1);
/** Its first reading takes the first row of a table of terms, and its second the last of four. */
const TWO_PORT = blockLayout([[1, 2]], 2);

/** No working path is worse than these; standards that were mixed up or not reached are. */
const WORST_MATCH = 0.8;
const WORST_ONE_WAY_LOSS_DB = 40;
const THRU_LIMITS = { phaseDeg: 45, lossDb: 3, mismatch: 0.2 };

const keyOf = ({ purpose, route }: Step): string => `${purpose} ${route.join()}`;

/** A calibration's sweeps, and the error terms that follow from them. */
export class CalibrationSolver {
  private readonly byStep = new Map<string, Sweep[]>();

  constructor(
    private readonly journal: Journal,
    private readonly kit: Kit,
    private readonly drift?: DriftTrack,
  ) {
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

  /** The mean of a step's sweeps with the drift taken out, as one matrix per point. */
  private measured(step: Step): ComplexMatrix[] {
    const size = pathsOf(step.route).length;
    const sweeps = this.sweepsOf(step);
    const means = this.kit.load.map(() => ({ size, data: new Float64Array(2 * size * size) }));
    for (const sweep of sweeps) {
      const data = this.journal.file.read(sweep);
      const linesAt = this.drift?.linesOf([sweep]);
      means.forEach((mean, point) => {
        const values = data.subarray(point * mean.data.length, (point + 1) * mean.data.length);
        if (linesAt) removeLines(size === 1 ? ONE_PORT : TWO_PORT, values, linesAt(point));
        values.forEach((value, at) => (mean.data[at] += value / sweeps.length));
      });
    }
    return means;
  }

  private reflectTerms(input: number, port: number): PathTerms[] {
    const route = Array.from({ length: this.journal.session.vnaPorts }, (_, index) =>
      index === input ? port : null,
    );
    const readings = REFLECTS.map((purpose) => this.measured({ purpose, route }));
    return this.kit.load.map((_, point) =>
      solveOnePort(
        REFLECTS.map((standard, index) => ({
          actual: getEntry(this.kit[standard][point], 0, 0),
          measured: getEntry(readings[index][point], 0, 0),
        })),
      ),
    );
  }

  /** A thru as measured through `terms`, beside its definition turned the same way round. */
  private compareThru(
    step: Step,
    termsAt: (point: number) => PathTerms[],
  ): { corrected: ComplexMatrix; defined: ComplexMatrix }[] {
    const order = pathsOf(step.route)[0][1] === step.thruFrom ? [0, 1] : [1, 0];
    return this.measured(step).map((corrected, point) => {
      const [first, second] = termsAt(point);
      removePaths(
        TWO_PORT,
        corrected.data,
        Float64Array.from([first, first, second, second].flatMap(packPathTerms)),
        2,
      );
      return { corrected, defined: submatrix(this.kit.thru[point], order) };
    });
  }

  /** What is wrong with a path's three standards, if anything. */
  checkReflects([input, port]: [number, number]): string | undefined {
    const isSound = ({ match, outward }: PathTerms): boolean =>
      cx.abs(match) < WORST_MATCH && amplitudeToDb(cx.abs(outward)) > -WORST_ONE_WAY_LOSS_DB;
    try {
      if (this.reflectTerms(input, port).every(isSound)) return undefined;
    } catch {
      // Three readings that are all alike have no solution, which is the same finding.
    }
    return `Through VNA port ${input + 1}, the short, open and load on array port ${port} do not read as those three`;
  }

  /** The product of a thru's two transmissions does not depend on how the paths' tracking is split. */
  checkThru(step: Step): string | undefined {
    const paths = pathsOf(step.route);
    const terms = paths.map((path) => this.reflectTerms(...path));
    const roundTrip = (s: ComplexMatrix): cx.Complex => cx.mul(getEntry(s, 0, 1), getEntry(s, 1, 0));
    for (const { corrected, defined } of this.compareThru(step, (point) =>
      terms.map((list) => list[point]),
    )) {
      const mismatch = Math.max(
        ...[0, 1].map((end) => cx.abs(cx.sub(getEntry(corrected, end, end), getEntry(defined, end, end)))),
      );
      const where = `The thru between array ports ${paths[0][1]} and ${paths[1][1]}`;
      if (mismatch > THRU_LIMITS.mismatch)
        return `${where} reflects ${mismatch.toFixed(2)} more than it should`;
      const error = cx.sqrt(cx.div(roundTrip(corrected), roundTrip(defined)));
      const [phaseDeg, lossDb] = [toDegrees(cx.arg(error)), -amplitudeToDb(cx.abs(error))];
      if (Math.abs(phaseDeg) < THRU_LIMITS.phaseDeg && Math.abs(lossDb) < THRU_LIMITS.lossDb) continue;
      return (
        `${where} is ${phaseDeg.toFixed(0)} deg and ${lossDb.toFixed(1)} dB ` +
        'from its definition (calibration.kit.thru). An open and a short that were swapped also look like this'
      );
    }
    return undefined;
  }

  /** Throws what `refuse` makes of a thru that does not fit the kit, since its sign could then be wrong. */
  solve(portCount: number, refuse: (problem: string) => Error): PathTable {
    const points = this.kit.load.length;
    const table = new PathTable(points, portCount, this.journal.session.vnaPorts);
    const steps = [...this.byStep.values()].map(([{ head }]) => head);
    for (const [path] of steps
      .filter(({ purpose }) => purpose === 'load')
      .map(({ route }) => pathsOf(route))) {
      this.reflectTerms(...path).forEach((terms, point) => table.set(point, ...path, terms));
    }
    const groups = new PathGroups();
    for (const step of steps.filter(({ purpose }) => purpose === 'thru')) {
      const problem = this.checkThru(step);
      if (problem) throw refuse(problem);
      const paths = pathsOf(step.route);
      const [first, second] = paths.map((path) => groups.of(path));
      if (first === second) continue;
      const movesSecond = second.length <= first.length;
      this.compareThru(step, (point) => paths.map((path) => table.get(point, ...path))).forEach(
        ({ corrected, defined }, point) => {
          const imbalance = thruImbalance(corrected, defined);
          const factor = movesSecond ? imbalance : cx.div(cx.ONE, imbalance);
          for (const path of movesSecond ? second : first)
            table.set(point, ...path, shiftBalance(table.get(point, ...path), factor));
        },
      );
      groups.join(step.route);
    }
    return table;
  }
}
