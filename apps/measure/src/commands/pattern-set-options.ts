import type { Command } from 'commander';

export const PATTERNS_HELP =
  'embedded patterns of some or all ports: a name such as "eep/port{port}.ffd", or a CSV of port,file';

/** What a user can state about their patterns, so that it need not be found from the matrix. */
export function addPatternSetOptions(command: Command): Command {
  return command
    .option(
      '--pattern-scale <scale>',
      "the patterns' magnitudes: realized-gain, relative (one unknown factor) or each-port (default: from the files and S)",
    )
    .option(
      '--phase-centre <place>',
      "what the patterns' phase refers to: origin or element (default: detected from the data)",
    )
    .option(
      '--time-convention <sign>',
      "the patterns' time dependence: +jwt or -jwt (default: detected from the data)",
    )
    .option(
      '--efficiency <ratio>',
      "the elements' radiation efficiency, such as 0.9, 90% or -0.5dB (default: 1)",
    );
}
