import type { Handler } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag, keysightStyle } from '../scpi/reply-style';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { Status } from '../scpi/status';
import type { Parameters } from '../scpi/syntax';
import type { Relay } from './relay';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

const style = keysightStyle(2);
const FEWEST_SLOTS = 8;

/** The whole list is checked before any relay moves. A range skips the numbers that are no channels. */
export function channelsIn(text: string, exists: (channel: number) => boolean): number[] {
  const list = text.replace(/\s/g, '');
  if (!/^\(@\d+(:\d+)?(,\d+(:\d+)?)*\)$/.test(list)) throw new ScpiError(-102, 'not a channel list');
  const channels: number[] = [];
  for (const range of list.slice(2, -1).split(',')) {
    const [first, last = first] = range.split(':').map(Number);
    for (const end of [first, last]) if (!exists(end)) throw new ScpiError(-222, `no channel ${end}`);
    const step = last < first ? -1 : 1;
    for (let channel = first; channel !== last + step; channel += step)
      if (exists(channel)) channels.push(channel);
  }
  return channels;
}

/**
 * A Keysight 34980A with a module for each VNA port: channel 2017 joins VNA port 2 to array port 17.
 * A crosspoint module opens and closes each channel. An RF multiplexer rejects `ROUT:OPEN`, and leaves a channel
 * only by closing another, so it has a spare one to park on.
 */
export async function startChannelList(
  context: SwitchContext,
  module: 'crosspoint' | 'multiplexer',
): Promise<VirtualSwitch> {
  const { bank, servers, serial } = context;
  const canOpen = module === 'crosspoint';
  const positions = context.arrayPorts + (canOpen ? 0 : 1);
  const { relays, route } = directMatrix(context, positions);
  const slotSize = 10 ** Math.max(3, String(positions).length);
  const slots = Math.max(FEWEST_SLOTS, relays.length);
  const status = new Status();

  const contactOf = (channel: number): [Relay, number] => [
    relays[Math.floor(channel / slotSize) - 1],
    channel % slotSize,
  ];
  const exists = (channel: number): boolean => {
    const [relay, position] = contactOf(channel);
    return relay !== undefined && position >= 1 && position <= positions;
  };
  const contactsOf = ({ raw: [text] }: Parameters): [Relay, number][] =>
    channelsIn(text, exists).map(contactOf);
  const readBack = (parameters: Parameters, isClosed: boolean): string =>
    contactsOf(parameters)
      .map(([relay, position]) => flag(relay.indicates(position) === isClosed))
      .join(',');
  const opening =
    (open: Handler): Handler =>
    (parameters, call) => {
      if (!canOpen) throw new ScpiError(-221, 'this module cannot open; close another channel');
      return open(parameters, call);
    };
  const openAll = (): void => relays.forEach((relay) => relay.moveTo(0));

  const instrument = createScpiInstrument({
    name: 'switch',
    status,
    faults: bank.faults,
    commands: {
      ...status.commonCommands(`Keysight Technologies,34980A,${serial},2.51`, style, bank),
      ...status.errorQueueCommands(style),
      '*RST': () => relays.forEach((relay) => relay.moveTo(canOpen ? 0 : positions)),
      'ROUTe:CLOSe list': (parameters) =>
        contactsOf(parameters).forEach(([relay, at]) => (canOpen ? relay.close(at) : relay.moveTo(at))),
      'ROUTe:OPEN list': opening((parameters) =>
        contactsOf(parameters).forEach(([relay, at]) => relay.open(at)),
      ),
      'ROUTe:OPEN:ALL [slot]': opening((parameters) => {
        if (!parameters.has(0) || /^ALL$/i.test(parameters.raw[0])) openAll();
        else relays.at(parameters.integer(0, 1, slots) - 1)?.moveTo(0);
      }),
      'ROUTe:CLOSe? list': (parameters) => readBack(parameters, true),
      'ROUTe:OPEN? list': (parameters) => readBack(parameters, false),
      'ROUTe:CHANnel:VERify[:ENABle] on[,list]': (parameters) => void parameters.boolean(0),
      'SYSTem:CTYPe? slot': (parameters) => {
        const isEmpty = parameters.integer(0, 1, slots) > relays.length;
        return `Keysight Technologies,${isEmpty ? '0,0,0' : `${module.toUpperCase()},${serial},1.0`}`;
      },
    },
  });
  const inputs = relays.map((_, index) => ({
    firstChannel: (index + 1) * slotSize + 1,
    ...(!canOpen && { canOpen, parkChannel: (index + 1) * slotSize + positions }),
  }));
  return { route, description: { type: 'channel-list', address: await servers.socket(instrument), inputs } };
}
