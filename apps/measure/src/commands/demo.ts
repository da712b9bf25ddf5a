import type { Command } from 'commander';
import { examples } from './help';

export interface DemoOptions {
  readonly out: string;
  readonly json?: boolean;
}

export function declareDemo(program: Command): void {
  program
    .command('demo')
    .description('simulate, calibrate, measure and analyze a dual-polarized 8x8')
    .option('--out <folder>', 'where the run goes; an earlier demo there is replaced', 'arraylab-demo')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', examples('demo --out demo'))
    .action(async (options: DemoOptions) => (await import('../demo/demo')).demo(options));
}
