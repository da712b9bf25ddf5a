import { textReply } from '../links/instrument';
import type { Client } from '../links/instrument';
import type { Relay } from './relay';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

/** The relays of one unit, by what its commands call them: `A` for a switch, `A1` for a matrix's input. */
export type Unit = ReadonlyMap<string, Relay>;

export type Command = readonly [pattern: RegExp, run: (...captures: string[]) => string];

function commandsOf(unit: Unit, canMove: () => boolean): Command[] {
  const find = (id: string, positions?: number): Relay | undefined =>
    [unit.get(id)].find((relay) => positions === undefined || relay?.positions === positions);
  const move = (relay: Relay | undefined, position: number): boolean => {
    if (!relay || position > relay.positions || !canMove()) return false;
    relay.moveTo(position);
    return true;
  };
  const state = (relay: Relay | undefined): string => String(relay?.indicatedPosition ?? 0);
  const code = (hasSucceeded: boolean): string => (hasSucceeded ? '1' : '0');

  // In a mask an SPDT takes one bit, and an SP4T four, of which one at most is set.
  const fields = [...unit.values()].map((relay, index) => {
    const patterns = relay.positions === 2 ? [NaN, 0, 1] : [0, 1, 2, 4, 8];
    const size = relay.positions === 2 ? 2 : 16;
    return { relay, patterns, size, weight: size ** index };
  });
  const hasMask = [2, 4].some((positions) => fields.every(({ relay }) => relay.positions === positions));
  const setMask = (mask: number): boolean => {
    const positions = fields.map(({ patterns, size, weight }) =>
      patterns.indexOf(Math.floor(mask / weight) % size),
    );
    return !positions.includes(-1) && fields.every(({ relay }, index) => move(relay, positions[index]));
  };
  const readMask = (): number =>
    fields.reduce((sum, { relay, patterns, weight }) => sum + weight * patterns[relay.indicatedPosition], 0);
  const maskCommands: Command[] = [
    [/^SETP=(\d+)$/, (mask) => code(setMask(Number(mask)))],
    [/^SWPORT\?$/, () => String(readMask())],
  ];

  return [
    ...(hasMask ? maskCommands : []),
    [/^SET([A-H])=([01])$/, (id, bit) => code(move(find(id, 2), Number(bit) + 1))],
    [/^SP([46])T([A-H]):STATE:(\d+)$/, (throws, id, to) => code(move(find(id, Number(throws)), Number(to)))],
    [/^SP([46])T([A-H]):STATE\?$/, (throws, id) => state(find(id, Number(throws)))],
    [/^PATH:(A\d+):N(\d+)$/, (id, to) => code(move(find(id), Number(to)))],
    [/^PATH:(A\d+):B(\d+)$/, (id, to) => (move(find(id), Number(to)) ? '1 - Success' : '0 - Failed')],
    [/^PATH:(A\d+)\?$/, (id) => state(find(id))],
  ];
}

/** Serves a switch box or a matrix, and returns its address. */
export const serveMiniCircuits = (context: SwitchContext, model: string, unit: Unit): Promise<string> =>
  serveCommands(
    context,
    model,
    commandsOf(unit, () => !context.bank.faults.take('error', 'switch')),
  );

/** Serves any Mini-Circuits unit, which answers every command, and returns its address. */
export async function serveCommands(
  context: SwitchContext,
  model: string,
  own: readonly Command[],
): Promise<string> {
  const { servers, serial, password, bank } = context;
  const commands: Command[] = [
    [/^MN\?$/, () => `MN=${model}`],
    [/^SN\?$/, () => `SN=${serial}`],
    [/^FIRMWARE\?$/, () => 'E9'],
    ...own,
  ];
  const admitted = new WeakSet<Client>();

  function answer(message: string, client: Client): string {
    const [, given, rest = message] = /^PWD=(.*?);(.*)$/i.exec(message) ?? [];
    if (password === undefined || given === password) admitted.add(client);
    if (!admitted.has(client)) return '0';
    if (given !== undefined && rest === '') return '1';
    const command = rest.toUpperCase().replace(/^:/, '');
    for (const [pattern, run] of commands) {
      const match = pattern.exec(command);
      if (match && !bank.faults.take('missing-command', 'switch')) return run(...match.slice(1));
    }
    return `-99 Unrecognized Command. Model: ${model} SN=${serial}`;
  }

  const instrument = {
    name: 'switch',
    // LF before CR, as one unit was seen to send.
    terminator: '\n\r',
    greeting: '\r\n',
    acceptsBareCr: true,
    clients: new Set<Client>(),
    respond: (message: string, client: Client) => textReply(answer(message, client)),
  } as const;
  return context.useHttp ? servers.http(instrument) : `telnet://${await servers.socket(instrument)}`;
}

/** A ZTVX matrix of any size. Position 0 parks an input. */
export async function startMiniCircuitsMatrix(context: SwitchContext): Promise<VirtualSwitch> {
  const { relays, route } = directMatrix(context);
  const unit = new Map(relays.map((relay, index) => [`A${index + 1}`, relay]));
  const address = await serveMiniCircuits(context, `ZTVX-${context.arrayPorts}-18`, unit);
  const inputs = [...unit.keys()].map((id) => ({ model: 'ztvx', id, canOpen: true }) as const);
  return { route, description: { type: 'mini-circuits', address, inputs } };
}
