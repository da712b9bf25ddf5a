import { formatDuration, formatFrequency } from '@arraylab/core/internal';
import type { Estimate, MethodEstimate } from '@arraylab/engine';
import { loadBench } from '../bench/load';
import type { Bench } from '../bench/load';
import { estimateRun } from '../bench/operations';
import { note, printResult, warn } from '../terminal/output';
import { describeWiring, writeWiringPicture } from './plan-wiring';

const METHOD_NAMES: Record<MethodEstimate['method'], string> = {
  thrus: 'method: paths',
  'no-thrus': 'method: paths, thrus: none',
  module: 'method: paths, with a module',
  'open-ends': 'method: open-ends',
};

function describeMethods(methods: readonly MethodEstimate[]): string[] {
  const row = (name: string, connections: string, hours: string, error: string): string =>
    `${name.padEnd(32)}${connections.padStart(12)}${hours.padStart(8)}${error.padStart(19)}`;
  return [
    '',
    row('Ways to calibrate', 'Connections', 'Hours', 'Error in ARC, rms'),
    ...methods.map(({ method, isChosen, connections, seconds, expectedArcError }) =>
      row(
        `${isChosen ? '*' : ' '} ${METHOD_NAMES[method]}`,
        connections.toLocaleString('en-US'),
        (seconds / 3600).toFixed(1),
        expectedArcError.toFixed(3),
      ),
    ),
    `The hours allow 20 s for each connection and for putting each cable back.${methods.some(({ isChosen }) => isChosen) ? " The star marks this config's way." : ''}`,
  ];
}

function describeEstimate(estimate: Estimate, { frequenciesHz }: Bench): string[] {
  const count = (value: number): string => value.toLocaleString('en-US');
  const { busiestRelay: busiest, calibrationConnections: connections } = estimate;
  const band = `${formatFrequency(frequenciesHz[0])} to ${formatFrequency(frequenciesHz[frequenciesHz.length - 1])}`;
  return [
    `Plan          ${estimate.description}: ${count(estimate.pairs)} pairs of ${estimate.ports} ports`,
    `Sweep         ${estimate.points} points, ${band}, ${estimate.vnaPorts} analyzer ports`,
    `Steps         ${count(estimate.steps)}, plus ${count(estimate.loadSweeps)} sweeps of one port alone and ${count(estimate.referenceSweeps)} of the drift reference`,
    `Time          about ${formatDuration(estimate.seconds)}, from the IF bandwidth and the settling time`,
    `Disk          about ${count(Math.ceil(estimate.diskBytes / 1e6))} MB`,
    `Relay cycles  ${count(estimate.relayCycles)}${busiest ? `, at most ${count(busiest.cycles)} on one (${busiest.name})` : ''}`,
    ...(connections > 0 ? [`Calibration   ${count(connections)} connections`] : []),
    ...estimate.warnings.map((warning) => `Warning: ${warning}`),
    ...(estimate.unreachable.length > 0 ? ['With --json, every pair that cannot be joined is listed.'] : []),
    ...describeMethods(estimate.calibrationMethods ?? []),
  ];
}

export interface PlanOptions {
  readonly wiring?: string;
  readonly json?: boolean;
}

export async function planCommand(path: string, options: PlanOptions): Promise<void> {
  const bench = await loadBench(path, { warn });
  if (options.wiring !== undefined) {
    await writeWiringPicture(options.wiring, bench);
    note(`Drew the wiring in ${options.wiring}.`);
  }
  printResult(estimateRun(bench), options, (estimate) => [
    ...describeWiring(bench),
    ...describeEstimate(estimate, bench),
  ]);
}
