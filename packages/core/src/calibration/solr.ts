// Short, open, load and reciprocal thru (SOLR) for every path through a switch. The three reflects give each path's
// directivity, match and round-trip tracking. A thru then tells how the tracking divides between the two directions.
import { badArgument } from '../arguments';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { amplitudeToDb, toDegrees } from '../constants';
import { ArraylabError } from '../errors';
import { copyMatrix, getEntry, submatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { blockLayout } from './blocks';
import { PathGroups } from './path-groups';
import type { SwitchPath } from './path-groups';
import { PathTable } from './path-table';
import { packPathTerms, PATH_STRIDE, removePaths, shiftBalance, solveOnePort, thruImbalance } from './paths';
import type { PathTerms } from './paths';
import { describeExcess, doubtFromPaths, doubtFromThru, excessDelays } from './thru-delay';
import type { ExcessDelay } from './thru-delay';

/** The one-port standards, in the order in which they are connected. */
export const REFLECTS = ['short', 'open', 'load'] as const;

/** A calibration standard. */
export type Standard = (typeof REFLECTS)[number] | 'thru';

/** What each standard really is: one matrix for each point of the sweep. */
export type Kit = Readonly<Record<Standard, readonly ComplexMatrix[]>>;

/** The raw 1 x 1 readings of the three reflects on the end of one path, at each point. */
export interface ReflectReadings {
  readonly path: SwitchPath;
  readonly measured: Readonly<Record<(typeof REFLECTS)[number], readonly ComplexMatrix[]>>;
}

/** The raw 2 x 2 readings of the thru between two paths, at each point, with its ports in the order of `paths`. */
export interface ThruReading {
  readonly paths: readonly SwitchPath[];
  readonly measured: readonly ComplexMatrix[];
  /** True if port 1 of the thru's definition was on the second path. */
  readonly isReversed: boolean;
}

/** Its first reading takes the first row of a table of terms, and its second the last of four. */
const TWO_PORT = blockLayout([[1, 2]], 2);

/** No working path is worse than these; standards that were mixed up or not reached are. */
const WORST_MATCH = 0.8;
const WORST_ONE_WAY_LOSS_DB = 40;
const THRU_LIMITS = { phaseDeg: 45, lossDb: 3, mismatch: 0.2 };

/** Readings on another sweep than the kit's would be paired with the wrong definitions. */
function checkPoints(standard: Standard, measured: readonly ComplexMatrix[], kit: Kit): void {
  const points = kit.load.length;
  if (measured.length === points && kit[standard].length === points) return;
  throw badArgument(
    `The ${standard} is read at ${measured.length} points and defined at ${kit[standard].length}, but the kit's load has ${points}. All must be on one sweep.`,
  );
}

/** A path's terms at each point, with its tracking split evenly. Throws if the three readings are alike. */
export function solveReflects({ measured }: ReflectReadings, kit: Kit): PathTerms[] {
  for (const standard of REFLECTS) checkPoints(standard, measured[standard], kit);
  return kit.load.map((_, point) =>
    solveOnePort(
      REFLECTS.map((standard) => ({
        actual: getEntry(kit[standard][point], 0, 0),
        measured: getEntry(measured[standard][point], 0, 0),
      })),
    ),
  );
}

/**
 * Says what is wrong with a path's three reflects, if they cannot be those of a working path. `vnaPort` is the number
 * to call its analyzer port by.
 */
export function checkReflects(
  readings: ReflectReadings,
  kit: Kit,
  vnaPort = readings.path[0] + 1,
): string | undefined {
  const isSound = ({ match, outward }: PathTerms): boolean =>
    cx.abs(match) < WORST_MATCH && amplitudeToDb(cx.abs(outward)) > -WORST_ONE_WAY_LOSS_DB;
  try {
    if (solveReflects(readings, kit).every(isSound)) return undefined;
  } catch {
    // Three readings that are all alike have no solution, which is the same finding.
  }
  return `Through VNA port ${vnaPort}, the short, open and load on array port ${readings.path[1]} do not read as a short, an open and a load`;
}

/** A thru as measured through its two paths' terms, beside its definition turned the same way round. */
export function compareThru(
  { measured, isReversed }: ThruReading,
  termsAt: (point: number) => readonly PathTerms[],
  kit: Kit,
): { corrected: ComplexMatrix; defined: ComplexMatrix }[] {
  checkPoints('thru', measured, kit);
  const table = new Float64Array(4 * PATH_STRIDE);
  return measured.map((raw, point) => {
    const [first, second] = termsAt(point);
    const corrected = copyMatrix(raw);
    [first, first, second, second].forEach((path, row) => table.set(packPathTerms(path), row * PATH_STRIDE));
    removePaths(TWO_PORT, corrected.data, table, 2);
    return { corrected, defined: submatrix(kit.thru[point], isReversed ? [1, 0] : [0, 1]) };
  });
}

type ComparedThru = ReturnType<typeof compareThru>;

/** The product of the two transmissions over that of the definition. It does not depend on how tracking is split. */
function roundTripRatios(compared: ComparedThru): Complex[] {
  const roundTrip = (s: ComplexMatrix): Complex => cx.mul(getEntry(s, 0, 1), getEntry(s, 1, 0));
  return compared.map(({ corrected, defined }) => cx.div(roundTrip(corrected), roundTrip(defined)));
}

function describeDeparture(compared: ComparedThru, delays: readonly ExcessDelay[]): string | undefined {
  const ratios = roundTripRatios(compared);
  for (const [point, { corrected, defined }] of compared.entries()) {
    const mismatch = Math.max(
      ...[0, 1].map((end) => cx.abs(cx.sub(getEntry(corrected, end, end), getEntry(defined, end, end)))),
    );
    if (mismatch > THRU_LIMITS.mismatch) return `reflects ${mismatch.toFixed(2)} more than it should`;
    const error = cx.sqrt(ratios[point]);
    const [phaseDeg, lossDb] = [toDegrees(cx.arg(error)), -amplitudeToDb(cx.abs(error))];
    if (Math.abs(phaseDeg) < THRU_LIMITS.phaseDeg && Math.abs(lossDb) < THRU_LIMITS.lossDb) continue;
    const isDelay = delays.length === 1 && Math.abs(lossDb) < THRU_LIMITS.lossDb;
    return (
      `is ${phaseDeg.toFixed(0)} deg and ${lossDb.toFixed(1)} dB from its definition (calibration.kit.thru)` +
      `${isDelay ? `, and reads ${describeExcess(delays[0])}` : ''}. An open and a short that were swapped also look like this`
    );
  }
  if (delays.length === 0 || !delays.every(({ flipsSign }) => flipsSign)) return undefined;
  return (
    `reads ${describeExcess(delays[0])} (calibration.kit.thru). That is half a turn, which would give couplings the wrong sign. ` +
    "Enter the adapter's delay there, and the offset delays of the open and the short beside it"
  );
}

/** What a thru shows: a reason to refuse it, or what is left in doubt. */
export interface ThruFindings {
  readonly problem?: string;
  /** Whole sentences that name no port, so that those of many thrus can be told once. */
  readonly doubts: readonly string[];
}

/**
 * Judges a thru against its definition. `termsAt` gives the terms of its two paths. With `frequenciesHz`, its delay
 * across the sweep and the delays of its paths are judged too, and only they can show an error of half a turn.
 */
export function inspectThru(
  thru: ThruReading,
  termsAt: (point: number) => readonly PathTerms[],
  kit: Kit,
  frequenciesHz?: readonly number[],
): ThruFindings {
  const compared = compareThru(thru, termsAt, kit);
  const delays = frequenciesHz ? excessDelays(frequenciesHz, roundTripRatios(compared)) : [];
  const departure = describeDeparture(compared, delays);
  if (departure) {
    const problem = `The thru between array ports ${thru.paths[0][1]} and ${thru.paths[1][1]} ${departure}`;
    return { problem, doubts: [] };
  }
  if (!frequenciesHz) return { doubts: [] };
  const paths = compared.map(({ corrected, defined }, point) => {
    const [first, second] = termsAt(point);
    return [first, shiftBalance(second, thruImbalance(corrected, defined))] as const;
  });
  const doubts = [doubtFromThru(delays), doubtFromPaths(frequenciesHz, paths)];
  return { doubts: doubts.filter((doubt) => doubt !== undefined) };
}

/** Says how a thru departs from its definition, if by too much to trust: the `problem` of `inspectThru`. */
export function checkThru(
  thru: ThruReading,
  termsAt: (point: number) => readonly PathTerms[],
  kit: Kit,
  frequenciesHz?: readonly number[],
): string | undefined {
  return inspectThru(thru, termsAt, kit, frequenciesHz).problem;
}

/** All the readings of a calibration. They are iterated once, so they may be read from disk one at a time. */
export interface SolrReadings {
  readonly portCount: number;
  /** The number of analyzer ports. */
  readonly inputs: number;
  readonly reflects: Iterable<ReflectReadings>;
  readonly thrus: Iterable<ThruReading>;
  /** Without them, a thru that is half a turn from its definition cannot be found out. */
  readonly frequenciesHz?: readonly number[];
  /** Hears each doubt that the thrus leave, once. It needs `frequenciesHz`. */
  readonly warn?: (message: string) => void;
}

/**
 * The error terms of every path. A transmission is right only between paths that a chain of thrus ties together.
 * Throws `CALIBRATION_MISMATCH` for a thru that does not fit the kit, since its sign could then be wrong.
 */
export function solveSolr(readings: SolrReadings, kit: Kit): PathTable {
  const { portCount, inputs, reflects, thrus, frequenciesHz, warn } = readings;
  const allDoubts = new Set<string>();
  const table = new PathTable(kit.load.length, portCount, inputs);
  for (const ofPath of reflects)
    solveReflects(ofPath, kit).forEach((terms, point) => table.set(point, ...ofPath.path, terms));
  const groups = new PathGroups();
  for (const thru of thrus) {
    const termsAt = (point: number): PathTerms[] => thru.paths.map((path) => table.get(point, ...path));
    const { problem, doubts } = inspectThru(thru, termsAt, kit, frequenciesHz);
    for (const doubt of doubts) allDoubts.add(doubt);
    if (problem) throw new ArraylabError('CALIBRATION_MISMATCH', `${problem}.`);
    const [first, second] = thru.paths.map((path) => groups.of(path));
    if (first === second) continue;
    const movesSecond = second.length <= first.length;
    compareThru(thru, termsAt, kit).forEach(({ corrected, defined }, point) => {
      const imbalance = thruImbalance(corrected, defined);
      const factor = movesSecond ? imbalance : cx.div(cx.ONE, imbalance);
      for (const path of movesSecond ? second : first)
        table.set(point, ...path, shiftBalance(table.get(point, ...path), factor));
    });
    groups.join(thru.paths);
  }
  for (const doubt of allDoubts) warn?.(doubt);
  return table;
}
