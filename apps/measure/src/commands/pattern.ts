import type { Command } from 'commander';
import { addConeOption, addLudwigOption, finishDesignCommand } from './design-options';

export function declarePattern(program: Command): void {
  const pattern = program
    .command('pattern')
    .description('cross-polarization of a far-field table, and IXR and mismatch of an H and V pair')
    .argument('<files...>', 'one port, or an H and a V port: theta, phi, and complex E-theta and E-phi');
  finishDesignCommand(
    addLudwigOption(addConeOption(pattern))
      .option('--pol <H|V>', "the first file's polarization (default: its stronger component)")
      .option('--angle-unit <deg|rad>', 'of theta and phi, where the header names none')
      .option('--phase-unit <deg|rad>', 'of the phases, where the header names none'),
    async () => (await import('../design/pattern')).analyzePatterns,
    'pattern pattern-port71.csv pattern-port72.csv --cone 45 --plot patterns.html',
  );
}
