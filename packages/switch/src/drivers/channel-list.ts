// SCPI channel lists, as on the Keysight 34980A and L4445A.
import { ScpiError } from '@arraylab/scpi';
import type { ScpiClient } from '@arraylab/scpi';
import { badSetting } from '../errors';
import { expandList } from '../number-list';
import type { ChannelListRelay } from '../options';
import { OPEN, UNKNOWN } from '../positions';
import { formatList, queryChannels } from './channels';
import type { Driver, Move, RelayBox } from './driver';
import { findPulsedChannels } from './microwave-driver';
import type { PulsedChannels } from './microwave-driver';
import { checkErrorQueue, openTextLink, pollUntilDone, setUp } from './text-link';

/** A relay's channels by position. At `OPEN` is its park channel, if it has one. */
interface Bank {
  readonly channels: readonly (number | undefined)[];
  /** A bank that rejects `ROUT:OPEN` opens a channel itself when another is closed. */
  readonly takesOpen: boolean;
  /** Where it is while none of its channels reads as closed. */
  readonly idle: number;
  readonly isVerified?: boolean;
  /** The channels whose state may be asked, by position. Undefined if its position cannot be told. */
  readonly readable?: readonly (number | undefined)[];
}

function bankOf(relay: ChannelListRelay, positionCount: number): Bank {
  const { firstChannel = 0, channels, pairedChannel, parkChannel, canOpen } = relay;
  if (pairedChannel !== undefined)
    return { channels: [undefined, undefined, pairedChannel], takesOpen: true, idle: 1 };
  const listed =
    channels === undefined
      ? Array.from({ length: positionCount }, (_, index) => firstChannel + index)
      : expandList(channels, 'channels');
  if (parkChannel !== undefined && listed.includes(parkChannel)) {
    throw badSetting(
      `The parkChannel ${parkChannel} is also one of the switch's positions. Park on a spare channel.`,
    );
  }
  return {
    channels: [parkChannel, ...listed],
    takesOpen: canOpen ?? parkChannel === undefined,
    idle: parkChannel === undefined ? OPEN : UNKNOWN,
  };
}

const definedChannels = (channels: readonly (number | undefined)[]): number[] =>
  channels.filter((channel) => channel !== undefined);

/** What a bank comes to on an instrument that pulses some of its channels. */
function asDriven(bank: Bank, { closeOnly, stateless }: PulsedChannels): Bank {
  const { channels, takesOpen, idle } = bank;
  const pulsed = definedChannels(channels).find((channel) => closeOnly.has(channel));
  if (pulsed !== undefined && takesOpen && idle !== UNKNOWN) {
    throw badSetting(
      `Channel ${pulsed} of the switch is pulsed and not paired, so it cannot be opened. ` +
        (idle === OPEN
          ? "Give the channel that opens all the relay's paths as its parkChannel, or set canOpen to false."
          : 'Pair it on the instrument, or list both coils in channels and set canOpen to false.'),
    );
  }
  const readable = channels.map((channel) => (stateless.has(channel ?? NaN) ? undefined : channel));
  const isReadable = readable.every(
    (channel, position) => position === OPEN || channel === channels[position],
  );
  return {
    ...bank,
    takesOpen: takesOpen && pulsed === undefined,
    // The coil that opens all paths has no indicator, and shows only in that no path is closed.
    idle: readable[OPEN] === channels[OPEN] ? idle : OPEN,
    readable: isReadable ? readable : undefined,
  };
}

class ChannelListBox implements RelayBox {
  constructor(
    private readonly link: ScpiClient,
    private readonly banks: readonly Bank[],
  ) {}

  get identity(): string {
    return this.link.identity;
  }

  get readsBack(): boolean {
    return this.banks.every(({ readable }) => readable);
  }

  async move(moves: readonly Move[], signal?: AbortSignal): Promise<void> {
    const opening = moves.flatMap(({ relay, from, to }) => {
      const { channels, takesOpen } = this.banks[relay];
      return takesOpen && from !== to ? definedChannels(from === UNKNOWN ? channels : [channels[from]]) : [];
    });
    const closing = definedChannels(moves.map(({ relay, to }) => this.banks[relay].channels[to]));
    // Separate messages, since an instrument may apply the commands of one message in any order.
    const messages: string[] = [];
    if (opening.length > 0) messages.push(`ROUT:OPEN ${formatList(opening)}`);
    if (closing.length > 0) messages.push(`ROUT:CLOS ${formatList(closing)}`);
    await pollUntilDone(this.link, messages, '*OPC?', signal);
    const hint = opening.length > 0 ? ', and set canOpen to false if its module rejects ROUT:OPEN' : '';
    try {
      await checkErrorQueue(this.link, `Check the channel numbers${hint}.`, signal);
    } catch (error) {
      // A verified relay that sticks is an error of the instrument's. The read-back that follows names it better.
      const isSensed = error instanceof ScpiError && moves.every(({ relay }) => this.banks[relay].isVerified);
      if (!isSensed || (await this.confirm(moves, signal))) throw error;
    }
  }

  async read(moves: readonly Move[], signal?: AbortSignal): Promise<(number | undefined)[]> {
    const isConfirmed =
      moves.every(({ from, to }) => from !== UNKNOWN && to !== UNKNOWN) &&
      (await this.confirm(moves, signal));
    const positions: (number | undefined)[] = [];
    for (const { relay, to } of moves)
      positions.push(isConfirmed ? to : await this.locate(this.banks[relay], signal));
    return positions;
  }

  close(): Promise<void> {
    return this.link.close();
  }

  /** Whether each new channel is closed and each old one open, in one query. */
  private async confirm(moves: readonly Move[], signal?: AbortSignal): Promise<boolean> {
    const wanted = definedChannels(moves.map(({ relay, to }) => this.banks[relay].readable?.[to]));
    const left = definedChannels(
      moves.flatMap(({ relay, from, to }) => {
        const { readable = [] } = this.banks[relay];
        // A position with no channel of its own, such as one throw of a paired coil, shows in the others being open.
        return from !== to ? [readable[from]] : readable[to] === undefined ? readable : [];
      }),
    );
    const closed = await queryChannels(this.link, 'ROUT:CLOS?', [...wanted, ...left], signal);
    return closed.length === wanted.length && wanted.every((channel) => closed.includes(channel));
  }

  private async locate({ readable, idle }: Bank, signal?: AbortSignal): Promise<number | undefined> {
    if (!readable) return undefined;
    const closed = await queryChannels(this.link, 'ROUT:CLOS?', definedChannels(readable), signal);
    if (closed.length === 1) return readable.indexOf(closed[0]);
    return closed.length === 0 ? idle : UNKNOWN;
  }
}

export const channelList: Driver<'channel-list'> = {
  describe(relay) {
    const { firstChannel, channels, pairedChannel, parkChannel } = relay;
    const isPaired = pairedChannel !== undefined;
    const { canOpen = !isPaired } = relay;
    if ([firstChannel, channels, pairedChannel].filter((given) => given !== undefined).length !== 1)
      throw badSetting(
        'give either firstChannel or channels, or pairedChannel for two throws on one channel.',
      );
    const single = [firstChannel, pairedChannel, parkChannel];
    if (!single.every((channel = 0) => Number.isSafeInteger(channel) && channel >= 0))
      throw badSetting('a channel is a whole number.');
    if (isPaired && (canOpen || parkChannel !== undefined))
      throw badSetting(
        'a relay on a pairedChannel is always on one of its two throws, so it cannot open or park.',
      );
    return {
      canOpen: canOpen || parkChannel !== undefined,
      positionCount: isPaired
        ? 2
        : channels === undefined
          ? undefined
          : expandList(channels, 'channels').length,
      contact: (position) =>
        isPaired
          ? `channel ${pairedChannel} ${position === 1 ? 'open' : 'closed'}`
          : `channel ${bankOf(relay, position).channels[position] ?? 'none'}`,
      claims: (positionCount) =>
        definedChannels(bankOf(relay, positionCount).channels).map((channel) => `channel ${channel}`),
    };
  },

  async connect(box, relays, context) {
    const { signal } = context;
    const banks = relays.map(({ options, positionCount }) => ({
      ...bankOf(options, positionCount),
      isVerified: options.verify ?? box.verify,
    }));
    return setUp(await openTextLink(box, 'lf', { ...context, ieee488: true }), async (link) => {
      const verified = banks.flatMap(({ channels, isVerified }) =>
        isVerified ? definedChannels(channels.slice(1)) : [],
      );
      if (verified.length > 0) {
        await link.write(`ROUT:CHAN:VER ON,${formatList(verified)}`, { signal });
        await checkErrorQueue(link, 'Remove verify from relays that have no position indicators.', signal);
      }
      const inUse = banks.map(({ channels }) => definedChannels(channels));
      const pulsed = await findPulsedChannels(link, inUse, signal);
      return new ChannelListBox(
        link,
        banks.map((bank) => asDriven(bank, pulsed)),
      );
    });
  },
};
