import { ArrayAnalyzer } from '@arraylab/core';
import type {
  AnalysisOptions,
  NetworkInput,
  NetworkPoint,
  PointUncertainty,
  PortMap,
  Summary,
} from '@arraylab/core';
import {
  checkInput,
  describeInterpolation,
  describeSource,
  isSameFrequency,
  misuse,
  pointUncertainty,
  withFrequencies,
  withRunSpecification,
} from '@arraylab/core/internal';
import { ReportBuilder, reportWithSector } from '../report-builder';
import { removeOutputs, writeOutputs } from './output-folder';
import { analyzePatterns, CentrePoints } from './pattern-analysis';
import type { PatternAnalysisOptions } from './pattern-analysis';
import { reportSource } from './report-source';
import { ScanThreads } from './scan-threads';
import { analyzeSector, NO_SECTOR, SECTOR_SIGNATURES } from './sector';
import { tableBeams } from './table-beams';
import type { BeamGrid } from './table-beams';
import { TABLE_HEADERS, Tables } from './tables';

/** What `analyzeToFolder` and `compareInputs` take. */
export interface AnalyzeOptions extends AnalysisOptions, PatternAnalysisOptions {
  /** What the CSV files hold. The verdict does not depend on it. */
  readonly tables?: {
    readonly beams?: BeamGrid;
    readonly step?: number;
    readonly ports?: readonly number[];
    readonly frequenciesHz?: readonly number[];
  };
  /** Called after each of the data's frequencies. Only a run knows their number beforehand. */
  readonly onProgress?: (done: number, total: number | undefined) => void;
  readonly signal?: AbortSignal;
}

/** Our pages open with this policy, which allows one script and no request. */
export const OUR_PAGE = /content="default-src 'none'; script-src 'sha256-/;
const SIGNATURES = {
  'arc.csv': /^frequency_hz,drive,port,/,
  'aep.csv': /^frequency_hz,port,column,/,
  'array.csv': /^frequency_hz,drive,theta_deg,/,
  'summary.json': /"arraylab-summary"/,
  'report.html': OUR_PAGE,
};

/** Indented, but with each list of numbers on one line. */
export const formatJson = (value: unknown): string =>
  `${JSON.stringify(value, null, 2).replace(/\[\n[-+\d.,e\snul]*\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;

/** One pass over an input. `table` is given each point that belongs in the tables. */
export async function analyzeInput(
  input: NetworkInput,
  map: PortMap,
  analyzer: ArrayAnalyzer,
  options: AnalyzeOptions,
  sinks: {
    report?: ReportBuilder;
    centre?: CentrePoints;
    table?: (point: NetworkPoint, uncertainty?: PointUncertainty) => Promise<void>;
  },
): Promise<Summary> {
  const notes: string[] = [];
  const tabledHz = options.tables?.frequenciesHz;
  const wantedHz = [...(options.specification?.bandHz ?? []), ...(tabledHz ?? [])];
  await using threads = new ScanThreads(analyzer);
  for await (const { point: measured, pointIndex, interpolation } of withFrequencies(input, map, wantedHz)) {
    await threads.ready();
    options.signal?.throwIfAborted();
    const uncertainty = pointUncertainty(input, options, pointIndex, measured.frequencyHz);
    const point = analyzer.add(measured, uncertainty);
    sinks.centre?.add(point);
    if (tabledHz?.some((frequencyHz) => isSameFrequency(frequencyHz, point.frequencyHz)) ?? !interpolation) {
      await sinks.table?.(point, uncertainty);
    }
    if (interpolation) notes.push(describeInterpolation(point.frequencyHz, interpolation));
    else {
      sinks.report?.add(point);
      options.onProgress?.(pointIndex + 1, input.record?.sweep.points);
    }
  }
  await threads.finish();
  const source = describeSource(input, options);
  return analyzer.summary({ ...source, notes: [...source.notes, ...notes] });
}

/**
 * Writes arc.csv, aep.csv, array.csv, summary.json and report.html, and with patterns sector.csv and correction.csv.
 * It holds only a few matrices at a time.
 */
export async function analyzeToFolder(
  input: NetworkInput,
  map: PortMap,
  outDir: string,
  given: AnalyzeOptions = {},
): Promise<Summary> {
  checkInput(input, map);
  const options = withRunSpecification(input, given);
  if (typeof outDir !== 'string')
    throw misuse('analyzeToFolder takes the name of a folder as its third argument.');
  const analyzer = new ArrayAnalyzer(map, options);
  const { beams = 'cuts', step, ports } = options.tables ?? {};
  const tables = new Tables(map, analyzer, {
    beams: tableBeams(beams, analyzer.cutsPhiDeg, step),
    ports,
    weighting: options.weighting,
  });
  // Without patterns, a file of the user's own may have one of the sector's names.
  const signatures: Record<string, RegExp> = { ...SIGNATURES, ...(options.patterns && SECTOR_SIGNATURES) };
  const written = await writeOutputs(outDir, signatures, async (append) => {
    for (const [name, header] of Object.entries(TABLE_HEADERS)) await append(name, `${header}\n`);
    const report = new ReportBuilder(map);
    const centre = new CentrePoints(options.specification?.bandHz);
    const ofNetwork = await analyzeInput(input, map, analyzer, options, {
      report,
      centre,
      async table(point, uncertainty) {
        for (const [name, rows] of tables.rows(point, uncertainty)) await append(name, rows);
      },
    });
    const embedded = await analyzePatterns(input, map, ofNetwork, centre, options);
    const tabled = beams === 'cuts' ? undefined : tableBeams(beams, analyzer.cutsPhiDeg, step);
    const { canPass } = describeSource(input, options);
    const sector =
      embedded && (await analyzeSector(embedded, map, ofNetwork, { ...options, tabled, canPass }));
    for (const [name, text] of sector?.tables ?? []) await append(name, text);
    const warnings = [...ofNetwork.warnings, ...(embedded?.aep.warnings ?? [])];
    if (options.patterns && !sector) warnings.push(NO_SECTOR);
    const summary: Summary = {
      ...ofNetwork,
      warnings,
      ...(embedded && { aep: embedded.aep }),
      ...(sector && { sector: sector.verdict }),
    };
    await append(
      'report.html',
      reportWithSector(report, summary, reportSource(input, options), sector?.section),
    );
    await append('summary.json', formatJson(summary));
    return summary;
  });
  if (!written.sector) await removeOutputs(outDir, SECTOR_SIGNATURES);
  return written;
}
