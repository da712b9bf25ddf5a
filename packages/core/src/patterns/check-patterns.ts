import { checkChoice, wrongArgument } from '../arguments';
import { listPorts } from '../analysis/values';
import { checkPortMap, lastPort } from '../array/port-map';
import type { PortMap } from '../array/port-map';
import { formatFrequency } from '../frequency';
import { checkPoint } from '../network/network';
import type { NetworkPoint } from '../network/network';
import { checkFits } from '../scan/checks';
import type { PatternSet } from './embedded-pattern';
import { disagreement, portsAtOdds } from './pattern-overlap';
import { choosePhases, corrected, describeCorrection, opposedPorts, placeOrAsk } from './pattern-phases';
import type { PhaseOptions } from './pattern-phases';
import { checkPolarizations, middleOf, patternMismatch } from './pattern-placement';
import { findScaling, PATTERN_SCALES } from './pattern-scale';
import type { PatternScale } from './pattern-scale';
import { surveyPattern } from './pattern-survey';
import type { PatternSurvey } from './pattern-survey';

/** What the user knows about a set of patterns. What is left out is found from the data, and remarked on. */
export interface PatternCheckOptions extends PhaseOptions {
  readonly patternScale?: PatternScale;
  /** The share of the power that the array accepts which it radiates, above 0 and up to 1. */
  readonly efficiency?: number;
  /** The matrix leaves out elements that take power too, so the patterns' overlaps are not held against it port by port. */
  readonly isPartOfArray?: boolean;
}

/** A user's patterns, after their check against the coupling matrix. */
export interface CheckedPatterns {
  /** Realized gain, with the phase about the port map's origin, for a unit wave into each port as S has it. */
  readonly patterns: PatternSet;
  /** The median share of the power kept by the array that the patterns radiate. NaN if it cannot be found. */
  readonly radiatedShare: number;
  /** The rms error in gain that the balance of power shows or leaves open. The solver's or range's own is not in it. */
  readonly expectedErrorDb: number;
  /** What was corrected or assumed, and what does not fit. */
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

export function checkPatternOptions(options: PatternCheckOptions): void {
  const { patternScale, phaseCentre, timeConvention, efficiency } = options;
  if (patternScale !== undefined) checkChoice('patternScale', patternScale, PATTERN_SCALES);
  if (phaseCentre !== undefined) checkChoice('phaseCentre', phaseCentre, ['origin', 'element']);
  if (timeConvention !== undefined) checkChoice('timeConvention', timeConvention, ['+jwt', '-jwt']);
  if (efficiency !== undefined && !(efficiency > 0 && efficiency <= 1))
    throw wrongArgument('efficiency', 'a power ratio above 0 and up to 1', efficiency);
}

/**
 * Checks patterns against the coupling matrix at their frequency, and returns them as `EmbeddedPattern` defines them.
 * It reads each pattern once, and keeps none. Throws `PATTERN_MISMATCH` if they are other ports' patterns, or if their
 * scale or phase is neither stated nor shown by the data.
 */
export async function checkPatterns(
  given: PatternSet,
  point: NetworkPoint,
  map: PortMap,
  options: PatternCheckOptions = {},
): Promise<CheckedPatterns> {
  if (typeof given?.read !== 'function')
    throw wrongArgument('patterns', 'what openPatternSet resolves to', given);
  checkPoint(point, 'point');
  checkPortMap(map);
  checkFits('port map', lastPort(map), point.s.size);
  checkPatternOptions(options);
  if (!(Math.abs(given.frequencyHz / point.frequencyHz - 1) < 1e-3)) {
    const [ours, theirs] = [point, given].map(({ frequencyHz }) => formatFrequency(frequencyHz));
    throw patternMismatch(`The patterns are for ${theirs}, but the matrix is for ${ours}.`);
  }
  const feeds = map.ports.filter(({ port }) => given.ports.includes(port));
  if (feeds.length === 0) throw patternMismatch('None of the patterns is for a port of the port map.');
  const middle = middleOf(map);
  const surveys: PatternSurvey[] = [];
  for (const feed of feeds) surveys.push(surveyPattern(await given.read(feed.port), feed, middle));

  checkPolarizations(surveys);
  const { how, overlaps } = choosePhases(surveys, point, placeOrAsk(surveys, map, options), options);
  const scaling = findScaling(surveys, point.s, given.scale, options);
  const fit = disagreement(overlaps);
  // Patterns that were scaled by S no longer show the loss.
  const lostShare = Math.max(1 - scaling.radiatedShare || 0, 1 - 10 ** (-scaling.errorDb / 5));
  const atOdds = options.isPartOfArray ? [] : portsAtOdds(overlaps, lostShare);
  const opposed = opposedPorts(surveys, how);
  const unplaced = surveys.filter(({ centre }) => !centre).map(({ feed }) => feed.port);
  const partial = surveys.filter(({ radiated }) => Number.isNaN(radiated)).map(({ feed }) => feed.port);
  return {
    patterns: {
      frequencyHz: given.frequencyHz,
      ports: feeds.map(({ port }) => port),
      scale: 'realized-gain',
      async read(port) {
        const at = feeds.findIndex((feed) => feed.port === port);
        if (at < 0) throw wrongArgument('port', 'one that has a pattern', port);
        return corrected(await given.read(port), feeds[at], how, scaling.factors[at]);
      },
    },
    radiatedShare: scaling.radiatedShare,
    expectedErrorDb: scaling.errorDb,
    warnings: [
      ...scaling.warnings,
      ...describeCorrection(how, options),
      atOdds.length > 0 &&
        `The overlaps of neighbouring patterns do not agree with S at ${listPorts(atOdds)}. Check the port order, each ` +
          "pattern's sign, and that S and the patterns have the same reference planes. Beams from them may be wrong.",
      opposed.length > 0 &&
        `With the port map's polarity, the patterns of ${listPorts(opposed)} oppose the others at broadside. ` +
          'Check the polarity of those feeds, and the sign of their patterns.',
      partial.length > 0 &&
        partial.length < surveys.length &&
        `Unlike the others, the patterns of ${listPorts(partial)} do not cover the front hemisphere. Check that ` +
          'their files are whole. Their scale was not checked, and they give nothing in the directions that they lack.',
      unplaced.length > 0 &&
        `The patterns of ${listPorts(unplaced)} show no phase centre, so their port order could not be checked by it.`,
    ].filter((line) => typeof line === 'string'),
    notes: [
      ...(given.namesFrequency === false
        ? [`The patterns name no frequency, and are taken to be at ${formatFrequency(given.frequencyHz)}.`]
        : []),
      ...scaling.notes,
      Number.isNaN(fit)
        ? 'No neighbouring patterns overlap enough to check their phases against S.'
        : `The overlaps of ${overlaps.length} pairs of neighbouring patterns differ from what S gives by ${Math.round(100 * fit)} %.`,
    ],
  };
}
