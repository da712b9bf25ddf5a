import { expect, it } from 'vitest';
import { layOut, wiringOf } from '../layout';

const JOINS = ['1-3, 2-4', '1-2, 3-4'];
const transfer = (name, throws, more) => ({ name, transfer: JOINS, throws, ...more });
const tree = (...switches) => ({
  type: 'tree',
  boxes: [
    {
      type: 'dow-key',
      address: '127.0.0.1:1',
      switches: switches.map((row, id) => ({ id: id + 1, ...row })),
    },
  ],
});
const BANKS = [
  { name: 'A', throws: ['port1', 'port2'] },
  { name: 'B', throws: ['port3', 'port4'] },
];
const BLOCKING = tree(transfer('X', ['vna1', 'B', 'A', 'vna2']), ...BANKS);
const positionsFor = (wiring, route) => Object.fromEntries(wiring.relayPositions(route));

it('puts either input on either bank, but never both on one', () => {
  const wiring = wiringOf(BLOCKING);
  const joined = [];
  for (let first = 1; first <= 4; first++)
    for (let second = 1; second <= 4; second++)
      if (wiring.canRoute([first, second])) joined.push(`${first}${second}`);
  expect(joined).toEqual(['13', '14', '23', '24', '31', '32', '41', '42']);
  expect(positionsFor(wiring, [2, 3])).toEqual({ X: 1, A: 2, B: 1 });
  expect(positionsFor(wiring, [3, 2])).toEqual({ X: 2, A: 2, B: 1 });
  expect(wiring.canPark).toBe(true);
  expect(wiring.changingIdleLoads).toBeUndefined();
});

it('rests a transfer switch in a position, though its box can open other switches', () => {
  expect(
    layOut(BLOCKING)
      .topology.stages([], [2, 1, 1])
      .flat()
      .map(({ position }) => position),
  ).toEqual([1, 0, 0]);
  const turned = tree(transfer('X', ['vna1', 'B', 'A', 'vna2'], { parkPosition: 2 }), ...BANKS);
  expect(wiringOf(turned).restPositions.get('X')).toBe(2);
});

it('keeps the path with the transfer switch at rest, even where the other is shorter', () => {
  const wiring = wiringOf(
    tree(
      transfer('X', ['vna1', 'B', 'A', 'vna2']),
      { name: 'A', throws: ['C'] },
      { name: 'C', throws: ['P.1'] },
      { name: 'B', throws: ['P.2', 'port2'] },
      { name: 'P', common: 'port1' },
    ),
  );
  expect(positionsFor(wiring, [1, 2])).toEqual({ X: 1, A: 1, C: 1, P: 1, B: 2 });
  expect(wiring.canRoute([1, 2])).toBe(true);
});

it('follows a path that passes through both halves', () => {
  const wiring = wiringOf(tree(transfer('X', ['vna1', 'X.J3', 'none', 'A']), BANKS[0]));
  expect(positionsFor(wiring, [2])).toEqual({ X: 1, A: 2 });
});

it("does not call an input parked if another input's route would join it to a port", () => {
  // At rest vna2 ends at the open switch B. Taking vna1 to port 2 turns X, which puts vna2 on port 1.
  const switches = [
    { name: 'A', common: 'vna1', throws: ['X.1'] },
    transfer('X', ['none', 'B', 'port1', 'vna2']),
    { name: 'B', throws: ['port2'] },
  ];
  expect(wiringOf(tree(...switches)).canPark).toBe(false);
});

it('names the ports whose idle load lies beyond a switch that moves for others', () => {
  const atPorts = tree(
    { name: 'A', common: 'vna1', throws: ['X.1', 'port3'] },
    { name: 'B', common: 'vna2', throws: ['X.4', 'port4'] },
    transfer('X', ['none', 'port2', 'port1']),
  );
  expect(wiringOf(atPorts).changingIdleLoads).toEqual([1, 2]);
  const spdt = tree(
    { name: 'A', common: 'vna1', throws: ['S', 'port3'] },
    { ...BANKS[0], name: 'S', canOpen: false },
  );
  expect(wiringOf(spdt).changingIdleLoads).toEqual([1]);
});

it.each([
  [{ transfer: ['1-3, 2-4'] }, 'each of its two positions'],
  [{ transfer: ['1-3, 2-3', '1-2, 3-4'] }, '"1-3, 2-3" in transfer does not join'],
  [{ transfer: ['1-3, 2-4', 'J4-J2 J3-J1'] }, 'the same connectors'],
  [{ common: 'port9' }, 'X is a transfer switch, so it has no common'],
  [{ throws: ['vna1', 'B', 'A', 'vna2', 'port9'] }, 'no connector 5'],
  [{ canOpen: true }, 'cannot open'],
  [{ parkPosition: 3 }, 'it has 2 positions'],
])('refuses %j', (changes, message) => {
  expect(() => wiringOf(tree(transfer('X', ['vna1', 'B', 'A', 'vna2'], changes), ...BANKS))).toThrow(message);
});
