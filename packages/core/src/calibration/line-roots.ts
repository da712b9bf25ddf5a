// Reflections give the square of a reciprocal path's transmission. A line's phase is zero at 0 Hz, so a sweep that
// is fine enough to unwrap and wide enough to carry on to 0 Hz tells which of the two roots is the transmission.
import * as cx from '../complex';
import type { Complex } from '../complex';
import { toDegrees, toRadians } from '../constants';
import { fitDelays } from './delay';
import type { DelayFit } from './delay';

/** A wrong root passes these only if the phase at 0 Hz is out by 285 deg. Skin effect alone gives 7 deg for each dB. */
const INTERCEPT_LIMITS_RAD = { error: toRadians(50), offset: toRadians(75) };

/**
 * The one line, with a delay in this range, that a trace is the response of. Otherwise it gives the reason why there
 * is none, as a clause.
 */
export function findLine(
  frequenciesHz: readonly number[],
  trace: readonly Complex[],
  rangeSeconds: readonly [number, number],
): DelayFit | string {
  if (frequenciesHz.length < 3) return 'the sweep has too few points to show a delay';
  const fits = fitDelays(frequenciesHz, trace, rangeSeconds);
  if (fits.length > 1) return "the sweep's steps are too coarse to tell one delay from another";
  if (fits.length === 0) return 'its phase fits no delay that a cable could have';
  const [line] = fits;
  if (!(line.interceptErrorRad < INTERCEPT_LIMITS_RAD.error))
    return 'the sweep is too narrow, or the phase too uneven, to be extrapolated to 0 Hz';
  if (Math.abs(line.interceptRad) < INTERCEPT_LIMITS_RAD.offset) return line;
  return `its phase, extrapolated to 0 Hz, is ${toDegrees(line.interceptRad).toFixed(0)} deg where a cable's is 0`;
}

/** At each point, the square root of `trace` that follows the line. Nothing if the trace strays a quarter turn from it. */
export function rootsAlong(
  { delaySeconds, interceptRad }: Pick<DelayFit, 'delaySeconds' | 'interceptRad'>,
  frequenciesHz: readonly number[],
  trace: readonly Complex[],
): Complex[] | undefined {
  const phasesRad = frequenciesHz.map((hz) => interceptRad - 2 * Math.PI * hz * delaySeconds);
  const rests = trace.map((value, point) => cx.mul(value, cx.polar(1, -phasesRad[point])));
  if (!rests.every(({ re }) => re > 0)) return undefined;
  return rests.map((rest, point) => cx.mul(cx.sqrt(rest), cx.polar(1, phasesRad[point] / 2)));
}
