import type { ArrayPort } from '../../array/port-map';
import * as cx from '../../complex';
import { wavenumberRadPerM } from '../../constants';
import { getEntry } from '../../network/matrix';
import { mean, median } from '../../numeric/statistics';
import type { Connection, Step, WiringModel } from './wiring-model';

const MIRROR_RUNS = [1, 2, 3, 4];
/** The cosine of a phase that is more than 115 degrees from where it should be. */
const REVERSED = -0.42;
/** Between patches the phase is less clear-cut. Just past a right angle will do if the magnitudes show mirroring too. */
const REVERSED_IF_ALTERNATING = -0.1;
const ALTERNATING_POWER_RATIO = 1.5;
/** Elements closer than 0.3 wavelength couple through their near fields, whose phase tells nothing. */
const LEAST_DELAY_RAD = 0.6 * Math.PI;
/** From a wavelength apart, the waves that the elements between them scatter upset that phase. */
const MOST_DELAY_RAD = 2 * Math.PI;

/** Numbers the lines of feeds across one axis, from 0. */
function lineNumbers(feeds: readonly ArrayPort[], axis: 'xM' | 'yM'): number[] {
  const sorted = feeds.map((feed) => feed[axis]).sort((a, b) => a - b);
  const starts = sorted.filter((position, index) => !(position - sorted[index - 1] < 0.15e-3));
  return feeds.map((feed) => starts.findLastIndex((start) => start <= feed[axis]));
}

/** The sets of feeds that a layout might mirror: in one polarization, a line, or every other run of lines. */
export function mirrorPatterns({ feeds }: WiringModel): number[][] {
  const axes = [
    lineNumbers(feeds, 'xM'),
    lineNumbers(feeds, 'yM'),
    feeds.map(({ column }) => column - 1),
    feeds.map(({ row }) => row - 1),
  ];
  const patterns = new Map<string, number[]>();
  for (const lines of axes) {
    const rules = [
      ...[...new Set(lines)].flatMap((chosen) => [
        (line: number) => line === chosen,
        (line: number) => line > chosen,
      ]),
      ...MIRROR_RUNS.flatMap((run) =>
        [0, 1].map((shift) => (line: number) => Math.floor((line + shift) / run) % 2 === 1),
      ),
    ];
    for (const polarization of ['H', 'V']) {
      for (const rule of rules) {
        const members = feeds.flatMap((feed, index) =>
          feed.polarization === polarization && rule(lines[index]) ? index : [],
        );
        if (members.length > 1) patterns.set(String(members), members);
      }
    }
  }
  return [...patterns.values()];
}

export const flipped = ({ connections }: WiringModel, feeds: readonly number[]): Connection[] =>
  feeds.map((feed) => ({ ...connections[feed], sign: -connections[feed].sign }));

const lengthOf = ({ xM, yM }: Step): number => Math.hypot(xM, yM);

/** The pairs of steps of which the second is the longer, and reaches one `step` beyond the first. */
function extendedBy({ steps }: WiringModel, step: Step): [near: Step, far: Step][] {
  const peers = steps.filter(({ feeds, count }) => feeds === step.feeds && count > 1);
  // A step stands for its reverse too.
  const isNext = (near: Step, far: Step): boolean =>
    [1, -1].some((way) =>
      [1, -1].some(
        (sign) =>
          Math.hypot(sign * far.xM - near.xM - way * step.xM, sign * far.yM - near.yM - way * step.yM) <
          0.05 * lengthOf(step),
      ),
    );
  return peers.flatMap((near) =>
    peers
      .filter((far) => lengthOf(far) > lengthOf(near) && isNext(near, far))
      .map((far): [Step, Step] => [near, far]),
  );
}

/** The mean cosine of the phase from the near steps to the far ones, less the delay of free space. */
function phaseProgressionCosine(
  { points }: WiringModel,
  step: Step,
  pairs: readonly [near: Step, far: Step][],
): number {
  let [along, size] = [0, 0];
  points.forEach(({ frequencyHz }, at) => {
    const k = wavenumberRadPerM(frequencyHz);
    if (k * lengthOf(step) < LEAST_DELAY_RAD || k * lengthOf(step) > MOST_DELAY_RAD) return;
    for (const [near, far] of pairs) {
      const product = cx.mul(cx.at(far.sum, at), cx.conj(cx.at(near.sum, at)));
      const turn = cx.scale(product, 1 / (near.count * far.count));
      along += cx.mul(turn, cx.polar(1, k * (lengthOf(far) - lengthOf(near)))).re;
      size += cx.abs(turn);
    }
  });
  return along / size;
}

/** Whether the map mirrors none of these feeds, though their couplings along a step are by turns strong and weak. */
function hidesAlternation({ feeds, points }: WiringModel, step: Step): boolean {
  const peers = feeds.filter(({ polarization }) => polarization === step.feeds[0]);
  if (peers.some(({ polarity }) => polarity !== peers[0].polarity)) return false;
  const squareM2 = step.xM ** 2 + step.yM ** 2;
  const powers: number[][] = [[], []];
  for (const from of peers) {
    const to = peers.find(
      ({ xM, yM }) => (xM - from.xM - step.xM) ** 2 + (yM - from.yM - step.yM) ** 2 < 0.01 * squareM2,
    );
    if (!to) continue;
    const line = Math.round(
      ((from.xM - peers[0].xM) * step.xM + (from.yM - peers[0].yM) * step.yM) / squareM2,
    );
    powers[line & 1].push(mean(points.map(({ s }) => cx.abs2(getEntry(s, to.port - 1, from.port - 1)))));
  }
  const [even, odd] = powers.map(median);
  return Math.max(even / odd, odd / even) > ALTERNATING_POWER_RATIO;
}

/**
 * The phase from one step to twice that step decides. On a substrate it can mislead, where the space wave and a
 * surface wave cancel, so the other pairs that lie this step apart are a second opinion.
 */
function judgePhase(model: WiringModel, step?: Step): { isReversed: boolean; isDisputed: boolean } {
  if (!step) return { isReversed: false, isDisputed: false };
  const pairs = extendedBy(model, step);
  const [first, others] = [
    pairs.filter(([near]) => near === step),
    pairs.filter(([near]) => near !== step),
  ].map((some) => phaseProgressionCosine(model, step, some));
  if (first < REVERSED_IF_ALTERNATING && hidesAlternation(model, step))
    return { isReversed: true, isDisputed: false };
  const isReversed = first < REVERSED;
  return { isReversed, isDisputed: isReversed ? others > -REVERSED : first >= REVERSED && others < REVERSED };
}

/** Sets of feeds whose signs might be changed together. */
export interface AlternateMirroring {
  /** As the phase between the nearest feeds has it. */
  readonly suspected: number[];
  /** The same, along only those axes where the other feeds' phases do not disagree. */
  readonly undisputed: number[];
  /** Along the axes where they do disagree, whichever way. */
  readonly disputed: number[];
}

/**
 * Mirroring every second line keeps all neighbours alike, so comparing them cannot show it. But coupling travels
 * outward at about the speed of light, and such mirroring adds half a turn to each step. Returns the feeds whose
 * sign would put that right, for one polarization.
 */
export function alternateMirroring(model: WiringModel, polarization: string): AlternateMirroring {
  const steps = model.steps
    .filter(({ feeds }) => feeds === polarization + polarization)
    .sort((p, q) => lengthOf(p) - lengthOf(q));
  const a = steps.at(0);
  if (!a) return { suspected: [], undisputed: [], disputed: [] };
  const b = steps.find(({ xM, yM }) => Math.abs(a.xM * yM - a.yM * xM) > 0.5 * lengthOf(a) ** 2);
  const axes = [a, b].map((step) => judgePhase(model, step));
  const across = b ?? { xM: -a.yM, yM: a.xM };
  const area = a.xM * across.yM - a.yM * across.xM;
  const origin = model.feeds.find((feed) => feed.polarization === polarization) ?? model.feeds[0];
  const everySecond = ([alongA, alongB]: boolean[]): number[] =>
    model.feeds.flatMap((feed, index) => {
      const [x, y] = [feed.xM - origin.xM, feed.yM - origin.yM];
      const i = Math.round((x * across.yM - y * across.xM) / area);
      const j = Math.round((a.xM * y - a.yM * x) / area);
      return feed.polarization === polarization && ((alongA ? i : 0) + (alongB ? j : 0)) % 2 !== 0
        ? index
        : [];
    });
  return {
    suspected: everySecond(axes.map(({ isReversed }) => isReversed)),
    undisputed: everySecond(axes.map(({ isReversed, isDisputed }) => isReversed && !isDisputed)),
    disputed: everySecond(axes.map(({ isDisputed }) => isDisputed)),
  };
}
