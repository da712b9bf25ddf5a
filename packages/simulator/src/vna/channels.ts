// Each channel is a model of its own, with its own table of commands. A header's first suffix picks the channel.
import { CommandTable } from '../scpi/command-table';
import type { Commands, Match } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import type { VnaModel } from './vna-model';

/** Finds a header's handler on the channel that it names. `commandsOf` writes every channel's headers with a 1. */
export function channelRouter(
  analyzer: VnaModel,
  commandsOf: (channel: VnaModel) => Commands,
): (header: string) => Match {
  const tables = new WeakMap<VnaModel, CommandTable>();
  const tableOf = (channel: VnaModel): CommandTable => {
    if (!tables.has(channel)) tables.set(channel, new CommandTable(commandsOf(channel)));
    return tables.get(channel)!;
  };
  const { channels } = analyzer.dialect;
  return (header) => {
    const [, root = '', digits, rest] = /^([A-Z]+)(\d+)(.*)$/.exec(header) ?? [];
    const number = Number(digits);
    if (!channels?.roots.test(root) || !(number > 1)) return tableOf(analyzer).find(header);
    const channel = channels.madeBy.test(root + rest) ? analyzer.open(number) : analyzer.channels.get(number);
    if (!channel) throw new ScpiError(-114, `there is no channel ${number}`);
    return tableOf(channel).find(root + rest);
  };
}
