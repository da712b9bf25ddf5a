// Takes the drift reference's sweeps from a journal to core's drift model.
import type { RunRecord } from '@arraylab/core';
import { DriftModel, isStrongEnough } from '@arraylab/core/calibration';
import type { InputTraces, ReferenceReading, SweepTime } from '@arraylab/core/calibration';
import type { SessionEntry, SweepEntry } from '../journal/entries';
import type { Journal, Sweep } from '../journal/journal';
import { pathsOf } from '../plan/calibration-plan';

/** The reflection of each input that a reference sweep holds, by input. */
export function referenceTraces({ route }: SweepEntry, data: Float64Array): Map<number, Float64Array> {
  const joined = route.findIndex((port) => port !== null);
  if (joined >= 0) return new Map([[joined, data]]);
  return new Map(
    route.map((_, input) => [input, data.filter((_, at) => (at >> 1) % route.length === input)]),
  );
}

export const timeOf = ({ clock, stretch }: SweepEntry): SweepTime => ({ sweepNumber: clock, stretch });

/** Whether a sweep is of the parked inputs, in a session whose reference is a spare cable. */
export const isParkedBesideSpare = (
  { purpose, route }: Pick<SweepEntry, 'purpose' | 'route'>,
  { driftReference }: Pick<SessionEntry, 'driftReference'>,
): boolean =>
  purpose === 'reference' && typeof driftReference === 'number' && route.every((port) => port === null);

/** What these sweeps of a reference read, by input. */
export function referenceReadings(
  journal: Pick<Journal, 'session' | 'file'>,
  sweeps: readonly Sweep[],
): ReferenceReading[][] {
  const readings = Array.from({ length: journal.session.vnaPorts }, (): ReferenceReading[] => []);
  for (const sweep of sweeps) {
    for (const [input, trace] of referenceTraces(sweep.head, journal.file.read(sweep)))
      readings[input].push({ ...timeOf(sweep.head), trace });
  }
  return readings;
}

/** Against `baseline`, or else the journal's own first readings. Nothing if it has no usable reference. */
export function driftModelOf(
  journal: Pick<Journal, 'session' | 'file' | 'sweeps'>,
  baseline?: InputTraces,
): DriftModel | undefined {
  const readings = referenceReadings(
    journal,
    journal.sweeps.filter(
      ({ head }) => head.purpose === 'reference' && !isParkedBesideSpare(head, journal.session),
    ),
  );
  const isUsable = readings.every((list) => list.length > 0 && isStrongEnough(list[0].trace));
  return isUsable ? new DriftModel(readings, baseline) : undefined;
}

/** For `removeLines`: at any point, the drift of the cable behind each reading of these sweeps. */
export const driftLines = (drift: DriftModel, sweeps: readonly Sweep[]): ((point: number) => Float64Array) =>
  drift.linesAt(
    sweeps.flatMap(({ head }) =>
      pathsOf(head.route).map(([input]) => Object.assign(timeOf(head), { input })),
    ),
  );

/** Every cable's phase at each visit to the reference, for the run's record. */
export function driftHistory(drift: DriftModel, journal: Journal): RunRecord['drift'] {
  const timesMs = new Map(journal.sweeps.map(({ head }) => [head.clock, head.timeMs]));
  return drift.history().map(({ sweepNumber, phaseDeg }) => ({
    elapsedSeconds: journal.elapsedSeconds(timesMs.get(sweepNumber)),
    phaseDeg,
  }));
}
