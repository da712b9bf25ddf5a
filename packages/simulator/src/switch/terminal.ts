import { pause } from '../links/conversation';
import { textReply } from '../links/instrument';
import type { Client, Instrument } from '../links/instrument';

const PROMPT = '> ';
const GREETING = 'Relay board ready\r\n';
const GREETING_DELAY_MS = 20;

/**
 * The same board as a person at a terminal would want it. It greets only after the first command has arrived, sends
 * each command back, and follows each reply with a prompt that has no line end.
 */
export function asTerminal(board: Instrument): Instrument {
  const greeted = new WeakSet<Client>();
  return {
    ...board,
    terminator: '',
    async respond(message, client) {
      const greeting = greeted.has(client) ? '' : GREETING + PROMPT;
      greeted.add(client);
      if (greeting) await pause(GREETING_DELAY_MS);
      const reply = await board.respond(message, client);
      return reply && textReply(`${greeting}${message}\r\n${reply.bytes.toString()}\r\n${PROMPT}`);
    },
  };
}
