import type { Command } from 'commander';
import type { SimulateOptions } from '../actions/simulate';
import { addArrayOptions, collect } from './array-options';
import { examples } from './help';

export function declareSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('serve a virtual bench until stopped, and write a config for it')
    .requiredOption('--write-config <bench.yaml>', 'the config to write once the bench listens')
    .option(
      '--from <bench.yaml>',
      'imitate your own config: its array, its sweep, and its tree cable for cable',
    )
    .option('--network <input>', 'the device: a Touchstone file or a run folder (default: crossed dipoles)')
    .option('--vna <family>', 'pna, ena, znb, cmt, siglent, librevna, anritsu or fieldfox', 'pna')
    .option('--vna-ports <count>', '2 or 4; a pna or a znb has any from 2 to 24', '2')
    .option(
      '--bench <kind>',
      'ideal; realistic, with lossy paths, idle loads, drift and noise; or field, which adds the errors of ordinary relays, cables and standards',
      'ideal',
    )
    .option(
      '--error <name=size>',
      'on the field bench, the size of one error, such as flexDegPerGHz=0.3 or leakage=-65dB (repeatable)',
      collect,
    )
    .option('--sweep-ms <ms>', 'the time of one sweep of every port', '0')
    .option(
      '--switch <kind>',
      'channel-list (default), close-only, mini-circuits, ztm, tree, l4445a, dow-key, dow-key-tree, osp, osp-modules, snmp, template, terminal or manual',
    )
    .option('--module <kind>', 'an electronic calibration module: librecal, or ecal on the pna')
    .option('--switch-ms <ms>', 'the time that relays take to move', '0')
    .option(
      '--link <link>',
      'tcp (default); vxi11, hislip or hislip-overlapped for the VNA; http or serial for the switch; serial for a LibreCAL too (repeatable)',
      collect,
    )
    .option('--fault <fault>', 'such as stuck-relay,port=5,at=100,times=always (repeatable)', collect)
    .option('--seed <number>', "picks the bench's paths, loads and noise", '1')
    .option('--start <frequency>', 'first frequency of the built-in array (default: 2.7GHz at 50.8mm pitch)')
    .option('--stop <frequency>', 'its last frequency (default: 3.1GHz at 50.8mm pitch)')
    .option('--points <count>', 'its number of frequencies (default: 21)')
    .option(
      '--write-patterns <csv>',
      'the built-in array\'s embedded patterns, as one table or as a name such as "eep/port{port}.csv"',
    )
    .option('--pattern-freq <frequency>', 'the frequency of those patterns (default: the middle point)')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)');
  addArrayOptions(command)
    .option('--json', 'print the addresses as JSON')
    .addHelpText(
      'after',
      examples(
        'simulate --write-config bench.yaml --bench realistic',
        'simulate --from bench.yaml --write-config simulated.yaml --bench realistic',
        'simulate --write-config bench.yaml --network panel.s128p --ports ports.csv --vna znb --vna-ports 4',
        'simulate --write-config bench.yaml --grid 16x16 --points 201 --fault drop,at=500',
      ),
    )
    .action(async (options: SimulateOptions) => (await import('../actions/simulate')).simulate(options));
}
