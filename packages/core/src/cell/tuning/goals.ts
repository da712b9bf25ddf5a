// What a tuned cell has to meet, and the frequencies and beams at which that is checked.
import * as cx from '../../complex';
import type { Complex } from '../../complex';
import { dbToAmplitude } from '../../constants';
import { magnitudeDb } from '../../levels';
import { badDesign, requireFrequency, requireWithin } from '../../numeric/require';
import { linspace } from '../../numeric/search';
import type { CellPortResult, CellResult, UnitCell } from '../types';

/** What `tuneCell` aims for. Every goal applies to each of the cell's ports. */
export interface TuningGoals {
  /** The ARC at broadside stays under `arcLimitDb` from the first frequency to the second. They may be equal. */
  readonly bandHz: readonly [number, number];
  /** The half angle of the cone in which the ARC stays under `arcLimitDb`, in the E, D and H planes. 0 by default. */
  readonly scanDeg?: number;
  /** -10 by default. */
  readonly arcLimitDb?: number;
  /** The limit on the cross-polar level in that cone, as `crossPolDb` of a solve gives it. None by default. */
  readonly crossPolLimitDb?: number;
  /** The frequencies at which the cone is held. The middle of the band by default. */
  readonly scanFrequenciesHz?: readonly number[];
}

/** One frequency and beam at which a cell is solved. */
export interface TuningPoint {
  readonly frequencyHz: number;
  readonly thetaDeg: number;
  readonly phiDeg: number;
}

/** How a cell stands against one goal. */
export interface TuningFigure {
  readonly goal: 'band' | 'scan' | 'crossPol';
  readonly limitDb: number;
  /** The highest level of any port at the points that were checked, and where it lies. */
  readonly worstDb: number;
  readonly at: TuningPoint;
  readonly met: boolean;
}

/** One goal at one point. Checks at the same frequency and beam share their `point`, and so one solve. */
export interface Check {
  readonly goal: TuningFigure['goal'];
  readonly limitDb: number;
  readonly point: TuningPoint;
  /** Whether the search watches it from the start. The others join once they prove to be a goal's worst. */
  readonly watched: boolean;
}

const THETA_STEP_DEG = 5;
/** The band is checked at steps of at most this part of its middle, and watched at every second step. */
const FREQUENCY_STEP = 0.012;

function checkGoals(cell: UnitCell, goals: TuningGoals): void {
  const { bandHz, scanDeg = 0, arcLimitDb = -10, crossPolLimitDb, scanFrequenciesHz } = goals ?? {};
  if (bandHz?.length !== 2)
    throw badDesign('`bandHz` must be the lowest and the highest frequency of the band.');
  if (scanFrequenciesHz?.length === 0) throw badDesign('`scanFrequenciesHz` must hold a frequency.');
  for (const frequencyHz of [...bandHz, ...(scanFrequenciesHz ?? [])])
    requireFrequency(frequencyHz, cell.pitchXM);
  requireWithin("The ratio of the band's upper edge to its lower", bandHz[1] / bandHz[0], 1, 3);
  requireWithin("The cone's half angle", scanDeg, 0, 85, 'deg');
  requireWithin('The limit on the ARC', arcLimitDb, -60, -1, 'dB');
  if (crossPolLimitDb === undefined) return;
  requireWithin('The limit on cross-polarization', crossPolLimitDb, -100, -1, 'dB');
  if (scanDeg === 0)
    throw badDesign(
      'A limit on cross-polarization applies within a scan cone, so it needs a cone. Give `scanDeg`.',
    );
}

const isSquare = ({ pitchXM, pitchYM, lattice, layers }: UnitCell): boolean =>
  pitchXM === pitchYM &&
  lattice !== 'triangular' &&
  layers.every(({ patch }) => patch?.lengthM === patch?.widthM);

/**
 * The halves of the three planes that differ. A lone probe makes the cell lopsided. In a square cell with two ports,
 * the E plane of one is the H plane of the other.
 */
function azimuthsDeg(cells: readonly UnitCell[]): number[] {
  const [{ feed, polarizations }] = cells;
  const [lopsided, mirrored] = polarizations === 'HV' ? [8, cells.every(isSquare) ? 2 : 3] : [5, 3];
  const count = feed.type === 'slot' || feed.balanced ? mirrored : lopsided;
  return Array.from({ length: count }, (_, index) => 45 * index);
}

/** Everything that is checked of a tuned cell. `cells` are samples of what tuning may make, which show its symmetry. */
export function listChecks(cells: readonly UnitCell[], goals: TuningGoals): Check[] {
  checkGoals(cells[0], goals);
  const { bandHz, scanDeg = 0, arcLimitDb = -10, crossPolLimitDb } = goals;
  const middleHz = (bandHz[0] + bandHz[1]) / 2;
  const steps = 2 * Math.ceil((bandHz[1] - bandHz[0]) / middleHz / FREQUENCY_STEP / 2);
  const checks = (steps ? linspace(...bandHz, steps + 1) : [middleHz]).map((frequencyHz, index): Check => {
    const point = { frequencyHz, thetaDeg: 0, phiDeg: 0 };
    return { goal: 'band', limitDb: arcLimitDb, point, watched: index % 2 === 0 };
  });
  if (scanDeg === 0) return checks;

  const rings = Math.ceil(scanDeg / THETA_STEP_DEG);
  for (const frequencyHz of goals.scanFrequenciesHz ?? [middleHz]) {
    checks.push({ ...checks[0], goal: 'scan', point: { ...checks[0].point, frequencyHz }, watched: false });
    for (const phiDeg of azimuthsDeg(cells)) {
      const isDiagonal = phiDeg % 90 !== 0;
      for (let ring = 1; ring <= rings; ring++) {
        const point = { frequencyHz, thetaDeg: (scanDeg * ring) / rings, phiDeg };
        checks.push({ goal: 'scan', limitDb: arcLimitDb, point, watched: ring === rings && !isDiagonal });
        if (crossPolLimitDb === undefined) continue;
        // A patch's cross-polar lobe in the D plane often peaks inside the cone, before a null.
        const watched = isDiagonal && (ring === rings || ring === Math.round(0.7 * rings));
        checks.push({ goal: 'crossPol', limitDb: crossPolLimitDb, point, watched });
      }
    }
  }
  return checks;
}

/** A port that radiates nothing has no cross-polar level, and must not pass for having none. */
const levelDb = ({ goal }: Check, port: CellPortResult): number =>
  goal === 'crossPol' ? (port.crossPolDb ?? 0) : magnitudeDb(port.arc);

/** The check at which each goal fares worst. `results` has one entry for each check. */
export function worstChecks(
  checks: readonly Check[],
  results: readonly CellResult[],
): { check: Check; figure: TuningFigure }[] {
  const worst = new Map<Check['goal'], { check: Check; figure: TuningFigure }>();
  checks.forEach((check, index) => {
    const { goal, limitDb, point } = check;
    const worstDb = Math.max(...results[index].ports.map((port) => levelDb(check, port)));
    if (worstDb > (worst.get(goal)?.figure.worstDb ?? -Infinity) || Number.isNaN(worstDb) || !worst.has(goal))
      worst.set(goal, { check, figure: { goal, limitDb, worstDb, at: point, met: worstDb <= limitDb } });
  });
  return [...worst.values()];
}

const overTransmission = (reflection: number): number =>
  reflection / Math.sqrt(Math.max(1e-6, 1 - reflection ** 2));

/**
 * One complex number for each port, whose magnitude is 1 at the check's limit. For the match it is reflection over
 * transmission, a filter's characteristic function. That is nearly linear in a resonator's detuning, where the
 * reflection alone flattens out at 1 and gives a search no slope to follow.
 */
export const residuals = (check: Check, result: CellResult): Complex[] =>
  result.ports.map((port) => {
    const limit = dbToAmplitude(check.limitDb);
    return check.goal === 'crossPol'
      ? cx.polar(dbToAmplitude(levelDb(check, port)) / limit, cx.arg(port.cross) - cx.arg(port.co))
      : cx.polar(
          overTransmission(cx.abs(port.arc)) / overTransmission(limit),
          cx.arg(port.arc) - cx.arg(port.co),
        );
  });
