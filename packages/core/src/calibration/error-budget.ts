import type { CauseErrors } from '../run/error-terms';
import type { MatrixUncertainty, RunRecord } from '../run/record';
import { withCauses } from '../scan/uncertainty';
import type { PointUncertainty } from '../scan/uncertainty';
import { assumedClosure, scatterTerms } from '../uncertainty/causes';
import type { Scatter } from '../uncertainty/causes';
import { benchErrors } from './bench-errors';
import type { ArrayPowers, BenchEvidence } from './bench-errors';
import { transmissionsOf, powerAt } from './blocks';
import type { BlockLayout } from './blocks';
import { fittedLoadError, unmeasuredEchoError } from './load-errors';
import { readingNoise } from './repeats';
import type { RepeatGroups } from './repeats';
import { closuresOf, reciprocityNoise, reflectionPowers } from './run-scatter';
import type { Closures } from './run-scatter';

const rounded = (values: ArrayLike<number>): number[] =>
  Array.from(values, (value) => Number(value.toPrecision(3)));

/** What an error budget has to know of a run, apart from its readings. */
export interface ErrorBudgetSetup {
  readonly layout: BlockLayout;
  readonly groups: RepeatGroups;
  /** The sweeps that were averaged for each standard, or 0 if the paths were not calibrated on this bench. */
  readonly calibrationRepeats: number;
  readonly areLoadsFitted: boolean;
  /** True if some pairs were not measured. */
  readonly isPartial: boolean;
  /** Without it the result holds the scatter of the readings alone, and the analysis adds the rest for ordinary parts. */
  readonly bench?: BenchEvidence;
}

/** A run's readings at one frequency, with the drift and the paths removed. */
export interface CorrectedBlocks {
  /** Every block of the layout, in the loaded form of `loads`. */
  readonly values: Float64Array;
  /** Each port's idle load, as (re, im) pairs. */
  readonly loads: Float64Array;
}

/** What the readings at one frequency show of their errors. It is plain data, so that another thread can find it. */
export interface ReadingErrors {
  /** The errors whose size differs from port to port. */
  readonly ofPorts: PointUncertainty;
  /** The variances of one reading of a standard. */
  readonly ofStandard: { readonly transmission: number; readonly reflection: number };
  /** By port: the rms scatter of its reflection. */
  readonly scatter: Float64Array;
  /** The largest rms error in ARC from echoes that a partial matrix cannot remove. */
  readonly largestEcho: number;
  /** The mean power of the reflections, and that of the strongest coupling. */
  readonly powers: { readonly reflection: number; readonly coupling: number };
}

/** A cause whose size differs from port to port. */
interface PortErrors extends Pick<CauseErrors, 'cause' | 'basis'> {
  readonly termsOf: (portIndex: number) => CauseErrors['terms'];
}

/** The errors of a measured matrix, from its readings and its calibration's. It is given one frequency after another. */
export class ErrorBudget {
  private readonly points: PointUncertainty[] = [];
  private readonly spread: Float64Array;
  private readonly counts: Int32Array;
  private readonly measuredPorts: number[];
  private readonly closures?: Closures;
  /** The largest rms error in ARC from echoes that a partial matrix cannot remove. */
  largestEcho = 0;

  constructor(private readonly setup: ErrorBudgetSetup) {
    const { portCount, portIndex } = setup.layout;
    this.spread = new Float64Array(portCount);
    this.counts = new Int32Array(portCount);
    for (const port of portIndex) this.counts[port]++;
    this.measuredPorts = [...this.counts.keys()].filter((port) => this.counts[port] > 0);
    this.closures = setup.bench && closuresOf(setup.layout, setup.groups);
  }

  private mean(of: (portIndex: number) => number): number {
    return this.measuredPorts.reduce((sum, port) => sum + of(port), 0) / this.measuredPorts.length;
  }

  /** The variance of the noise on each port. An array that is not reciprocal cannot make it more than the scatter. */
  private noiseOf(values: Float64Array, scatter: Float64Array): Float64Array {
    const whole = scatter.map((rms) => rms ** 2);
    if (!this.setup.bench) return whole;
    const noise = reciprocityNoise(this.setup.layout, values);
    const [ofPairs, ofReflections] = [noise, whole].map((variances) => this.mean((port) => variances[port]));
    return ofPairs < ofReflections || Number.isNaN(ofReflections) ? noise : whole;
  }

  /**
   * How each port's relays repeat. A reflection shows only the sum of a closure's reflection and twice its change in
   * transmission, so the sum is measured, and divided as the parts are assumed to divide it.
   */
  private closureOf(
    values: Float64Array,
    noise: Float64Array,
    driftError: number,
    point: number,
  ): { basis: CauseErrors['basis']; at(port: number): Scatter } {
    const { layout, bench } = this.setup;
    if (!bench || !this.closures)
      return { basis: 'measured', at: () => ({ transmission: 0, reflection: 0 }) };
    const assumed = assumedClosure(bench.parts, bench.frequenciesHz[point]);
    const scatter = readingNoise(layout, this.closures.groups, values);
    const whole = this.mean((port) => scatter[port] ** 2);
    if (Number.isNaN(whole)) return { basis: 'assumed', at: () => assumed };
    const powers = reflectionPowers(layout, values);
    const explained = this.mean((port) => noise[port] + 4 * powers[port] * driftError ** 2);
    const relayShare = Math.max(0, 1 - explained / whole) || 0;
    const shape = assumed.reflection > 0 ? assumed : { transmission: 0, reflection: 1 };
    return {
      basis: 'measured',
      at(port) {
        const scale =
          (relayShare * scatter[port] ** 2) / (shape.reflection + 4 * powers[port] * shape.transmission);
        return { transmission: scale * shape.transmission, reflection: scale * shape.reflection };
      },
    };
  }

  /**
   * A reflection crosses one path twice and a transmission two paths once, so a transmission's noise is the
   * geometric mean of its ports'. A calibration keeps the noise of its standards: the load's as an offset in the
   * reflection, and the others' as an error in the tracking. `driftError` is the rms relative error that drift leaves.
   */
  add(blocks: CorrectedBlocks, driftError: number): void {
    this.addErrors(this.errorsOf(blocks, driftError, this.points.length));
  }

  /** The first half of `add`, for the frequency numbered `point` from 0. It leaves the budget as it is. */
  errorsOf({ values, loads }: CorrectedBlocks, driftError: number, point: number): ReadingErrors {
    const { layout, groups, calibrationRepeats, areLoadsFitted, isPartial, bench } = this.setup;
    const scatter = readingNoise(layout, groups, values);
    const standardShare = calibrationRepeats > 0 ? 1 / calibrationRepeats : 0;
    const noise = this.noiseOf(values, scatter);
    const closure = this.closureOf(values, noise, driftError, point);
    const calibratedScatter = scatter.map(
      (rms, port) => (rms || Math.sqrt(noise[port])) * Math.sqrt(1 + standardShare),
    );
    const loadError = areLoadsFitted ? fittedLoadError(layout, values, calibratedScatter, !bench) : undefined;
    const echoError = isPartial ? unmeasuredEchoError(layout, values, loads) : undefined;
    const basis = 'measured';
    const ofPorts = this.combine([
      {
        cause: 'noise',
        basis,
        termsOf: (port) => ({
          coupling: Math.sqrt(noise[port]),
          reflection: Math.sqrt(noise[port] * (1 / Math.max(1, this.counts[port]) + standardShare)),
          tracking: Math.sqrt((noise[port] * standardShare) / 2),
        }),
      },
      {
        cause: 'relays',
        basis: closure.basis,
        termsOf: (port) =>
          scatterTerms(closure.at(port), bench?.procedure === 'standards', this.closures?.meanShare[port]),
      },
      { cause: 'drift-between-visits', basis, termsOf: () => ({ tracking: driftError }) },
      { cause: 'idle-load-fit', basis, termsOf: (port) => ({ reflection: loadError?.[port] ?? 0 }) },
      { cause: 'unmeasured-echoes', basis, termsOf: (port) => ({ reflection: echoError?.[port] ?? 0 }) },
    ]);
    const standardNoise = standardShare * this.mean((port) => noise[port]);
    const ofStandard = {
      transmission: this.mean((port) => closure.at(port).transmission) + standardNoise / 4,
      reflection: this.mean((port) => closure.at(port).reflection) + standardNoise,
    };
    const powers = this.powersOf(values);
    return { ofPorts, ofStandard, scatter, largestEcho: Math.max(0, ...(echoError ?? [])), powers };
  }

  /** The second half of `add`. The frequencies must come in their order. */
  addErrors({ ofPorts, ofStandard, scatter, largestEcho, powers }: ReadingErrors): void {
    const { bench } = this.setup;
    scatter.forEach((rms, port) => (this.spread[port] = Math.max(this.spread[port], rms)));
    this.largestEcho = Math.max(this.largestEcho, largestEcho);
    const all = bench
      ? withCauses(
          ofPorts,
          benchErrors(bench, this.points.length, ofStandard, () => powers),
        )
      : ofPorts;
    const [coupling, reflection, tracking] = [all.coupling, all.reflection, all.tracking].map(rounded);
    this.points.push({ coupling, reflection, tracking, causes: all.causes });
  }

  private powersOf(values: Float64Array): ArrayPowers {
    const { layout } = this.setup;
    const reflections = reflectionPowers(layout, values);
    let coupling = 0;
    const { count, forward } = transmissionsOf(layout);
    for (let at = 0; at < count; at++) coupling = Math.max(coupling, powerAt(values, forward[at]) || 0);
    return { reflection: this.mean((port) => reflections[port]), coupling };
  }

  private combine(causes: readonly PortErrors[]): PointUncertainty {
    const byPort = causes.map(({ termsOf }) => Array.from(this.counts, (_, port) => termsOf(port)));
    const totals = (term: keyof CauseErrors['terms']): number[] =>
      Array.from(this.counts, (_, port) => Math.hypot(...byPort.map((terms) => terms[port][term] ?? 0)));
    return {
      coupling: totals('coupling').map(Math.sqrt),
      reflection: totals('reflection'),
      tracking: totals('tracking'),
      causes: causes.map(({ cause, basis }, index) => {
        const names = Object.keys(byPort[index][0]) as (keyof CauseErrors['terms'])[];
        const rmsOf = (term: (typeof names)[number]): number =>
          Math.sqrt(this.mean((port) => (byPort[index][port][term] ?? 0) ** 2));
        return { cause, basis, terms: Object.fromEntries(names.map((term) => [term, rmsOf(term)])) };
      }),
    };
  }

  /** The largest scatter of each port's reflection, for ports that were read more than once. */
  get reflectionSpread(): RunRecord['reflectionSpread'] {
    return rounded(this.spread).flatMap((spread, index) =>
      this.counts[index] > 1 && spread >= 0 ? [{ port: index + 1, spread }] : [],
    );
  }

  /** Nothing if the readings do not show their noise. */
  get uncertainty(): MatrixUncertainty | undefined {
    const { points } = this;
    if (!points.every(({ coupling }) => coupling.every(Number.isFinite))) return undefined;
    return {
      coupling: points.map(({ coupling }) => coupling),
      reflection: points.map(({ reflection }) => reflection),
      tracking: points.map(({ tracking }) => tracking),
      ...(this.setup.bench && { causes: tabulate(points.map(({ causes = [] }) => causes)) }),
    };
  }
}

/** Every point lists the same causes. A term that is zero throughout is left out. */
const tabulate = (byPoint: readonly (readonly CauseErrors[])[]): MatrixUncertainty['causes'] =>
  (byPoint[0] ?? []).map(({ cause, terms }, index) => {
    const tables = (Object.keys(terms) as (keyof typeof terms)[]).map(
      (term) => [term, rounded(byPoint.map((causes) => causes[index].terms[term] ?? 0))] as const,
    );
    return {
      cause,
      basis: byPoint.every((causes) => causes[index].basis === 'measured') ? 'measured' : 'assumed',
      terms: Object.fromEntries(tables.filter(([, sizes]) => sizes.some((size) => size !== 0))),
    };
  });
