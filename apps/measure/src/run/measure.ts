import { join } from 'node:path';
import type { RunRecord } from '@arraylab/core';
import { loadCorrection, storeCorrection } from '../calibration/correction';
import type { Correction } from '../calibration/correction';
import { refuseMissingCalibration } from '../calibration/stored';
import type { Bench } from '../config/load';
import type { FinishEntry } from '../journal/entries';
import { Journal } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import { describeUnreachable, makePlan } from '../plan/plan';
import type { Plan } from '../plan/plan';
import { acquire, remainingSteps, totalSweeps } from './acquire';
import { audit } from './audit';
import type { Operator } from './operator';
import { Readings } from './readings';
import { writeResults } from './results';
import { JOURNAL_FILE } from './run-file';
import { claimRunFolder } from './run-folder';
import { withSession } from './session';
import type { Session } from './session';
import { describeSession, runSetup } from './session-entry';
import { Stepper } from './stepper';
import { Supervisor } from './supervisor';

export interface MeasureOptions {
  readonly resume?: boolean;
  /** Array ports whose earlier sweeps are set aside and made again. */
  readonly remeasure?: readonly number[];
}

export interface Measurement {
  readonly record: RunRecord;
  readonly pairs: number;
  /** Of this attempt alone, from its first sweep of the plan to its last. */
  readonly steppingSeconds: number;
}

/** Tells the subscribers where the run stands, with what earlier attempts measured. */
function announce(plan: Plan, journal: Journal, operator: Operator): void {
  const { portCount, frequenciesHz, simulated } = journal.session;
  const total = totalSweeps(plan);
  const doneSweeps = total - remainingSteps(plan, journal).length;
  operator.emit({
    type: 'start',
    portCount,
    frequenciesHz: Float64Array.from(frequenciesHz),
    totalSweeps: total,
    doneSweeps,
    simulated,
  });
  for (const sweep of journal.sweeps.filter(({ head }) => head.purpose !== 'reference')) {
    const ports = joinedPorts(sweep.head.route);
    const s = new Float64Array(2 * ports.length ** 2);
    operator.emit({
      type: 'restored',
      ports,
      s: journal.file.readInto(s, sweep, s.length * (frequenciesHz.length >> 1)),
    });
  }
}

async function sweepAndCheck(
  plan: Plan,
  session: Session,
  journal: Journal,
  correction: Correction,
  remeasure: readonly number[],
): Promise<{ finish: FinishEntry; steppingSeconds: number }> {
  const { operator, bench } = session;
  const stepper = new Stepper(session, journal);
  using supervisor = new Supervisor(stepper, plan.drift, correction.baseline);
  for (const damage of journal.describeDamage())
    stepper.reportRetry([], `${damage} What it held is measured again.`);
  for (const port of remeasure) {
    const reason = `Measuring port ${port} again on request.`;
    stepper.reportRetry([port], reason);
    journal.discard(
      journal.sweeps.filter(({ head }) => head.purpose !== 'reference' && head.route.includes(port)),
      reason,
    );
  }
  announce(plan, journal, operator);
  await session.hands.reconnectVirtualArray();

  const startMs = performance.now();
  await acquire(plan, supervisor);
  const steppingSeconds = (performance.now() - startMs) / 1e3;
  const warnings = [...describeUnreachable(plan), ...(await audit(plan, supervisor, correction))];
  const ports = bench.portMap.ports.length;
  const complete = plan.pairs.size - plan.unreachable.length === (ports * (ports - 1)) / 2;
  const done = { description: plan.description, steps: plan.routes.length, complete };
  return {
    finish: journal.append({ type: 'finish', timeMs: Date.now(), plan: done, warnings }).head,
    steppingSeconds,
  };
}

/** Measures the plan into `folder`, and leaves the corrected matrix there. The analysis is a separate step. */
export async function measure(
  bench: Bench,
  folder: string,
  operator: Operator,
  options: MeasureOptions = {},
): Promise<Measurement> {
  const plan = makePlan(bench);
  refuseMissingCalibration(bench);
  using _lock = await claimRunFolder(folder, bench.portMap, options.resume === true);
  let journal: Journal | undefined;
  try {
    const { correction, finish, steppingSeconds } = await withSession(bench, operator, async (session) => {
      const heading = describeSession(session, runSetup(session, plan.drift), plan.drift);
      // Only once all else is in order does the folder come to hold a run.
      const correction = await loadCorrection(bench, {
        ...heading,
        routes: [...plan.reflections, ...plan.routes],
      });
      journal = new Journal(join(folder, JOURNAL_FILE), 'arraylab-journal', 'write');
      journal.begin(heading, 'Restore that to resume it, or choose another --out.');
      storeCorrection(journal, correction);
      return {
        correction,
        ...(await sweepAndCheck(plan, session, journal, correction, options.remeasure ?? [])),
      };
    });
    const record = await writeResults(folder, new Readings(journal!, correction), finish, operator);
    return { record, pairs: plan.pairs.size - plan.unreachable.length, steppingSeconds };
  } finally {
    journal?.[Symbol.dispose]();
  }
}
