import type { Command } from 'commander';
import type { CalibrateCommandOptions } from '../actions/calibrate';
import { examples } from './help';

export function declareCalibrate(program: Command): void {
  program
    .command('calibrate')
    .description('measure every path through the switch, with a prompt for each standard')
    .argument('<bench.yaml>', 'the config of the bench')
    .option('--restart', 'set an unfinished calibration aside instead of continuing it')
    .option('--ui [port]', 'show each connection on a page, on loopback; turns --detect on')
    .option('--detect', 'continue without a key press once the analyzer sees the right standard')
    .option('--no-detect', 'with --ui: wait for the button or Enter at every connection')
    .option('--ports <ports>', 'calibrate only these ports again, such as 17 or 3,5-8, and keep the rest')
    .option(
      '--check [run]',
      'only tell whether the calibration still holds, by comparing with this run or with its own readings of the array',
    )
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples(
        'calibrate bench.yaml',
        'calibrate bench.yaml --ui',
        'calibrate bench.yaml --check run',
        'calibrate bench.yaml --ports 17',
      ),
    )
    .action(async (path: string, options: CalibrateCommandOptions) => {
      const { calibrateCommand } = await import('../actions/calibrate');
      await calibrateCommand(path, options);
    });
}
