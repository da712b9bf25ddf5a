import { textReply } from '../links/instrument';
import type { Instrument } from '../links/instrument';
import { asTerminal } from './terminal';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

const RESTART_MS = 2000;

/** A home-made controller with a protocol of its own, such as only the template driver can reach. */
export async function startRelayBoard(context: SwitchContext, isTerminal = false): Promise<VirtualSwitch> {
  const { bank, servers, arrayPorts, serial } = context;
  const { relays, route } = directMatrix(context);

  function answer(message: string): string {
    if (message === 'ID?') return `RELAY BOARD ${serial}`;
    const [, verb, id, digits] = /^(SET|OFF|GET) (\d+)(?: (\d+))?$/.exec(message) ?? [];
    const relay = relays.find((_, index) => index + 1 === Number(id));
    const isWellFormed = (verb === 'SET') === (digits !== undefined);
    if (!relay || !isWellFormed || bank.faults.take('missing-command', 'switch')) return 'ERR SYNTAX';
    if (verb === 'GET') return `POS=${relay.indicatedPosition}`;
    const position = Number(digits ?? 0);
    if (position > arrayPorts) return 'ERR RANGE';
    if (bank.faults.take('error', 'switch')) return 'ERR FAULT';
    relay.moveTo(position);
    return 'OK';
  }

  let wakesAtMs = 0;
  /** Like an Arduino, it lets go of its relays when it restarts, and is deaf for a while. */
  function restartIfDue(): void {
    const fault = bank.faults.take('board-restart', 'switch');
    if (!fault) return;
    for (const relay of relays) relay.moveTo(0);
    wakesAtMs = performance.now() + (fault.delayMs ?? RESTART_MS);
  }

  const board: Instrument = {
    name: 'switch',
    terminator: '\r\n',
    acceptsBareCr: true,
    clients: new Set(),
    onConnect: restartIfDue,
    respond: (message) => (performance.now() < wakesAtMs ? undefined : textReply(answer(message))),
  };
  const address = await servers.socket(isTerminal ? asTerminal(board) : board);
  const commands = { identify: 'ID?', set: 'SET {id} {position}', open: 'OFF {id}', query: 'GET {id}' };
  const inputs = relays.map((_, index) => ({ id: index + 1 }));
  return {
    route,
    description: {
      type: 'template',
      address,
      ...commands,
      acknowledge: 'OK',
      reply: 'POS={position}',
      inputs,
    },
  };
}
