import { ScpiError } from '../scpi/errors';
import { flag, keysightStyle } from '../scpi/reply-style';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { Status } from '../scpi/status';
import type { Parameters } from '../scpi/syntax';
import type { Relay } from './relay';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

const style = keysightStyle(2);
const SLOTS = 8;

/** A Keysight 34980A with a crosspoint module for each VNA port: channel 2017 joins VNA port 2 to array port 17. */
export async function startChannelList(context: SwitchContext): Promise<VirtualSwitch> {
  const { bank, servers, arrayPorts, serial } = context;
  const { relays, route } = directMatrix(context);
  const slotSize = 10 ** Math.max(3, String(arrayPorts).length);
  const status = new Status();

  const contactOf = (channel: number): [Relay, number] => {
    const relay = relays[Math.floor(channel / slotSize) - 1] as Relay | undefined;
    const position = channel % slotSize;
    if (!relay || position < 1 || position > arrayPorts) throw new ScpiError(-222, `no channel ${channel}`);
    return [relay, position];
  };
  /** The whole list is checked before any relay moves. A range skips the numbers that are no channels. */
  const contactsOf = ({ raw: [text] }: Parameters): [Relay, number][] => {
    const list = text.replace(/\s/g, '');
    if (!/^\(@\d+(:\d+)?(,\d+(:\d+)?)*\)$/.test(list)) throw new ScpiError(-102, 'not a channel list');
    const contacts: [Relay, number][] = [];
    for (const range of list.slice(2, -1).split(',')) {
      const [first, last = first] = range.split(':').map(Number);
      [first, last].forEach(contactOf);
      const step = last < first ? -1 : 1;
      for (let channel = first; channel !== last + step; channel += step) {
        if (channel % slotSize >= 1 && channel % slotSize <= arrayPorts) contacts.push(contactOf(channel));
      }
    }
    return contacts;
  };
  const readBack = (parameters: Parameters, isClosed: boolean): string =>
    contactsOf(parameters)
      .map(([relay, position]) => flag(relay.indicates(position) === isClosed))
      .join(',');
  const openAll = (): void => relays.forEach((relay) => relay.moveTo(0));

  const instrument = createScpiInstrument({
    name: 'switch',
    status,
    faults: bank.faults,
    commands: {
      ...status.commonCommands(`Keysight Technologies,34980A,${serial},2.51`, style, bank),
      ...status.errorQueueCommands(style),
      '*RST': openAll,
      'ROUTe:CLOSe list': (parameters) => contactsOf(parameters).forEach(([relay, at]) => relay.close(at)),
      'ROUTe:OPEN list': (parameters) => contactsOf(parameters).forEach(([relay, at]) => relay.open(at)),
      'ROUTe:OPEN:ALL [slot]': (parameters) => {
        if (!parameters.has(0) || /^ALL$/i.test(parameters.raw[0])) openAll();
        else relays.at(parameters.integer(0, 1, SLOTS) - 1)?.moveTo(0);
      },
      'ROUTe:CLOSe? list': (parameters) => readBack(parameters, true),
      'ROUTe:OPEN? list': (parameters) => readBack(parameters, false),
      'ROUTe:CHANnel:VERify[:ENABle] on[,list]': (parameters) => void parameters.boolean(0),
      'SYSTem:CTYPe? slot': (parameters) =>
        `Keysight Technologies,${parameters.integer(0, 1, SLOTS) <= relays.length ? `MUX${arrayPorts},${serial},1.0` : '0,0,0'}`,
    },
  });
  const inputs = relays.map((_, index) => ({ firstChannel: (index + 1) * slotSize + 1 }));
  return { route, description: { type: 'channel-list', address: await servers.socket(instrument), inputs } };
}
