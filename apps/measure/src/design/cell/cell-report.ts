// `design cell` over frequency and scan, with the files of a part of the array.
import type { Warn } from '@arraylab/core';
import { cellPortMap, studyCell } from '@arraylab/core/design';
import type { CellConvergence, CellStudy, SolveCellBeams } from '@arraylab/core/design';
import { formatFrequency, isSameFrequency, linspace, misuse, parseBetween } from '@arraylab/core/internal';
import { parseBand } from '../../config/specification-schema';
import type { DesignResult } from '../present';
import { fixed, percent } from '../text';
import { parseCount, parseGrid, parseLevelDb } from '../values';
import { cellDrawings } from './cell-drawing';
import type { NamedCell } from './cell-file';
import { firstWarningTo } from '../first-warning';
import { checkPartFolder, writePart } from './cell-part';
import type { WrittenPart } from './cell-part';
import { studyFigures } from './cell-plots';
import { parseAccuracy, withCellPool } from './cell-session';
import type { SolverOptions } from './cell-session';
import {
  beamData,
  describeBandScans,
  describeBeam,
  describeCell,
  describeConvergence,
  describeHeights,
  describeScan,
  roundedFrequency,
  scanData,
} from './cell-text';
import type { StudyLimits } from './cell-text';

export interface ReportOptions extends SolverOptions {
  readonly band?: string;
  readonly points?: string;
  readonly cone?: string;
  readonly step?: string;
  readonly limit?: string;
  readonly crossPol?: string;
  readonly grid?: string;
  readonly samples?: string;
  readonly out?: string;
}

const MOST_POINTS = 201;

export const parseLimits = ({
  cone = '45',
  limit = '-10dB',
  crossPol = '-40dB',
}: ReportOptions): StudyLimits => ({
  coneDeg: parseBetween(cone, 'angle', '--cone', 0, 89),
  maxArcDb: parseLevelDb(limit, '--limit'),
  maxCrossPolDb: parseLevelDb(crossPol, '--cross-pol'),
});

/** One that is the main frequency but for rounding becomes it, so that it is solved once. */
function bandFrequenciesHz({ band, points }: ReportOptions, frequencyHz: number): number[] {
  if (band === undefined) {
    if (points !== undefined)
      throw misuse('--points goes with --band, as in --band 2.9GHz:3.1GHz --points 5.');
    return [];
  }
  const count = parseCount(points ?? '5', '--points');
  if (count < 2 || count > MOST_POINTS) throw misuse(`--points must be from 2 to ${MOST_POINTS}.`);
  const [lowHz, highHz] = parseBand(band, '--band');
  return [
    ...new Set(
      linspace(lowHz, highHz, count).map((each) =>
        isSameFrequency(each, frequencyHz) ? frequencyHz : Math.round(each),
      ),
    ),
  ];
}

export function warnUnlessConverged({ converged }: CellConvergence, accuracy: string, warn: Warn): void {
  if (converged) return;
  const advice =
    accuracy === 'fine'
      ? 'Its error is at least the change that a finer solve makes'
      : 'Solve it with --accuracy fine';
  warn(
    `The solve has not converged to 0.05 in ARC, 0.15 dB in gain and 1 dB in cross-polarization. ${advice}.`,
  );
}

const worstOf = (all: readonly CellConvergence[]): CellConvergence => ({
  ...all[0],
  arcChange: Math.max(...all.map(({ arcChange }) => arcChange)),
  gainChangeDb: Math.max(...all.map(({ gainChangeDb }) => gainChangeDb)),
  crossPolChangeDb: Math.max(...all.map(({ crossPolChangeDb }) => crossPolChangeDb)),
  converged: all.every(({ converged }) => converged),
});

const fractionOf = ([lowHz, highHz]: readonly [number, number]): number =>
  (2 * (highHz - lowHz)) / (lowHz + highHz);

function describeBand({ bandHz, sweep }: CellStudy, { maxArcDb }: StudyLimits): string {
  const span = (ends: readonly number[]): string => ends.map(roundedFrequency).join(' to ');
  if (!bandHz)
    return `At broadside ARC is nowhere under ${maxArcDb} dB from ${span([sweep[0].frequencyHz, sweep[sweep.length - 1].frequencyHz])}.`;
  const width = formatFrequency(Number((bandHz[1] - bandHz[0]).toPrecision(3)));
  return `Band under ${maxArcDb} dB at broadside: ${span(bandHz)}, which is ${width} or ${percent(fractionOf(bandHz))}.`;
}

const describePart = ({ files, truncation }: WrittenPart, { coneDeg }: StudyLimits): string[] => [
  `Wrote ${Object.values(files).join(', ')}`,
  `The matrix leaves out the elements around this subarray, so its centre element's ARC differs from the infinite array's by ` +
    `${fixed(truncation.broadside, 3)} at broadside, and by up to ${fixed(truncation.inCone, 3)} in the cuts within ${coneDeg} deg.`,
];

export async function reportCell(
  design: NamedCell,
  frequencyHz: number,
  options: ReportOptions,
  warn: Warn,
): Promise<DesignResult> {
  const { cell, name } = design;
  const { grid, out, samples, step = '5' } = options;
  const accuracy = parseAccuracy(options);
  const limits = parseLimits(options);
  const stepDeg = parseBetween(step, 'angle', '--step', 0.05, 45);
  const scanFrequenciesHz = bandFrequenciesHz(options, frequencyHz);
  if (out === undefined && (grid ?? samples) !== undefined)
    throw misuse('--grid and --samples go with --out, as in --grid 8x8 --out panel.');
  const part =
    out === undefined
      ? undefined
      : {
          ...parseGrid(grid ?? '8x8'),
          samples: samples === undefined ? undefined : parseCount(samples, '--samples'),
          warn: firstWarningTo(warn),
          folder: out,
          frequenciesHz: [...new Set([frequencyHz, ...scanFrequenciesHz])].sort((a, b) => a - b),
        };
  if (part) {
    cellPortMap(cell, part);
    await checkPartFolder(part.folder);
  }

  const { study, convergence, written, threads } = await withCellPool(options, warn, async (pool) => {
    const solve: SolveCellBeams = (each, beams) => pool.solve(cell, accuracy, each, beams);
    const [convergences, study] = await Promise.all([
      Promise.all(
        [0, limits.coneDeg].map((thetaDeg) =>
          pool.convergence(cell, accuracy, frequencyHz, { thetaDeg, phiDeg: 45 }),
        ),
      ),
      studyCell(cell, solve, { frequencyHz, scanFrequenciesHz, stepDeg, ...limits, warn }),
    ]);
    // Away from its resonance any cell converges, so the band's edges are tested too.
    const atEdges = await Promise.all(
      (study.bandHz ?? []).map((edgeHz) => pool.convergence(cell, accuracy, edgeHz, { u: 0, v: 0 })),
    );
    const written = part && (await writePart(design, solve, part, study.scan, limits.coneDeg));
    return { study, convergence: worstOf([...convergences, ...atEdges]), written, threads: pool.threads };
  });
  warnUnlessConverged(convergence, accuracy, warn);
  const { bandHz, sweep, scan, bandScans } = study;
  const [{ result: broadside }] = scan.cuts[0].points.filter(({ thetaDeg }) => thetaDeg === 0);
  return {
    data: {
      frequencyHz,
      thetaDeg: 0,
      phiDeg: 0,
      ...beamData(broadside),
      accuracy,
      threads,
      convergence,
      limits,
      bandHz,
      fractionalBandwidth: bandHz && fractionOf(bandHz),
      ...scanData(scan),
      sweep: sweep.map(({ frequencyHz, result }) => ({ frequencyHz, ...beamData(result) })),
      bandScans: bandScans.map(scanData),
      ...written,
    },
    lines: [
      `Simulated cell ${name} at ${formatFrequency(frequencyHz)}`,
      `${describeCell(cell)}.`,
      describeHeights(cell),
      describeBand(study, limits),
      '',
      'At broadside:',
      ...describeBeam(broadside),
      '',
      'Over scan, with cross-polarization in Ludwig 3 against the broadside co-polar level:',
      ...describeScan(scan, limits),
      ...(bandScans.length > 0 ? ['', ...describeBandScans(bandScans, limits)] : []),
      '',
      describeConvergence(convergence),
      ...(written ? describePart(written, limits) : []),
    ],
    pageNotes: [`${describeCell(cell)}. ${describeBand(study, limits)}`, describeConvergence(convergence)],
    figures: () => [...studyFigures(cell, study, broadside, limits), ...cellDrawings(cell)],
  };
}
