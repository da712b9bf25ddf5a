import type { AepMethod } from '../analysis/aep-summary';
import type { ArrayPort } from '../array/port-map';
import { powerToDb } from '../constants';
import type { EmbeddedPattern, PatternGrid } from './embedded-pattern';

/** One port's pattern on a grid, laid out as an `EmbeddedPattern` is. It has fields only where they are known. */
export interface AepPattern extends Partial<Pick<EmbeddedPattern, 'eTheta' | 'ePhi'>> {
  readonly grid: PatternGrid;
  /** Realized gain, in both polarizations together, for each direction. NaN where it is undefined. */
  readonly gainDbi: Float64Array;
}

/** One way to the patterns of ports that have none of their own. */
export interface AepSource {
  readonly method: AepMethod;
  /** It gives no gain beyond this angle from broadside. Undefined if it covers the front hemisphere. */
  readonly widestThetaDeg?: number;
  /** NaN for a port that it cannot give. */
  errorDb(feed: ArrayPort): number;
  on(grid: PatternGrid): (feed: ArrayPort) => AepPattern;
}

/** dB of gain for a small relative error of power. */
export const DB_PER_POWER_ERROR = 10 / Math.LN10;
/** dB of gain for a small relative error of the field, whose phase is random: half its power is in phase. */
export const DB_PER_FIELD_ERROR = DB_PER_POWER_ERROR * Math.SQRT2;

export function withGain({ grid, eTheta, ePhi }: EmbeddedPattern): AepPattern {
  const gainDbi = new Float64Array(eTheta.length / 2).map((_, at) =>
    powerToDb(eTheta[2 * at] ** 2 + eTheta[2 * at + 1] ** 2 + ePhi[2 * at] ** 2 + ePhi[2 * at + 1] ** 2),
  );
  return { grid, eTheta, ePhi, gainDbi };
}

/** Each direction's value, out to `widestThetaDeg`. S tells nothing of the back. */
export const inFront = (
  grid: PatternGrid,
  gainDbi: (index: number) => number,
  widestThetaDeg = 90,
): AepPattern => ({
  grid,
  gainDbi: new Float64Array(grid.thetaDeg.length * grid.phiDeg.length).map((_, index) =>
    grid.thetaDeg[Math.floor(index / grid.phiDeg.length)] > widestThetaDeg ? NaN : gainDbi(index),
  ),
});
