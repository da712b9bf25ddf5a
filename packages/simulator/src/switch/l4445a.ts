// Keysight's microwave switch driver, from chapter 7 of the L4400 User's Guide and the 34980A Programmer's Reference.
import type { Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag, keysightStyle } from '../scpi/reply-style';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { Status } from '../scpi/status';
import type { Parameters } from '../scpi/syntax';
import { channelsIn } from './channel-list';
import type { Relay } from './relay';
import { inGroupsOf, planTree } from './tree-plan';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

const style = keysightStyle(2);
const BANKS_PER_REMOTE_MODULE = 4;
const BANKS = 8 * BANKS_PER_REMOTE_MODULE;
const CHANNELS_PER_ROW = 8;
/** Where this bench has the coil that opens all paths of a multiport switch, counted from its first channel. */
const OPEN_ALL_OFFSET = 6;

/** Every channel here is pulsed. */
interface Channel {
  readonly relay: Relay;
  /** Where closing it takes the relay. Position 0 has no indicator. */
  readonly position: number;
  /** Opening a paired channel pulses the other coil, which takes the relay to position 1. */
  readonly isPaired: boolean;
  isVerified: boolean;
  wasLastClosed: boolean;
}

function commandsOf(channels: ReadonlyMap<number, Channel>): Commands {
  const listed = (parameters: Parameters, at = 0): [number, Channel][] =>
    channelsIn(parameters.raw[at], (number) => channels.has(number)).map((number) => [
      number,
      channels.get(number)!,
    ]);
  const flags = (parameters: Parameters, test: (channel: Channel, number: number) => boolean): string =>
    listed(parameters)
      .map(([number, channel]) => flag(test(channel, number)))
      .join(',');
  const isSensed = ({ relay, position }: Channel): boolean => relay.indicates(position);
  const isClosed = (channel: Channel, number: number): boolean => {
    if (channel.isVerified) return isSensed(channel);
    if (channel.isPaired) return channel.wasLastClosed;
    throw new ScpiError(-221, `channel ${number} is stateless`);
  };
  const pulse = (parameters: Parameters, closes: boolean): void => {
    const list = listed(parameters);
    const single = list.find(([, { isPaired }]) => !isPaired);
    if (single && !closes) throw new ScpiError(-221, `channel ${single[0]} can only be closed`);
    for (const [, channel] of list) {
      channel.relay.moveTo(closes ? channel.position : 1);
      channel.wasLastClosed = closes;
    }
    const failed = list.find(([, channel]) => channel.isVerified && isSensed(channel) !== closes);
    if (failed) throw new ScpiError(-240, `channel ${failed[0]} failed verification`);
  };
  return {
    'ROUTe:CLOSe list': (parameters) => pulse(parameters, true),
    'ROUTe:OPEN list': (parameters) => pulse(parameters, false),
    'ROUTe:CLOSe? list': (parameters) => flags(parameters, isClosed),
    'ROUTe:OPEN? list': (parameters) => flags(parameters, (channel, number) => !isClosed(channel, number)),
    'ROUTe:CHANnel:DRIVe:PULSe[:MODE]? list': (parameters) => flags(parameters, () => true),
    'ROUTe:CHANnel:DRIVe:PAIRed[:MODE]? list': (parameters) =>
      flags(parameters, ({ isPaired }, number) => {
        if (number % 20 > 10) throw new ScpiError(-222, `${number} is not the lower channel of a pair`);
        return isPaired;
      }),
    'ROUTe:CHANnel:VERify[:ENABle] on,list': (parameters) =>
      listed(parameters, 1).forEach(([, channel]) => (channel.isVerified = parameters.boolean(0))),
    'ROUTe:CHANnel:VERify[:ENABle]? list': (parameters) => flags(parameters, ({ isVerified }) => isVerified),
    'ROUTe:CHANnel:VERify:POSition:STATe? list': (parameters) => flags(parameters, isSensed),
  };
}

/**
 * A full matrix on L4445As. A bank of 16 coils drives two multiport switches, whose channels are pulsed and unpaired,
 * or eight SPDTs or transfer switches, whose coils are paired. Verification is off until it is asked for.
 */
export async function startL4445a(context: SwitchContext): Promise<VirtualSwitch> {
  const { bank, servers, serial } = context;
  const { transfers, fans, selectors, route } = planTree(context, 6, true);
  const all = [...transfers, ...fans, ...selectors];
  const banks = [
    ...inGroupsOf(
      2,
      all.filter(({ relay }) => relay.positions > 2),
    ),
    ...inGroupsOf(
      CHANNELS_PER_ROW,
      all.filter(({ relay }) => relay.positions === 2),
    ),
  ];
  const boxes = [];
  for (const ownBanks of inGroupsOf(BANKS, banks)) {
    const channels = new Map<number, Channel>();
    const add = (number: number, relay: Relay, position: number): void =>
      void channels.set(number, {
        relay,
        position,
        isPaired: relay.positions === 2,
        isVerified: false,
        wasLastClosed: false,
      });
    const switches = ownBanks.flatMap((members, bankIndex) => {
      const first =
        1101 +
        100 * Math.floor(bankIndex / BANKS_PER_REMOTE_MODULE) +
        20 * (bankIndex % BANKS_PER_REMOTE_MODULE);
      return members.map(({ relay, row }, index) => {
        if (relay.positions === 2) {
          add(first + index, relay, 2);
          return { ...row, pairedChannel: first + index };
        }
        const firstChannel = first + 10 * index;
        for (let position = 1; position <= relay.positions; position++)
          add(firstChannel + position - 1, relay, position);
        add(firstChannel + OPEN_ALL_OFFSET, relay, 0);
        return { ...row, firstChannel, parkChannel: firstChannel + OPEN_ALL_OFFSET };
      });
    });
    const status = new Status();
    const commands = {
      ...status.commonCommands(`Agilent Technologies,L4445A,${serial},2.10`, style, bank),
      ...status.errorQueueCommands(style),
      ...commandsOf(channels),
    };
    const address = await servers.socket(
      createScpiInstrument({ name: 'switch', status, faults: bank.faults, commands }),
    );
    boxes.push({ type: 'channel-list' as const, address, verify: true, switches });
  }
  return { route, description: { type: 'tree', boxes } };
}
