import { ScpiError } from '../scpi/errors';
import { flag, ROHDE_SCHWARZ_STYLE as style } from '../scpi/reply-style';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { Status } from '../scpi/status';
import type { Parameters } from '../scpi/syntax';
import type { Relay } from './relay';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

/** An R&S OSP with one module. `F01A11(1702)` is state 17 of its switch 2, and state 0 is open. */
export async function startOsp(context: SwitchContext): Promise<VirtualSwitch> {
  const { bank, servers, arrayPorts, serial } = context;
  const { relays, route } = directMatrix(context);
  const status = new Status();
  const statesIn = ({ raw: [text] }: Parameters): [Relay, number][] => {
    const [, list] = /^\(@F01A11\((\d{4,}(?:,\d{4,})*)\)\)$/i.exec(text.replace(/\s/g, '')) ?? [];
    if (!list) throw new ScpiError(-102, 'not a channel list of module F01A11');
    return list.split(',').map((digits) => {
      const [state, number] = [digits.slice(0, -2), digits.slice(-2)].map(Number);
      if (number < 1 || number > relays.length || state > arrayPorts) throw new ScpiError(-222, digits);
      return [relays[number - 1], state];
    });
  };
  const commands = {
    ...status.commonCommands(`Rohde&Schwarz,OSP230,${serial},2.00`, style, bank),
    ...status.errorQueueCommands(style),
    'ROUTe:CLOSe list': (parameters: Parameters) =>
      statesIn(parameters).forEach(([relay, state]) => relay.moveTo(state)),
    'ROUTe:CLOSe? list': (parameters: Parameters) =>
      statesIn(parameters)
        .map(([relay, state]) => flag(relay.indicatedPosition === state))
        .join(','),
  };
  return {
    route,
    description: {
      type: 'template',
      address: await servers.socket(
        createScpiInstrument({ name: 'switch', status, faults: bank.faults, commands }),
      ),
      identify: '*IDN?',
      set: 'ROUT:CLOS (@F01A11({position:2}{id:2}))',
      open: 'ROUT:CLOS (@F01A11(00{id:2}))',
      wait: '*OPC?',
      query: 'ROUT:CLOS? (@F01A11({position:2}{id:2}))',
      inputs: relays.map((_, index) => ({ id: index + 1 })),
    },
  };
}
