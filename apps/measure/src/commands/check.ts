import type { Command } from 'commander';
import type { CheckCommandOptions } from '../actions/check';
import { examples } from './help';

export function declareCheck(program: Command): void {
  program
    .command('check')
    .summary('reach each instrument of a bench, and say what is wrong')
    .description(
      'Identify each instrument, compare the VNA with the sweep, try every switch path, make a few sweeps and ' +
        'read the sensors. Ends with RF off and the switch parked, and exits non-zero if anything failed.',
    )
    .argument('<bench.yaml>', 'the config of the bench')
    .option('--quick', "try only each input's first and last path")
    .option('--transcript <file>', 'save every command and reply, without secrets, for a bug report')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', examples('check bench.yaml', 'check bench.yaml --transcript check.log'))
    .action(async (path: string, options: CheckCommandOptions) => {
      const { runCheck } = await import('../actions/check');
      await runCheck(path, options);
    });
}
