import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { Bench } from '../config/load';
import { resolveListedPath } from '../files/resolve-path';
import { Journal } from '../journal/journal';
import { describeDifference } from '../journal/setup';
import type { Correction, CorrectionTarget } from './correction';
import { DriftTrack } from './drift';
import { loadKit } from './kit';
import type { PathTable } from './path-table';
import { CalibrationSolver } from './solve';

/** By default bench.yaml has bench.cal, so that two configs in one folder do not share a calibration. */
export const calibrationPath = ({ folder, path, config }: Bench): string =>
  resolveListedPath(folder, config.calibration.file ?? `${basename(path, extname(path))}.cal`);

/** A calibration is made under this name, so that the last complete one stays usable until the new one is. */
export const unfinishedPath = (bench: Bench): string => `${calibrationPath(bench)}.partial`;

export function refuseMissingCalibration(bench: Bench): void {
  if (bench.config.calibration.method !== 'paths' || existsSync(calibrationPath(bench))) return;
  const state = existsSync(unfinishedPath(bench)) ? 'is not finished' : 'does not exist yet';
  throw new ArraylabError(
    'NO_CALIBRATION',
    `The calibration ${calibrationPath(bench)} ${state}. Run "arraylab calibrate ${bench.path}" first, or measure with --uncorrected.`,
  );
}

export interface SolvedCalibration extends Pick<Correction, 'baseline' | 'calibrationRepeats' | 'warnings'> {
  readonly path: string;
  readonly table: PathTable;
}

/** The standards are stored raw and solved here, so that a corrected kit needs no new calibration. */
export async function readCalibration(
  bench: Bench,
  { setup, driftReference }: CorrectionTarget,
): Promise<SolvedCalibration> {
  refuseMissingCalibration(bench);
  const path = calibrationPath(bench);
  const refuse = (problem: string): ArraylabError =>
    new ArraylabError('CALIBRATION_MISMATCH', `The calibration ${path} ${problem}`);
  using journal = new Journal(path, 'arraylab-calibration', 'read');
  if (journal.damage.length > 0 || !journal.finish) {
    throw refuse(
      `is damaged. Rename it to ${basename(unfinishedPath(bench))} and run "arraylab calibrate" to measure what it lost.`,
    );
  }
  const { session } = journal;
  const difference = describeDifference(session.setup, setup);
  if (difference)
    throw refuse(`was made with ${difference}. Restore that, or run "arraylab calibrate" again.`);
  if (session.portCount !== bench.portCount) {
    throw refuse(
      `was made for ${session.portCount} ports, not ${bench.portCount}. Run "arraylab calibrate" again.`,
    );
  }

  const drift = DriftTrack.of(journal);
  const kit = await loadKit(bench.config.calibration.kit, bench.folder, session.frequenciesHz);
  const solver = new CalibrationSolver(journal, kit, drift);
  const baseline = session.driftReference === driftReference ? drift?.baseline : undefined;
  return {
    path,
    table: solver.solve(bench.portCount, (problem) => refuse(`does not fit the kit. ${problem}.`)),
    baseline,
    calibrationRepeats: solver.sweepsOf(journal.sweeps.find(({ head }) => head.purpose === 'load')!.head)
      .length,
    warnings: baseline
      ? []
      : ['Drift between the calibration and the run is not corrected: they share no drift reference.'],
  };
}
