// Mini-Circuits switches and matrices. They are not IEEE 488.2: every command is answered, settings included.
import { badSetting } from '../errors';
import type { MiniCircuitsRelay } from '../options';
import type { Driver, Move, RelayBox } from './driver';
import { openMiniCircuitsLink, splitAddress } from './mini-circuits-link';
import type { AnsweringLink } from './mini-circuits-link';
import { isSlot, MASK_QUERY, modelOf } from './mini-circuits-models';
import { setUp, unexpectedReply } from './text-link';

/** The meanings of 2 and 4 are unconfirmed. */
const FAILURES: Record<string, string> = {
  '2': 'That may mean that its 24 V supply is missing.',
  '4': 'That may mean that it has no such state.',
};

class MiniCircuitsBox implements RelayBox {
  constructor(
    readonly identity: string,
    private readonly link: AnsweringLink,
    private readonly relays: readonly MiniCircuitsRelay[],
  ) {}

  async move(moves: readonly Move[], signal?: AbortSignal): Promise<void> {
    for (const { relay, to } of moves) {
      const { model, id } = this.relays[relay];
      const mask = modelOf(model, id).setsMask ? await this.queryNumber(MASK_QUERY, signal) : 0;
      const command = modelOf(model, id).set(id, to, mask);
      const reply = await this.link.query(command, { signal });
      if (!/^1(?!\d)/.test(reply)) {
        const advice = Object.hasOwn(FAILURES, reply) ? FAILURES[reply] : "Check the switch's model and id.";
        throw unexpectedReply('INSTRUMENT_ERROR', this.link, command, reply, advice);
      }
    }
  }

  async read(moves: readonly Move[], signal?: AbortSignal): Promise<(number | undefined)[]> {
    // One mask holds all the SPDT switches of a unit.
    const values = new Map<string, number>();
    const positions: (number | undefined)[] = [];
    for (const { relay } of moves) {
      const { model, id, readBack = true } = this.relays[relay];
      if (!readBack) {
        positions.push(undefined);
        continue;
      }
      const query = modelOf(model, id).query(id);
      const value = values.get(query) ?? (await this.queryNumber(query, signal));
      values.set(query, value);
      positions.push(modelOf(model, id).decode?.(id, value) ?? value);
    }
    return positions;
  }

  close(): Promise<void> {
    return this.link.close();
  }

  /** The form of a matrix's reply is unconfirmed, so `2`, `N2` and `A1:N2` all pass. */
  private async queryNumber(query: string, signal?: AbortSignal): Promise<number> {
    const reply = await this.link.query(query, { signal });
    const digits = /^(?:(?::?PATH:)?A\d+\W+)?[BN]?(\d+)$/i.exec(reply)?.[1];
    if (digits !== undefined) return Number(digits);
    throw unexpectedReply(
      'BAD_REPLY',
      this.link,
      query,
      reply,
      "Check the switch's model and id, or set readBack to false if it has no such query.",
    );
  }
}

export const miniCircuits: Driver<'mini-circuits'> = {
  describe({ model, id, canOpen, readBack }, box) {
    splitAddress(box.address);
    if (box.passwordCommand?.includes('{password}') === false) {
      throw badSetting('its passwordCommand needs {password}, which stands for the password.');
    }
    const name = String(id).toUpperCase();
    const { positionCount, canOpen: opens } = modelOf(model, name);
    if (canOpen && positionCount === 2)
      throw badSetting(`${model === 'mts' ? 'a transfer switch' : 'an SPDT'} cannot open. Remove canOpen.`);
    // In a box, the commands of a transfer switch are those of an SPDT.
    const claim = isSlot(name) ? `slot ${name}` : `${model === 'mts' ? 'spdt' : model} ${name}`;
    return { canOpen: canOpen ?? opens, readsBack: readBack, positionCount, claims: () => [claim] };
  },

  async connect(box, relays, context) {
    return setUp(await openMiniCircuitsLink(box, context), async (link) => {
      const named = relays.map(({ options }) => ({ ...options, id: String(options.id).toUpperCase() }));
      const isRack = named.some(({ id }) => isSlot(id));
      const [modelQuery, serialQuery] = isRack ? [':MN?', ':SN?'] : ['MN?', 'SN?'];
      const model = await link.query(modelQuery, { signal: context.signal });
      // Whether a rack puts MN= in front of its name is unconfirmed.
      if (!(model.startsWith('MN=') || (isRack && /^(ZT|RCM)/i.test(model))))
        throw unexpectedReply(
          'BAD_REPLY',
          link,
          modelQuery,
          model,
          'Check that this is a Mini-Circuits switch, and whether it needs a password.',
        );
      const serial = await link.query(serialQuery, { signal: context.signal });
      return new MiniCircuitsBox(
        `Mini-Circuits,${model.replace(/^MN=/, '')},${serial.replace(/^SN=/, '')}`,
        link,
        named,
      );
    });
  },
};
