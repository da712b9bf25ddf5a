import type { Command } from 'commander';
import type { PlanOptions } from '../actions/plan';
import { examples } from './help';

export function declarePlan(program: Command): void {
  program
    .command('plan')
    .description(
      'draw the wiring, count the steps of a run, and estimate its time, disk space and relay wear',
    )
    .argument('<bench.yaml>', 'the config of the bench')
    .option('--wiring <file.svg>', 'also draw the wiring as a picture')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', examples('plan bench.yaml', 'plan bench.yaml --wiring wiring.svg'))
    .action(async (path: string, options: PlanOptions) =>
      (await import('../actions/plan')).planCommand(path, options),
    );
}
