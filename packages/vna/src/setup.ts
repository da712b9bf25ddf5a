import type { CallOptions, ScpiClient } from '@arraylab/scpi';
import type { Baseline } from './baseline';
import { sweepDeadlineMs } from './deadlines';
import type { ActiveSweep, Driver, Sweep } from './driver';
import { describeAxis } from './settings';
import { areEqual } from './same-trace';
import type { AppliedSweep } from './vna';
import type { SettingsWatcher } from './watcher';

/** The instrument as `configure` left it. */
export interface Setup {
  readonly baseline: Baseline;
  readonly sweep: ActiveSweep;
  readonly applied: AppliedSweep;
  /** As the instrument reports it, whether or not its calibration is a full one. */
  readonly correctionOn: boolean;
  readonly triggerTimeoutMs: number;
}

/** What was read back after setting a sweep. */
interface ReadBack extends Pick<Setup, 'baseline' | 'correctionOn'> {
  readonly sweep: Sweep;
  /** As many as were asked for, which may be fewer than are swept. */
  readonly points: number;
  readonly axis: Float64Array;
  readonly reportedSeconds: number | undefined;
}

export function describeSetup(client: ScpiClient, driver: Driver, readBack: ReadBack): Setup {
  const { sweep, points, axis, baseline, correctionOn, reportedSeconds } = readBack;
  const { levels, coverage, processing } = baseline;
  const dwellSeconds = sweep.points / levels.ifBandwidthHz;
  const sweepSeconds = reportedSeconds ?? dwellSeconds;
  const frequenciesHz = axis.slice(0, points);
  const range = { startHz: frequenciesHz[0], stopHz: frequenciesHz[points - 1], points, frequenciesHz };
  const measureSeconds = sweepSeconds * sweep.ports * sweep.averages;
  // The user's own traces may make the instrument drive ports that we do not read.
  const longestSeconds = Math.max(sweepSeconds, dwellSeconds) * driver.portCount * sweep.averages;
  return {
    baseline,
    correctionOn,
    sweep: { ...sweep, frequenciesHz: axis, measureSeconds },
    applied: {
      ...range,
      ...(sweep.segments && { segments: sweep.segments }),
      ...levels,
      ports: sweep.ports,
      ...(sweep.testPorts.at(-1) !== sweep.ports && { testPorts: sweep.testPorts }),
      measureSeconds,
      correctionOn: correctionOn && !coverage.gap,
      ...(coverage.gap && { partialCorrection: coverage.gap }),
      ...(processing.length > 0 && { processing }),
    },
    triggerTimeoutMs: sweepDeadlineMs(longestSeconds, client.timeoutMs),
  };
}

/** Throws `SETTINGS_CHANGED` unless the instrument is still as it was set up. `call` allows for reading the axis. */
export async function compareSetup(
  driver: Driver,
  watcher: SettingsWatcher,
  { sweep, baseline, correctionOn }: Setup,
  call: CallOptions,
): Promise<void> {
  const { signal } = call;
  await watcher.compare(baseline.watched, signal);
  const axis = await driver.readAxis(sweep, call);
  if (!areEqual(axis, sweep.frequenciesHz)) {
    throw watcher.changed('sweep', describeAxis(sweep.frequenciesHz), describeAxis(axis));
  }
  if ((await driver.isCorrectionOn({ signal })) !== correctionOn) {
    throw watcher.changed('correction', correctionOn ? 'on' : 'off', correctionOn ? 'off' : 'on');
  }
  const { gap } = correctionOn ? await driver.readCoverage(sweep, { signal }) : baseline.coverage;
  if (gap !== baseline.coverage.gap) {
    const describe = (gap?: string): string => (gap ? `a partial one (${gap})` : 'a full one');
    throw watcher.changed('calibration', describe(baseline.coverage.gap), describe(gap));
  }
}
