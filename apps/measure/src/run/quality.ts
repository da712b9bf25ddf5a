import { fittedLoadError, readingNoise, unmeasuredEchoError } from '@arraylab/core';
import type { MatrixUncertainty, RunRecord } from '@arraylab/core';
import type { CorrectedPoint, Readings } from './readings';

const rounded = (values: ArrayLike<number>): number[] =>
  Array.from(values, (value) => Number(value.toPrecision(3)));

/** Gathers how good a run is from its repeated readings, as its points are corrected. */
export class QualityMeter {
  private readonly coupling: number[][] = [];
  private readonly reflection: number[][] = [];
  private readonly tracking: number[][] = [];
  private readonly spread: Float64Array;
  private readonly counts: Int32Array;
  /** The largest rms error in ARC from echoes that a partial matrix cannot remove. */
  largestEcho = 0;

  constructor(
    private readonly readings: Readings,
    private readonly isPartial: boolean,
  ) {
    const { portCount, portIndex } = readings.layout;
    this.spread = new Float64Array(portCount);
    this.counts = new Int32Array(portCount);
    for (const port of portIndex) this.counts[port]++;
  }

  /**
   * A reflection crosses one path twice and a transmission two paths once, so a transmission's noise is the
   * geometric mean of its ports'. A calibration keeps the noise of its standards: the load's as an offset in the
   * reflection, and the others' as an error in the tracking.
   */
  add({ point, values, loads }: CorrectedPoint): void {
    const { layout, groups, correction, drift } = this.readings;
    const noise = readingNoise(layout, groups, values);
    const standardShare = correction.calibrationRepeats > 0 ? 1 / correction.calibrationRepeats : 0;
    const driftError = drift?.residual(point) ?? 0;
    noise.forEach((rms, port) => (this.spread[port] = Math.max(this.spread[port], rms)));
    this.coupling.push(rounded(noise.map(Math.sqrt)));
    const calibratedNoise = noise.map((rms) => rms * Math.sqrt(1 + standardShare));
    const loadError =
      correction.idleLoads === 'fitted' ? fittedLoadError(layout, values, calibratedNoise) : undefined;
    const echoError = this.isPartial ? unmeasuredEchoError(layout, values, loads) : [];
    this.largestEcho = Math.max(this.largestEcho, ...echoError);
    const meanError = (rms: number, port: number): number =>
      rms * Math.sqrt(1 / Math.max(1, this.counts[port]) + standardShare);
    this.reflection.push(
      rounded(
        noise.map((rms, port) =>
          Math.hypot(meanError(rms, port), loadError?.[port] ?? 0, echoError[port] ?? 0),
        ),
      ),
    );
    this.tracking.push(
      rounded(noise.map((rms) => Math.hypot(rms * Math.sqrt(standardShare / 2), driftError))),
    );
  }

  get reflectionSpread(): RunRecord['reflectionSpread'] {
    return rounded(this.spread).flatMap((spread, index) =>
      this.counts[index] > 1 && spread >= 0 ? [{ port: index + 1, spread }] : [],
    );
  }

  /** Nothing if no reading was repeated, or if the paths are still in the data, which no scatter accounts for. */
  get uncertainty(): MatrixUncertainty | undefined {
    const { coupling, reflection, tracking } = this;
    const isKnown =
      this.readings.correction.paths !== 'none' && coupling.every((row) => row.every(Number.isFinite));
    return isKnown ? { coupling, reflection, tracking } : undefined;
  }
}
