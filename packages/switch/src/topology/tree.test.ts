import { expect, it } from 'vitest';
import { layOut, wiringOf } from '../layout';

const tree = (switches, more) => ({
  type: 'tree',
  boxes: [
    {
      type: 'dow-key',
      address: 'localhost',
      switches: switches.map((row, index) => ({ id: index + 1, ...row })),
    },
  ],
  ...more,
});
const PORTS = [1, 2, 3, 4];

/** Each input fans out through two levels, and an SPDT at each port chooses between the inputs. */
const twoByFour = (canOpen) => [
  ...[1, 2].flatMap((input) => [
    { name: `R${input}`, canOpen, common: `vna${input}`, throws: [`L${input}a`, `L${input}b`] },
    { name: `L${input}a`, canOpen, throws: [`P1.${input}`, `P2.${input}`] },
    { name: `L${input}b`, canOpen, throws: [`P3.${input}`, `P4.${input}`] },
  ]),
  ...PORTS.map((port) => ({ name: `P${port}`, canOpen: false, common: `port${port}` })),
];

/** Follows the signal of an input through `twoByFour`. */
function follow(positions, input) {
  const root = positions[3 * (input - 1)];
  const leaf = root && positions[3 * (input - 1) + root];
  const port = 2 * (root - 1) + leaf;
  return leaf && positions[5 + port] === input ? port : null;
}

it.each([true, false])('makes every route, whatever came before (switches that open: %s)', (canOpen) => {
  const { topology, wiring } = layOut(tree(twoByFour(canOpen)));
  expect(wiring).toMatchObject({ inputs: 2, outputs: 4, canPark: true });
  const choices = [null, ...PORTS];
  const routes = choices
    .flatMap((first) => choices.map((second) => [first, second]))
    .filter((route) => wiring.canRoute(route));
  expect(routes).toHaveLength(21);
  const after = (positions, route) =>
    topology
      .stages(route, positions)
      .flat()
      .reduce((now, { relay, position }) => now.with(relay, position), positions);
  const unknown = topology.relays.map(() => -1);
  for (const route of routes) {
    const positions = after(unknown, route);
    expect([follow(positions, 1), follow(positions, 2)]).toEqual(route);
    for (const before of routes) expect(after(after(unknown, before), route)).toEqual(positions);
  }
  expect(Object.fromEntries(wiring.relayPositions([3, null]))).toEqual({ R1: 2, L1b: 1, P3: 1 });
});

it('cannot join two ports that share a switch', () => {
  const wiring = wiringOf(
    tree([
      { name: 'A', common: 'VNA 1', throws: ['left.1', 'right.1'] },
      { name: 'B', common: 'vna2', throws: ['left.2', 'right.2'] },
      { name: 'left', common: 'S1' },
      { name: 'right', common: 'S2.com' },
      { name: 'S1', throws: ['port1', 'port2'] },
      { name: 'S2', common: 'right', throws: ['port3', 'none', 'port4'] },
    ]),
  );
  const joinable = PORTS.flatMap((a) =>
    PORTS.filter((b) => a < b && wiring.canRoute([a, b])).map((b) => `${a}-${b}`),
  );
  expect(joinable).toEqual(['1-3', '1-4', '2-3', '2-4']);
});

it('takes a cable straight from an input to a port, which then cannot park', () => {
  const wiring = wiringOf(
    tree([{ name: 'S', common: 'vna2', throws: ['port1', 'port2'] }], { cables: [['vna1', 'port3']] }),
  );
  expect([wiring.canPark, wiring.canRoute([3, 2]), wiring.canRoute([1, 2])]).toEqual([false, true, false]);
});

it.each([
  [[{ name: 'S', common: 'vna1', throws: ['port1', 'port1'] }], 'port1 is cabled to both S.1 and S.2'],
  [[{ name: 'S', common: 'vna1', throws: ['T'] }], '"T", but no such switch'],
  [[{ name: 'S', common: 'vna2', throws: ['port1'] }], 'cabled to vna1'],
  [[{ name: 'S', common: 'vna1', throws: ['port0'] }], 'count from 1'],
  [[{ name: 'S', common: 'vna1', throws: ['S.2'] }], 'vna1 leads to no port'],
  [[{ name: 'S', common: 'S' }], 'cabled to itself'],
  [[{ name: 'S', common: 'vna1' }], 'none of its positions'],
  [[{ name: 'S' }, { name: 's' }], 'Two switches are called'],
  [[{ name: 'port1' }], 'cannot be called'],
  [
    [
      { name: 'S', common: 'vna1', throws: ['T'] },
      { name: 'T', id: 1, throws: ['port1'] },
    ],
    'S and T both use switch 1',
  ],
  [
    [
      { name: 'S', common: 'vna1', throws: ['port1', 'port2'], parkPosition: 2 },
      { name: 'T', throws: ['none'], parkPosition: 0 },
    ],
    'parkPosition',
  ],
])('refuses the table %j', (switches, reason) => {
  expect(() => wiringOf(tree(switches))).toThrow(reason);
});
