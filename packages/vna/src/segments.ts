// An uneven list of frequencies as one sweep, made of evenly spaced segments.
import { InstrumentError, type CallOptions } from '@arraylab/scpi';
import type { StateRule } from './state-rules';
import type { SweepSegment, SweepSettings } from './vna';

/** No source gives an analyzer's own limit, and thousands of segments have stalled a ZNB, so tables are kept short. */
export const MOST_SEGMENTS = 200;

/** The levels that go to the channel together with the table. One that is left out stays as it is. */
type AskedLevels = Pick<SweepSettings, 'powerDbm' | 'ifBandwidthHz'>;

/** How a family sets a segmented sweep. */
export interface SegmentCommands {
  /** Commands that replace the table, with the channel's own power and IF bandwidth in every segment. */
  define(
    segments: readonly SweepSegment[],
    levels: AskedLevels,
    call: CallOptions,
  ): string[] | Promise<string[]>;
  /** Set if the table may follow the data format, which is then made ASCII while the table is written or read. */
  readonly asciiFormat?: string;
  /** The settings that give each segment a level of its own. */
  readonly rules?: readonly StateRule[];
  /** For a family that keeps those settings in the table: its query, and whether the reply shows any. */
  readonly table?: { readonly query: string; hasOwnLevels(values: Float64Array): boolean };
  /** Replaces the query for the sweep time. */
  readonly sweepTime?: string;
}

/** The range of a sweep made of these segments, to spread into the settings for `configure`. */
export function segmentedSweep(
  segments: readonly SweepSegment[],
): Required<Pick<SweepSettings, 'startHz' | 'stopHz' | 'points' | 'segments'>> {
  if (segments.length === 0) throw new InstrumentError('BAD_SETTING', 'A segmented sweep needs a segment.');
  const points = segments.reduce((sum, segment) => sum + segment.points, 0);
  return { startHz: segments[0].startHz, stopHz: segments[segments.length - 1].stopHz, points, segments };
}

/** Every frequency of these segments, in order. */
export const segmentFrequencies = (segments: readonly SweepSegment[]): number[] =>
  segments.flatMap(({ startHz, stopHz, points }) =>
    Array.from({ length: points }, (_, index) => startHz + ((stopHz - startHz) * index) / (points - 1 || 1)),
  );

/** Returns a copy of the segments, or nothing for a sweep that is linear. Refuses what cannot be swept. */
export function checkSegments(
  settings: SweepSettings,
  maxSegments: number | undefined,
  label: string,
): SweepSegment[] | undefined {
  const { segments } = settings;
  if (segments === undefined) return undefined;
  const refuse = (problem: string): InstrumentError => new InstrumentError('BAD_SETTING', `${problem}.`);
  const isList: boolean = Array.isArray(segments);
  if (!isList) throw refuse('segments must be a list of { startHz, stopHz, points }');
  for (const [index, { startHz, stopHz, points }] of segments.entries()) {
    const name = `Segment ${index + 1}`;
    if (!Number.isSafeInteger(points) || points < 1)
      throw refuse(`${name} must have a whole number of points from 1, not ${points}`);
    if (!Number.isFinite(startHz) || !(points === 1 ? stopHz === startHz : stopHz > startHz))
      throw refuse(`${name} must stop above its start, or at its start if it has one point`);
    if (index > 0 && !(startHz > segments[index - 1].stopHz))
      throw refuse(`${name} must start above the stop of segment ${index}`);
  }
  const whole = segmentedSweep(segments);
  if ((['startHz', 'stopHz', 'points'] as const).some((key) => whole[key] !== settings[key]))
    throw refuse(
      'startHz, stopHz and points must be those of all the segments, as segmentedSweep gives them',
    );
  if (segments.length === 1) return undefined;
  if (maxSegments === undefined)
    throw refuse(`The ${label} has no segmented sweep. Configure and sweep one segment at a time`);
  if (segments.length > maxSegments)
    throw refuse(
      `The ${label} is given ${maxSegments} segments at most, not ${segments.length}. Split the sweep`,
    );
  return segments.map(({ startHz, stopHz, points }) => ({ startHz, stopHz, points }));
}
