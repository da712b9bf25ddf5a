import type { Command } from 'commander';
import { addArrayOptions } from './array-options';
import { addInputOptions } from './input-options';

export function addOneBeamOptions(command: Command): Command {
  return command
    .requiredOption('--freq <frequency>', 'such as 2.9GHz')
    .option('--theta <angle>', 'from broadside, -90 to 90 (default: 0)')
    .option('--phi <angle>', 'from +x toward +y (default: 0)')
    .option('--az <angle>', 'the beam as azimuth and elevation')
    .option('--el <angle>', 'with --az')
    .option('--u <cosine>', 'the beam as direction cosines')
    .option('--v <cosine>', 'with --u')
    .option('--pol <drive>', 'H (default), V, slant45, slant135, rhcp or lhcp');
}

export function addWeightingOptions(command: Command): Command {
  return addInputOptions(addArrayOptions(command))
    .option('--taper <taper>', 'uniform (default), cosine, chebyshev:30 or taylor:30:5')
    .option('--weights <csv>', 'your own weights, as port,amplitude,phase_deg or port,re,im');
}

export function addDriveOptions(command: Command): Command {
  return addWeightingOptions(command)
    .option('--within <length>', 'sum only the couplings within this distance, for a partial matrix')
    .option(
      '--noise <level>',
      "rms error of each entry, such as -70dB, for ARC's interval; a run keeps its own",
    )
    .option(
      '--uncertainty <parts>',
      "give a Touchstone file an error budget: the word ordinary for typical lab parts, or a config with an uncertainty section (default: the run's own)",
    )
    .option('--json', 'print the result as JSON');
}

export function addSpecificationOptions(command: Command): Command {
  command
    .option('--limit <level>', 'the highest ARC that passes (default: -10dB)')
    .option('--cone <angle>', 'half angle of the scan cone that must pass (default: 45)')
    .option('--band <low>:<high>', 'the band that must pass, such as 2.7GHz:3.1GHz (default: all the data)')
    .option('--pol <drives>', 'any of H, V, slant45, slant135, rhcp, lhcp (default: H,V, each alone)')
    .option('--cuts <angles>', 'phi of each cut (default: 0,45,90)')
    .option('--er <permittivity>', 'the substrate, to predict blind spots; with --height')
    .option('--height <length>', 'the thickness of the substrate, such as 60mil')
    .option('--simulated', 'label the data as simulated');
  return addDriveOptions(command);
}
