// A steady reflection behind a cable reads as the square of the cable's transmission times a constant.
// So the root of its ratio to a baseline reading is how much the cable has drifted, one way.
import { amplitudeToDb, cx, toDegrees } from '@arraylab/core';
import type { SweepEntry } from '../journal/entries';
import type { Journal, Sweep } from '../journal/journal';
import { pathsOf } from './procedure';

/** One trace per analyzer port, as (re, im) pairs by point. */
export type InputTraces = readonly Float64Array[];

export interface CableChange {
  readonly phaseDeg: number;
  readonly lossDb: number;
}

interface Visit {
  readonly entry: SweepEntry;
  readonly factors: Float64Array;
}

/** Under -35 dB a reference is too weak to follow, as when the switch terminates its parked inputs. */
const WEAKEST_REFERENCE = 0.018;

/** The reflection of each input that a reference sweep holds, by input. */
export function referenceTraces({ route }: SweepEntry, data: Float64Array): Map<number, Float64Array> {
  const joined = route.findIndex((port) => port !== null);
  if (joined >= 0) return new Map([[joined, data]]);
  return new Map(
    route.map((_, input) => [input, data.filter((_, at) => (at >> 1) % route.length === input)]),
  );
}

export function isStrongEnough(trace: Float64Array): boolean {
  for (let point = 0; point < trace.length / 2; point++)
    if (cx.abs(cx.at(trace, point)) < WEAKEST_REFERENCE) return false;
  return true;
}

function oneWayFactors(trace: Float64Array, baseline: Float64Array): Float64Array {
  const factors = new Float64Array(trace.length);
  for (let point = 0; point < trace.length / 2; point++) {
    const before = cx.at(baseline, point);
    // As 1 plus a difference, so that an unchanged reading gives exactly 1.
    cx.put(factors, point, cx.sqrt(cx.add(cx.ONE, cx.div(cx.sub(cx.at(trace, point), before), before))));
  }
  return factors;
}

/** The mean over the sweep, of the size of the phase change and with the sign of most of it. */
function summarize(factors: Float64Array): CableChange {
  const all = Array.from({ length: factors.length / 2 }, (_, point) => cx.at(factors, point));
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const phases = all.map(cx.arg);
  return {
    phaseDeg: toDegrees(mean(phases.map(Math.abs))) * (mean(phases) < 0 ? -1 : 1),
    lossDb: -amplitudeToDb(mean(all.map(cx.abs))),
  };
}

export const cableChange = (trace: Float64Array, baseline: Float64Array): CableChange =>
  summarize(oneWayFactors(trace, baseline));

/** A cable's drift at one sweep: `from` + `weight` * (`to` - `from`). */
interface Blend {
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly weight: number;
}

/** Gives each blend's factor at a point, in one array that the next call overwrites. */
function blender(blends: readonly Blend[]): (point: number) => Float64Array {
  const [from, to] = [blends.map((blend) => blend.from), blends.map((blend) => blend.to)];
  const weights = Float64Array.from(blends, (blend) => blend.weight);
  const factors = new Float64Array(2 * weights.length);
  return (point) => {
    for (let at = 0; at < factors.length; at++) {
      const part = 2 * point + (at & 1);
      factors[at] = from[at >> 1][part] + weights[at >> 1] * (to[at >> 1][part] - from[at >> 1][part]);
    }
    return factors;
  };
}

/** The drift of each analyzer port's cable through a journal. */
export class DriftTrack {
  readonly baseline: InputTraces;
  private readonly visits: Visit[][];

  private constructor(
    readings: readonly { entry: SweepEntry; trace: Float64Array }[][],
    baseline?: InputTraces,
  ) {
    this.baseline = baseline ?? readings.map(([first]) => first.trace);
    this.visits = readings.map((list, input) =>
      list.map(({ entry, trace }) => ({ entry, factors: oneWayFactors(trace, this.baseline[input]) })),
    );
  }

  /** Against `baseline`, or else the journal's own first readings. Nothing if it has no usable reference. */
  static of(journal: Journal, baseline?: InputTraces): DriftTrack | undefined {
    const readings = Array.from(
      { length: journal.session.vnaPorts },
      (): { entry: SweepEntry; trace: Float64Array }[] => [],
    );
    for (const sweep of journal.sweeps.filter(({ head }) => head.purpose === 'reference')) {
      for (const [input, trace] of referenceTraces(sweep.head, journal.file.read(sweep)))
        readings[input].push({ entry: sweep.head, trace });
    }
    const isUsable = readings.every((list) => list.length > 0 && isStrongEnough(list[0].trace));
    return isUsable ? new DriftTrack(readings, baseline) : undefined;
  }

  /**
   * Interpolates between the visits around a sweep. Where a crash or a wait took one of them away, it carries on
   * the line through the nearest two on the other side.
   */
  private blendAt(input: number, { clock, stretch }: SweepEntry): Blend {
    const visits = this.visits[input];
    let after = 0;
    for (let end = visits.length; after < end;) {
      const middle = (after + end) >> 1;
      if (visits[middle].entry.clock < clock) after = middle + 1;
      else end = middle;
    }
    const inStretch = (index: number): boolean => visits[index]?.entry.stretch === stretch;
    const first = [after - 1, after - 2, after].find((index) => inStretch(index) && inStretch(index + 1));
    if (first === undefined) {
      const { factors } = visits[inStretch(after) ? after : Math.max(0, after - 1)];
      return { from: factors, to: factors, weight: 0 };
    }
    const [from, to] = [visits[first], visits[first + 1]];
    const weight = (clock - from.entry.clock) / (to.entry.clock - from.entry.clock);
    // Carried much further than the two visits are apart, the line would only amplify their noise.
    return { from: from.factors, to: to.factors, weight: Math.max(-2, Math.min(3, weight)) };
  }

  /** For `removeLines`: at any point, the drift of the cable behind each reading of these sweeps. */
  linesOf(sweeps: readonly Sweep[]): (point: number) => Float64Array {
    return blender(
      sweeps.flatMap(({ head }) => pathsOf(head.route).map(([input]) => this.blendAt(input, head))),
    );
  }

  /** When each visit was, and every cable's phase then. */
  history(): { timeMs: number; phaseDeg: number[] }[] {
    return this.visits[0].map(({ entry }) => ({
      timeMs: entry.timeMs,
      phaseDeg: this.visits.map(
        (visits) =>
          summarize(
            (visits.find((visit) => visit.entry.clock >= entry.clock) ?? visits[visits.length - 1]).factors,
          ).phaseDeg,
      ),
    }));
  }

  /** The rms error of interpolating at one point, from how well each visit is predicted by those beside it. */
  residual(point: number): number {
    const misses = this.visits.flatMap((visits) =>
      visits.slice(2).flatMap((next, index) => {
        const [last, middle] = [visits[index], visits[index + 1]];
        if (last.entry.stretch !== next.entry.stretch) return [];
        const weight = (middle.entry.clock - last.entry.clock) / (next.entry.clock - last.entry.clock);
        const [from, to] = [cx.at(last.factors, point), cx.at(next.factors, point)];
        const predicted = cx.add(from, cx.scale(cx.sub(to, from), weight));
        return [cx.abs2(cx.sub(predicted, cx.at(middle.factors, point)))];
      }),
    );
    // The real gaps are half as long as those tried here.
    return Math.sqrt(misses.reduce((sum, miss) => sum + miss, 0) / Math.max(1, misses.length)) / 2;
  }
}
