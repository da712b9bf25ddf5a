import type { InstrumentName } from '../faults/fault';
import type { Faults } from '../faults/faults';
import { textReply } from '../links/instrument';
import type { Client, Instrument, Reply } from '../links/instrument';
import { CommandTable } from './command-table';
import type { Answer, Commands, Match } from './command-table';
import { ScpiError } from './errors';
import type { Status } from './status';
import { Parameters, splitOutsideQuotes } from './syntax';

export interface ScpiDescription {
  readonly name: InstrumentName;
  /** The commands, or a function that finds a header's, for an instrument that has a table for each channel. */
  readonly commands: Commands | ((header: string) => Match);
  readonly status: Status;
  readonly faults: Faults;
  /** What joins the answers to several queries in one line. */
  readonly separator?: string;
  /** Sent ahead of every reply. */
  readonly replyPrefix?: string;
  readonly link?: Partial<Pick<Instrument, 'terminator' | 'greeting' | 'servesOneClient' | 'acceptsBareCr'>>;
  /** Runs before each message, and returns false if the message is lost. */
  readonly beforeMessage?: (instrument: Instrument) => boolean;
}

function join(answers: readonly Reply[], { separator = ';', replyPrefix = '' }: ScpiDescription): Reply {
  if (answers.length === 1 && !replyPrefix) return answers[0];
  const parts = answers.flatMap(({ bytes }, index) => [Buffer.from(index ? separator : replyPrefix), bytes]);
  const { kind } = answers[answers.length - 1];
  const lastData = kind === 'text' ? answers.findLastIndex((answer) => answer.kind !== 'text') : -1;
  if (lastData < 0) return { bytes: Buffer.concat(parts), kind };
  const dataEnd = parts.slice(0, 2 * lastData + 2).reduce((sum, part) => sum + part.length, 0);
  return { bytes: Buffer.concat(parts), kind: 'data', dataEnd };
}

/** An instrument that parses IEEE 488.2 messages. A rejected command gets no reply, only an entry in the queue. */
export function createScpiInstrument(description: ScpiDescription): Instrument {
  const { name, status, faults } = description;
  const { commands } = description;
  const table = typeof commands === 'function' ? { find: commands } : new CommandTable(commands);

  const execute = (header: string, text: string, client: Client): Answer | Promise<Answer> => {
    const { handler, suffixes, fewestParameters, mostParameters } = table.find(header);
    // The status commands stay sound, or the error could never be read.
    if (!/^(\*|SYST(EM)?:ERR)/.test(header)) {
      if (faults.take('missing-command', name)) throw new ScpiError(-113, header);
      if (faults.take('error', name)) throw new ScpiError(-240, 'simulated fault');
    }
    const raw = text ? splitOutsideQuotes(text, ',') : [];
    if (raw.length < fewestParameters || raw.includes('')) throw new ScpiError(-109, header);
    if (raw.length > mostParameters) throw new ScpiError(-108, header);
    return handler(new Parameters(raw), { suffixes, client });
  };

  /** Returns whether the rest of the line still runs: it does not after an error of syntax. */
  const reject = (error: unknown): boolean => {
    const entry = error instanceof ScpiError ? error : new ScpiError(-310, String(error));
    status.report(entry);
    return entry.code <= -200;
  };

  async function respond(message: string, client: Client): Promise<Reply | undefined> {
    if (description.beforeMessage?.(instrument) === false) return undefined;
    const answers: Reply[] = [];
    let units: string[] = [];
    try {
      units = splitOutsideQuotes(message, ';').filter(Boolean);
    } catch (error) {
      reject(error);
    }
    let branch = '';
    for (const unit of units) {
      const [written] = /^[^\s(]*/.exec(unit) ?? [''];
      let header = written.toUpperCase();
      if (!header.startsWith('*')) {
        header = header.startsWith(':') ? header.slice(1) : branch + header;
        branch = header.slice(0, header.lastIndexOf(':') + 1);
      }
      try {
        const result = execute(header, unit.slice(written.length).trim(), client);
        const answer = result instanceof Promise ? await result : result;
        if (answer !== undefined) answers.push(typeof answer === 'string' ? textReply(answer) : answer);
      } catch (error) {
        if (!reject(error)) break;
      }
    }
    return answers.length > 0 ? join(answers, description) : undefined;
  }

  const instrument: Instrument = {
    name,
    terminator: '\n',
    ...description.link,
    clients: new Set(),
    respond,
    reportError: (code) => status.report(new ScpiError(code)),
  };
  return instrument;
}
