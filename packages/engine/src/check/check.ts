import type { Warn } from '@arraylab/core';
import { codeOf, messageOf } from '@arraylab/core/internal';
import type { Transcript } from '@arraylab/scpi';
import type { SwitchMatrix } from '@arraylab/switch';
import type { SweepData } from '@arraylab/vna';
import { attend } from '../attend';
import type { Bench } from '../bench/bench';
import { loadCorrection } from '../calibration/load-correction';
import type { Operator } from '../operator';
import { describeUnreachable, makePlan } from '../plan/plan';
import type { Plan } from '../plan/plan';
import { describeUnevenReach } from '../plan/uneven-reach';
import { lockBench } from '../session/bench-lock';
import { describePort, makeSafe } from '../session/session';
import { describeSession, runSetup } from '../session/session-entry';
import type { Instruments } from '../session/session-entry';
import { Sweeper } from '../session/sweeper';
import { checkAnalyzer } from './analyzer';
import { atAddress, Findings } from './findings';
import type { Finding } from './findings';
import { checkModule } from './module';
import { checkRoutes, checkSignal } from './routes';
import { checkSensor } from './sensor';

/** What `checkBench` takes. */
export interface CheckOptions {
  /** Tries only the first and last path of each input. */
  readonly quick?: boolean;
  readonly transcript?: Transcript;
}

/** What `checkBench` found. */
export interface CheckReport {
  /** False if any finding is a failure. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}

/** A calibration that is still to be made is the next step at a new bench, not a fault. */
async function checkCalibration(
  session: Instruments,
  plan: Plan,
  findings: Findings,
  warn: Warn,
): Promise<void> {
  const { method } = session.bench.config.calibration;
  await findings.attempt('calibration', async () => {
    try {
      const heading = describeSession(session, runSetup(session, plan.drift), plan.drift);
      await loadCorrection(
        session.bench,
        { ...heading, routes: [...plan.reflections, ...plan.routes] },
        warn,
      );
    } catch (error) {
      if (codeOf(error) !== 'NO_CALIBRATION') throw error;
      return { status: 'warning', message: messageOf(error) };
    }
    if (method === 'none') return 'none, so the results will include the cables and the switch';
    return method === 'vna' ? "the analyzer's own" : 'it suits this sweep and wiring';
  });
}

/** The instruments that could be reached so far, and what has been found. */
interface Inspection {
  readonly bench: Bench;
  readonly operator: Operator;
  readonly ofVna: Findings;
  readonly ofSwitch: Findings;
  readonly ofRun: Findings;
  sweeper?: Sweeper;
  matrix?: SwitchMatrix;
}

async function reachInstruments(inspection: Inspection, transcript?: Transcript): Promise<void> {
  const { bench, operator, ofVna, ofSwitch } = inspection;
  const { access, portMap } = bench;
  const link = { signal: operator.signal, transcript };
  const openings = [
    ofVna.attempt('identity', async () => {
      const vna = await access.vna.open(link);
      inspection.sweeper = new Sweeper(vna, bench);
      return `${vna.identity} (${vna.family})${atAddress(access.vna)}`;
    }),
    ofSwitch.attempt('identity', async () => {
      const describeOutput = (port: number): string => describePort(portMap, port);
      // A manual switch is never routed here, so nobody is prompted.
      inspection.matrix = await access.matrix.open({
        ...link,
        describeOutput,
        prompt: async () => {},
      });
      return `${inspection.matrix.identity}${atAddress(access.matrix)}`;
    }),
  ];
  // Both are awaited even after a stop, so that neither is opened too late to be made safe.
  await Promise.allSettled(openings);
  await Promise.all(openings);
}

async function exerciseInstruments(
  { bench, operator, ofVna, ofSwitch, ofRun, sweeper, matrix }: Inspection,
  quick: boolean,
): Promise<void> {
  const { signal } = operator;
  // Whatever power the analyzer was left at must not be switched across the array.
  if (sweeper) await ofVna.attempt('RF', () => sweeper.vna.rfOff(signal).then(() => 'it can be turned off'));
  const isRouting = matrix && (await checkRoutes(bench, matrix, ofSwitch, operator, quick));

  const isSet = sweeper && (await checkAnalyzer(bench, sweeper, ofVna, signal));
  if (isSet) {
    const sweep = async (): Promise<SweepData> => {
      operator.throwIfStopped();
      await sweeper.trigger(signal);
      return sweeper.read(signal);
    };
    const isSweeping = await ofVna.attempt('data', async () => {
      const startMs = performance.now();
      await sweep();
      return `one sweep made and read in ${Math.ceil(performance.now() - startMs)} ms`;
    });
    if (isRouting && isSweeping) await checkSignal(bench, matrix, sweep, ofSwitch, signal);
  }

  for (const message of describeUnevenReach(bench)) ofRun.add('wiring', { status: 'warning', message });
  let plan: Plan | undefined;
  await ofRun.attempt('plan', () => {
    plan = makePlan(bench);
    const [unreachable] = describeUnreachable(plan);
    return unreachable
      ? { status: 'warning', message: unreachable }
      : `the switch can join all ${plan.pairs.size} planned pairs`;
  });
  if (isSet) await checkModule({ bench, operator, sweeper }, ofRun);
  if (isSet && matrix && plan) await checkCalibration({ bench, sweeper, matrix }, plan, ofRun, operator.warn);
}

async function leaveSafe({ operator, ofRun, sweeper, matrix }: Inspection): Promise<void> {
  // It is also said at once, since a check that was stopped prints no findings.
  const warn = (message: string): void => {
    ofRun.add('ending', { status: 'failed', message });
    operator.warn(message);
  };
  await makeSafe(sweeper?.vna, matrix, { warn });
  await Promise.allSettled([sweeper?.vna.close(), matrix?.close()]);
}

async function inspectBench(bench: Bench, operator: Operator, options: CheckOptions): Promise<CheckReport> {
  using _lock = await lockBench(bench.access);
  const [ofVna, ofSwitch, ofRun] = ['VNA', 'switch', 'run'].map((subject) => new Findings(subject, operator));
  const inspection: Inspection = { bench, operator, ofVna, ofSwitch, ofRun };
  try {
    await reachInstruments(inspection, options.transcript);
    await exerciseInstruments(inspection, options.quick === true);
  } finally {
    await leaveSafe(inspection);
  }
  const ofSensors = await Promise.all(
    bench.access.sensors.map((sensor) => checkSensor(sensor, operator, options.transcript)),
  );
  const findings = [ofVna, ofSwitch, ...ofSensors, ofRun].flatMap(({ list }) => list);
  return { ok: findings.every(({ status }) => status !== 'failed'), findings };
}

/** Tries every instrument, whatever becomes of the others. However it ends, RF is off and the switch is parked. */
export function checkBench(
  bench: Bench,
  operator: Operator,
  options: CheckOptions = {},
): Promise<CheckReport> {
  return attend(operator, bench.warnings, () => inspectBench(bench, operator, options));
}
