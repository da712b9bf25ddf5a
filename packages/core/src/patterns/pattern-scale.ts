// What the patterns' magnitudes are, from the power that each radiates against the power that S says the array accepts.
import { listPorts } from '../analysis/values';
import * as cx from '../complex';
import { FREE_SPACE_IMPEDANCE_OHMS, powerToDb } from '../constants';
import { getEntry } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { median, rms } from '../numeric/statistics';
import type { PatternSet } from './embedded-pattern';
import { patternMismatch } from './pattern-placement';
import type { PatternSurvey } from './pattern-survey';
import { keptPower } from './power-balance';

/** What a user may say of the magnitudes: realized gain; one unknown factor for all ports; or one for each port. */
export const PATTERN_SCALES = ['realized-gain', 'relative', 'each-port'] as const;
/** One of `PATTERN_SCALES`. */
export type PatternScale = (typeof PATTERN_SCALES)[number];

export interface Scaling {
  /** What each survey's |E|^2 is multiplied by. */
  readonly factors: readonly number[];
  readonly radiatedShare: number;
  readonly errorDb: number;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

/** Above 1 by the error of integrating a coarse grid, and of a solver's own balance. */
const MOST_SHARE = 1.12;
/** Loss and back radiation take less than the rest from any usual array. Half of `MOST_SHARE` is below it. */
const LEAST_SHARE = 0.6;
/** Below this the loss is over 1.2 dB. That may be real, but a slip of scale looks the same. */
const USUAL_SHARE = 0.75;
/** An allowance for loss that nobody stated: an efficiency of 89 %. */
const UNKNOWN_LOSS_DB = 0.5;
const ODD_PORT_DB = 1;

interface Power {
  readonly radiated: number;
  readonly kept: number;
  readonly accepted: number;
}
type Reading = readonly [words: string, factor: (power: Power) => number];

/** The usual meanings of each kind of magnitude. Volts come scaled as if 1 W were incident. */
function readingsOf(scale: PatternSet['scale'], efficiency: number): Reading[] {
  if (scale === 'directivity') return [['directivity', ({ kept }) => kept * efficiency]];
  if (scale === 'gain')
    return [['gain for the power that enters the driven port', ({ accepted }) => accepted]];
  if (scale === 'volts') {
    return [1, 0.5, 0.01].map((watts) => [`fields for an incident power of ${watts} W`, () => 1 / watts]);
  }
  return [
    ['realized gain', () => 1],
    ['volts for an incident power of 1 W', () => (2 * Math.PI) / FREE_SPACE_IMPEDANCE_OHMS],
  ];
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))} %`;

export function findScaling(
  surveys: readonly PatternSurvey[],
  s: ComplexMatrix,
  inFile: PatternSet['scale'],
  { patternScale: stated, efficiency }: { patternScale?: PatternScale; efficiency?: number },
): Scaling {
  const powers = surveys.map(({ feed, radiated }): Power => {
    const accepted = 1 - cx.abs2(getEntry(s, feed.port - 1, feed.port - 1));
    return { radiated, kept: keptPower(s, feed, feed).re, accepted };
  });
  const sharesOf = (factor: Reading[1]): number[] =>
    powers.map((power) => (factor(power) * power.radiated) / power.kept);
  const rawShare = median(sharesOf(() => 1));
  const target = efficiency ?? 1;
  const isPlausible = (share: number): boolean => share <= MOST_SHARE && share >= LEAST_SHARE * target;
  const isRealized = (stated ?? inFile) === 'realized-gain';
  const unscalable = (): Error =>
    patternMismatch(
      "The patterns' magnitudes are not known to be realized gain, and a power balance against S cannot scale them: that " +
        'needs the whole front hemisphere, and all the couplings of their ports. If they are, set `patternScale` to realized-gain.',
    );

  const finish = (factor: Reading[1], levelErrorDb: number, warning?: string): Scaling => {
    const factors = powers.map(factor);
    if (!factors.every((value) => value > 0 && value < Infinity)) throw unscalable();
    const shares = sharesOf(factor);
    const radiatedShare = median(shares);
    const offsetsDb = shares.map((share) => powerToDb(share / radiatedShare));
    const odd = surveys.filter((_, at) => Math.abs(offsetsDb[at]) > ODD_PORT_DB).map(({ feed }) => feed.port);
    const oddWarning =
      `Relative to the power that the array accepts, the patterns of ${listPorts(odd)} are more than ${ODD_PORT_DB} dB from the ` +
      "others' level. Check their scale. If each pattern was normalized by itself, set `patternScale` to each-port.";
    const scatterDb = rms(offsetsDb.filter(Number.isFinite)) || 0;
    return {
      factors,
      radiatedShare,
      errorDb: Math.hypot(levelErrorDb, scatterDb),
      warnings: [...(warning ? [warning] : []), ...(odd.length > 0 ? [oddWarning] : [])],
      notes: Number.isNaN(radiatedShare)
        ? []
        : [
            `The given patterns radiate ${percent(radiatedShare)} of the power that S says the array accepts.`,
          ],
    };
  };

  if (Number.isNaN(rawShare)) {
    if (!isRealized) throw unscalable();
    const reason = 'they do not cover the front hemisphere, or couplings of their ports were not measured';
    return finish(() => 1, 0, `The patterns' scale could not be checked against S: ${reason}.`);
  }
  const found = `As realized gain, the patterns would radiate ${percent(rawShare)} of the power that S says the array accepts`;
  // Real loss can make the share small, but nothing real makes it large.
  if (isRealized && isPlausible(rawShare)) {
    if (stated || rawShare >= USUAL_SHARE * target) return finish(() => 1, Math.max(0, powerToDb(rawShare)));
    return finish(
      () => 1,
      powerToDb(target / rawShare) / 2,
      `${found}. If loss and back radiation take the rest, state that with \`efficiency\`; if not, check their scale.`,
    );
  }
  if (isRealized && (stated || (rawShare < 1 && rawShare > 0.1))) {
    const advice =
      rawShare > 1
        ? 'which is impossible. They are used as stated'
        : 'so their scale is wrong, unless loss and back radiation take the rest (state that with `efficiency`). They are used as they are';
    const offDb = stated && rawShare < 1 ? 0 : Math.abs(powerToDb(rawShare / target));
    return finish(
      () => 1,
      offDb,
      `${found}, ${advice}; set \`patternScale\` to relative to scale them by S.`,
    );
  }

  const lossDb = efficiency === undefined ? UNKNOWN_LOSS_DB : 0;
  const advice = 'If that is wrong, set `patternScale` or `efficiency`.';
  const reading = stated
    ? undefined
    : readingsOf(inFile, target).find(([, factor]) => !isRealized && isPlausible(median(sharesOf(factor))));
  if (reading) {
    const [words, factor] = reading;
    const share = median(sharesOf(factor));
    return finish(
      factor,
      inFile === 'directivity' ? lossDb : Math.abs(powerToDb(share / target)) / 2,
      `The files do not give realized gain as such. Their magnitudes are taken as ${words}, since they then radiate ` +
        `${percent(share)} of the power that S says the array accepts. ${advice}`,
    );
  }
  const isEach = stated ? stated === 'each-port' : inFile === 'gain' || inFile === 'directivity';
  const cause = isRealized && !stated ? `${found}, so their scale is wrong. ` : '';
  const how = isEach
    ? 'Each pattern is scaled'
    : `The patterns are scaled by ${powerToDb(target / rawShare).toFixed(2)} dB`;
  return finish(
    ({ radiated, kept }) => target / (isEach ? radiated / kept : rawShare),
    lossDb,
    `${cause}${how} to radiate ${percent(target)} of the power that the array accepts, within the directions given. ${advice}`,
  );
}
