import { setting } from '../scpi/command-table';
import type { Call } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag, PLAIN_STYLE } from '../scpi/reply-style';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { Status } from '../scpi/status';
import type { Relay } from './relay';
import { planTree } from './tree-plan';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

/** A transfer switch has no open position, and takes position 0 as 1 (the MS series manual, 5.2.1). */
const moveTo = (relay: Relay, position: number): void => relay.moveTo(position || (relay.isTransfer ? 1 : 0));

/** Serves a Dow-Key MS series matrix that holds these switches, by id, and returns its address. */
export function serveDowKey(context: SwitchContext, relays: ReadonlyMap<string, Relay>): Promise<string> {
  const { bank, servers, serial } = context;
  const status = new Status();
  /** Its `*OPC?` does not wait. It answers 0 at least once after a move, so that a client must poll. */
  let hasJustMoved = false;
  const relayOf = ({ suffixes: [number] }: Call): Relay => {
    const relay = relays.get(String(number));
    if (!relay) throw new ScpiError(-222);
    return relay;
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
      '*RST': () => relays.forEach((relay) => moveTo(relay, 0)),
      'SYSTem:ERRor?': () => {
        const { code, message } = status.nextError();
        return code <= -100 && code > -200 ? '-4,SYNTAX ERROR' : `${code},${message.toUpperCase()}`;
      },
      ...setting(
        '[ROUTe:]SWITch#[:VALue]',
        (parameters, call) => {
          const relay = relayOf(call);
          moveTo(relay, parameters.integer(0, 0, relay.positions));
          hasJustMoved = true;
        },
        (_, call) => String(relayOf(call).indicatedPosition),
      ),
    },
  });
  return servers.socket(instrument);
}

const byId = (relays: readonly Relay[]): Map<string, Relay> =>
  new Map(relays.map((relay, index) => [String(index + 1), relay]));

/** One switch for each VNA port. */
export async function startDowKey(context: SwitchContext): Promise<VirtualSwitch> {
  const { relays, route } = directMatrix(context);
  const inputs = relays.map((_, index) => ({ id: index + 1 }));
  return {
    route,
    description: { type: 'dow-key', address: await serveDowKey(context, byId(relays)), inputs },
  };
}

/** A full matrix of small switches behind a transfer switch, all at one address. */
export async function startDowKeyTree(context: SwitchContext): Promise<VirtualSwitch> {
  const { transfers, fans, selectors, route } = planTree(context, 6, true);
  const all = [...transfers, ...fans, ...selectors];
  const address = await serveDowKey(context, byId(all.map(({ relay }) => relay)));
  const switches = all.map(({ row }, index) => ({ ...row, id: index + 1 }));
  return { route, description: { type: 'tree', boxes: [{ type: 'dow-key', address, switches }] } };
}
