import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { connectForTest, listen } from '../testing/scripted-switch';

const COMMANDS = { identify: 'ID?', set: 'SET {id} {position}', query: 'GET {id}', reply: 'POS={position}' };
/** An echoed query or a greeting fits this too. */
const LOOSE = { reply: '*{position}' };

/** A board of two relays. `speak` turns a command and its reply into the pieces that are sent, and pauses in ms. */
async function board(speak, options, ok = 'OK') {
  const state = { positions: [3, 4], commands: [], linesHeard: 0 };
  const transcript = ({ direction }) => direction === 'received' && state.linesHeard++;
  const answer = (line) => {
    const [verb, id, position] = line.split(' ');
    if (verb === 'ID?') return 'Board 7';
    if (verb === 'GET') return `POS=${state.positions[id - 1]}`;
    if (!state.isStuck) state.positions[id - 1] = Number(position);
    return ok;
  };
  const address = await listen(
    createServer(async (socket) => {
      let count = 0;
      for await (const line of createInterface({ input: socket }).on('error', () => {})) {
        state.commands.push(line);
        for (const piece of speak(line, () => answer(line), count++))
          await (typeof piece === 'number' ? sleep(piece) : turn().then(() => socket.write(piece)));
      }
    }),
  );
  const acknowledge = ok ? 'OK' : undefined;
  const inputs = [{ id: 1 }, { id: 2 }];
  state.matrix = await connectForTest(
    {
      type: 'template',
      address,
      ...COMMANDS,
      acknowledge,
      inputs,
      outputCount: 4,
      ...options,
    },
    { transcript },
  );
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
    'echoes, and reports its last position ahead of each echo': (command, reply, count) => [
      line(count > 2 ? 'POS=9' : '') + line(command),
      line(reply()),
    ],
    'greets late, in one piece with its reply': (_, reply, count) => [
      line(count ? '' : 'Relays') + line(reply()),
    ],
  }),
)('drives a board that %s, with no key to say so', async (habit, speak) => {
  await expectRoutes(await board(speak, habit.startsWith('echoes') ? LOOSE : {}));
});

it('drives an echoing board that does not acknowledge', async () => {
  await expectRoutes(await board((command, reply) => [...`${line(command)}${line(reply())}> `], LOOSE, ''));
});

it('does not take the echo of a move that comes before any query for the read-back', async () => {
  const options = { ...LOOSE, identify: undefined, query: 'GET {id} {position}', inputs: [{ id: 1 }] };
  // The relay is stuck, and says so with a 0.
  const speak = (command) => [5, line(command), line(command.startsWith('GET') && '0')];
  const { matrix } = await board(speak, { ...options, startupMs: 0 }, '');
  await expect(matrix.route([1])).rejects.toMatchObject({ code: 'ROUTE_MISMATCH' });
});

it('does not take a greeting that fits the reply for a position', async () => {
  const speak = (_, reply, count) => [line(count ? '' : 'Relays v1.1'), 10, line(reply())];
  const state = await board(speak, { ...LOOSE, identify: undefined });
  await state.matrix.route([1, 3]);
  expect(state.positions).toEqual([1, 3]);
});

it('sends a move once to a board that greets and then takes its time', async () => {
  const speak = (_, reply, count) => (count ? [line(reply())] : [line('Ready'), 600, line(reply())]);
  const state = await board(speak, { identify: undefined, query: undefined, reply: undefined });
  await state.matrix.route([1, 2]);
  expect(state.positions).toEqual([1, 2]);
  expect(state.commands.filter((command) => command === 'SET 1 1')).toHaveLength(1);
});

it('does not take a slow answer to a move for the read-back', async () => {
  const speak = (command, reply) => {
    const [verb, , position] = command.split(' ');
    return [10, line(reply() || (verb === 'SET' && `POS=${position}`))];
  };
  const state = await board(speak, { inputs: [{ id: 1 }] }, '');
  await state.matrix.route([1]);
  await vi.waitUntil(() => state.linesHeard === state.commands.length && state.linesHeard === 4, 10_000);
  await state.matrix.route([2]);
  state.isStuck = true;
  await expect(state.matrix.route([4])).rejects.toMatchObject({ code: 'ROUTE_MISMATCH' });
});

it('asks again when a board greets in place of its first answer', async () => {
  const speak = (_, reply, count) => [line(count ? reply() : 'Ready')];
  const state = await board(speak, { identify: undefined, timeoutMs: 500 });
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
  const { matrix } = await board(speak, { acknowledge: '*', timeoutMs: 500 });
  await expect(matrix.route([1, 2])).rejects.toThrow('did not answer SET 1 1');
});
