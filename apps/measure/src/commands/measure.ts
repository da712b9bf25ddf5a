import type { Command } from 'commander';
import type { MeasureCommandOptions } from '../actions/measure';
import { examples } from './help';

export function declareMeasure(program: Command): void {
  program
    .command('measure')
    .description('measure the coupling matrix, correct it and analyze it')
    .argument('<bench.yaml>', 'the config of the bench')
    .requiredOption('--out <folder>', 'for the journal, coupling.sNp, ports.csv and all that analyze writes')
    .option('--resume', 'continue the run in that folder, skipping what is done')
    .option('--remeasure <ports>', 'with --resume: measure these ports again, such as 17 or 3,5-8')
    .option('--uncorrected', 'measure without the calibration; "correct --config" can apply one later')
    .option(
      '--on-fault <action>',
      'when a faulty cable is found: continue (the default), or pause to have it mended',
    )
    .option('--ui [port]', 'show the run on a live page, on loopback')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples('measure bench.yaml --out run1 --ui', 'measure bench.yaml --out run1 --resume'),
    )
    .action(async (path: string, options: MeasureCommandOptions) =>
      (await import('../actions/measure')).measureCommand(path, options),
    );
}
