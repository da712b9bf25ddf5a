import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { renameFile } from '@arraylab/touchstone';
import { attend } from '../attend';
import type { Bench } from '../bench/bench';
import { completeDetectOptions } from '../detection/options';
import type { DetectOptions } from '../detection/options';
import { StandardDetector } from '../detection/standard-detector';
import { Journal } from '../journal/journal';
import { lockPath } from '../journal/lock';
import type { Operator } from '../operator';
import { countConnections, planCalibration, thrusOf } from '../plan/calibration-plan';
import { makePlan, routerFor } from '../plan/plan';
import type { DriftPlan, Plan } from '../plan/plan';
import { describeUnevenReach } from '../plan/uneven-reach';
import { BASELINE_LIMIT } from '../session/drift-watch';
import { withSession } from '../session/session';
import { calibrationSetup, describeSession } from '../session/session-entry';
import { Stepper } from '../session/stepper';
import { Supervisor } from '../session/supervisor';
import { kitDigest, loadKit } from './kit';
import { ModuleStandards } from './module-standards';
import { followProcedure } from './procedure';
import { requireUsableStandards } from './same-method';
import { definitionsOf, solveCalibration } from './solve';
import { reopenWithout, requireCalibrated } from './some-ports';
import { StandardReadings } from './standard-readings';
import { calibrationPath, unfinishedPath } from './stored';

/** Where a calibration was stored, and how many connections it took. */
export interface CalibrationResult {
  readonly path: string;
  readonly connections: number;
  readonly thrus: number;
}

/**
 * An element cannot be the reference while its cable is on a standard. Any other is read before and after each
 * connection, so drift matters only once it is too large to correct.
 */
function driftWhileCalibrating({ drift }: Plan, { portCount }: Bench): DriftPlan | undefined {
  if (!drift || (typeof drift.reference === 'number' && drift.reference <= portCount)) return undefined;
  return { ...drift, limitDeg: BASELINE_LIMIT.phaseDeg };
}

/** What `calibrate` takes. */
export interface CalibrateOptions {
  /** Sets an unfinished calibration aside instead of continuing it. */
  readonly restart?: boolean;
  /** Calibrates just these array ports again, as after their cables were replaced, and keeps the rest. */
  readonly ports?: readonly number[];
  /**
   * Watches the cable while a prompt stands, emits `detection` events, and goes on once the right standard reads
   * steadily. `proceed` still works, and is needed for what cannot be recognized. A manual switch is not watched.
   */
  readonly detect?: boolean | DetectOptions;
}

async function measurePaths(
  bench: Bench,
  operator: Operator,
  options: CalibrateOptions,
): Promise<CalibrationResult> {
  const { calibration } = bench.config;
  const detect = options.detect && completeDetectOptions(options.detect);
  const plan = makePlan(bench);
  const connections =
    calibration.method === 'open-ends'
      ? []
      : planCalibration(plan.ports, calibration.commonPort, routerFor(bench), thrusOf(bench));
  const drift = driftWhileCalibrating(plan, bench);
  const kit = await loadKit(calibration.kit, bench.folder, bench.frequenciesHz, operator.warn);
  const [path, partialPath] = [calibrationPath(bench), unfinishedPath(bench)];
  if (options.ports) requireCalibrated(bench, options.ports, plan.ports, options.restart);
  await mkdir(dirname(path), { recursive: true });
  using _lock = await lockPath(path);
  // Opening it now refuses a file that is not a calibration, before hours of work lead up to replacing it.
  if (existsSync(path)) new Journal(path, 'arraylab-calibration', 'read')[Symbol.dispose]();
  if (options.restart && existsSync(partialPath)) await renameFile(partialPath, `${path}.abandoned`);

  await withSession(bench, operator, async (session) => {
    await using module = await ModuleStandards.open(session);
    const setup = {
      ...calibrationSetup(session),
      'calibration drift reference': String(drift?.reference ?? 'none'),
      ...module?.setup,
    };
    const heading = { ...describeSession(session, setup, drift), kitDigest: kitDigest(kit) };
    if (module) heading.instruments = [...heading.instruments, module.instrument];
    if (options.ports) await reopenWithout(bench, options.ports, heading);
    using journal = new Journal(partialPath, 'arraylab-calibration', 'write');
    journal.begin(heading, 'Restore that to continue it, or start again with `restart`.');
    requireUsableStandards(journal, bench);
    module?.store(journal);
    using supervisor = new Supervisor(new Stepper(session, journal), drift);
    journal.describeDamage().forEach(operator.warn);
    session.matrix.expectStandards?.(true);
    if (detect && !bench.access.matrix.isManual) {
      const watched = module && { device: module.link.module, states: module.characterization.states };
      session.prompter.detector = new StandardDetector(supervisor.stepper, kit, plan.ports, detect, watched);
    }
    await followProcedure(supervisor, new StandardReadings(journal, kit), plan.ports, connections, module);
    // Read afresh, just as a run will read it. A thru's doubts were told as it was connected.
    const told = connections.some(({ standard }) => standard === 'thru')
      ? (): void => undefined
      : operator.warn;
    const standards = new StandardReadings(journal, kit);
    await solveCalibration({ journal, standards, ...definitionsOf(bench) }, told);
    await session.prompter.reconnectVirtualArray();
    const done = { description: plan.description, steps: connections.length, complete: true };
    journal.append({ type: 'finish', timeMs: Date.now(), plan: done, warnings: [] });
  });
  if (existsSync(path)) await renameFile(path, `${path}.previous`);
  await renameFile(partialPath, path);
  return {
    path,
    connections: countConnections(connections, bench),
    thrus: connections.filter(({ standard }) => standard === 'thru').length,
  };
}

/**
 * Measures every path through the switch by the config's method, with a prompt for each connection.
 * An unfinished calibration is continued. Put every cable back on its element afterwards.
 */
export function calibrate(
  bench: Bench,
  operator: Operator,
  options: CalibrateOptions = {},
): Promise<CalibrationResult> {
  return attend(operator, bench.warnings, () => {
    describeUnevenReach(bench).forEach(operator.warn);
    return measurePaths(bench, operator, options);
  });
}
