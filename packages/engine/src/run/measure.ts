import { join, resolve } from 'node:path';
import type { NetworkInput, PortMap, RunRecord } from '@arraylab/core';
import { misuse } from '@arraylab/core/internal';
import { openInput } from '@arraylab/files';
import { JOURNAL_FILE, matrixFile } from '@arraylab/files/internal';
import { attend } from '../attend';
import type { Bench } from '../bench/bench';
import { describeChangingIdleLoads } from '../bench/idle-loads';
import { specificationOf } from '../bench/specification';
import { storeCorrection } from '../calibration/correction';
import type { Correction } from '../calibration/correction';
import { loadCorrection } from '../calibration/load-correction';
import { refuseMissingCalibration } from '../calibration/stored';
import type { FinishEntry } from '../journal/entries';
import { Journal } from '../journal/journal';
import type { Operator } from '../operator';
import { joinedPorts } from '../plan/pairs';
import { describeUnreachable, makePlan } from '../plan/plan';
import type { Plan } from '../plan/plan';
import { describeUnevenReach } from '../plan/uneven-reach';
import { withSession } from '../session/session';
import type { Session } from '../session/session';
import { describeSession, runSetup } from '../session/session-entry';
import { Stepper } from '../session/stepper';
import { Supervisor } from '../session/supervisor';
import { acquire, remainingSteps, totalSweeps } from './acquire';
import { audit } from './audit';
import type { SweepCorrector } from './corrected-sweep';
import { Faults } from './early-faults';
import { EarlyWatch } from './early-watch';
import { keepFinishedRun, openFinishedRun } from './finished-run';
import { MatrixDraft } from './matrix-draft';
import type { Readings } from './readings';
import { writeResults } from './results';
import { describeUnjoinedEnds, refuseLateSwitch, refuseShiftedInput } from './route-checks';
import { correctionToResume } from './run-calibration';
import { claimRunFolder } from './run-folder';

/** What `measure` takes. */
export interface MeasureOptions {
  /** Continues the run in the folder, skipping what is done. */
  readonly resume?: boolean;
  /** Array ports whose earlier sweeps are set aside and made again. */
  readonly remeasure?: readonly number[];
  /** Measures without the calibration. `recorrect` can apply one later. */
  readonly uncorrected?: boolean;
  /** In place of the bench's setting. With `pause`, a `fault` event is followed by a `prompt` to mend the cable. */
  readonly onFault?: 'continue' | 'pause';
}

/** A finished run. */
export interface Measurement {
  /** The corrected matrix with its port map and record, ready to analyze. It is read from the run's folder. */
  readonly network: NetworkInput & { readonly portMap: PortMap; readonly record: RunRecord };
  readonly record: RunRecord;
  readonly pairs: number;
  /** Of this attempt alone, from its first sweep of the plan to its last. */
  readonly steppingSeconds: number;
  /** True if `resume` found nothing left to measure. The matrix and its date are then those of the earlier run. */
  readonly alreadyFinished?: boolean;
}

/** Tells the subscribers where the run stands, with what earlier attempts measured. */
function announce(plan: Plan, journal: Journal, operator: Operator, correct: SweepCorrector): void {
  const { portCount, frequenciesHz, simulated, testPorts } = journal.session;
  const total = totalSweeps(plan);
  const doneSweeps = total - remainingSteps(plan, journal).length;
  operator.emit({
    type: 'start',
    portCount,
    frequenciesHz: Float64Array.from(frequenciesHz),
    totalSweeps: total,
    doneSweeps,
    simulated,
    ...(testPorts && { testPorts }),
  });
  for (const sweep of journal.sweeps.filter(({ head }) => head.purpose !== 'reference')) {
    const ports = joinedPorts(sweep.head.route);
    const s = new Float64Array(2 * ports.length ** 2);
    const middle = frequenciesHz.length >> 1;
    operator.emit({
      type: 'restored',
      ports,
      s: journal.file.readInto(s, sweep, s.length * middle),
      get corrected() {
        return correct(sweep.head.route, s, middle);
      },
    });
  }
}

async function sweepAndCheck(
  plan: Plan,
  session: Session,
  journal: Journal,
  correction: Correction,
  { remeasure = [], onFault = session.bench.config.onFault }: MeasureOptions,
  draft: MatrixDraft,
): Promise<{ readings: Readings; finish: FinishEntry; steppingSeconds: number }> {
  const { operator, bench } = session;
  const stepper = new Stepper(session, journal);
  using supervisor = new Supervisor(stepper, plan.drift, correction.baseline);
  for (const damage of journal.describeDamage())
    stepper.reportRetry([], `${damage} What it held is measured again.`);
  const faults = new Faults(supervisor, plan, correction, onFault === 'pause');
  faults.remeasure(remeasure);
  const watch = new EarlyWatch(plan, supervisor, correction, faults);
  announce(plan, journal, operator, watch.correct);
  await session.prompter.reconnectVirtualArray();

  await refuseLateSwitch(stepper, plan);

  const startMs = performance.now();
  await acquire(plan, supervisor, watch);
  const steppingSeconds = (performance.now() - startMs) / 1e3;
  refuseShiftedInput(stepper);
  describeUnjoinedEnds(stepper, plan).forEach(operator.warn);
  const ports = bench.portMap.ports.length;
  const complete = plan.pairs.size - plan.unreachable.length === (ports * (ports - 1)) / 2;
  const done = { description: plan.description, steps: plan.routes.length, complete };
  const warnings = [
    ...describeUnevenReach(bench),
    ...describeUnreachable(plan),
    ...describeChangingIdleLoads(bench),
  ];
  const expected = { plan: done, warnings };
  const { readings, ending } = await audit(plan, supervisor, correction, expected, draft);
  return { readings, finish: journal.append({ type: 'finish', ...ending }).head, steppingSeconds };
}

/** The drift reference is still visited, so that a calibration can be applied later. */
function withoutCorrection(bench: Bench): Bench {
  const { config, access } = bench;
  const keepsReference = config.drift.reference === 'auto' && bench.wiring.canPark && !access.matrix.isManual;
  return {
    ...bench,
    config: {
      ...config,
      calibration: { ...config.calibration, method: 'none' },
      idleLoads: { method: 'none' },
      drift: keepsReference ? { ...config.drift, reference: 'parked' } : config.drift,
    },
  };
}

const WAY_OUT = 'Restore that to resume it, or choose another `folder`.';

async function openMeasurement(
  bench: Bench,
  folder: string,
  plan: Plan,
  record: RunRecord,
): Promise<Omit<Measurement, 'steppingSeconds'>> {
  // The reader's remarks would be about our own file, and the record already says all that they could.
  const stored = await openInput(resolve(folder), { warn: () => undefined });
  const name = join(folder, matrixFile(bench.portCount));
  const network = { ...stored, name, portMap: stored.portMap!, record };
  return { network, record, pairs: plan.pairs.size - plan.unreachable.length };
}

async function measureInto(
  bench: Bench,
  folder: string,
  operator: Operator,
  options: MeasureOptions,
): Promise<Measurement> {
  if (typeof folder !== 'string')
    throw misuse('measure takes the bench, the name of a folder, and an Operator.');
  const unknown = options.remeasure?.find(
    (wanted) => !bench.portMap.ports.some(({ port }) => port === wanted),
  );
  if (unknown !== undefined) throw misuse(`\`remeasure\`: the array has no port ${unknown}.`);
  if (![undefined, 'continue', 'pause'].includes(options.onFault))
    throw misuse(`\`onFault\` has to be continue or pause, not "${options.onFault}".`);
  const plan = makePlan(bench);
  refuseMissingCalibration(bench);
  using _lock = await claimRunFolder(folder, bench.portMap, options.resume === true);
  using finished = options.remeasure?.length ? undefined : openFinishedRun(folder, plan);
  if (finished) {
    // A config for another sweep or bench is still a mistake to be told of.
    await withSession(bench, operator, (session) => {
      finished.requireSetup(describeSession(session, runSetup(session, plan.drift), plan.drift), WAY_OUT);
      return Promise.resolve();
    });
    const record = await keepFinishedRun(bench, folder, finished, operator);
    return {
      ...(await openMeasurement(bench, folder, plan, record)),
      steppingSeconds: 0,
      alreadyFinished: true,
    };
  }
  let journal: Journal | undefined;
  await using draft = new MatrixDraft(folder);
  try {
    const { readings, finish, steppingSeconds } = await withSession(bench, operator, async (session) => {
      const heading = describeSession(session, runSetup(session, plan.drift), plan.drift);
      // Only once all else is in order does the folder come to hold a run.
      const offered = await loadCorrection(
        bench,
        {
          ...heading,
          routes: [...plan.reflections, ...plan.routes],
        },
        operator.warn,
      );
      journal = new Journal(join(folder, JOURNAL_FILE), 'arraylab-journal', 'write');
      journal.requireSetup(heading, WAY_OUT);
      const correction = await correctionToResume(journal, offered, bench, options.remeasure ?? []);
      journal.begin(heading, WAY_OUT);
      storeCorrection(journal, correction);
      return sweepAndCheck(plan, session, journal, correction, options, draft);
    });
    const record = await writeResults(folder, readings, finish, operator, {
      portMap: bench.portMap,
      specification: specificationOf(bench.config, bench.frequenciesHz),
      isMeasuring: true,
      draft,
    });
    return {
      ...(await openMeasurement(bench, folder, plan, record)),
      steppingSeconds,
      alreadyFinished: false,
    };
  } finally {
    journal?.[Symbol.dispose]();
  }
}

/**
 * Measures the bench's plan into `folder`, and leaves the raw sweeps and the corrected matrix there. However it ends,
 * RF is off and the switch is parked. The analysis is a separate step.
 */
export function measure(
  bench: Bench,
  folder: string,
  operator: Operator,
  options: MeasureOptions = {},
): Promise<Measurement> {
  return attend(operator, bench.warnings, () => {
    describeUnevenReach(bench).forEach(operator.warn);
    return measureInto(options.uncorrected ? withoutCorrection(bench) : bench, folder, operator, options);
  });
}
