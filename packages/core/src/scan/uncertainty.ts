import * as cx from '../complex';
import type { Complex } from '../complex';
import { wavenumberRadPerM } from '../constants';
import type { Uv } from '../polarization/directions';
import type { CauseErrors, ErrorTerms } from '../run/error-terms';
import type { MatrixUncertainty } from '../run/record';
import { shareError } from '../uncertainty/budget';
import type { ArcErrorBudget } from '../uncertainty/budget';
import { reflectionFrom, totalOf, varianceOf } from '../uncertainty/causes';
import { checkExcitation, checkFits, checkPort, checkRow, highestPort } from './checks';
import { findDriven } from './excitation';
import type { Excitation } from './excitation';

/** A matrix's errors at one frequency, by port - 1. See `MatrixUncertainty`. */
export interface PointUncertainty {
  readonly coupling: readonly number[];
  readonly reflection: readonly number[];
  readonly tracking: readonly number[];
  readonly causes?: readonly CauseErrors[];
}

/** The errors at one frequency of a run, counted from 0. */
export const uncertaintyAt = (table: MatrixUncertainty, pointIndex: number): PointUncertainty => ({
  coupling: table.coupling[pointIndex],
  reflection: table.reflection[pointIndex],
  tracking: table.tracking[pointIndex],
  ...(table.causes && {
    causes: table.causes.map(({ cause, basis, terms }) => ({
      cause,
      basis,
      terms: Object.fromEntries(Object.entries(terms).map(([term, byPoint]) => [term, byPoint[pointIndex]])),
    })),
  }),
});

/** The same independent rms error on every entry. */
export function uniformUncertainty(portCount: number, rmsError: number): PointUncertainty {
  const filled = (value: number): number[] => new Array<number>(portCount).fill(value);
  return { coupling: filled(Math.sqrt(rmsError)), reflection: filled(rmsError), tracking: filled(0) };
}

/** Adds causes that are of one size on every port. */
export function withCauses(errors: PointUncertainty, added: readonly CauseErrors[]): PointUncertainty {
  const [coupling, reflection, tracking] = (['coupling', 'reflection', 'tracking'] as const).map((term) =>
    totalOf(added, term),
  );
  return {
    coupling: errors.coupling.map((root) => Math.sqrt(Math.hypot(root ** 2, coupling))),
    reflection: errors.reflection.map((rms) => Math.hypot(rms, reflection)),
    tracking: errors.tracking.map((rms) => Math.hypot(rms, tracking)),
    causes: [...(errors.causes ?? []), ...added],
  };
}

/** The errors less those that were only assumed. */
export function measuredPart(errors: PointUncertainty): PointUncertainty {
  const { causes } = errors;
  if (!causes) return errors;
  const assumed = causes.filter(({ basis }) => basis === 'assumed');
  const less = (term: keyof ErrorTerms, sizes: readonly number[]): number[] => {
    const variance = totalOf(assumed, term) ** 2;
    return sizes.map((rms) => Math.sqrt(Math.max(0, rms ** 2 - variance)));
  };
  return {
    coupling: less(
      'coupling',
      errors.coupling.map((root) => root ** 2),
    ).map(Math.sqrt),
    reflection: less('reflection', errors.reflection),
    tracking: less('tracking', errors.tracking),
    causes: causes.filter(({ basis }) => basis === 'measured'),
  };
}

/** A leak under this share of the variance, with every port in phase, is not worth an array factor. */
const NEGLIGIBLE_SHARE = 0.02;

const arrayFactors = new WeakMap<Uv, { excitation: Excitation; frequencyHz: number; power: number }>();

/** |sum of a_n|^2. Every port of a beam needs the same one, so the last is kept with the beam. */
function arrayFactorPower(excitation: Excitation, frequencyHz: number, beam: Uv): number {
  const known = arrayFactors.get(beam);
  if (known?.excitation === excitation && known.frequencyHz === frequencyHz) return known.power;
  const wavenumber = wavenumberRadPerM(frequencyHz);
  let [re, im] = [0, 0];
  for (const { xM, yM, wave } of excitation) {
    const lagRad = wavenumber * (beam.u * xM + beam.v * yM);
    const [cos, sin] = [Math.cos(lagRad), Math.sin(lagRad)];
    re += wave.re * cos + wave.im * sin;
    im += wave.im * cos - wave.re * sin;
  }
  arrayFactors.set(beam, { excitation, frequencyHz, power: re * re + im * im });
  return re * re + im * im;
}

/** An error that is more nearly of one size than this would fall outside `magnitudeInterval95` too often. */
const MOST_KNOWN_SHARE = 0.75;

/** The 95 % radius of an error of known size and unknown phase, plus a normal one. It is within 2 % of Rice's quantile. */
const riceRadius95 = (size: number, rms: number): number =>
  Math.sqrt(size ** 2 + (0.568 * rms) ** 2) + 1.163 * rms;

/** A beam, with the frequency at which it is steered. */
export type SteeredAt = readonly [frequencyHz: number, beam: Uv];

/**
 * The error of one port's ARC, to first order. Making one costs a pass over the row, and each beam a few operations.
 *
 *     dARC_m = d_m + t_m (ARC_m + S_mm) + sum over n of S_mn (t_n a_n + u_n b_n) / a_m + noise and leaks
 *
 * for errors d in the reflection, t in the tracking and u in the match. A t that all ports share gives 2 t ARC, and
 * such a u about u ARC^2. docs/accuracy.md has the rest.
 */
export class ArcError {
  private readonly passive: Complex;
  private readonly incident: number;
  /** Over the other driven ports, relative to this one's wave: the power of their waves, and of their terms in the ARC. */
  private readonly othersPower: number;
  private readonly coupledPower: number;
  private readonly inPhasePower: number;
  private readonly fixedVariance: number;
  private readonly variances: Omit<ErrorTerms, 'coupling' | 'reflection'>;
  private readonly causes: readonly CauseErrors[];
  /** Two errors whose size is known, and only their phase not: the load's, and a connector's that open ends left in. */
  private readonly load: number;
  private readonly connector: number;

  /** Every result is NaN for a port that is not driven. */
  constructor(
    row: Float64Array,
    port: number,
    private readonly excitation: Excitation,
    { coupling, reflection, tracking, causes = [] }: PointUncertainty,
  ) {
    checkRow(row);
    port = checkPort(port, row.length / 2);
    checkExcitation(excitation);
    const own = findDriven(excitation, port);
    this.incident = own ? cx.abs2(own.wave) : NaN;
    let variance = reflection[port - 1] ** 2;
    let amplitudes = 0;
    let othersPower = 0;
    let coupledPower = 0;
    for (const { port: other, wave } of excitation) {
      const power = row[2 * other - 2] ** 2 + row[2 * other - 1] ** 2;
      // An entry that is exactly zero was truncated, and brings no noise.
      if (other === port || power === 0) continue;
      const noise = (coupling[port - 1] * coupling[other - 1]) ** 2;
      const wavePower = cx.abs2(wave) / this.incident;
      variance += (noise + power * tracking[other - 1] ** 2) * wavePower;
      othersPower += wavePower;
      coupledPower += power * wavePower;
      amplitudes += Math.sqrt(wavePower);
    }
    if (own && Number.isNaN(variance)) checkFits('excitation', highestPort(excitation), row.length / 2);
    this.fixedVariance = own ? variance : NaN;
    this.othersPower = othersPower;
    this.coupledPower = coupledPower;
    this.inPhasePower = amplitudes ** 2;
    this.passive = cx.at(row, port - 1);
    this.causes = causes;
    this.load = reflectionFrom(causes, 'kit');
    this.connector = reflectionFrom(causes, 'connector-mismatch');
    this.variances = {
      tracking: tracking[port - 1] ** 2,
      match: totalOf(causes, 'match') ** 2,
      commonTracking: totalOf(causes, 'commonTracking') ** 2,
      commonMatch: totalOf(causes, 'commonMatch') ** 2,
      commonCoupling: totalOf(causes, 'commonCoupling') ** 2,
    };
  }

  /**
   * The rms of the normal complex error that has this ARC's 95 % radius, which is up to 14 % under its own rms.
   * Without its beam, a leak is taken to add up in phase, as at broadside.
   */
  rms(arc: Complex, steered?: SteeredAt): number {
    const variance = this.variance(arc, steered);
    const ofConnector = this.connector ** 2 * ((1 - arc.re) ** 2 + arc.im ** 2);
    const known = Math.min(Math.max(this.load ** 2, ofConnector), MOST_KNOWN_SHARE * variance);
    if (!(known > 0)) return Math.sqrt(variance);
    return riceRadius95(Math.sqrt(known), Math.sqrt(variance - known)) / radius95(1);
  }

  private variance(arc: Complex, steered?: SteeredAt): number {
    const { variances } = this;
    const power = cx.abs2(arc);
    // The stored sizes are rounded, so terms that cancel may leave less than nothing.
    return Math.max(
      0,
      this.fixedVariance +
        variances.tracking * cx.abs2(cx.add(arc, this.passive)) +
        variances.match * this.matchWeight(power) +
        variances.commonTracking * 4 * power +
        variances.commonMatch * power ** 2 +
        variances.commonCoupling * this.leakWeight(steered) +
        this.connectorCovariance(arc),
    );
  }

  /**
   * The three terms of a connector c that open ends left in are not independent: they add up to
   * (1 - ARC) (c + conj(c) ARC), which vanishes as the element looks like the open. This is what their squares lack.
   */
  private connectorCovariance(arc: Complex): number {
    return -2 * arc.re * (1 + cx.abs2(arc)) * this.connector ** 2;
  }

  /** Each source's share of that. Nothing if the causes are not known, or there is no error. */
  budget(arc: Complex, steered?: SteeredAt): ArcErrorBudget | undefined {
    const power = cx.abs2(arc);
    const weights = {
      coupling: this.othersPower,
      reflection: 1,
      tracking: cx.abs2(cx.add(arc, this.passive)) + this.coupledPower,
      match: this.matchWeight(power),
      commonTracking: 4 * power,
      commonMatch: power ** 2,
      commonCoupling: this.leakWeight(steered),
    };
    const rmsError = Math.sqrt(this.variance(arc, steered));
    const parts = this.causes.map(({ cause, basis, terms }) => ({
      cause,
      basis,
      variance:
        varianceOf(terms, weights) + (cause === 'connector-mismatch' ? this.connectorCovariance(arc) : 0),
    }));
    return shareError(parts, { rmsError, radius95: radius95(this.rms(arc, steered)) });
  }

  /** One row does not give the neighbours' ARCs, but those that couple strongly are near, and have much the same. */
  private matchWeight(arcPower: number): number {
    return (cx.abs2(this.passive) + this.coupledPower) * arcPower;
  }

  private leakWeight(steered?: SteeredAt): number {
    const { inPhasePower } = this;
    if (!steered || this.variances.commonCoupling * inPhasePower <= NEGLIGIBLE_SHARE * this.fixedVariance)
      return inPhasePower;
    return Math.min(inPhasePower, arrayFactorPower(this.excitation, ...steered) / this.incident);
  }
}

/** Returns the rms complex error of a port's ARC, given that ARC. `ArcError` also takes the beam, and gives a budget. */
export function arcErrorModel(
  row: Float64Array,
  port: number,
  excitation: Excitation,
  uncertainty: PointUncertainty,
): (arc: Complex) => number {
  const error = new ArcError(row, port, excitation, uncertainty);
  return (arc) => error.rms(arc);
}

/** The radius of the circle, around a complex value with this rms error, that holds the truth 95 % of the time. */
export const radius95 = (rmsError: number): number => Math.sqrt(-Math.log(0.05)) * rmsError;

/** The 95 % interval of a magnitude. Only the half of the error that lies along the value counts. */
export function magnitudeInterval95(magnitude: number, rmsError: number): [low: number, high: number] {
  const half = 1.96 * Math.SQRT1_2 * rmsError;
  return [Math.max(0, magnitude - half), magnitude + half];
}
