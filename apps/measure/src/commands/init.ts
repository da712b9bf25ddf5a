import type { Command } from 'commander';
import type { InitOptions } from '../init/init';
import { addArrayOptions } from './array-options';
import { examples } from './help';

export function declareInit(program: Command): void {
  const command = program
    .command('init')
    .description('write a commented config for your bench, asking for what the options leave out')
    .argument('[bench.yaml]', 'the file to write', 'bench.yaml')
    .option('--vna <address>', 'host:port or a VISA resource string')
    .option('--vna-ports <count>', 'the test ports in use, from 2 to 24')
    .option('--switch <kind>', 'channel-list, mini-circuits, dow-key, snmp, template, tree or manual')
    .option('--switch-address <address>', 'where the switch is')
    .option('--cable-list <csv>', 'for a tree: your list of cables, or the name of a new list to start')
    .option('--start <frequency>', 'first frequency, such as 2.7GHz')
    .option('--stop <frequency>', 'last frequency')
    .option('--points <count>', 'number of frequencies')
    .option('--calibration <method>', 'paths, open-ends, files, vna or none')
    .option(
      '--thrus <all|none>',
      "for --calibration paths: none leaves out the thrus, and takes the couplings' signs from the cables' delays",
    )
    .option('--module <kind>', 'for --calibration paths: an electronic calibration module, librecal or ecal')
    .option('--module-address <port>', "a LibreCAL's serial port, such as /dev/ttyACM0 or COM5")
    .option(
      '--thru-delay <time>',
      'for --calibration paths: the delay of the adapter that joins two cable ends, such as 58ps',
    )
    .option(
      '--spare-cable <output>',
      'the switch output of a spare cable that runs beside the others and ends in a short, or none',
    )
    .option('--virtual-bench <address>', 'the control socket, if the bench is a simulated one');
  addArrayOptions(command)
    .option('-y, --yes', 'ask nothing, and take the defaults')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples(
        'init',
        'init --switch tree --grid 8x8 --yes',
        'init --cable-list cables.csv --grid 8x8 --yes',
        'init --vna 127.0.0.1:5025 --switch manual --grid 8x8 --pitch 50.8mm --start 2.7GHz --stop 3.1GHz --yes',
      ),
    )
    .action(async (path: string, options: InitOptions) => (await import('../init/init')).init(path, options));
}
