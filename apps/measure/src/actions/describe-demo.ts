// The demo's result for a newcomer: the verdict, what it means, how right it is, and what to open next.
import { dirname, join, relative } from 'node:path';
import type { ArrayPort, PortMap, Summary } from '@arraylab/core';
import { describeSummary } from '@arraylab/report/results';
import type { IntervalCount, TruthError } from '../virtual/truth';
import type { RunAnalysis } from './run-analysis';

/** What `demo --json` prints. */
export interface DemoResult extends RunAnalysis {
  readonly error: TruthError;
  readonly intervals: IntervalCount;
}

/** A path as it would be typed in the current folder. */
function typed(path: string): string {
  const short = relative('.', path) || '.';
  const shown = /^(?:\.\.|-)/.test(short) ? path : short;
  return /^[\w./:\\-]+$/.test(shown) ? shown : `"${shown}"`;
}

function describeFailingPorts({ verdict }: Summary, { ports }: PortMap): string[] {
  const { failingPorts, tooClosePorts, portsJudged } = verdict.everyElement;
  const isOnEdge = (port: ArrayPort): boolean =>
    (['xM', 'yM'] as const).some(
      (axis) =>
        ports.every((other) => other[axis] >= port[axis]) ||
        ports.every((other) => other[axis] <= port[axis]),
    );
  const onEdge = ports.filter((port) => failingPorts.includes(port.port) && isOnEdge(port)).length;
  const passing = portsJudged - failingPorts.length - tooClosePorts.length;
  return [
    `  ${passing} ports pass and ${failingPorts.length} fail. The other ${tooClosePorts.length} are too close to call: the limit is inside their interval.`,
    `  ${onEdge === failingPorts.length ? 'All' : onEdge} of those that fail are on the edge, and lack neighbours that the centre element was matched with.`,
  ];
}

/** The lines that the demo ends with. */
export function describeDemo(result: DemoResult, portMap: PortMap, configPath: string): string[] {
  const { summary, error, intervals, report, matrix } = result;
  const folder = dirname(matrix);
  // The error budget, the patterns and the radar's limits are easier to take in from the report's plots.
  const verdict = describeSummary({ ...summary, errorBudget: undefined, aep: undefined, sector: undefined });
  return [
    '',
    ...verdict,
    '',
    'What this means',
    '  The margin is the limit less the worst ARC of any beam in the cone, at any frequency in the band.',
    '  The reference element is the one at the centre, which is most like an element of a large array.',
    ...describeFailingPorts(summary, portMap),
    '',
    "How right it is (the simulator knows the array's true matrix)",
    `  Worst error against the known truth: ${error.s.toExponential(1)} in S, ${error.arc.toExponential(1)} in ARC`,
    `  The 95 % interval on the worst ARC holds the true value at ${intervals.holding} of ${intervals.checked} ports.`,
    '',
    'What to open next',
    `  Report: ${typed(report)}`,
    "    Open it in a browser for each element's ARC and pattern, the steered beams and the error budget.",
    ...(summary.sector?.outcome === 'fail'
      ? [
          "    It also judges the beams by a weather radar's limits on polarization, which these dipoles miss.",
        ]
      : []),
    `  Matrix: ${typed(matrix)}`,
    `  Config: ${typed(configPath)}`,
    '  To judge the same data against another specification:',
    `    npx arraylab analyze ${typed(folder)} --cone 20 --out ${typed(join(folder, 'cone-20'))}`,
    '  To describe a bench of your own:',
    '    npx arraylab init',
  ];
}
