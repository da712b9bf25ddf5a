import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ArraylabError } from '@arraylab/core';
import type { RunRecord, Warn } from '@arraylab/core';
import { JOURNAL_FILE, readRunFile } from '@arraylab/files/internal';
import { attend } from '../attend';
import type { Bench } from '../bench/bench';
import { specificationOf } from '../bench/specification';
import { storedCorrection } from '../calibration/correction';
import type { Correction } from '../calibration/correction';
import { loadCorrection } from '../calibration/load-correction';
import { Journal } from '../journal/journal';
import type { Operator } from '../operator';
import { endingOf } from './ending';
import { Readings } from './readings';
import { writeResults } from './results';
import { correctionToApply } from './run-calibration';
import { claimRunFolder, lockRun } from './run-folder';

/** What `recorrect` takes. */
export interface RecorrectOptions {
  /** Where the results go. By default they replace the run's own. */
  readonly out?: string;
  /** Its calibration, kit, loads and port map are used in place of those stored with the run, if they fit it. */
  readonly bench?: Bench;
  /** Each is on unless it is false. The loads cannot be corrected without the paths. */
  readonly paths?: boolean;
  readonly idleLoads?: boolean;
  readonly drift?: boolean;
}

function narrowed(correction: Correction, { paths = true, idleLoads = true }: RecorrectOptions): Correction {
  return {
    ...correction,
    ...((!paths || !idleLoads) && { idleLoads: 'none', loads: new Float64Array(correction.loads.length) }),
    ...(!paths && correction.terms && { paths: 'none', terms: undefined }),
  };
}

async function correctionFrom(
  bench: Bench,
  journal: Journal,
  isInPlace: boolean,
  warn: Warn,
): Promise<Correction> {
  const { session } = journal;
  if (bench.portCount !== session.portCount || bench.size.vnaPorts !== session.vnaPorts) {
    throw new ArraylabError(
      'SETUP_CHANGED',
      `${bench.path} is for another bench: the run has ${session.portCount} array ports and ${session.vnaPorts} analyzer ports.`,
    );
  }
  const routes = journal.sweeps.flatMap(({ head }) => (head.purpose === 'reference' ? [] : [head.route]));
  const offered = await loadCorrection(bench, { ...session, routes }, warn);
  return correctionToApply(journal, offered, bench, isInPlace);
}

/** A calibration that was applied to a run afterwards is in its results alone, and the journal would undo it. */
async function refuseUndoingCalibration(folder: string, journal: Journal): Promise<void> {
  if (journal.correction?.head.paths !== 'none') return;
  const run = await readRunFile(folder).catch(() => undefined);
  if (!run || run.record.correction.paths === 'none') return;
  throw new ArraylabError(
    'NO_CALIBRATION',
    `The run in ${folder} was measured uncorrected and calibrated later, so its journal holds no calibration. Give that config as \`bench\` again, or write to another \`folder\`.`,
  );
}

function isOwnCorrection(journal: Journal, { terms, loads, idleLoads }: Correction): boolean {
  const own = journal.correction && storedCorrection(journal);
  return isDeepStrictEqual([own?.terms, own?.loads, own?.idleLoads], [terms, loads, idleLoads]);
}

/** The journal's correction. A kit that was mended since is in the results alone, so going back on it is said. */
async function ownCorrection(folder: string, journal: Journal): Promise<Correction> {
  const own = storedCorrection(journal);
  const config = (await readRunFile(folder).catch(() => undefined))?.record.correctedWith;
  if (config === undefined) return own;
  const warning =
    `These results use the calibration, kit and loads that the run was measured with, not those of ${config}, ` +
    'which it was last corrected with. To use those, give that config as `bench` again.';
  return { ...own, warnings: [...own.warnings, warning] };
}

async function correctJournal(
  folder: string,
  operator: Operator,
  options: RecorrectOptions,
): Promise<RunRecord> {
  const { out = folder, bench } = options;
  const path = join(folder, JOURNAL_FILE);
  if (!existsSync(path))
    throw new ArraylabError(
      'NOT_A_RUN',
      `${folder} has no ${JOURNAL_FILE}. Name a folder that \`measure\` wrote.`,
    );
  using _lock = await lockRun(folder);
  using journal = new Journal(path, 'arraylab-journal', 'read');
  const ending = endingOf(journal);
  if (ending.unfinished)
    operator.warn('The run is incomplete. Run `measure` with `resume` to measure what is missing.');
  const isInPlace = resolve(out) === resolve(folder);
  const bringsNone = !bench || bench.config.calibration.method === 'none';
  if (isInPlace && bringsNone && options.paths !== false) await refuseUndoingCalibration(folder, journal);
  const whole = bench
    ? await correctionFrom(bench, journal, isInPlace, operator.warn)
    : await ownCorrection(folder, journal);
  const correction = narrowed(whole, options);
  using _outLock = isInPlace ? undefined : await claimRunFolder(out, journal.session.portMap, false);
  return await writeResults(out, new Readings(journal, correction, options.drift), ending, operator, {
    portMap: bench?.portMap,
    correctedWith: bench && !isOwnCorrection(journal, whole) ? bench.path : undefined,
    specification: bench && specificationOf(bench.config, journal.session.frequenciesHz),
  });
}

/**
 * Corrects a run again from its journal, with no instruments. The journal is only read. An unfinished or damaged one
 * gives its partial matrix, with `unfinished` set in the record.
 */
export function recorrect(
  folder: string,
  operator: Operator,
  options: RecorrectOptions = {},
): Promise<RunRecord> {
  return attend(operator, options.bench?.warnings, () => correctJournal(folder, operator, options));
}
