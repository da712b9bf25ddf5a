// Any switch that takes lines of text, with its commands given as templates.
import { badSetting } from '../errors';
import { OPEN, UNKNOWN } from '../positions';
import type { Driver, Move, RelayBox } from './driver';
import { RelayTemplates } from './relay-templates';
import { openTextLink, pollUntilDone, setUp, unexpectedReply } from './text-link';
import type { ScpiClient } from '@arraylab/scpi';

/** Opening the port restarts an Arduino, which is then deaf for up to 3 s. */
const BOARD_STARTUP_MS = 3500;

class TemplateSwitchBox implements RelayBox {
  constructor(
    readonly identity: string,
    private readonly link: ScpiClient,
    private readonly relays: readonly RelayTemplates[],
    private readonly waitQuery: string | undefined,
  ) {}

  async move(moves: readonly Move[], signal?: AbortSignal): Promise<void> {
    for (const { relay, to } of moves) {
      const templates = this.relays[relay];
      const { acknowledge } = templates;
      const command = templates.command(to);
      if (acknowledge === undefined) {
        await this.link.write(command, { signal });
        continue;
      }
      const reply = await this.link.query(command, { signal });
      if (!templates.matches(acknowledge, to, reply)) {
        const advice = `The acknowledge template is "${acknowledge}".`;
        throw unexpectedReply('INSTRUMENT_ERROR', this.link, command, reply, advice);
      }
    }
    if (this.waitQuery !== undefined) await pollUntilDone(this.link, [], this.waitQuery, signal);
  }

  async read(moves: readonly Move[], signal?: AbortSignal): Promise<(number | undefined)[]> {
    const positions: (number | undefined)[] = [];
    for (const move of moves) positions.push(await this.locate(move, signal));
    return positions;
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async locate({ relay, from, to }: Move, signal?: AbortSignal): Promise<number | undefined> {
    const templates = this.relays[relay];
    if (templates.query === undefined) return undefined;
    const asked = to === OPEN ? from : to;
    if (templates.confirms && asked <= OPEN) return undefined;
    const query = templates.fill(templates.query, asked);
    const reply = await this.link.query(query, { signal });
    if (templates.confirms) {
      if (templates.matches(templates.reply, asked, reply)) return asked;
      return to === OPEN ? OPEN : UNKNOWN;
    }
    const position = templates.positionIn(reply);
    if (position !== undefined) return position;
    throw unexpectedReply(
      'BAD_REPLY',
      this.link,
      query,
      reply,
      `The reply template is "${templates.reply}".`,
    );
  }
}

export const template: Driver<'template'> = {
  describe(relay, box) {
    const templates = new RelayTemplates(relay, box);
    const { open, query, values, usesZero } = templates;
    const { canOpen } = relay;
    if (canOpen && open === undefined) throw badSetting('it cannot open without an open template.');
    if (canOpen && usesZero) throw badSetting('0 is one of its values, so 0 cannot also mean open.');
    return {
      readsBack: query !== undefined,
      canOpen: canOpen ?? (open !== undefined && !usesZero),
      positionCount: values?.length,
      contact: (position) => templates.command(position),
      // The command with a plain 1, so that two relays of one id are noticed whatever their values.
      claims: () => [
        new RelayTemplates(
          { ...relay, values: /\{id/.test(templates.set) ? undefined : relay.values },
          box,
        ).command(1),
      ],
    };
  },

  async connect(box, relays, context) {
    const templates = relays.map(({ options }) => new RelayTemplates(options, box));
    const serial = { ...box.serial, startupMs: box.serial?.startupMs ?? BOARD_STARTUP_MS };
    return setUp(await openTextLink({ ...box, serial }, box.terminator ?? 'lf', context), async (link) => {
      const identity =
        box.identify === undefined
          ? 'Switch with templated commands'
          : await link.query(box.identify, { signal: context.signal });
      return new TemplateSwitchBox(identity, link, templates, box.wait);
    });
  },
};
