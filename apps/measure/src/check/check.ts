import type { Transcript } from '@arraylab/scpi';
import type { SwitchMatrix } from '@arraylab/switch';
import type { SweepData } from '@arraylab/vna';
import { loadCorrection } from '../calibration/correction';
import type { Bench } from '../config/load';
import { openSensors } from '../instruments/sensors';
import type { SensorConfig } from '../instruments/sensors';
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

async function checkSensor(
  config: SensorConfig,
  operator: Operator,
  transcript?: Transcript,
): Promise<Findings> {
  const findings = new Findings(`sensor ${config.name}`, operator);
  await findings.attempt('reading', async () => {
    const [sensor] = await openSensors([config], { transcript });
    try {
      findings.add('identity', {
        status: 'ok',
        message: `${await sensor.identify(operator.signal)} at ${config.address}`,
      });
      const { min = -Infinity, max = Infinity, unit } = sensor;
      const value = await sensor.read(operator.signal);
      const message = `${Number(value.toFixed(2))} ${unit}`;
      if (value >= min && value <= max) return { status: 'ok', message, value };
      const limit = value < min ? `below its min of ${min}` : `above its max of ${max}`;
      return { status: 'warning', message: `${message} is ${limit} ${unit}, so a run would pause`, value };
    } finally {
      await sensor.close();
    }
  });
  return findings;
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

async function checkInstruments(
  bench: Bench,
  operator: Operator,
  { quick = false, transcript }: CheckOptions,
): Promise<Findings[]> {
  const { config, size, portMap } = bench;
  const { signal } = operator;
  const [ofVna, ofSwitch, ofRun] = ['VNA', 'switch', 'run'].map((subject) => new Findings(subject, operator));
  let analyzer: Analyzer | undefined;
  let matrix: SwitchMatrix | undefined;
  let plan: Plan | undefined;
  try {
    // Both are awaited even after a stop, so that neither is opened too late to be made safe.
    const openings = [
      ofVna.attempt('identity', async () => {
        analyzer = new Analyzer(await openVna(config.vna, { signal, transcript }), bench);
        return `${analyzer.vna.identity} (${analyzer.vna.family}) at ${config.vna.address}`;
      }),
      ofSwitch.attempt('identity', async () => {
        const portLabel = (port: number): string => describePort(portMap, port);
        // A manual switch is only opened here, never routed, so nobody is prompted.
        matrix = await openSwitch(config.switch, {
          ...size,
          signal,
          transcript,
          portLabel,
          prompt: () => Promise.resolve(),
        });
        return `${matrix.identity}${'address' in config.switch ? ` at ${config.switch.address}` : ''}`;
      }),
    ];
    await Promise.allSettled(openings);
    await Promise.all(openings);

    // Whatever power the analyzer was left at must not be switched across the array.
    if (analyzer)
      await ofVna.attempt('RF', () => analyzer!.vna.rfOff(signal).then(() => 'it can be turned off'));

    const isManual = config.switch.type === 'manual';
    if (isManual)
      ofSwitch.add('routes', { status: 'skipped', message: 'each cable is checked as it is moved in a run' });
    const isRouting = matrix && !isManual && (await checkRoutes(bench, matrix, ofSwitch, operator, quick));

    const isSet = analyzer && (await checkAnalyzer(bench, analyzer, ofVna, signal));
    const sweep = async (): Promise<SweepData> => {
      operator.throwIfStopped();
      await analyzer!.trigger(signal);
      return analyzer!.read(signal);
    };
    const isSweeping =
      isSet &&
      (await ofVna.attempt('data', async () => {
        const startMs = performance.now();
        await sweep();
        return `one sweep made and read in ${Math.ceil(performance.now() - startMs)} ms`;
      }));
    if (matrix && isRouting && isSweeping) await checkSignal(bench, matrix, sweep, ofSwitch, signal);

    await ofRun.attempt('plan', () => {
      plan = makePlan(bench);
      const [unreachable] = describeUnreachable(plan);
      return unreachable
        ? { status: 'warning', message: unreachable }
        : `the switch can join all ${plan.pairs.size} planned pairs`;
    });
    if (analyzer && isSet && matrix && plan) await checkCalibration({ bench, analyzer, matrix }, plan, ofRun);
  } finally {
    const warn = (message: string): void => {
      ofRun.add('ending', { status: 'failed', message });
      operator.warn(message);
    };
    await makeSafe(analyzer?.vna, matrix, { warn });
    await Promise.allSettled([analyzer?.vna.close(), matrix?.close()]);
  }
  return [ofVna, ofSwitch, ofRun];
}

/** Tries every instrument, whatever becomes of the others. However it ends, RF is off and the switch is parked. */
export async function checkBench(
  bench: Bench,
  operator: Operator,
  options: CheckOptions = {},
): Promise<CheckReport> {
  const [ofVna, ofSwitch, ofRun] = await checkInstruments(bench, operator, options);
  const ofSensors = await Promise.all(
    bench.config.sensors.map((sensor) => checkSensor(sensor, operator, options.transcript)),
  );
  const findings = [ofVna, ofSwitch, ...ofSensors, ofRun].flatMap(({ list }) => list);
  return { ok: findings.every(({ status }) => status !== 'failed'), findings };
}
