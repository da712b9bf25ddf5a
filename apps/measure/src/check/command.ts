import { ArraylabError } from '@arraylab/core';
import { loadBench } from '../config/load';
import type { Bench } from '../config/load';
import { Operator } from '../run/operator';
import { attachTerminal } from '../run/terminal-view';
import { printResult } from '../terminal/output';
import { checkBench } from './check';
import type { CheckOptions, CheckReport } from './check';
import { describeFindings } from './findings';
import { TranscriptFile } from './transcript-file';

export interface CheckCommandOptions {
  readonly quick?: boolean;
  readonly transcript?: string;
  readonly json?: boolean;
}

async function checkOnTerminal(bench: Bench, options: CheckOptions): Promise<CheckReport> {
  const operator = new Operator();
  using _terminal = attachTerminal(operator, 'checking');
  return await checkBench(bench, operator, options);
}

export async function runCheck(path: string, options: CheckCommandOptions): Promise<void> {
  const bench = await loadBench(path);
  using file = options.transcript === undefined ? undefined : new TranscriptFile(options.transcript);
  const report = await checkOnTerminal(bench, { quick: options.quick, transcript: file?.record });
  const lines = describeFindings(report.findings);
  file?.write(lines.map((line) => `# ${line}`));
  printResult(report, options, () => lines);

  const [first, ...others] = report.findings.filter(({ status }) => status === 'failed');
  if (first) {
    const more = others.length > 0 ? ` (${others.length} more failed; see the findings.)` : '';
    throw new ArraylabError('CHECK_FAILED', `${first.message}${more}`);
  }
}
