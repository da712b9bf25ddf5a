import { expect, it } from 'vitest';
import { connectSwitch } from '../connect';

const POINTS = 11;

/**
 * An operator at a row of five like elements, behind lossy cables. Ports 6 and 7 are cross-polarized: they couple to
 * nothing. `slips` changes what the operator does at the next prompts.
 */
async function bench({ noise = 1e-4 } = {}) {
  const state = { cables: [3, 4], messages: [], slips: [], sweeps: 0 };
  let seed = 1;
  const jitter = () => noise * ((seed = (seed * 48_271) % 2_147_483_647) / 1_073_741_824 - 1);
  function entry(row, column) {
    const [a, b] = [state.cables[row], state.cables[column]];
    if (row === column) return a === null ? [1, 0.02 * Math.sin(state.sweeps)] : [0.3, a > 5 ? a : 1];
    return a === null || b === null || a > 5 || b > 5
      ? [0, 0]
      : [0.2 / Math.abs(a - b), -3 * Math.abs(a - b)];
  }
  const matrix = await connectSwitch(
    { type: 'manual', outputCount: 7 },
    {
      describeOutput: (output) => `element ${output}`,
      async prompt({ message, route }) {
        state.messages.push(message);
        state.cables = (state.slips.shift() ?? ((wanted) => wanted))(route);
      },
      async probe() {
        state.sweeps++;
        const values = Array.from({ length: POINTS * 4 }, (_, at) => {
          const [size, phase] = entry((at >> 1) & 1, at & 1);
          return [Math.cos, Math.sin].map((part) => 0.4 * size * part(phase - (at >> 2)) + jitter());
        });
        return { ports: 2, s: Float64Array.from(values.flat()) };
      },
    },
  );
  const promptsFor = async (route, ...slips) => {
    Object.assign(state, { messages: [], slips });
    await matrix.route(route);
    return state.messages;
  };
  return { matrix, state, promptsFor };
}

it('names each cable and element, asks only for what changes, and frees an element before reusing it', async () => {
  const { matrix, state, promptsFor } = await bench();
  expect(await promptsFor([1, 2])).toEqual([
    'Take every VNA cable off the array, and leave its end free.',
    'Connect the cable of VNA port 1 to element 1.',
    'Connect the cable of VNA port 2 to element 2.',
  ]);
  expect(await promptsFor([1, 2])).toEqual([]);
  expect(await promptsFor([2, 1])).toEqual([
    'Take the cable of VNA port 1 off element 1, and leave its end free.',
    'Move the cable of VNA port 2 to element 1.',
    'Connect the cable of VNA port 1 to element 2.',
  ]);
  await matrix.park();
  expect(state.messages).toHaveLength(3);
});

it.each([0, 1e-4, 3e-3])(
  'raises no false alarm on like or uncoupled elements, with noise of %d',
  async (noise) => {
    const { promptsFor } = await bench({ noise });
    await promptsFor([1, 2]);
    for (const port of [3, 4, 5, 6, 7, null]) expect(await promptsFor([1, port])).toHaveLength(1);
  },
);

it.each([0, 3e-3])(
  'notices a cable that was not moved, or not connected, with noise of %d',
  async (noise) => {
    const { state, promptsFor } = await bench({ noise });
    await promptsFor([1, 2]);
    const messages = await promptsFor(
      [1, 3],
      () => [1, 2],
      () => [1, null],
    );
    expect(messages).toHaveLength(3);
    expect(messages[1]).toMatch(
      /^The reading has not changed.*still on element 2\. Move the cable of VNA port 2 to element 3/,
    );
    expect(messages[2]).toMatch(/^That cable seems to be connected to nothing/);
    expect(state.cables).toEqual([1, 3]);
    expect((await promptsFor([1, null], () => [1, 3]))[1]).toMatch(/^That cable still seems to be connected/);
  },
);

it('notices that the wrong cable was moved', async () => {
  const { state, promptsFor } = await bench();
  await promptsFor([1, 2]);
  expect((await promptsFor([1, 3], () => [null, 2]))[1]).toContain('VNA port 1');
  expect(state.cables).toEqual([1, 3]);
});

it('lets the operator insist where mirror images read exactly alike', async () => {
  const { promptsFor } = await bench({ noise: 0 });
  await promptsFor([3, 2]);
  expect(await promptsFor([3, 4])).toEqual([expect.any(String), expect.stringContaining('confirm again')]);
});

it('does not take cables that were left on the array for loose ones', async () => {
  const { promptsFor } = await bench();
  const messages = await promptsFor([1, 2], () => [3, 4]);
  expect(messages).toHaveLength(4);
  expect(messages[1]).toMatch(/^The cables still seem to be connected/);
});

it('makes no sweep while standards are attached', async () => {
  const { matrix, state, promptsFor } = await bench();
  matrix.expectStandards(true);
  await promptsFor([1, 2]);
  expect(state.sweeps).toBe(0);
  matrix.expectStandards(false);
  expect(
    (
      await promptsFor(
        [1, 3],
        (route) => route,
        () => [null, null],
      )
    )[2],
  ).toContain('connected to nothing');
});

it('forgets where a cable is when its prompt is cancelled', async () => {
  const { matrix, state, promptsFor } = await bench();
  await promptsFor([1, 2]);
  const controller = new AbortController();
  state.slips = [(route) => (controller.abort(), route)];
  await expect(matrix.route([1, 3], controller.signal)).rejects.toMatchObject({ code: 'CANCELLED' });
  await promptsFor([1, 2]);
  expect(state.cables).toEqual([1, 2]);
});
