// Where no thru was connected, the array's own couplings split the tracking and check the paths' signs.
import { cx } from '@arraylab/core';
import type { Complex, Warn } from '@arraylab/core';
import {
  checkThroughArray,
  directionRatios,
  findLine,
  isCoupled,
  PathGroups,
  rootsAlong,
  shiftBalance,
} from '@arraylab/core/calibration';
import type { ArrayReading, PathTable, SwitchPath } from '@arraylab/core/calibration';
import { testPortOf } from '../bench/test-ports';
import type { Step } from '../journal/entries';
import type { Journal } from '../journal/journal';
import { pathsOf } from '../plan/calibration-plan';
import { widestReading } from '../session/own-sweep';
import { asMatrices, thrusNeeded } from './path-delays';
import type { StandardReadings } from './standard-readings';

/** An analyzer whose two directions are this near each other has its own correction on, or needs none. */
const BALANCED_WITHIN = 0.1;
const IMBALANCE_SECONDS = [-150e-9, 150e-9] as const;

const UNBALANCED =
  "The analyzer's two directions differ, as they do with its own correction off, and two analyzer ports give no check of the sign between them. " +
  'That sign rests on their delays; if it is wrong, every coupling is negated and ARC is wrong. Calibrate the analyzer at its own ports, or use thrus.';

/** One pair of the array, swept by one route. */
export type PairReading = ArrayReading & { readonly step: Step };

/** The pairs that were swept between calibrated paths. */
export const pairReadings = (standards: StandardReadings, table: PathTable): PairReading[] =>
  standards
    .stepsOf('pair')
    .map((step) => ({ step, paths: pathsOf(step.route), measured: standards.measured(step) }))
    .filter(({ paths }) => paths.every((path) => table.has(...path)));

/** The readings between each two analyzer ports, with the strongest first. */
export function byInputs(readings: readonly PairReading[]): PairReading[][] {
  const strength = ({ measured }: PairReading): number =>
    cx.abs(cx.at(measured[measured.length >> 1].data, 1));
  const groups = new Map<string, PairReading[]>();
  for (const reading of readings.toSorted((a, b) => strength(b) - strength(a))) {
    const key = reading.paths.map(([input]) => input).join();
    if (!groups.get(key)?.push(reading)) groups.set(key, [reading]);
  }
  return [...groups.values()];
}

export const isBalanced = (readings: readonly PairReading[]): boolean =>
  directionRatios(readings).every((ratio) => cx.abs(cx.sub(ratio, cx.ONE)) < BALANCED_WITHIN);

/** At each point, the balance of the second of two analyzer ports against the first. */
function balanceOf(
  readings: readonly PairReading[],
  journal: Journal,
  standards: StandardReadings,
): Complex[] {
  const ratios = directionRatios(readings);
  const sweeps = readings.map(({ step }) => standards.sweepsOf(step)[0]);
  const fine = sweeps.find(({ head }) => journal.ownSweeps.has(head.clock)) ?? sweeps[0];
  if (isBalanced(readings) && !journal.ownSweeps.has(fine.head.clock)) return ratios.map(cx.sqrt);
  const { frequenciesHz, data } = widestReading(journal, fine);
  const line = findLine(
    frequenciesHz,
    directionRatios([{ measured: asMatrices(data, 2) }]),
    IMBALANCE_SECONDS,
  );
  const roots =
    typeof line === 'string' ? undefined : rootsAlong(line, journal.session.frequenciesHz, ratios);
  if (roots) return roots;
  if (isBalanced(readings)) return ratios.map(cx.sqrt);
  const inputs = readings[0].paths.map(([input]) => testPortOf(journal.session, input)).join(' and ');
  throw thrusNeeded(
    `The two directions between VNA ports ${inputs} differ, and the delay of that difference does not decide its sign${typeof line === 'string' ? `: ${line}` : ''}. Calibrating the analyzer at its own ports would remove the difference.`,
  );
}

/**
 * Splits the tracking of these signed paths, in place, and gives the paths that the array ties together.
 * Throws `THRUS_NEEDED` if the array contradicts their signs.
 */
export function tieThroughArray(
  table: PathTable,
  paths: readonly SwitchPath[],
  journal: Journal,
  standards: StandardReadings,
  warn: Warn,
): PathGroups {
  const readings = pairReadings(standards, table);
  const coupled = readings.filter((reading) => isCoupled(reading, table));
  const links = byInputs(coupled).sort((a, b) => b.length - a.length);
  // Each analyzer port stands in these groups as a path to port 0.
  const inputs = new PathGroups();
  const balances = Array.from({ length: journal.session.vnaPorts }, () =>
    journal.session.frequenciesHz.map(() => cx.ONE),
  );
  for (const link of links) {
    const [first, second] = link[0].paths.map(([input]): SwitchPath => [input, 0]);
    const moved = [...inputs.of(second)];
    if (!inputs.join([first, second])) continue;
    const factors = balanceOf(link, journal, standards).map((balance, point) =>
      cx.div(cx.mul(balance, balances[first[0]][point]), balances[second[0]][point]),
    );
    for (const [input] of moved) balances[input] = balances[input].map((was, at) => cx.mul(was, factors[at]));
  }
  const groups = new PathGroups();
  const firstOf = new Map<readonly SwitchPath[], SwitchPath>();
  for (const path of paths) {
    balances[path[0]].forEach((balance, point) =>
      table.set(point, ...path, shiftBalance(table.get(point, ...path), balance)),
    );
    const tied = inputs.of([path[0], 0]);
    if (!firstOf.has(tied)) firstOf.set(tied, path);
    groups.join([firstOf.get(tied)!, path]);
  }
  const problem = checkThroughArray(readings, table);
  if (problem) throw thrusNeeded(`${problem}.`);

  const isNegated = balances.some(([first]) => first.re < 0);
  if (links.length === 1 && (isNegated || !isBalanced(links[0]))) warn(UNBALANCED);
  const checked = new Set(coupled.flatMap(({ paths }) => paths.map(([, port]) => port)));
  const unchecked = [...new Set(paths.map(([, port]) => port))].filter((port) => !checked.has(port));
  if (unchecked.length > 0) {
    warn(
      `The signs of array port${unchecked.length > 1 ? 's' : ''} ${unchecked.join(', ')} rest on the paths' delays alone: the coupling to a neighbour was too weak to check them. Check that those cables are on their elements.`,
    );
  }
  return groups;
}
