// A channel has its own sweep, traces and calibration. Every command of a driver names the one that was chosen.
import { InstrumentError, unquote, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { Family } from './driver';

/** For a family whose channels exist only once they are made. */
export interface ChannelCommands {
  /** Asks which channels exist. */
  readonly catalog: string;
  /** The channel numbers among the fields of its reply. */
  numbersIn(fields: readonly string[]): readonly string[];
  readonly create: string;
  /** Stops another channel from sweeping. */
  hold(other: number): string;
}

/** Refuses a channel that is no channel, or that the family's commands cannot name. */
export function checkChannel(channel: number, { name, highestChannel = 1 }: Family): void {
  if (!Number.isSafeInteger(channel) || channel < 1)
    throw new InstrumentError('BAD_SETTING', `channel must be a whole number from 1, not ${channel}.`);
  if (channel <= highestChannel) return;
  const reach = highestChannel === 1 ? 'channel 1 only' : `channels 1 to ${highestChannel}`;
  const problem = `The ${name} driver works on ${reach}, but channel ${channel} was asked for.`;
  throw new InstrumentError('BAD_SETTING', `${problem} Change "channel", or leave it out.`);
}

/** Refuses a channel beyond the count that the analyzer gave, if it gave one. */
export function requireChannel({ label }: ScpiClient, channel: number, count = Infinity): void {
  if (channel <= count) return;
  const problem = `The ${label} has ${count} channels, but channel ${channel} was asked for.`;
  throw new InstrumentError('BAD_SETTING', `${problem} Change "channel".`);
}

/** The numbers of the channels that exist now. */
export async function listChannels(
  client: ScpiClient,
  commands: ChannelCommands,
  call: CallOptions,
): Promise<number[]> {
  const fields = unquote(await client.query(commands.catalog, call)).split(',');
  return commands
    .numbersIn(fields)
    .map(Number)
    .filter((number) => number > 0);
}

/** Makes the channel if it is missing. The others are held, because they would sweep between our sweeps. */
export async function takeChannel(
  client: ScpiClient,
  commands: ChannelCommands,
  channel: number,
  call: CallOptions,
): Promise<void> {
  const present = await listChannels(client, commands, call);
  const holds = present.filter((other) => other !== channel).map((other) => commands.hold(other));
  await client.query([...(present.includes(channel) ? [] : [commands.create]), ...holds, '*OPC?'], call);
  await client.checkErrors(`opening channel ${channel}`, call);
}

/** For messages about what belongs to a channel. It is empty for channel 1, which most users never think of. */
export const onChannel = (channel: number): string => (channel === 1 ? '' : ` on channel ${channel}`);
