import { connectScpi, InstrumentError, parseIdentity, type ScpiClient } from '@arraylab/scpi';
import { checkChannel } from './channel';
import { ConnectedVna } from './connected-vna';
import { linkBytesPerSecond } from './deadlines';
import type { Driver, Family } from './driver';
import { FAMILIES, VNA_FAMILIES } from './families';
import type { UnconfirmedCommands, VnaOptions } from './options';
import { withPortHint } from './port-hint';
import type { Vna, VnaFamily } from './vna';

/** Connects and identifies an analyzer. Nothing on it changes until `configure`. */
export async function connectVna(address: string, options: VnaOptions = {}): Promise<Vna<VnaFamily>> {
  const { timeoutMs, serial, transcript, signal, channel = 1 } = options;
  const chosen = options.family === undefined ? undefined : findFamily(options.family);
  const link = { name: 'analyzer', defaultPort: chosen?.tcpPort, timeoutMs, serial, transcript, signal };
  const client = await connectScpi(address, link).catch((error: unknown) => {
    throw withPortHint(error, address, chosen);
  });
  try {
    const family = chosen ?? recognizeFamily(client);
    checkChannel(channel, family);
    const commands = checkCommands(options.commands ?? {}, family, channel);
    const openDriver = (signal?: AbortSignal): Promise<Driver> =>
      family.open(client, { ...options, commands, signal });
    const bytesPerSecond = linkBytesPerSecond(client.address, serial);
    return new ConnectedVna(
      { family: family.name, channel, client, bytesPerSecond, openDriver },
      await openDriver(signal),
    );
  } catch (error) {
    await client.close();
    throw error;
  }
}

function findFamily(name: string): Family {
  const family = FAMILIES.find((candidate) => candidate.name === name);
  if (family) return family;
  const problem = `There is no analyzer family "${name}".`;
  throw new InstrumentError('BAD_SETTING', `${problem} Choose from ${VNA_FAMILIES.join(', ')}.`);
}

function recognizeFamily({ identity, label }: ScpiClient): Family {
  const fields = parseIdentity(identity);
  const family = fields && FAMILIES.find((candidate) => candidate.recognizes(fields));
  if (family) return family;
  throw new InstrumentError(
    'UNSUPPORTED',
    `The ${label} says it is "${identity}", which is no analyzer that we know. Check the address; if it is ` +
      `right, set "family" to the one whose commands it takes: ${VNA_FAMILIES.join(', ')}.`,
  );
}

/** A header with no number is for channel 1. */
const namesOtherChannel = (command: string, channel: number): boolean =>
  [...command.matchAll(/(?:^|;)\s*:?(?:SENS|CALC|SOUR|INIT)[A-Z]*(\d*):/gi)].some(
    ([, number]) => Number(number || 1) !== channel,
  );

/** Returns the commands that are given, so that they can be spread over the family's defaults. */
function checkCommands(
  commands: UnconfirmedCommands,
  { name, unconfirmed = {} }: Family,
  channel: number,
): UnconfirmedCommands {
  const given = Object.entries(commands).filter(([, command]) => command !== undefined);
  const [unused] = given.find(([key]) => !Object.hasOwn(unconfirmed, key)) ?? [];
  if (unused !== undefined) {
    const known = Object.keys(unconfirmed).join(', ') || 'none';
    const problem = `The ${name} family has no command "${unused}" to replace (it has: ${known}).`;
    throw new InstrumentError('BAD_SETTING', `${problem} Remove it from "commands".`);
  }
  if (commands.recall?.includes('{name}') === false) {
    throw new InstrumentError('BAD_SETTING', 'The "recall" command needs {name} where the name goes.');
  }
  const [astray] = given.find(([, command]) => namesOtherChannel(String(command), channel)) ?? [];
  if (astray !== undefined) {
    const problem = `The "${astray}" command is not for channel ${channel}.`;
    throw new InstrumentError(
      'BAD_SETTING',
      `${problem} Write {channel} for the number, as in SENS{channel}.`,
    );
  }
  return Object.fromEntries(
    given.map(([key, command]) => [key, command && String(command).replaceAll('{channel}', String(channel))]),
  );
}
