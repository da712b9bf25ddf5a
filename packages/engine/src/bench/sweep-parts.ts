// How the spans of a bench's sweep are given to an analyzer.
import { InstrumentError, segmentedSweep } from '@arraylab/vna';
import type { SweepSettings } from '@arraylab/vna';
import type { Span } from './sweep';

/** What one trigger sweeps. */
export type SweepPart = Pick<SweepSettings, 'startHz' | 'stopHz' | 'points' | 'segments'>;

/** The spans as the fewest segmented sweeps, of about equal length. Undefined if that saves nothing. */
export function segmentedParts(spans: readonly Span[], maxSegments = 1): SweepPart[] | undefined {
  if (spans.length < 2 || !(maxSegments >= 2)) return undefined;
  const count = Math.max(1, Math.ceil(spans.length / maxSegments));
  const edge = (part: number): number => Math.round((part * spans.length) / count);
  return Array.from({ length: count }, (_, part) => segmentedSweep(spans.slice(edge(part), edge(part + 1))));
}

/** Whether linear sweeps might do better. Silence counts, since a model may ignore a query about its table. */
export function mayDislikeSegments(error: unknown): boolean {
  if (!(error instanceof InstrumentError)) return (error as { code?: string }).code === 'SWEEP_NOT_AS_ASKED';
  return ['BAD_SETTING', 'BAD_REPLY', 'INSTRUMENT_ERROR', 'SETTINGS_CHANGED', 'TIMEOUT'].includes(error.code);
}

/** Says why each step takes several sweeps. */
export const describeLinearParts = (count: number, refusal: string | undefined): string =>
  `The frequencies are not evenly spaced, so each step takes ${count} linear sweeps, which is slower than one. ` +
  (refusal === undefined
    ? 'There is no segmented sweep for this analyzer.'
    : `The analyzer did not take them as a segmented sweep: ${refusal}`);
