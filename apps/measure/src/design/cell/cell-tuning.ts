// `design cell --tune`: varies sizes to meet the band, the cone and the limits, and says what that reached.
import type { Warn } from '@arraylab/core';
import { tuneCell } from '@arraylab/core/design';
import type {
  TunableSize,
  TunedCell,
  TuningFigure,
  TuningGoals,
  TuningOptions,
  TuningProgress,
  VariedSize,
} from '@arraylab/core/design';
import { badOption, formatFrequency, linspace, misuse, parseQuantity } from '@arraylab/core/internal';
import { parseBand } from '../../config/specification-schema';
import { note } from '../../terminal/output';
import type { DesignResult } from '../present';
import { fixed, significant } from '../text';
import { parseCount, parseFrequency, parseRange } from '../values';
import { cellDrawings } from './cell-drawing';
import { checkCellOutput, writeCell } from './cell-file';
import type { NamedCell } from './cell-file';
import { CellPool } from './cell-pool';
import { parseLimits } from './cell-report';
import type { ReportOptions } from './cell-report';
import { parseAccuracy, parseThreads } from './cell-session';
import { describeCell, roundedFrequency } from './cell-text';

export interface TuneOptions extends ReportOptions {
  readonly freq?: string;
  readonly tune?: string;
  readonly save?: string;
  readonly maxSolves?: string;
}

/** `patch,slot.length=10mm:16mm`. A bound without a unit takes the other's. */
function parseSizes(text: string): VariedSize[] {
  const items = text.split(/[,;]/).filter((item) => item.trim() !== '');
  return items.map((item) => {
    const [name, range, ...rest] = item.split('=').map((part) => part.trim().toLowerCase());
    if (range === undefined) return { name };
    const unit = /[a-zµ]+$/.exec(range)?.[0];
    if (rest.length > 0 || unit === undefined)
      throw badOption('--tune', item, 'is not a size with bounds. Write it like slot.length=10mm:16mm');
    const parseLength = (part: string): number =>
      parseQuantity(/[a-zµ]\s*$/.test(part) ? part : part + unit, 'length', '--tune');
    const [minM, maxM] = parseRange(range, parseLength, '--tune');
    return { name, minM, maxM };
  });
}

function parseGoals(design: NamedCell, options: TuneOptions): TuningGoals & { frequencyHz: number } {
  const { band, freq, points, crossPol } = options;
  const askedHz = freq === undefined ? undefined : parseFrequency(freq);
  const loneHz = askedHz ?? design.frequencyHz;
  if (band === undefined && loneHz === undefined)
    throw misuse('--tune needs a band to match, as in --band 2.7GHz:3.1GHz, or one --freq.');
  const bandHz = band === undefined ? ([loneHz!, loneHz!] as const) : parseBand(band, '--band');
  const frequencyHz = askedHz ?? (bandHz[0] + bandHz[1]) / 2;
  const count = parseCount(points ?? '1', '--points');
  if (count > 1 && band === undefined)
    throw misuse('--points goes with --band, as in --band 2.9GHz:3.1GHz --points 3.');
  if (count > 21) throw misuse('With --tune, --points can be 21 at most.');
  const acrossHz = count > 1 ? linspace(bandHz[0], bandHz[1], count).map(Math.round) : [];
  const { coneDeg, maxArcDb, maxCrossPolDb } = parseLimits(options);
  if (crossPol !== undefined && coneDeg === 0)
    throw misuse('--cross-pol needs a --cone above 0, since the limit applies within the cone.');
  return {
    frequencyHz,
    bandHz,
    scanDeg: coneDeg,
    arcLimitDb: maxArcDb,
    crossPolLimitDb: crossPol === undefined ? undefined : maxCrossPolDb,
    scanFrequenciesHz: [...new Set([frequencyHz, ...acrossHz])],
  };
}

const inMm = (sizeM: number): string => significant(sizeM * 1e3, 4);

/** Each line has the sizes, so that a run that is stopped loses nothing. */
function showProgress({ stage, solves, sizes, excessDb }: TuningProgress): void {
  const values = sizes.map(({ name, valueM }: TunableSize) => `${name} ${inMm(valueM)}`).join(', ');
  const standing = `${fixed(Math.abs(excessDb), 1)} dB ${excessDb > 0 ? 'over' : 'within'} the limits`;
  note(
    stage === 'checking'
      ? 'Checking these sizes at the final accuracy'
      : `${solves} solves, about ${standing}: ${values} mm`,
  );
}

const solveWith =
  (pool: CellPool): TuningOptions['solve'] =>
  async (cell, accuracy, points) => {
    // The points come in order of frequency.
    const frequenciesHz = [...new Set(points.map(({ frequencyHz }) => frequencyHz))];
    const beamsAt = (eachHz: number): { thetaDeg: number; phiDeg: number }[] =>
      points
        .filter(({ frequencyHz }) => frequencyHz === eachHz)
        .map(({ thetaDeg, phiDeg }) => ({ thetaDeg, phiDeg }));
    const results = frequenciesHz.map((eachHz) => pool.solve(cell, accuracy, eachHz, beamsAt(eachHz)));
    return (await Promise.all(results)).flat();
  };

function describeFigure({ goal, limitDb, worstDb, at, met }: TuningFigure, goals: TuningGoals): string {
  const subject = {
    band: `ARC at broadside, ${[...new Set(goals.bandHz)].map(formatFrequency).join(' to ')}`,
    scan: `ARC within ${goals.scanDeg} deg`,
    crossPol: `Cross-polarization within ${goals.scanDeg} deg`,
  }[goal];
  const beam = goal === 'band' ? '' : `, theta ${significant(at.thetaDeg, 3)}, phi ${at.phiDeg} deg`;
  const verdict = `${met ? 'meets' : 'MISSES'} ${limitDb} dB`;
  return `${subject}: ${verdict}. The worst is ${fixed(worstDb, 2)} dB, at ${roundedFrequency(at.frequencyHz)}${beam}.`;
}

function shortfall({ stopped, sizes }: TunedCell): string {
  const bound = sizes.filter(({ atBound }) => atBound).map(({ name }) => name);
  const advice =
    stopped === 'max-solves'
      ? 'Tuning stopped at --max-solves, so tune the result again to go on.'
      : bound.length > 0
        ? `Widen the bounds of ${bound.join(' and ')}, vary more sizes, or ease a goal.`
        : 'No small change of these sizes helps. Vary more sizes, start from others, or ease a goal.';
  return `The tuned cell does not meet every goal. ${advice}`;
}

export async function tuneDesign(design: NamedCell, options: TuneOptions, warn: Warn): Promise<DesignResult> {
  const { save, maxSolves } = options;
  const vary = parseSizes(options.tune!);
  const { frequencyHz, ...goals } = parseGoals(design, options);
  const accuracy = parseAccuracy({ accuracy: options.accuracy ?? 'fine' });
  if (save !== undefined) await checkCellOutput(save);

  // The pool is given no `warn`, since a caution about a cell that the search passed through is of no use.
  const pool = new CellPool({ threads: parseThreads(options) });
  const tuned = await tuneCell(design.cell, vary, goals, {
    accuracy,
    maxSolves: maxSolves === undefined ? undefined : parseCount(maxSolves, '--max-solves'),
    onProgress: showProgress,
    solve: solveWith(pool),
    warn,
  }).finally(() => pool.close());
  if (!tuned.met) warn(shortfall(tuned));

  const { cell, sizes, figures, solves } = tuned;
  const source = `Tuned from ${design.name}. The sizes are simulated, and are of no built antenna.`;
  if (save !== undefined) await writeCell(save, { cell, frequencyHz, source });
  const coneAt = goals.scanFrequenciesHz!.map(roundedFrequency).join(', ');
  return {
    data: { name: design.name, source, simulated: true, goals, ...tuned, files: save && { cell: save } },
    lines: [
      `Simulated cell ${design.name}, tuned in ${solves} solves`,
      `${describeCell(cell)}.`,
      '',
      ...sizes.map(
        ({ name, valueM, minM, maxM, atBound }) =>
          `${name}: ${inMm(valueM)} mm, ${atBound ? 'at an end of' : 'within'} its range of ${inMm(minM)} to ${inMm(maxM)} mm`,
      ),
      '',
      ...figures.map((figure) => describeFigure(figure, goals)),
      `These levels were solved at ${accuracy} accuracy${goals.scanDeg ? `, with the cone's E, D and H planes at ${coneAt}` : ''}.`,
      save === undefined ? 'Add --save FILE.yaml to keep the cell.' : `Wrote ${save}`,
    ],
    figures: () => cellDrawings(cell),
  };
}
