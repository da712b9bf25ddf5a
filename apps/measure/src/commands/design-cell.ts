import type { Command } from 'commander';
import { finishDesignCommand } from './design-options';

export const addCellSolverOptions = (command: Command): Command =>
  command
    .option('--accuracy <level>', 'the accuracy of the cell solver: quick, normal (default) or fine')
    .option(
      '--threads <number>',
      'the number of threads that solve the cell (default: one for each core, up to 8)',
    );

export function declareDesignCell(design: Command): void {
  const cell = design
    .command('cell')
    .description('a full-wave cell of layered patches in an infinite array')
    .argument(
      '<cell>',
      'a YAML file, or a preset: ulcp-homogeneous, ulcp, ulcp-modified, ulcp-dual, pair or horus-like',
    )
    .option('--freq <frequency>', "such as 3GHz (default: the cell's own, or the middle of --band)")
    .option('--theta <angle>', 'solve only this beam, from broadside')
    .option('--phi <angle>', 'solve only this beam, from +x toward +y')
    .option('--convergence', 'test that beam against a finer solve, even if a coarser one agrees')
    .option('--band <low:high>', 'also solve the cuts, and the matrix of --out, across this band')
    .option('--points <number>', 'the number of frequencies in --band (default: 5)')
    .option('--cone <angle>', 'half angle of the scan cone (default: 45)')
    .option('--step <angle>', 'the step in theta, which is refined where ARC changes quickly (default: 5)')
    .option('--limit <level>', 'the ARC that bounds the band and the scan range (default: -10dB)')
    .option('--cross-pol <level>', 'the limit of cross-polarization (default: -40dB)')
    .option('--out <folder>', 'write the coupling matrix, port map and patterns of a subarray')
    .option('--grid <columns>x<rows>', 'the size of the subarray that --out writes (default: 8x8)')
    .option(
      '--samples <number>',
      'samples of each steering phase, from which the coupling of --grid is computed (default: 16 or more)',
    )
    .option('--write-yaml <file>', 'write the cell as YAML to edit')
    .option(
      '--tune <sizes>',
      'sizes to vary, such as patch,slot.length=9mm:15mm, to meet --band, --cone, --limit and any --cross-pol; the final check defaults to --accuracy fine',
    )
    .option('--save <file>', 'write the tuned cell as YAML')
    .option('--max-solves <number>', 'stop tuning after this many solves (default: 3000)');
  finishDesignCommand(
    addCellSolverOptions(cell),
    async () => (await import('../design/cell/cell')).designCell,
    'design cell ulcp --freq 3GHz --theta 35 --phi 45',
    'design cell pair --band 5.3GHz:5.5GHz --plot pair.html',
    'design cell pair --write-yaml mine.yaml',
    'design cell mine.yaml --grid 8x8 --out panel',
    'design cell mine.yaml --tune patch,parasitic,probe.offset --band 5.2GHz:5.6GHz --save tuned.yaml',
  );
}
