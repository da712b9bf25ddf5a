import type { Command } from 'commander';
import type { CompareOptions } from '../actions/compare';
import { addSpecificationOptions } from './analysis-options';
import { addCellSolverOptions } from './design-cell';
import { examples } from './help';
import { INPUT_HELP } from './input-options';

export function declareCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('two runs, or a run and a simulation or a unit cell, side by side')
    .argument('<a>', INPUT_HELP)
    .argument('<b>', 'another, with the same ports; or a cell, as a YAML file or a preset of design cell')
    .option('--out <folder>', 'for comparison.html and comparison.json, or cell-comparison.html')
    .option(
      '--freq <frequency>',
      "the frequency at which the cuts are compared with a cell (default: the cell's own)",
    );
  addCellSolverOptions(addSpecificationOptions(command))
    .addHelpText(
      'after',
      examples('compare run1 simulation.s128p --out comparison', 'compare run1 cell.yaml --out comparison'),
    )
    .action(async (a: string, b: string, options: CompareOptions) =>
      (await import('../actions/compare')).runCompare(a, b, options),
    );
}
