import { join } from 'node:path';
import { ReportBuilder, comparisonToHtml } from '@arraylab/report';
import type { CompareOptions } from '../commands/compare';
import { printResult } from '../terminal/output';
import { OUR_PAGE, formatJson } from './analyze';
import { compareAndReport, compareInputs } from './compare';
import { describeComparison } from './describe';
import { openArray } from './open-array';
import { parseAnalysisOptions } from './options';
import { writeOutputs } from './output-folder';
import { withProgress } from './progress';
import { reportSource } from './source';

const SIGNATURES = { 'comparison.json': /"arraylab-comparison"/, 'comparison.html': OUR_PAGE };

export async function runCompare(pathA: string, pathB: string, options: CompareOptions): Promise<void> {
  const { inputs, map } = await openArray([pathA, pathB], options);
  const [a, b] = inputs;
  const settings = await parseAnalysisOptions(options, map);
  const { out } = options;
  const comparison = await withProgress((watch) => {
    if (out === undefined) return compareInputs(a, b, map, { ...settings, ...watch });
    return writeOutputs(out, SIGNATURES, async (append) => {
      const reports = inputs.map(() => new ReportBuilder(map));
      const result = await compareAndReport(a, b, map, { ...settings, ...watch }, reports);
      const [sideA, sideB] = [result.a, result.b].map((summary, side) => ({
        report: reports[side],
        summary,
        source: reportSource(inputs[side], settings),
      }));
      await append('comparison.html', comparisonToHtml([sideA, sideB], result));
      await append('comparison.json', formatJson(result));
      return result;
    });
  });
  printResult(comparison, options, () => [
    ...describeComparison(comparison),
    ...(out === undefined ? [] : [`Report: ${join(out, 'comparison.html')}`]),
  ]);
}
