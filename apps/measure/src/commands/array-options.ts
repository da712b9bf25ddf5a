import type { Command } from 'commander';

/** Gathers the values of an option that may be given more than once. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function addArrayOptions(command: Command): Command {
  return command
    .option('--ports <csv>', 'the array, as port,column,row,polarization,x_mm,y_mm[,polarity]')
    .option('--array <preset>', 'in place of --ports: horus-8x8, horus-16x16 or pair-8x8')
    .option('--grid <columns>x<rows>', 'in place of --ports: a grid, such as 8x8')
    .option('--pitch <length>', 'element spacing of the grid, such as 50.8mm or 27x31mm')
    .option('--polarizations <feeds>', 'the feeds of each element, in port order: HV (default), VH, H or V')
    .option(
      '--order <words>',
      'how the grid is numbered, as a list from: y-first, serpentine, top-left, top-right, bottom-right, by-polarization',
    )
    .option('--balanced', 'each feed of the grid is a balanced pair: two ports in a row, driven in antiphase')
    .option('--lattice <shape>', 'rectangular (default) or triangular')
    .option('--mirror-h <columns>', 'H feeds change sign after this many columns, or none')
    .option('--mirror-v <rows>', 'V feeds change sign after this many rows, or none')
    .option('--missing <column,row>', 'a grid element that is absent (repeatable)', collect)
    .option(
      '--cell-area <area>',
      'the area per element, such as 2580mm2, for a single row or an irregular array',
    )
    .option(
      '--reference-element <column,row>',
      'the element with a verdict and plots of its own (default: the most central)',
    )
    .option('--unused-ports <list>', 'ports of the matrix that feed no element, such as 11 or 65-68');
}
