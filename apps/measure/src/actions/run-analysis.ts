import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { RunRecord, Specification, Summary } from '@arraylab/core';
import type { PatternSet } from '@arraylab/core/patterns';
import { openInput } from '@arraylab/files';
import { matrixFile } from '@arraylab/files/internal';
import { analyzeToFolder, describeSummary } from '@arraylab/report/results';
import { withProgress } from '../terminal/analysis-progress';
import { collectGarbage } from '../terminal/release-memory';
import { parseAnalysisOptions } from './analysis-options';

/** What `measure`, `correct` and `demo` end with. */
export interface RunAnalysis {
  readonly matrix: string;
  readonly report: string;
  readonly steps: number;
  readonly retries: number;
  readonly correction: RunRecord['correction'];
  /** The largest change of any cable's phase during the run. */
  readonly driftDeg: number | null;
  readonly summary: Summary;
}

function largestDrift({ drift }: RunRecord): number | null {
  const changes = drift.flatMap(({ phaseDeg }) =>
    phaseDeg.map((phase, input) => Math.abs(phase - drift[0].phaseDeg[input])),
  );
  return changes.length > 0 ? changes.reduce((a, b) => Math.max(a, b)) : null;
}

/** What the folder was last judged against, which may be flags that the user gave to `analyze`. */
export async function lastSpecification(folder: string): Promise<Specification | undefined> {
  try {
    const summary = JSON.parse(await readFile(join(folder, 'summary.json'), 'utf8')) as Summary;
    return summary.format === 'arraylab-summary' ? summary.specification : undefined;
  } catch {
    return undefined;
  }
}

export interface RunAnalysisOptions {
  /** It brings its own cuts and substrate. */
  readonly preset?: string;
  /** In place of the one that is stored with the run. */
  readonly specification?: Specification;
  readonly patterns?: PatternSet;
}

/** Analyzes a run folder in place. */
export async function analyzeRun(
  folder: string,
  record: RunRecord,
  { preset, specification, patterns }: RunAnalysisOptions = {},
): Promise<RunAnalysis> {
  // The correction's buffers would otherwise still be held while the analysis takes its own.
  collectGarbage();
  // The reader's remarks would be about our own file, and the record already says all that they could.
  const input = await openInput(folder, { warn: () => undefined });
  const portMap = input.portMap!;
  const options = { ...(await parseAnalysisOptions({ array: preset }, portMap)), specification, patterns };
  return {
    matrix: join(folder, matrixFile(input.portCount)),
    report: join(folder, 'report.html'),
    steps: record.plan.steps,
    retries: record.retries.length,
    correction: record.correction,
    driftDeg: largestDrift(record),
    summary: await withProgress((watch) => analyzeToFolder(input, portMap, folder, { ...options, ...watch })),
  };
}

export function describeRunAnalysis(analysis: RunAnalysis, ...remarks: string[]): string[] {
  const { steps, retries, correction, driftDeg, summary, matrix, report } = analysis;
  const corrected = [
    correction.paths !== 'none' && 'paths',
    correction.idleLoads !== 'none' && 'idle loads',
    correction.drift && 'drift',
  ].filter(Boolean);
  return [
    ...describeSummary(summary),
    `Run: ${steps} ${steps === 1 ? 'step' : 'steps'}, ${retries} ${retries === 1 ? 'retry' : 'retries'}${driftDeg === null ? '' : `, ${driftDeg.toFixed(2)} deg of drift`}; ` +
      `corrected for ${corrected.join(', ') || 'nothing'}`,
    ...remarks,
    `Matrix: ${matrix}`,
    `Report: ${report}`,
  ];
}
