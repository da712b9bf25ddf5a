import { setting } from '../scpi/command-table';
import type { Call } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag, PLAIN_STYLE } from '../scpi/reply-style';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { Status } from '../scpi/status';
import type { Relay } from './relay';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

/** A Dow-Key MS series matrix with one switch for each VNA port. */
export async function startDowKey(context: SwitchContext): Promise<VirtualSwitch> {
  const { bank, servers, arrayPorts, serial } = context;
  const { relays, route } = directMatrix(context);
  const status = new Status();
  /** Its `*OPC?` does not wait. It answers 0 at least once after a move, so that a client must poll. */
  let hasJustMoved = false;
  const relayOf = ({ suffixes: [number] }: Call): Relay => {
    if (number > relays.length) throw new ScpiError(-222);
    return relays[number - 1];
  };

  const instrument = createScpiInstrument({
    name: 'switch',
    status,
    faults: bank.faults,
    link: { terminator: '\r\n', acceptsBareCr: true },
    commands: {
      ...status.commonCommands(`Dow-Key Microwave,MS-1U18S,${serial},1.0`, PLAIN_STYLE, bank),
      '*OPC?': () => {
        const isDone = !hasJustMoved && bank.isDone();
        hasJustMoved = false;
        return flag(isDone);
      },
      '*RST': () => relays.forEach((relay) => relay.moveTo(0)),
      'SYSTem:ERRor?': () => {
        const { code, message } = status.nextError();
        return code <= -100 && code > -200 ? '-4,SYNTAX ERROR' : `${code},${message.toUpperCase()}`;
      },
      ...setting(
        '[ROUTe:]SWITch#[:VALue]',
        (parameters, call) => {
          relayOf(call).moveTo(parameters.integer(0, 0, arrayPorts));
          hasJustMoved = true;
        },
        (_, call) => String(relayOf(call).indicatedPosition),
      ),
    },
  });
  const inputs = relays.map((_, index) => ({ id: index + 1 }));
  return { route, description: { type: 'dow-key', address: await servers.socket(instrument), inputs } };
}
