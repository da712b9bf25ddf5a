import { existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { Bench } from '../config/load';
import type { Step } from '../journal/entries';
import { Journal } from '../journal/journal';
import { lockPath } from '../journal/lock';
import { makePlan, routerFor } from '../plan/plan';
import type { DriftPlan, Plan } from '../plan/plan';
import { BASELINE_LIMIT } from '../run/drift-watch';
import type { Operator } from '../run/operator';
import { describePort, withSession } from '../run/session';
import type { Session } from '../run/session';
import { calibrationSetup, describeSession } from '../run/session-entry';
import { Stepper } from '../run/stepper';
import { Supervisor } from '../run/supervisor';
import { loadKit } from './kit';
import { pathsOf, planCalibration, REFLECTS } from './procedure';
import type { Connection } from './procedure';
import { CalibrationSolver } from './solve';
import { calibrationPath, unfinishedPath } from './stored';

export interface CalibrationResult {
  readonly path: string;
  readonly connections: number;
  readonly thrus: number;
}

const stepsOf = ({ standard, ports, routes }: Connection): Step[] =>
  routes.map((route) => ({ purpose: standard, route, ...(standard === 'thru' && { thruFrom: ports[0] }) }));

/**
 * An element cannot be the reference while its cable is on a standard. Any other is read before and after each
 * connection, so drift matters only once it is too large to correct.
 */
function driftWhileCalibrating({ drift }: Plan, { portCount }: Bench): DriftPlan | undefined {
  if (!drift || (typeof drift.reference === 'number' && drift.reference <= portCount)) return undefined;
  return { ...drift, limitDeg: BASELINE_LIMIT.phaseDeg };
}

/** Walks the operator through the connections, checking each before asking for the next. */
class Calibrator {
  constructor(
    private readonly supervisor: Supervisor,
    private readonly solver: CalibrationSolver,
    private readonly connections: readonly Connection[],
  ) {}

  private get session(): Session {
    return this.supervisor.stepper.session;
  }

  private isDone(connection: Connection): boolean {
    return stepsOf(connection).every(
      (step) => this.solver.sweepsOf(step).length >= this.session.bench.config.calibration.repeats,
    );
  }

  private instruction(connection: Connection): string {
    const { standard, ports } = connection;
    const [first, second] = ports.map((port) => describePort(this.session.bench.portMap, port));
    const action =
      standard === 'thru'
        ? `Join the cables of ${first} and ${second} with the THRU.`
        : `Put the ${standard.toUpperCase()} on the cable of ${first}.`;
    return `Connection ${this.connections.indexOf(connection) + 1} of ${this.connections.length}: ${action}`;
  }

  private async sweep(connection: Connection): Promise<void> {
    const { stepper } = this.supervisor;
    const { hands, bench } = this.session;
    const steps = stepsOf(connection);
    this.solver.discard(steps, 'its connection was not finished');
    await hands.connectStandard(this.instruction(connection), connection.standard, connection.ports);
    stepper.journal.markWait();
    await this.supervisor.check();
    for (const step of steps) {
      for (let repeat = 0; repeat < bench.config.calibration.repeats; repeat++) {
        this.solver.add((await stepper.take(step)).sweep);
      }
    }
    await this.supervisor.check();
  }

  private checkRepeats(connection: Connection): string | undefined {
    const where = `the ${connection.standard} on array port ${connection.ports.join(' and ')}`;
    if (!this.isDone(connection)) return `The analyzer lost its settings while sweeping ${where}`;
    const scatter = Math.max(...stepsOf(connection).map((step) => this.solver.scatter(step)));
    // These readings are raw, so the path's loss has made a bad contact look smaller.
    const isSteady = scatter <= this.session.bench.config.contactLimit / 4;
    return isSteady ? undefined : `Repeated sweeps of ${where} differ by ${scatter.toFixed(3)}`;
  }

  /** One port's three standards, or one thru: the least that can be checked by itself. */
  private async attempt(group: readonly Connection[]): Promise<string | undefined> {
    for (const connection of group) {
      if (!this.isDone(connection)) await this.sweep(connection);
      const problem = this.checkRepeats(connection);
      if (problem) return problem;
    }
    const check = (step: Step): string | undefined =>
      step.purpose === 'thru'
        ? this.solver.checkThru(step)
        : this.solver.checkReflects(pathsOf(step.route)[0]);
    return stepsOf(group[0]).map(check).find(Boolean);
  }

  private reflectsOf(port: number): Connection[] {
    return this.connections.filter(({ standard, ports }) => standard !== 'thru' && ports[0] === port);
  }

  private async complete(group: readonly Connection[], retries: number): Promise<void> {
    const { ports, standard } = group[0];
    for (let retry = 0; ; retry++) {
      const problem = await this.attempt(group);
      if (!problem) return;
      this.solver.discard(group.flatMap(stepsOf), problem);
      if (retry >= retries) {
        throw new ArraylabError(
          'BAD_STANDARD',
          `${problem}. Check the standard, that cable and its relay in the switch.`,
        );
      }
      this.supervisor.stepper.reportRetry(ports, `${problem}.`);
      // A thru that fails twice is more likely to be showing up a mistake in the standards before it.
      if (standard !== 'thru' || retry !== 1) continue;
      for (const reflects of ports.map((port) => this.reflectsOf(port))) {
        this.solver.discard(reflects.flatMap(stepsOf), problem);
        await this.complete(reflects, retries);
      }
    }
  }

  async run(): Promise<void> {
    const { operator, bench } = this.session;
    for (const [index, connection] of this.connections.entries()) {
      if (connection.standard !== 'thru' && connection.standard !== REFLECTS[0]) continue;
      operator.emit({ type: 'stage', name: 'Calibrating', done: index, total: this.connections.length });
      await this.complete(
        connection.standard === 'thru' ? [connection] : this.reflectsOf(connection.ports[0]),
        bench.config.retries,
      );
    }
  }
}

/** Measures every path of the plan. An unfinished calibration is continued, unless `restart` is set. */
export async function calibrate(
  bench: Bench,
  operator: Operator,
  options: { restart?: boolean } = {},
): Promise<CalibrationResult> {
  const { calibration } = bench.config;
  const plan = makePlan(bench);
  const connections = planCalibration(plan.ports, calibration.commonPort, routerFor(bench));
  const drift = driftWhileCalibrating(plan, bench);
  const kit = await loadKit(calibration.kit, bench.folder, bench.frequenciesHz);
  const [path, partialPath] = [calibrationPath(bench), unfinishedPath(bench)];
  await mkdir(dirname(path), { recursive: true });
  using _lock = await lockPath(path);
  // Opening it now refuses a file that is not a calibration, before hours of work lead up to replacing it.
  if (existsSync(path)) new Journal(path, 'arraylab-calibration', 'read')[Symbol.dispose]();
  if (options.restart && existsSync(partialPath)) await rename(partialPath, `${path}.abandoned`);

  await withSession(bench, operator, async (session) => {
    using journal = new Journal(partialPath, 'arraylab-calibration', 'write');
    const setup = {
      ...calibrationSetup(session),
      'calibration drift reference': String(drift?.reference ?? 'none'),
    };
    journal.begin(
      describeSession(session, setup, drift),
      'Restore that to continue it, or start again with --restart.',
    );
    using supervisor = new Supervisor(new Stepper(session, journal), drift);
    journal.describeDamage().forEach(operator.warn);
    session.matrix.expectStandards?.(true);
    await new Calibrator(supervisor, new CalibrationSolver(journal, kit), connections).run();
    await session.hands.reconnectVirtualArray();
    const done = { description: plan.description, steps: connections.length, complete: true };
    journal.append({ type: 'finish', timeMs: Date.now(), plan: done, warnings: [] });
  });
  if (existsSync(path)) await rename(path, `${path}.previous`);
  await rename(partialPath, path);
  return {
    path,
    connections: connections.length,
    thrus: connections.filter(({ standard }) => standard === 'thru').length,
  };
}
