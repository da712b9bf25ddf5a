import type { Transcript } from '@arraylab/scpi';
import type { SwitchMatrix } from '@arraylab/switch';
import type { SweepData } from '@arraylab/vna';
import { loadCorrection } from '../calibration/correction';
import type { Bench } from '../config/load';
import { openSwitch } from '../instruments/switch';
import { openVna } from '../instruments/vna';
import { describeUnreachable, makePlan } from '../plan/plan';
import type { Plan } from '../plan/plan';
import { Analyzer } from '../run/analyzer';
import type { Operator } from '../run/operator';
import { describePort, makeSafe } from '../run/session';
import { describeSession, runSetup } from '../run/session-entry';
import type { Instruments } from '../run/session-entry';
import { codeOf, messageOf } from '../terminal/output';
import { checkAnalyzer } from './analyzer';
import { Findings } from './findings';
import type { Finding } from './findings';
import { checkRoutes, checkSignal } from './routes';
import { checkSensor } from './sensor';

export interface CheckOptions {
  /** Tries only the first and last path of each input. */
  readonly quick?: boolean;
  readonly transcript?: Transcript;
}

export interface CheckReport {
  /** False if any finding is a failure. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}

/** A calibration that is still to be made is the next step at a new bench, not a fault. */
async function checkCalibration(session: Instruments, plan: Plan, findings: Findings): Promise<void> {
  const { method } = session.bench.config.calibration;
  await findings.attempt('calibration', async () => {
    try {
      const heading = describeSession(session, runSetup(session, plan.drift), plan.drift);
      await loadCorrection(session.bench, { ...heading, routes: [...plan.reflections, ...plan.routes] });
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
  analyzer?: Analyzer;
  matrix?: SwitchMatrix;
}

async function reachInstruments(inspection: Inspection, transcript?: Transcript): Promise<void> {
  const { bench, operator, ofVna, ofSwitch } = inspection;
  const { config, size, portMap } = bench;
  const link = { signal: operator.signal, transcript };
  const openings = [
    ofVna.attempt('identity', async () => {
      const vna = await openVna(config.vna, link);
      inspection.analyzer = new Analyzer(vna, bench);
      return `${vna.identity} (${vna.family}) at ${config.vna.address}`;
    }),
    ofSwitch.attempt('identity', async () => {
      const portLabel = (port: number): string => describePort(portMap, port);
      // A manual switch is never routed here, so nobody is prompted.
      inspection.matrix = await openSwitch(config.switch, {
        ...size,
        ...link,
        portLabel,
        prompt: async () => {},
      });
      return `${inspection.matrix.identity}${'address' in config.switch ? ` at ${config.switch.address}` : ''}`;
    }),
  ];
  // Both are awaited even after a stop, so that neither is opened too late to be made safe.
  await Promise.allSettled(openings);
  await Promise.all(openings);
}

async function exerciseInstruments(
  { bench, operator, ofVna, ofSwitch, ofRun, analyzer, matrix }: Inspection,
  quick: boolean,
): Promise<void> {
  const { signal } = operator;
  // Whatever power the analyzer was left at must not be switched across the array.
  if (analyzer)
    await ofVna.attempt('RF', () => analyzer.vna.rfOff(signal).then(() => 'it can be turned off'));
  const isRouting = matrix && (await checkRoutes(bench, matrix, ofSwitch, operator, quick));

  const isSet = analyzer && (await checkAnalyzer(bench, analyzer, ofVna, signal));
  if (isSet) {
    const sweep = async (): Promise<SweepData> => {
      operator.throwIfStopped();
      await analyzer.trigger(signal);
      return analyzer.read(signal);
    };
    const isSweeping = await ofVna.attempt('data', async () => {
      const startMs = performance.now();
      await sweep();
      return `one sweep made and read in ${Math.ceil(performance.now() - startMs)} ms`;
    });
    if (isRouting && isSweeping) await checkSignal(bench, matrix, sweep, ofSwitch, signal);
  }

  let plan: Plan | undefined;
  await ofRun.attempt('plan', () => {
    plan = makePlan(bench);
    const [unreachable] = describeUnreachable(plan);
    return unreachable
      ? { status: 'warning', message: unreachable }
      : `the switch can join all ${plan.pairs.size} planned pairs`;
  });
  if (isSet && matrix && plan) await checkCalibration({ bench, analyzer, matrix }, plan, ofRun);
}

async function leaveSafe({ operator, ofRun, analyzer, matrix }: Inspection): Promise<void> {
  // It is also said at once, since a check that was stopped prints no findings.
  const warn = (message: string): void => {
    ofRun.add('ending', { status: 'failed', message });
    operator.warn(message);
  };
  await makeSafe(analyzer?.vna, matrix, { warn });
  await Promise.allSettled([analyzer?.vna.close(), matrix?.close()]);
}

/** Tries every instrument, whatever becomes of the others. However it ends, RF is off and the switch is parked. */
export async function checkBench(
  bench: Bench,
  operator: Operator,
  options: CheckOptions = {},
): Promise<CheckReport> {
  const [ofVna, ofSwitch, ofRun] = ['VNA', 'switch', 'run'].map((subject) => new Findings(subject, operator));
  const inspection: Inspection = { bench, operator, ofVna, ofSwitch, ofRun };
  try {
    await reachInstruments(inspection, options.transcript);
    await exerciseInstruments(inspection, options.quick === true);
  } finally {
    await leaveSafe(inspection);
  }
  const ofSensors = await Promise.all(
    bench.config.sensors.map((sensor) => checkSensor(sensor, operator, options.transcript)),
  );
  const findings = [ofVna, ofSwitch, ...ofSensors, ofRun].flatMap(({ list }) => list);
  return { ok: findings.every(({ status }) => status !== 'failed'), findings };
}
