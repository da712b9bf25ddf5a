// Any switch that takes lines of text, with its commands given as templates.
import { badSetting } from '../errors';
import type { TemplateBox } from '../options';
import { OPEN, UNKNOWN } from '../positions';
import type { Driver, Move, RelayBox } from './driver';
import { RelayTemplates } from './relay-templates';
import { TextBoard } from './text-board';
import type { Expected } from './text-board';
import { pollUntilDone, setUp, unexpectedReply } from './text-link';

const YES = /^(\+?1|ON|TRUE)$/i;
const YES_OR_NO: Expected = {
  accepts: (line) => /^(\+?[01]|ON|OFF|TRUE|FALSE)$/i.test(line),
  mayRepeatCommand: false,
};

const IF_GREETING = 'If that is its greeting, give startup, the time that it takes to start.';

const isLoose = (template: string): boolean => template.trim().startsWith('*');

class TemplateSwitchBox implements RelayBox {
  identity = 'Switch with templated commands';
  positions: (number | undefined)[] = [];

  constructor(
    private readonly board: TextBoard,
    private readonly box: TemplateBox,
    private readonly relays: readonly RelayTemplates[],
  ) {}

  /** Any text may be an identity, a greeting included. Only the answers that follow show that it was not. */
  async start(signal?: AbortSignal): Promise<this> {
    await this.identifyAndRead(signal);
    if (!this.board.hasGreeted) return this;
    await this.board.letGreetingPass(signal);
    await this.identifyAndRead(signal);
    return this;
  }

  async move(moves: readonly Move[], signal?: AbortSignal): Promise<void> {
    const { board } = this;
    for (const { relay, to } of moves) {
      const templates = this.relays[relay];
      const { acknowledge } = templates;
      const command = templates.command(to);
      if (acknowledge === undefined) {
        await board.write(command, signal);
        continue;
      }
      const accepts = (line: string): boolean => templates.matches(acknowledge, to, line);
      const expected = { accepts, mayRepeatCommand: true, isLoose: isLoose(acknowledge), isMove: true };
      const isFirst = !board.hasAnswered;
      const reply = await board.query(command, expected, signal);
      if (!accepts(reply)) {
        const advice = `The acknowledge template is "${acknowledge}".${isFirst ? ` ${IF_GREETING}` : ''}`;
        throw unexpectedReply('INSTRUMENT_ERROR', board, command, reply, advice);
      }
    }
    if (this.box.wait !== undefined) await this.waitForRelays(this.box.wait, signal);
  }

  async read(moves: readonly Move[], signal?: AbortSignal): Promise<(number | undefined)[]> {
    const positions: (number | undefined)[] = [];
    for (const move of moves) positions.push(await this.locate(move, signal));
    return positions;
  }

  close(): Promise<void> {
    return this.board.close();
  }

  private async identifyAndRead(signal?: AbortSignal): Promise<void> {
    const { identify } = this.box;
    if (identify !== undefined) this.identity = await this.board.query(identify, undefined, signal);
    const questions = this.relays.map((_, relay) => ({ relay, from: UNKNOWN, to: UNKNOWN }));
    this.positions = await this.read(questions, signal);
  }

  private waitForRelays(query: string, signal?: AbortSignal): Promise<void> {
    const { board } = this;
    const queryBoolean = async (): Promise<boolean> => {
      const reply = await board.query(query, YES_OR_NO, signal);
      if (YES_OR_NO.accepts(reply)) return YES.test(reply);
      throw unexpectedReply('BAD_REPLY', board, query, reply, 'The wait query must answer 0 or 1.');
    };
    return pollUntilDone({ label: board.label, timeoutMs: board.timeoutMs, queryBoolean }, [], query, signal);
  }

  private async locate({ relay, from, to }: Move, signal?: AbortSignal): Promise<number | undefined> {
    const templates = this.relays[relay];
    const { confirms, reply: replyTemplate } = templates;
    const asked = to === OPEN ? from : to;
    if (templates.query === undefined || (confirms && asked <= OPEN)) return undefined;
    const query = templates.fill(templates.query, asked);
    const isThere = (line: string): boolean => templates.matches(replyTemplate, asked, line);
    const accepts = (line: string): boolean =>
      confirms ? isThere(line) || YES_OR_NO.accepts(line) : templates.positionIn(line) !== undefined;
    // With a * in the template, the id in an echoed query would pass for a position.
    const reply = await this.board.query(
      query,
      { accepts, mayRepeatCommand: !replyTemplate.includes('*'), isLoose: isLoose(replyTemplate) },
      signal,
    );
    if (confirms) return isThere(reply) ? asked : to === OPEN ? OPEN : UNKNOWN;
    if (accepts(reply)) return templates.positionIn(reply);
    throw unexpectedReply('BAD_REPLY', this.board, query, reply, `The reply template is "${replyTemplate}".`);
  }
}

export const template: Driver<'template'> = {
  describe(relay, box) {
    const templates = new RelayTemplates(relay, box);
    const { open, query, values, usesZero } = templates;
    const { canOpen } = relay;
    if (canOpen && open === undefined) throw badSetting('it cannot open without an open template.');
    if (canOpen && usesZero) throw badSetting('0 is one of its values, so 0 cannot also mean open.');
    if (box.prompt !== undefined && !/^\P{Cc}+$/u.test(box.prompt.trim()))
      throw badSetting('the prompt must be plain text, like ">".');
    return {
      readsBack: query !== undefined,
      canOpen: canOpen ?? (open !== undefined && !usesZero),
      positionCount: values?.length,
      contact: (position) => templates.command(position),
      claims: () => templates.claims(),
    };
  },

  async connect(box, relays, context) {
    const templates = relays.map(({ options }) => new RelayTemplates(options, box));
    return setUp(await TextBoard.open(box, context), (board) =>
      new TemplateSwitchBox(board, box, templates).start(context.signal),
    );
  },
};
