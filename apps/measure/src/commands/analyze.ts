import type { Command } from 'commander';
import type { AnalyzeCommandOptions } from '../actions/analyze';
import { addSpecificationOptions } from './analysis-options';
import { examples } from './help';
import { INPUT_HELP } from './input-options';
import { addPatternSetOptions, PATTERNS_HELP } from './pattern-set-options';

export function declareAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .description('the verdict, a diagnosis, tables of ARC and AEP, and a report')
    .argument('<input>', INPUT_HELP)
    .requiredOption('--out <folder>', 'for arc.csv, aep.csv, array.csv, summary.json and report.html')
    .option(
      '--require-pass [elements]',
      'exit with 2 unless every element (default), or the reference, passes, and no fault is found; sector also requires the weather radar limits',
    );
  addSpecificationOptions(command)
    .option('--patterns <files>', PATTERNS_HELP)
    .option(
      '--pattern-freq <frequency>',
      "the patterns' frequency (default: their own nearest the middle of the band, or else the data's)",
    );
  addPatternSetOptions(command)
    .option('--beams <grid>', 'the beams in the tables: cuts (default), theta-phi, az-el or uv')
    .option('--step <size>', 'the step of those beams (default: 5 deg, or 0.05 for uv)')
    .option(
      '--table-ports <list>',
      "the ports that the tables list for every beam, such as all or 1-4 (default: the reference element's)",
    )
    .option('--freq <frequencies>', 'the frequencies in the tables, such as 2.8GHz,2.9GHz (default: all)')
    .addHelpText(
      'after',
      examples(
        'analyze panel.s128p --ports ports.csv --out results',
        'analyze run1 --out run1 --limit -12dB --cone 50 --band 2.8GHz:3GHz --require-pass',
      ),
    )
    .action(async (input: string, options: AnalyzeCommandOptions) =>
      (await import('../actions/analyze')).runAnalyze(input, options),
    );
}
