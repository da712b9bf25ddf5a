// Changes a wiring model's connections until its couplings agree.
import { alternateMirroring, flipped, mirrorPatterns } from './mirroring';
import { mean, median } from '../../numeric/statistics';
import type { Connection, WiringModel } from './wiring-model';

/** A healthy port's misfit is below this even at a corner, and a miswired one's is near 1 or 2. */
export const SUSPECT_MISFIT = 0.25;
/** Healthy mirrored patches reach half of this at the edge of their band. */
export const GROSS_MISFIT = 0.6;
const MOST_SUSPECTS = 24;
const MOST_REPAIRS = 48;
/** A repair must restore this share of a typical feed's coupling power. */
const LEAST_GAIN = 0.2;
/** Changing the sign of many feeds must leave no more than this share of the worst misfits among their peers. */
const PATTERN_REMAINDER = 0.35;
const TIED_GAIN_SHARE = 0.9;
const CROSS_COUPLING_SHARE = 0.002;

const swaps = ({ connections }: WiringModel, a: number, b: number): Connection[][] =>
  [
    [1, 1],
    [-1, 1],
    [1, -1],
    [-1, -1],
  ].map(([signA, signB]) => [
    { feed: a, port: connections[b].port, sign: signA },
    { feed: b, port: connections[a].port, sign: signB },
  ]);

/** Between repairs that do equally well, the one that changes least. */
const plausibility = (changes: readonly Connection[]): number =>
  1 - 0.01 * Math.min(3, changes.length) - (changes.some(({ sign }) => sign < 0) ? 0.005 : 0);

/** Mirrored probes couple in part with one sign whichever way they face, so a wrong pattern can gain a little too. */
function isClearlyBetter(
  model: WiringModel,
  before: readonly { feed: number; misfit: number }[],
  changes: readonly Connection[],
): boolean {
  const { polarization } = model.feeds[changes[0].feed];
  const worst = before
    .filter(({ feed }) => model.feeds[feed].polarization === polarization)
    .slice(0, MOST_SUSPECTS);
  const now = mean(worst.map(({ feed }) => model.fit(feed).misfit));
  const was = mean(worst.map(({ misfit }) => misfit));
  return was > GROSS_MISFIT || now < PATTERN_REMAINDER * was;
}

/**
 * Makes the one repair that most improves the agreement, again and again. Returns the ports of any other repair
 * that would have done as well in its place, which the array's symmetry can cause.
 */
export function repair(model: WiringModel): number[] {
  let patterns = mirrorPatterns(model);
  const rivals = new Set<number>();
  for (let round = 0; round < MOST_REPAIRS; round++) {
    const fits = model.feeds.map((_, feed) => ({ feed, ...model.fit(feed) }));
    const ranked = fits.filter(({ misfit }) => misfit >= 0).sort((a, b) => b.misfit - a.misfit);
    if (!(ranked[0]?.misfit > SUSPECT_MISFIT)) break;
    const suspects = ranked.slice(0, MOST_SUSPECTS).map(({ feed }) => feed);
    const leastGain = LEAST_GAIN * median(fits.map(({ expectedPower }) => expectedPower));
    const repairs = [
      ...suspects.map((feed) => flipped(model, [feed])),
      ...suspects.flatMap((a, index) => suspects.slice(index + 1).flatMap((b) => swaps(model, a, b))),
      ...patterns.map((feeds) => flipped(model, feeds)),
    ].map((changes) => ({ changes, gain: model.gainOf(changes) }));
    const bestGain = Math.max(...repairs.map(({ gain }) => gain));
    if (!(bestGain > leastGain)) break;
    const [best, ...others] = repairs
      .filter(({ gain }) => gain > TIED_GAIN_SHARE * bestGain)
      .sort((a, b) => b.gain * plausibility(b.changes) - a.gain * plausibility(a.changes));
    const undo = model.connect(best.changes);
    if (best.changes.length > 2 && !isClearlyBetter(model, ranked, best.changes)) {
      model.connect(undo);
      patterns = patterns.filter((feeds) => String(feeds) !== String(undo.map(({ feed }) => feed)));
      continue;
    }
    for (const { changes } of others) {
      const isElsewhere = changes.every(({ feed }) => best.changes.every((made) => made.feed !== feed));
      if (
        changes.length <= best.changes.length &&
        changes.length <= 2 &&
        isElsewhere &&
        model.gainOf(changes) < leastGain
      ) {
        for (const { port } of changes) rivals.add(port);
      }
    }
  }
  return [...rivals];
}

/** Returns whether signs were changed on the evidence of phase alone, and whether that evidence contradicts itself. */
export function repairAlternateMirroring(model: WiringModel): { isFromPhase: boolean; isDisputed: boolean } {
  const found = ['H', 'V'].map((polarization) => alternateMirroring(model, polarization));
  const [suspected, undisputed, disputed] = (['suspected', 'undisputed', 'disputed'] as const).map((key) =>
    flipped(
      model,
      found.flatMap((feeds) => feeds[key]),
    ),
  );
  // The coupling between H and V has the last word, where there is any.
  const shareOf = (changes: readonly Connection[]): number => model.gainOf(changes) / model.agreement();
  if (shareOf(suspected) >= CROSS_COUPLING_SHARE) {
    model.connect(suspected);
    return { isFromPhase: false, isDisputed: false };
  }
  const isDisputed = disputed.length > 0 && shareOf(disputed) > -CROSS_COUPLING_SHARE;
  const share = shareOf(undisputed);
  if (undisputed.length === 0 || share < -CROSS_COUPLING_SHARE) return { isFromPhase: false, isDisputed };
  model.connect(undisputed);
  return { isFromPhase: share < CROSS_COUPLING_SHARE, isDisputed };
}

/** Negating a whole polarization changes nothing that matters, so the smaller half is taken to be the wrong one. */
export function settleSigns(model: WiringModel, polarization: string): void {
  const feeds = model.feeds.flatMap((feed, index) => (feed.polarization === polarization ? index : []));
  const balance = feeds.reduce((sum, feed) => sum + model.connections[feed].sign, 0);
  if (balance < 0 || (balance === 0 && model.connections[feeds[0]]?.sign < 0))
    model.connect(flipped(model, feeds));
}
