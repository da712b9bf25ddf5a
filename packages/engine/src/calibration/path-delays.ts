// With no thrus, each path's sign comes from its delay, which the standards show on a fine sweep.
import { ArraylabError, cx } from '@arraylab/core';
import type { Complex, ComplexMatrix } from '@arraylab/core';
import { findLine, REFLECTS, rootsAlong, solveReflects } from '@arraylab/core/calibration';
import type { Kit, PathTerms, SwitchPath } from '@arraylab/core/calibration';
import { messageOf } from '@arraylab/core/internal';
import { sameFrequencies } from '../bench/sweep';
import { testPortOf } from '../bench/test-ports';
import type { Step } from '../journal/entries';
import type { Journal, Sweep } from '../journal/journal';
import { pathsOf } from '../plan/calibration-plan';
import { widestReading } from '../session/own-sweep';
import type { OwnSweep } from '../session/own-sweep';
import { withModuleStates } from './module-kit';
import type { StandardReadings } from './standard-readings';

/** The standards' definitions at any frequencies. */
export type KitAt = (frequenciesHz: readonly number[]) => Promise<Kit>;

/** There and back through 30 m of cable. A line of no length can read as slightly negative. */
const ROUND_TRIP_SECONDS = [-0.1e-9, 300e-9] as const;

/** The refusal of a calibration whose signs are in doubt. */
export const thrusNeeded = (problem: string): ArraylabError =>
  new ArraylabError(
    'THRUS_NEEDED',
    `${problem} The signs of the couplings therefore need thrus. Set calibration.method to paths and calibration.thrus to all, and run \`calibrate\` again; standards that were already swept are kept.`,
  );

/** Raw values by point, row and column, as one matrix for each point. */
export const asMatrices = (data: Float64Array, size: number): ComplexMatrix[] =>
  Array.from({ length: data.length / (2 * size * size) }, (_, point) => ({
    size,
    data: data.subarray(2 * size * size * point, 2 * size * size * (point + 1)),
  }));

const trackingOf = (terms: readonly PathTerms[]): Complex[] =>
  terms.map(({ outward, inward }) => cx.mul(outward, inward));

/** Gives each path the root of its tracking that its delay calls for. */
export class PathDelays {
  private last?: { readonly frequenciesHz: readonly number[]; readonly kit: Kit };

  constructor(
    private readonly journal: Journal,
    private readonly standards: StandardReadings,
    private readonly kitAt: KitAt,
  ) {}

  private async kitFor(frequenciesHz: readonly number[]): Promise<Kit> {
    if (!this.last || !sameFrequencies(this.last.frequenciesHz, frequenciesHz)) {
      const kit = await this.kitAt(frequenciesHz).catch((error: unknown) => {
        throw thrusNeeded(
          `The standards are not defined across the sweep that shows the paths' delays. ${messageOf(error)}`,
        );
      });
      this.last = { frequenciesHz, kit: withModuleStates(this.journal, kit, frequenciesHz) };
    }
    return this.last.kit;
  }

  /** The path's terms at the run's frequencies, or a sentence on why its sign is in doubt. */
  async signed(path: SwitchPath): Promise<PathTerms[] | string> {
    const { journal, standards } = this;
    const runHz = journal.session.frequenciesHz;
    const terms = standards.termsOf(path);
    const route = standards.routeOf(path);
    const fine = REFLECTS.map((purpose) => widestReading(journal, standards.sweepsOf({ purpose, route })[0]));
    const isOwn = fine.every(
      ({ frequenciesHz: hz }) => hz !== runHz && sameFrequencies(hz, fine[0].frequenciesHz),
    );
    const frequenciesHz = isOwn ? fine[0].frequenciesHz : runHz;
    const [short, open, load] = fine.map(({ data }) => asMatrices(data, 1));
    const shown = isOwn
      ? solveReflects({ path, measured: { short, open, load } }, await this.kitFor(frequenciesHz))
      : terms;
    const line = findLine(frequenciesHz, trackingOf(shown), ROUND_TRIP_SECONDS);
    const roots = typeof line === 'string' ? undefined : rootsAlong(line, runHz, trackingOf(terms));
    if (roots) return terms.map((all, point) => ({ ...all, outward: roots[point], inward: roots[point] }));
    const reason =
      typeof line === 'string' ? line : "at the run's frequencies its phase strays from that delay";
    return `The delay of the path from VNA port ${testPortOf(journal.session, path[0])} to array port ${path[1]} does not decide its sign: ${reason}.`;
  }
}

/** What the calibrator does beyond the run's sweep when there are no thrus. */
export class DelaySweeps {
  private hasJustFailed = false;

  constructor(
    private readonly journal: Journal,
    private readonly standards: StandardReadings,
    private readonly own: OwnSweep,
    private readonly delays: PathDelays,
  ) {}

  private firstSweeps(steps: readonly Step[]): Sweep[] {
    return steps.map((step) => this.standards.sweepsOf(step)[0]).filter((sweep) => sweep !== undefined);
  }

  isDone(steps: readonly Step[]): boolean {
    return (
      !this.own.isUsed || this.firstSweeps(steps).every(({ head }) => this.journal.ownSweeps.has(head.clock))
    );
  }

  /** Call it while the standard of these steps is still connected. */
  async sweep(steps: readonly Step[]): Promise<void> {
    await this.own.take(this.firstSweeps(steps));
  }

  /**
   * Why the paths of one port's steps have no sign, if connecting its standards again may mend that. Otherwise it
   * throws, so that a bench which needs thrus is found out at its first port.
   */
  async check(steps: readonly Step[]): Promise<string | undefined> {
    for (const path of steps.flatMap(({ route }) => pathsOf(route))) {
      const signed = await this.delays.signed(path);
      if (typeof signed !== 'string') continue;
      const { refusal } = this.own;
      if (refusal) throw thrusNeeded(`${signed} A finer, wider sweep was refused. ${refusal}`);
      if (this.hasJustFailed) throw thrusNeeded(signed);
      this.hasJustFailed = true;
      return `${signed} An open and a short that were swapped also look like this`;
    }
    this.hasJustFailed = false;
    return undefined;
  }
}
