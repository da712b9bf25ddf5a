// Brings the patterns' phases to our conventions: one origin, exp(+jwt), and each port's sign as S has it.
import type { ArrayPort, PortMap } from '../array/port-map';
import * as cx from '../complex';
import { toRadians, wavenumberRadPerM } from '../constants';
import type { NetworkPoint } from '../network/network';
import type { EmbeddedPattern } from './embedded-pattern';
import { disagreement, neighbourOverlaps } from './pattern-overlap';
import type { Overlap } from './pattern-overlap';
import { describePlace, findPlacement, patternMismatch } from './pattern-placement';
import type { Placement } from './pattern-placement';
import { broadsidePhasor, ORIGIN } from './pattern-survey';
import type { PatternSurvey } from './pattern-survey';

/** What the user knows about the phase of a set of patterns. */
export interface PhaseOptions {
  /** Whether the phase refers to one origin for all ports, or to each port's own element. */
  readonly phaseCentre?: 'origin' | 'element';
  /** Whether the files' time goes as exp(+jwt), as ours does, or as exp(-jwt). */
  readonly timeConvention?: '+jwt' | '-jwt';
}

interface Correction extends Placement {
  readonly isConjugated: boolean;
  readonly hasPolarity?: boolean;
}

/** A reading of the phases that agrees with S less than this is not adopted. Right patterns of patches give 0.2. */
const MOST_DISAGREEMENT = 0.6;

export function corrected(
  pattern: EmbeddedPattern,
  feed: ArrayPort,
  how: Correction,
  power = 1,
): EmbeddedPattern {
  const { xM, yM } = how.sign === 0 ? feed : how.origin;
  const amplitude = Math.sqrt(power) * (how.hasPolarity ? feed.polarity : 1);
  if (amplitude === 1 && xM === 0 && yM === 0 && !how.isConjugated) return pattern;
  const { frequencyHz, grid } = pattern;
  const k = wavenumberRadPerM(frequencyHz);
  const paths = grid.phiDeg.map(toRadians).map((phi) => k * (xM * Math.cos(phi) + yM * Math.sin(phi)));
  const [eTheta, ePhi] = [pattern.eTheta.slice(), pattern.ePhi.slice()];
  const imSign = how.isConjugated ? -1 : 1;
  let at = 0;
  for (const sine of grid.thetaDeg.map((theta) => Math.sin(toRadians(theta)))) {
    for (const path of paths) {
      const { re, im } = cx.polar(amplitude, path * sine);
      for (const field of [eTheta, ePhi]) {
        const [oldRe, oldIm] = [field[at], imSign * field[at + 1]];
        field[at] = oldRe * re - oldIm * im;
        field[at + 1] = oldRe * im + oldIm * re;
      }
      at += 2;
    }
  }
  return { frequencyHz, grid, eTheta, ePhi };
}

export function placeOrAsk(
  surveys: readonly PatternSurvey[],
  map: PortMap,
  options: PhaseOptions,
): Placement {
  const { phaseCentre, timeConvention } = options;
  const common = timeConvention ? ([timeConvention === '+jwt' ? 1 : -1] as const) : ([1, -1] as const);
  const signs = phaseCentre === 'element' ? [0 as const] : phaseCentre ? common : [...common, 0 as const];
  const found = findPlacement(surveys, map, signs);
  if (found) return found;
  if (phaseCentre) return { sign: signs[0], origin: ORIGIN };
  throw patternMismatch(
    'The patterns have too few directions to show what their phase refers to. Set `phaseCentre` to origin or element.',
  );
}

/** The sign of phase and the feeds' signs under which the patterns' overlaps agree with S. */
export function choosePhases(
  surveys: readonly PatternSurvey[],
  { s }: NetworkPoint,
  placement: Placement,
  { timeConvention }: PhaseOptions,
): { how: Correction; overlaps: Overlap[] } {
  const whole = surveys.filter(({ radiated }) => radiated > 0);
  const attempt = (how: Correction): { how: Correction; overlaps: Overlap[] } => {
    const patterns = new Map(whole.map(({ feed, pattern }) => [feed, corrected(pattern, feed, how)]));
    const plain = neighbourOverlaps(patterns, s);
    const signed = plain.map((pair) => ({
      ...pair,
      ofPatterns: cx.scale(pair.ofPatterns, pair.feeds[0].polarity * pair.feeds[1].polarity),
    }));
    const folded = { ...how, hasPolarity: true };
    return isClearlyBetter(signed, plain) &&
      opposedPorts(surveys, folded).length < opposedPorts(surveys, how).length
      ? { how: folded, overlaps: signed }
      : { how, overlaps: plain };
  };
  const first = attempt({ ...placement, isConjugated: placement.sign < 0 || timeConvention === '-jwt' });
  if (timeConvention || placement.sign > 0) return first;
  if (placement.sign === 0) {
    const second = attempt({ ...placement, isConjugated: true });
    return isClearlyBetter(second.overlaps, first.overlaps) ? second : first;
  }
  // Conjugating a pattern moves its centre through the origin, as taking the opposite element's pattern does.
  const reversed = first.overlaps.map((pair) => ({ ...pair, ofPatterns: cx.conj(pair.ofPatterns) }));
  if (isClearlyBetter(first.overlaps, reversed)) return first;
  throw patternMismatch(
    'Each pattern seems to radiate from the opposite side of the array. Either the port order is reversed, or the ' +
      'phase is conjugated. Correct the list of patterns, or set `timeConvention` to -jwt if the files use exp(-jwt).',
  );
}

const isClearlyBetter = (a: readonly Overlap[], b: readonly Overlap[]): boolean =>
  a.length >= 4 && disagreement(a) < Math.min(MOST_DISAGREEMENT, 0.7 * disagreement(b));

export function describeCorrection(how: Correction, options: PhaseOptions): string[] {
  return [
    how.sign === 0 &&
      !options.phaseCentre &&
      "Each pattern's phase centre is at its own element, so its phase was moved to the port map's origin. If that is right, set `phaseCentre` to element.",
    how.sign !== 0 &&
      Math.hypot(how.origin.xM, how.origin.yM) > 0 &&
      `The patterns' phase refers to ${describePlace(how.origin)} of the port map, and was moved to its origin.`,
    how.isConjugated &&
      !options.timeConvention &&
      'The patterns agree with S only when conjugated, so they are taken as exp(-jwt). If that is right, set `timeConvention` to -jwt.',
    how.hasPolarity &&
      'The patterns of the mirrored feeds already include their polarity, which S does not, so their sign was reversed.',
  ].filter((line) => typeof line === 'string');
}

/** A beam drives each port with the map's polarity, so the fields must then add at broadside. */
export function opposedPorts(surveys: readonly PatternSurvey[], how: Correction): number[] {
  const phasors = surveys.map(({ feed, pattern }) => ({
    feed,
    phasor: cx.scale(broadsidePhasor(corrected(pattern, feed, how), feed), feed.polarity),
  }));
  const opposed = (['H', 'V'] as const).flatMap((polarization) => {
    const own = phasors.filter(
      ({ feed, phasor }) => feed.polarization === polarization && cx.abs(phasor) > 0,
    );
    const sides = [1, -1].map((side) =>
      own.filter(({ phasor }) => side * cx.mul(phasor, cx.conj(own[0].phasor)).re > 0),
    );
    return sides[sides[0].length < sides[1].length ? 0 : 1].map(({ feed }) => feed.port);
  });
  return opposed.sort((a, b) => a - b);
}
