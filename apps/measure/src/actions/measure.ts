import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { misuse, parsePortList } from '@arraylab/core/internal';
import { Operator } from '@arraylab/engine';
import type { MeasureOptions } from '@arraylab/engine';
import { JOURNAL_FILE } from '@arraylab/files/internal';
import { loadBench } from '../bench/load';
import { measure } from '../bench/operations';
import { collectEarlyFaults } from '../terminal/early-faults';
import { withLivePage } from '../terminal/live-page';
import { printResult, warn } from '../terminal/output';
import { limitHeapGrowth } from '../terminal/release-memory';
import { runInTerminal } from '../terminal/run-in-terminal';
import { analyzeRun, describeRunAnalysis, lastSpecification } from './run-analysis';

export interface MeasureCommandOptions {
  readonly out: string;
  readonly resume?: boolean;
  readonly remeasure?: string;
  readonly uncorrected?: boolean;
  readonly onFault?: MeasureOptions['onFault'];
  readonly ui?: string | true;
  readonly json?: boolean;
}

function portsToRemeasure({ remeasure, resume }: MeasureCommandOptions): number[] {
  if (remeasure === undefined) return [];
  if (!resume) throw misuse('--remeasure changes a run that exists, so it needs --resume.');
  return parsePortList(remeasure, '--remeasure');
}

export async function measureCommand(path: string, options: MeasureCommandOptions): Promise<void> {
  limitHeapGrowth();
  const { out, resume, uncorrected, onFault, ui } = options;
  const bench = await loadBench(path, { warn });
  const remeasure = portsToRemeasure(options);
  let hasStarted = false;
  const nextStep = (): string | undefined =>
    hasStarted && existsSync(join(out, JOURNAL_FILE))
      ? 'The sweeps so far are kept: add --resume to continue.'
      : undefined;

  const operator = new Operator();
  operator.subscribe(({ type }) => (hasStarted ||= type === 'start'));
  const earlyFaults = collectEarlyFaults(operator);
  const result = await withLivePage(ui, operator, bench.portMap, async () => {
    const { record, pairs, steppingSeconds, alreadyFinished } = await runInTerminal(
      { label: 'Measuring', nextStep, hasOtherControls: ui !== undefined },
      () => measure(bench, out, operator, { resume, remeasure, uncorrected, onFault }),
      operator,
    );
    const specification = bench.config.specification ? undefined : await lastSpecification(out);
    const analysis = await analyzeRun(out, record, { preset: bench.config.array.preset, specification });
    return {
      pairs,
      steppingSeconds,
      alreadyFinished,
      finishedAt: record.finishedAt,
      earlyFaults,
      ...analysis,
    };
  });
  printResult(result, options, () => [
    result.alreadyFinished
      ? `The run was already finished at ${result.finishedAt}, with ${result.pairs} pairs. Nothing was measured now.`
      : `Measured ${result.pairs} pairs.`,
    ...describeRunAnalysis(result),
  ]);
}
