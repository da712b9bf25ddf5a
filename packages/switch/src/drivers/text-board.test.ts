import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { connectForTest, listen } from '../testing/scripted-switch';

const COMMANDS = { identify: 'ID?', set: 'SET {id} {position}', query: 'GET {id}', reply: '*{position}' };

/** A board of two relays. `speak` turns a command and its reply, if it has one, into the pieces that are sent. */
async function board(speak, options, ok = 'OK') {
  const state = { positions: [3, 4] };
  const answer = (line) => {
    const [verb, id, position] = line.split(' ');
    if (verb === 'ID?') return 'Board 7';
    if (verb === 'GET') return `POS=${state.positions[id - 1]}`;
    state.positions[id - 1] = Number(position);
    return ok;
  };
  const address = await listen(
    createServer(async (socket) => {
      let count = 0;
      for await (const line of createInterface({ input: socket }).on('error', () => {})) {
        for (const piece of speak(line, () => answer(line), count++))
          await sleep(1).then(() => socket.write(piece));
      }
    }),
  );
  const acknowledge = ok ? 'OK' : undefined;
  const inputs = [{ id: 1 }, { id: 2 }];
  state.matrix = await connectForTest({
    type: 'template',
    address,
    ...COMMANDS,
    acknowledge,
    inputs,
    outputCount: 4,
    ...options,
  });
  return state;
}

async function expectRoutes(state) {
  for (const route of [
    [1, 2],
    [2, 1],
    [2, 4],
  ]) {
    await state.matrix.route(route);
    expect(state.positions).toEqual(route);
  }
  expect(state.matrix.identity).toBe('Board 7');
}

const line = (text) => (text ? `${text}\r\n` : '');

it.each(
  Object.entries({
    echoes: (command, reply) => [line(command), line(reply())],
    'echoes and prompts a character at a time': (command, reply) => [
      ...`${line(command)}${line(reply())}relay> `,
    ],
    'prompts with no space': (_, reply) => [line(reply()), '>'],
    'greets late': (_, reply, count) => [count ? '' : 'Relays v1.2\r\nType help\r\n', line(reply())],
    'greets late, in one piece with its reply': (_, reply, count) => [
      line(count ? '' : 'Relays') + line(reply()),
    ],
  }),
)('drives a board that %s, with no key to say so', async (_, speak) => {
  await expectRoutes(await board(speak));
});

it('drives an echoing board that does not acknowledge', async () => {
  await expectRoutes(await board((command, reply) => [...`${line(command)}${line(reply())}> `], {}, ''));
});

it('asks again when a board greets in place of its first answer', async () => {
  const state = await board((_, reply, count) => [line(count ? reply() : 'Ready')], { identify: undefined });
  await state.matrix.route([1, 2]);
  expect(state.positions).toEqual([1, 2]);
});

it('needs to be told a prompt that takes the place of the line end, and says so', async () => {
  const speak = (_, reply) => [reply(), '>', ' '];
  await expect(board(speak, { timeoutMs: 200 })).rejects.toThrow('give that as prompt');
  await expectRoutes(await board(speak, { prompt: '> ' }));
});

it('still takes the command, sent back, as an acknowledgement', async () => {
  const speak = (command, reply) => [line(reply().replace('OK', command))];
  await expectRoutes(await board(speak, { acknowledge: 'SET {id} {position}' }));
});

it('does not take an echo for an acknowledgement that may be any text', async () => {
  const speak = (command, reply) => [line(command), line(command.startsWith('SET') ? '' : reply())];
  const { matrix } = await board(speak, { acknowledge: '*', timeoutMs: 1000 });
  await expect(matrix.route([1, 2])).rejects.toThrow('did not answer SET 1 1');
});
