import type { Command } from 'commander';
import { printResult } from '../terminal/output';
import { examples } from './help';

export function declarePlan(program: Command): void {
  program
    .command('plan')
    .description('count the steps of a run and estimate its time, disk space and relay wear')
    .argument('<bench.yaml>', 'the bench')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', examples('plan bench.yaml'))
    .action(async (path: string, options: { json?: boolean }) => {
      const { loadBench } = await import('../config/load');
      const { describeEstimate, estimateRun } = await import('../plan/estimate');
      const bench = await loadBench(path);
      printResult(estimateRun(bench), options, (estimate) => describeEstimate(estimate, bench));
    });
}
