import { expectedArcError } from '@arraylab/core';
import type { CalibrationProcedure } from '@arraylab/core';
import { REFLECTS } from '@arraylab/core/calibration';
import type { Bench } from '../bench/bench';
import type { Span } from '../bench/sweep';
import { planArrayCheck, singleSteps } from './array-check-plan';
import { planCalibration, REPEATED_MATINGS, thrusOf } from './calibration-plan';
import { delaySpans, openEndSpans } from './own-spans';
import { routerFor } from './plan';
import type { Plan } from './plan';

/** What one way of calibrating a bench takes, and what it should leave. */
export interface MethodEstimate {
  readonly method: 'thrus' | 'no-thrus' | 'module' | 'open-ends';
  /** Whether it is the one that the settings ask for. */
  readonly isChosen: boolean;
  /** The standards that are connected, with those that are repeated. Each thru is one connection, and two matings. */
  readonly connections: number;
  /** At 20 s a connection. It includes the sweeps, and putting each cable back on its element. */
  readonly seconds: number;
  /** The rms error in ARC at the top of the band, on an array whose ARC is about -10 dB. */
  readonly expectedArcError: number;
}

const CONNECTION_SECONDS = 20;
const PROCEDURES: Record<MethodEstimate['method'], CalibrationProcedure> = {
  thrus: 'standards',
  'no-thrus': 'standards',
  module: 'module',
  'open-ends': 'open-ends',
};

function chosenMethod(bench: Bench): MethodEstimate['method'] | undefined {
  const { calibration } = bench.config;
  if (calibration.method === 'open-ends') return 'open-ends';
  if (calibration.method !== 'paths') return undefined;
  if (bench.access.module) return 'module';
  return thrusOf(bench) === 'all' ? 'thrus' : 'no-thrus';
}

/** Every way to calibrate the plan's paths. `stepSeconds` gives the time to switch and sweep so many points. */
export function compareMethods(
  bench: Bench,
  { ports, drift }: Pick<Plan, 'ports' | 'drift'>,
  stepSeconds: (points: number) => number,
): MethodEstimate[] {
  const { config, portMap, frequenciesHz } = bench;
  const router = routerFor(bench);
  const step = stepSeconds(frequenciesHz.length);
  const ownStep = ([span]: readonly Span[]): number => (span ? stepSeconds(span.points) : 0);
  const paths = singleSteps('reflection', ports, router).length;
  const thrus = planCalibration(ports, config.calibration.commonPort, router).filter(
    ({ standard }) => standard === 'thru',
  );
  const reflects = REFLECTS.length * ports.length;
  const standardSeconds = config.calibration.repeats * step;
  const arraySeconds = planArrayCheck(ports, portMap, router).length * step;
  const withoutThrus =
    REFLECTS.length * paths * (standardSeconds + ownStep(delaySpans(frequenciesHz, false))) + arraySeconds;
  const sweeps = REFLECTS.length * paths + thrus.reduce((sum, { routes }) => sum + routes.length, 0);
  const repeated = Math.min(REPEATED_MATINGS, ports.length);
  const rows = [
    ['thrus', reflects + thrus.length, sweeps * standardSeconds],
    ['no-thrus', reflects + repeated, withoutThrus],
    ['module', ports.length + repeated, withoutThrus],
    ['open-ends', 0, paths * (step + ownStep(openEndSpans(bench.spans))) + arraySeconds],
  ] as const;

  const feeds = portMap.ports;
  const planned = {
    frequencyHz: frequenciesHz[frequenciesHz.length - 1],
    drivenPorts: feeds.filter(({ polarization }) => polarization === feeds[0].polarization).length,
    parts: config.uncertainty,
    hasSpareCable: typeof drift?.reference === 'number' && drift.reference > bench.portCount,
  };
  const connectionSeconds = CONNECTION_SECONDS + 2 * (drift?.routes.length ?? 0) * step;
  return rows.map(([method, connections, sweepSeconds]) => ({
    method,
    isChosen: method === chosenMethod(bench),
    connections,
    seconds: connections * connectionSeconds + sweepSeconds + ports.length * CONNECTION_SECONDS,
    expectedArcError: expectedArcError(PROCEDURES[method], planned),
  }));
}
