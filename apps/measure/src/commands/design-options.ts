import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import type { DesignRun, OutputOptions } from '../design/present';
import { examples } from './help';

function plotPath(path: string): string {
  if (/\.(?:svg|html?)$/i.test(path)) return path;
  throw new InvalidArgumentError('Its name must end in .svg or .html.');
}

export const addOutputOptions = (command: Command): Command =>
  command
    .option('--json', 'print the result as JSON, where null is infinite, undefined or absent')
    .option('--plot <file>', 'draw the main figure as .svg, or all figures as .html', plotPath)
    .option('--figure <number>', 'which figure goes into the .svg (default: 1)');

export const addSlabOptions = (command: Command): Command =>
  command
    .option('--er <number>', 'relative permittivity')
    .option(
      '--height <length>',
      'the height above the ground plane, or the thickness of the substrate, such as 60mil',
    )
    .option('--stackup <preset>', 'in place of --er and --height: horus, pair, ulcp or ulcp-modified');

export const addElementOptions = (command: Command): Command =>
  addSlabOptions(
    command
      .option('--length <length>', "a patch's resonant side, or an aperture's long side")
      .option('--width <length>', 'the other side'),
  ).option('--distribution <shape>', "along an aperture's length: uniform or cosine");

export const addConeOption = (command: Command): Command =>
  command.option('--cone <angle>', 'half angle of the scan cone', '45');

export const addLudwigOption = (command: Command): Command =>
  command.option('--ludwig <definition>', 'what co- and cross-polar mean: 1, 2-I, 2-II or 3', '3');

export const addBeamOptions = (command: Command): Command =>
  command.option('--theta <angle>', 'from broadside', '0').option('--phi <angle>', 'from +x toward +y', '0');

/** Adds the output options, the examples and the action. `load` imports the work only when the command runs. */
export function finishDesignCommand<Options>(
  command: Command,
  load: () => Promise<DesignRun<Options>>,
  ...lines: string[]
): void {
  addOutputOptions(command)
    .addHelpText('after', examples(...lines))
    .action(async () => {
      const [run, { present }] = await Promise.all([load(), import('../design/present')]);
      const options = command.opts<Options & OutputOptions>();
      await present((warn) => run(options, command.args, warn), options);
    });
}
