import type { Command } from 'commander';
import type { CorrectCommandOptions } from '../actions/correct';
import { examples } from './help';

export function declareCorrect(program: Command): void {
  program
    .command('correct')
    .description('correct and analyze a run again from its journal, with no instruments')
    .argument('<run>', 'a folder that measure wrote')
    .option('--out <folder>', "where the results go (default: in place of the run's own)")
    .option(
      '--config <bench.yaml>',
      "use this config's calibration, kit, loads and port map, not the stored ones",
    )
    .option('--no-paths', 'do not correct for the cables, the switch or the idle loads')
    .option('--no-idle-loads', 'take the idle ports as matched')
    .option('--no-drift', 'do not correct for drift')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples('correct run1 --config bench.yaml', 'correct run1 --no-drift --out run1-no-drift'),
    )
    .action(async (folder: string, options: CorrectCommandOptions) =>
      (await import('../actions/correct')).correctCommand(folder, options),
    );
}
