import { existsSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { PortMap, RunRecord } from '@arraylab/core';
import type { ErrorBudget } from '@arraylab/core/calibration';
import { UNFINISHED_LABEL, whyNoInterval } from '@arraylab/core/internal';
import { matrixFile, readRunFile, writeRunFile } from '@arraylab/files/internal';
import { replaceFile } from '@arraylab/touchstone';
import { describeSwitchTerms } from '../calibration/raw-errors';
import { describeReversedPaths } from '../calibration/reversed-paths';
import { describeMovedSpare } from '../calibration/spare-check';
import type { Operator } from '../operator';
import { driftHistory } from '../session/journal-drift';
import { describeDoubtfulLoad } from './bench-evidence';
import type { Ending } from './ending';
import type { MatrixDraft } from './matrix-draft';
import { MatrixPass } from './matrix-pass';
import { matrixText } from './point-work';
import { writePortsFile } from './ports-file';
import type { Readings } from './readings';
import { describeRemoved } from './removed';
import { unusedName } from './run-folder';

function caveats(
  { correction, drift, cableDrift, journal, rawErrors }: Readings,
  { plan, warnings, unfinished }: Ending,
): string[] {
  const { paths, idleLoads } = correction;
  const remarks = [
    unfinished !== undefined && `${UNFINISHED_LABEL} ${unfinished}`,
    paths === 'none' &&
      'No correction was applied: the matrix includes the cables and the switch, so its ARC and AEP are not those of the array alone.',
    paths !== 'none' && idleLoads === 'none' && 'The idle ports are taken as perfectly matched.',
    !plan.complete &&
      idleLoads !== 'none' &&
      'The idle loads are only partly corrected: echoes through pairs that were not measured remain.',
    paths !== 'none' && !drift && 'Drift during the run is not corrected.',
  ];
  const said = journal.events.flatMap(({ event }) => (event.type === 'warning' ? [event.message] : []));
  return [
    ...new Set([
      ...remarks.filter((remark) => remark !== false),
      ...correction.warnings,
      ...describeReversedPaths(journal, correction),
      ...(rawErrors ? describeSwitchTerms(rawErrors) : []),
      ...(cableDrift ? describeMovedSpare(cableDrift, journal.session.frequenciesHz) : []),
      ...warnings,
      ...said,
    ]),
  ];
}

const describeEchoes = ({ largestEcho }: ErrorBudget): string[] =>
  largestEcho < 1e-3
    ? []
    : [
        `The echoes off idle ports can move ARC by about ${largestEcho.toPrecision(1)}. Only a full matrix removes them.`,
      ];

function makeRecord(readings: Readings, finish: Ending, budget: ErrorBudget): RunRecord {
  const { journal, correction, drift } = readings;
  const { simulated, instruments, sweep, testPorts } = journal.session;
  const events = journal.events.map(({ event }) => event);
  const record: RunRecord = {
    simulated,
    startedAt: new Date(journal.sessions[0].timeMs).toISOString(),
    finishedAt: new Date(finish.timeMs).toISOString(),
    instruments,
    sweep,
    ...(testPorts && { testPorts }),
    plan: finish.plan,
    correction: { paths: correction.paths, idleLoads: correction.idleLoads, drift: drift !== undefined },
    ...describeRemoved(readings),
    drift: drift ? driftHistory(drift, journal) : [],
    sensorReadings: events
      .filter((event) => event.type === 'sensor')
      .map(({ elapsedSeconds, sensor, value, unit }) => ({ elapsedSeconds, sensor, value, unit })),
    retries: events
      .filter((event) => event.type === 'retry')
      .map(({ elapsedSeconds, ports, reason }) => ({ elapsedSeconds, ports, reason })),
    reflectionSpread: budget.reflectionSpread,
    warnings: [...caveats(readings, finish), ...describeEchoes(budget), ...describeDoubtfulLoad(readings)],
    ...(finish.unfinished !== undefined && { unfinished: true }),
  };
  return { ...record, uncertainty: whyNoInterval(record) ? undefined : budget.uncertainty };
}

/** The file travels without its folder, so its own header says how it was made. */
export function matrixHeader(readings: Readings, finish: Ending): Uint8Array {
  const { simulated, instruments, portCount } = readings.journal.session;
  const { paths, idleLoads } = readings.correction;
  return matrixText(portCount).header([
    `Coupling matrix from arraylab, ${simulated ? 'simulated on a virtual bench' : 'measured'} ${new Date(finish.timeMs).toISOString()}`,
    ...instruments.map(({ role, identity }) => `${role}: ${identity}`),
    `Correction of paths: ${paths}; of idle loads: ${idleLoads}; of drift: ${readings.drift ? 'reference' : 'none'}`,
    ...(finish.plan.complete
      ? []
      : [`Partial matrix (${finish.plan.description}): nan marks what was not measured`]),
    ...caveats(readings, finish),
  ]);
}

/** Returns the matrix's error budget. */
async function writeMatrix(
  path: string,
  readings: Readings,
  finish: Ending,
  operator: Operator,
  draft?: MatrixDraft,
): Promise<ErrorBudget> {
  const header = matrixHeader(readings, finish);
  const report = (done: number): void => {
    operator.emit({ type: 'stage', name: 'Correcting', done, total: readings.points });
    operator.throwIfStopped();
  };
  const drafted = draft?.wholePass;
  if (draft && drafted?.readings === readings) {
    report(readings.points);
    await draft.commit(path, header);
    return drafted.budget;
  }
  const pass = new MatrixPass(readings, !finish.plan.complete);
  async function* content(): AsyncGenerator<Uint8Array> {
    yield header;
    for await (const { point, text } of pass.points()) {
      yield text!;
      report(point + 1);
    }
  }
  await replaceFile(path, content());
  return pass.budget;
}

/** A partial matrix never takes the place of a finished one without leaving a copy of it. */
async function keepFinishedMatrix(folder: string, portCount: number, { warn }: Operator): Promise<void> {
  const path = join(folder, matrixFile(portCount));
  if (!existsSync(path)) return;
  const copy = unusedName(folder, 'coupling.previous', `s${portCount}p`);
  await copyFile(path, copy);
  warn(`The matrix from when the run was last finished is kept as ${copy}.`);
}

/** What the results are given in place of that which the run was measured with. */
export interface ResultSettings {
  readonly portMap?: PortMap;
  /** True if the journal's last session is the one that is now ending. */
  readonly isMeasuring?: boolean;
  readonly specification?: RunRecord['specification'];
  readonly correctedWith?: string;
  /** It is used only if it is whole, and was made from these very readings. */
  readonly draft?: MatrixDraft;
}

/** Writes the corrected matrix, the port map and the record. Each file is replaced only once it is whole. */
export async function writeResults(
  folder: string,
  readings: Readings,
  finish: Ending,
  operator: Operator,
  settings: ResultSettings = {},
): Promise<RunRecord> {
  const { file, session, sessions } = readings.journal;
  const runFolder = dirname(file.path);
  const before = await readRunFile(runFolder).catch(() => undefined);
  const { portMap, specification = before?.record.specification ?? session.specification } = settings;
  if (finish.unfinished && !before?.record.unfinished)
    await keepFinishedMatrix(folder, session.portCount, operator);
  const path = join(folder, matrixFile(session.portCount));
  const budget = await writeMatrix(path, readings, finish, operator, settings.draft);

  // The session that has just brought a new map is no part of the run's past.
  const given = settings.isMeasuring ? sessions.slice(0, -1) : sessions;
  const history = { runFolder, given, written: before?.portsDigest };
  const written = await writePortsFile(folder, portMap, history, operator.warn);
  const record = {
    ...makeRecord(readings, finish, budget),
    specification,
    correctedWith: settings.correctedWith,
  };
  await writeRunFile(folder, portMap ?? before?.array ?? session.portMap, record, written);
  return record;
}
