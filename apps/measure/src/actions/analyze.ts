import { realpath } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import {
  misuse,
  parseBetween,
  parseChoice,
  parseQuantity,
  splitList,
  warnOnce,
} from '@arraylab/core/internal';
import type { PatternSet } from '@arraylab/core/patterns';
import { openPatternSet, patternSetFrequencies } from '@arraylab/files';
import { ParsedPatterns } from '@arraylab/files/internal';
import { analyzeToFolder, BEAM_GRIDS, describeSummary } from '@arraylab/report/results';
import type { AnalyzeOptions } from '@arraylab/report/results';
import { withProgress } from '../terminal/analysis-progress';
import { printResult, warn } from '../terminal/output';
import { parseAnalysisOptions, parseMappedPorts } from './analysis-options';
import type { SpecificationOptions } from './analysis-options';
import { openArray } from './open-array';
import { parsePatternCheck } from './open-patterns';
import type { PatternSetOptions } from './open-patterns';

export interface AnalyzeCommandOptions extends SpecificationOptions, PatternSetOptions {
  readonly patterns?: string;
  readonly patternFreq?: string;
  readonly out: string;
  readonly requirePass?: string | true;
  readonly beams?: string;
  readonly step?: string;
  readonly tablePorts?: string;
  readonly freq?: string;
}

const EXIT_NOT_PASSED = 2;

function parseTables(options: AnalyzeCommandOptions, map: PortMap): AnalyzeOptions['tables'] {
  const { step, tablePorts, freq } = options;
  const beams = parseChoice(options.beams ?? 'cuts', BEAM_GRIDS, '--beams');
  const [quantity, largestStep] = beams === 'uv' ? (['number', 1] as const) : (['angle', 90] as const);
  return {
    beams,
    step: step === undefined ? undefined : parseBetween(step, quantity, '--step', 0.001, largestStep),
    ports: tablePorts === undefined ? undefined : parseMappedPorts(tablePorts, map, '--table-ports'),
    frequenciesHz:
      freq === undefined
        ? undefined
        : splitList(freq).map((text) => parseQuantity(text, 'frequency', '--freq')),
  };
}

async function openPatterns(
  { patterns, patternFreq }: AnalyzeCommandOptions,
  portCount: number,
  parsed: ParsedPatterns,
): Promise<AnalyzeOptions['patterns']> {
  if (patterns === undefined) return undefined;
  const openAt = (frequencyHz: number): Promise<PatternSet> =>
    openPatternSet(patterns, { portCount, frequencyHz, warn: warnOnce(warn) }).then(
      (set) => parsed.keep(set),
      (error: unknown) => {
        if (!(error instanceof ArraylabError)) throw error;
        // Here --freq chooses the frequencies of the tables.
        throw new ArraylabError(error.code, error.message.replaceAll('`frequencyHz`', '--pattern-freq'));
      },
    );
  if (patternFreq !== undefined) return openAt(parseQuantity(patternFreq, 'frequency', '--pattern-freq'));
  // This also finds missing or unreadable files before the long pass over the matrices.
  const namedHz = await patternSetFrequencies(patterns, portCount);
  return (centreHz) =>
    openAt(namedHz.toSorted((a, b) => Math.abs(a - centreHz) - Math.abs(b - centreHz))[0] ?? centreHz);
}

/** A run's own results must not be replaced by those of other data. */
async function refuseAnotherRun(inputPath: string, outDir: string): Promise<void> {
  const resolve = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);
  const [input, out, ...marks] = await Promise.all(
    [inputPath, outDir, join(outDir, 'run.json'), join(outDir, 'journal.bin')].map(resolve),
  );
  if (marks.some(Boolean) && input !== out && dirname(input ?? '') !== out) {
    throw new ArraylabError(
      'OUTPUT_EXISTS',
      `${outDir} already holds a run of other data. Choose another --out.`,
    );
  }
}

export async function runAnalyze(path: string, options: AnalyzeCommandOptions): Promise<void> {
  const { requirePass, out } = options;
  const required =
    requirePass &&
    parseChoice(
      requirePass === true ? 'every' : requirePass,
      ['every', 'reference', 'sector'],
      '--require-pass',
    );
  if (required === 'sector' && options.patterns === undefined)
    throw misuse('--require-pass sector judges the beams over the scan sector, so it needs --patterns.');
  const {
    inputs: [input],
    map,
  } = await openArray([path], options);
  using parsed = new ParsedPatterns();
  const settings = {
    ...(await parseAnalysisOptions(options, map)),
    ...parsePatternCheck(options),
    tables: parseTables(options, map),
    patterns: await openPatterns(options, input.portCount, parsed),
  };
  await refuseAnotherRun(path, out);
  const summary = await withProgress((watch) => analyzeToFolder(input, map, out, { ...settings, ...watch }));
  printResult(summary, options, () => [...describeSummary(summary), `Report: ${join(out, 'report.html')}`]);
  const { outcome } = summary.verdict[required === 'reference' ? 'referenceElement' : 'everyElement'];
  // A dead port reflects little, and a miswired one is judged in the wrong place, so neither verdict stands.
  const isFaulty = summary.diagnosis.findings.some(({ severity }) => severity === 'fault');
  if (required && outcome === 'pass' && isFaulty)
    warn('The ARC is within its limit, but --require-pass fails, because the diagnosis found a fault.');
  const sectorPasses = summary.sector?.outcome === 'pass';
  const isPassed = outcome === 'pass' && !isFaulty && (required !== 'sector' || sectorPasses);
  if (required && isPassed && summary.sector && !sectorPasses)
    warn('The beams do not pass the weather radar limits. To require that too, give --require-pass sector.');
  if (required && !isPassed) process.exitCode = EXIT_NOT_PASSED;
}
