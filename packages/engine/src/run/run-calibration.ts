// A sweep can be corrected only by a calibration of the cables as they were when it was made.
import { ArraylabError } from '@arraylab/core';
import { cableChange, findSuspects } from '@arraylab/core/calibration';
import type { Bench } from '../bench/bench';
import { testPortOf } from '../bench/test-ports';
import { belongTo } from '../calibration/belonging';
import { storedCorrection } from '../calibration/correction';
import { contactLimitWith } from '../calibration/correction';
import type { Correction } from '../calibration/correction';
import { pathChanges } from '../calibration/path-change';
import type { Journal, Sweep } from '../journal/journal';
import { BASELINE_LIMIT } from '../session/drift-watch';
import { driftModelOf } from '../session/journal-drift';
import { Readings } from './readings';

/** Two calibrations that differ by less than this are of the same cables. */
const SAME_PATHS_WITHIN = 0.02;
/** Calibrating flexes and mates every cable, which alone can do this much. An unfinished run is not given up for it. */
const HANDLED_PATHS_WITHIN = 0.1;
/** Idle loads that are not yet known, and drift that is not followed, make a port's readings differ by this much. */
const LOAD_DOUBT = 0.35;
const UNFOLLOWED_DRIFT = 0.1;
const PORTS_NAMED = 8;

const arraySweeps = (journal: Journal): Sweep[] =>
  journal.sweeps.filter(({ head }) => head.purpose !== 'reference');

const ownCorrection = (journal: Journal): Correction | undefined =>
  journal.correction && storedCorrection(journal);

/** What the run's own readings have against a calibration that it was not made with. */
async function contradiction(
  journal: Journal,
  sweeps: readonly Sweep[],
  offered: Correction,
  contactLimit: number,
): Promise<string | undefined> {
  const atStart = driftModelOf(journal)?.baseline;
  for (const [input, trace] of (atStart && offered.baseline)?.entries() ?? []) {
    const { phaseDeg, lossDb } = cableChange(atStart![input], trace);
    if (Math.abs(phaseDeg) <= BASELINE_LIMIT.phaseDeg && Math.abs(lossDb) <= BASELINE_LIMIT.lossDb) continue;
    return `the cable of VNA port ${testPortOf(journal.session, input)} differs by ${phaseDeg.toFixed(0)} deg and ${lossDb.toFixed(1)} dB between the two`;
  }
  const readings = new Readings(journal, offered);
  const { layout, groups, drift } = readings;
  const kept = new Set(sweeps);
  const limit = contactLimit + (drift ? 0 : UNFOLLOWED_DRIFT);
  const limits = { contactLimit: limit, routesAgree: true, loadDoubt: LOAD_DOUBT };
  for await (const { values } of readings.corrected()) {
    const suspect = findSuspects(layout, groups, values, limits).find(
      ({ kind, block }) => kind === 'changed' && kept.has(readings.sweeps[block]),
    );
    if (suspect)
      return `with it, the readings of port ${layout.portIndex[suspect.reading] + 1}'s reflection differ by ${suspect.deviation.toPrecision(2)} (contactLimit is ${contactLimit})`;
  }
  return undefined;
}

interface Fit {
  /** Why the offered correction cannot be right for the sweeps. */
  readonly contradiction?: string;
  /** How it differs from the one that they were made with, if by much. */
  readonly difference?: string;
  readonly changedPorts?: readonly number[];
  /** What the results have to say if it is used. */
  readonly warning?: string;
}

const nameOf = ({ paths, calibration }: Correction): string =>
  calibration
    ? `the calibration of ${new Date(calibration.timeMs).toISOString()}`
    : paths === 'files'
      ? 'the set of path files'
      : paths === 'vna'
        ? "the analyzer's correction alone"
        : 'no correction';

async function judge(
  journal: Journal,
  sweeps: readonly Sweep[],
  offered: Correction,
  bench: Bench,
  within = SAME_PATHS_WITHIN,
): Promise<Fit> {
  const own = ownCorrection(journal);
  if (sweeps.length === 0 || belongTo(sweeps, own, offered)) return {};
  const name = nameOf(offered);
  if (!offered.terms) {
    const isCalibrated = own?.terms ?? sweeps.some(({ head }) => head.calibrationId !== undefined);
    if (!isCalibrated && !(own?.paths === 'vna' && offered.paths === 'none')) return {};
    return {
      difference: `the run was made with ${own?.paths === 'vna' ? "the analyzer's correction" : 'its paths calibrated'}, and this leaves them in`,
      warning: 'The run was made with calibrated paths, which this correction leaves in the data.',
    };
  }
  const against = await contradiction(
    journal,
    sweeps,
    offered,
    contactLimitWith(offered, bench.config.contactLimit),
  );
  const ifUnchanged = 'The results are right only if no cable was changed or moved between the two.';
  if (!own?.terms) {
    const isLater = !offered.calibration || offered.calibration.timeMs > sweeps[0].head.timeMs;
    const warning = `Sweeps are corrected by ${name}, which they were not made with. ${ifUnchanged}`;
    const namesAnother = sweeps.some(({ head }) => head.calibrationId !== undefined);
    return {
      contradiction: against,
      warning: isLater || namesAnother ? warning : undefined,
      difference: namesAnother ? 'the run was made with another, and has lost its copy of that' : undefined,
    };
  }
  const routes = sweeps.map(({ head }) => head.route);
  const changes = [...pathChanges(own, offered, routes, journal.session)];
  const most = changes.reduce((worst, [, change]) => Math.max(worst, change), 0).toPrecision(2);
  const changedPorts = changes.flatMap(([port, change]) => (change > within ? [port] : []));
  const warning = `Sweeps are corrected by ${name}, which differs from the one that they were made with by up to ${most}.`;
  if (changedPorts.length === 0) return { contradiction: against, warning };
  changedPorts.sort((a, b) => a - b);
  const where =
    changedPorts.length > PORTS_NAMED ? `${changedPorts.length} ports` : `port ${changedPorts.join(', ')}`;
  return {
    contradiction: against,
    difference: `it differs from the run's own by up to ${most}, on the paths to ${where}`,
    changedPorts,
    warning: `${warning} ${ifUnchanged}`,
  };
}

const withWarning = (correction: Correction, ...warnings: (string | undefined)[]): Correction => ({
  ...correction,
  warnings: [...new Set([...correction.warnings, ...warnings.filter((warning) => warning !== undefined)])],
});

/** The offered correction, if it suits the sweeps that stay in a resumed run. It writes nothing to the journal. */
export async function correctionToResume(
  journal: Journal,
  offered: Correction,
  bench: Bench,
  remeasure: readonly number[],
): Promise<Correction> {
  const kept = arraySweeps(journal).filter(
    ({ head }) => !remeasure.some((port) => head.route.includes(port)),
  );
  if (kept.length === 0) return offered;
  const own = ownCorrection(journal);
  const isUnfinished = !journal.finish && remeasure.length === 0;
  const fit = await judge(journal, kept, offered, bench, isUnfinished ? HANDLED_PATHS_WITHIN : undefined);
  const problem = fit.difference ?? fit.contradiction;
  if (!problem) {
    const inherited = own?.calibration?.id === offered.calibration?.id ? own?.borrowed : undefined;
    const borrowed = fit.warning ?? inherited;
    return borrowed ? { ...withWarning(offered, borrowed), borrowed } : offered;
  }
  const { changedPorts = [] } = fit;
  const isLocal = changedPorts.length > 0 && changedPorts.length <= PORTS_NAMED;
  const wayOut = !offered.terms
    ? 'Resume it with the calibration that it began with, and without `uncorrected`'
    : isLocal
      ? `Add \`remeasure\` ${[...remeasure, ...changedPorts].join()} to make those sweeps again`
      : 'If no cable has changed, put the earlier calibration back (`calibrate` keeps the last one as a .previous file)';
  throw new ArraylabError(
    'CALIBRATION_MISMATCH',
    `${journal.file.path} cannot be resumed with ${nameOf(offered)}: ${problem}. ${wayOut}, or start a new run in another \`folder\`. The run is unchanged.`,
  );
}

/** The offered correction with what the results must say of it, if it may be applied to a run's sweeps. */
export async function correctionToApply(
  journal: Journal,
  offered: Correction,
  bench: Bench,
  replacesResults: boolean,
): Promise<Correction> {
  const fit = await judge(journal, arraySweeps(journal), offered, bench);
  const refuse = (problem: string): ArraylabError =>
    new ArraylabError(
      'CALIBRATION_MISMATCH',
      `${bench.path} would correct the run with ${nameOf(offered)}, but ${problem}`,
    );
  if (fit.contradiction) {
    throw refuse(
      `that does not fit it: ${fit.contradiction}. The cables have changed, or it is of another bench. Use the calibration that was in force during the run, or measure again.`,
    );
  }
  // Path files are definitions, like the kit's, and mending one is a reason to correct again.
  const isMendedFiles = offered.paths === 'files' && journal.correction?.head.paths === 'files';
  if (fit.difference && replacesResults && !isMendedFiles) {
    throw refuse(
      `${fit.difference}. Leave out \`bench\` to use the run's own. If that was faulty and no cable has changed since, write to another \`folder\`.`,
    );
  }
  return withWarning(offered, fit.warning);
}
