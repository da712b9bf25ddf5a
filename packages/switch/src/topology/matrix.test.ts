import fc from 'fast-check';
import { expect, it } from 'vitest';
import { layOut, wiringOf } from '../layout';

const matrix = (inputs, more) => ({ type: 'channel-list', address: 'localhost', inputs, ...more });

it('never has two inputs on one output, however its moves interleave within a stage', () => {
  const OUTPUTS = [1, 2, 3, 4, 5];
  const joins = fc.shuffledSubarray(OUTPUTS, { minLength: 4, maxLength: 4 });
  const flags = fc.array(fc.boolean(), { minLength: 4, maxLength: 4 });
  const route = fc
    .tuple(joins, flags)
    .map(([outputs, parked]) => outputs.map((output, input) => (parked[input] ? null : output)));
  fc.assert(
    fc.property(flags, joins, fc.array(fc.oneof(route, joins)), (opens, start, routes) => {
      const inputs = opens.map((canOpen, index) => ({ firstChannel: 1000 * (index + 1), canOpen }));
      const { topology } = layOut(matrix(inputs, { outputCount: OUTPUTS.length }));
      const positions = [...start];
      for (const route of routes) {
        for (const stage of topology.stages(route, positions)) {
          const touched = [...positions, ...stage.map(({ position }) => position)].filter(
            (position) => position !== 0,
          );
          expect(new Set(touched).size).toBe(touched.length);
          for (const { relay, position } of stage) positions[relay] = position;
        }
        expect(positions).toEqual(
          route.map((output, input) => output ?? (opens[input] ? 0 : positions[input])),
        );
      }
    }),
    { numRuns: 200 },
  );
});

it('moves in one stage where no input is in the way, and swaps even with no room to step aside', () => {
  const inputs = [1001, 2001].map((firstChannel) => ({ firstChannel, canOpen: false }));
  const stageCount = (outputCount, route) =>
    layOut(matrix(inputs, { outputCount })).topology.stages(route, [1, 2]).length;
  expect([
    stageCount(4, [3, 4]),
    stageCount(4, [2, 3]),
    stageCount(4, [2, 1]),
    stageCount(2, [2, 1]),
  ]).toEqual([1, 2, 3, 1]);
});

it('knows which outputs each input reaches', () => {
  const wiring = wiringOf(
    matrix([
      { channels: [1101, '1111 - 1113'], ports: '1, none, 4:3' },
      { firstChannel: 2001, ports: [3, 7], canOpen: false },
    ]),
  );
  const reach = (input) =>
    [1, 2, 3, 4, 5, 6, 7, 8].filter((port) => wiring.canRoute([null, null].with(input, port)));
  expect([reach(0), reach(1)]).toEqual([
    [1, 3, 4],
    [3, 7],
  ]);
  expect(wiring).toMatchObject({
    inputs: 2,
    outputs: 7,
    canPark: false,
    idleTermination: 'unknown',
    settleMs: 50,
  });
  expect(
    [
      [3, 3],
      [0, 3],
      [1.5, 3],
      [1, 3, 4],
    ].filter((route) => wiring.canRoute(route)),
  ).toEqual([]);
  expect(wiring.relayPositions([3, 7])).toEqual(
    new Map([
      ['input 1', 4],
      ['input 2', 2],
    ]),
  );
});

it('keeps the inputs that are not in use parked', () => {
  const { wiring, topology } = layOut(
    matrix(
      [1001, 2001, 3001].map((firstChannel) => ({ firstChannel })),
      { inputCount: 2, outputCount: 4 },
    ),
  );
  expect([wiring.inputs, wiring.canRoute([1, 2, 3])]).toEqual([2, false]);
  expect(topology.stages([1, 2], [1, 2, 4])).toEqual([[{ relay: 2, position: 0 }]]);
});

it('parks the sound inputs together with one that is in an unknown state', () => {
  const { topology } = layOut(matrix([{ channels: '1:4' }, { channels: '5:8' }]));
  expect(topology.stages([], [-1, 2])).toEqual([[0, 1].map((relay) => ({ relay, position: 0 }))]);
});

const SP4T = { type: 'mini-circuits', inputs: [{ model: 'sp4t', id: 'A' }] };

it.each([
  [
    matrix([{ firstChannel: 1001 }, { firstChannel: 1101 }], { outputCount: 128 }),
    'input 1 and input 2 both use channel 1101',
  ],
  [matrix([{ firstChannel: 1001 }]), 'how many positions'],
  [matrix([{}]), 'input 1: give either firstChannel or channels'],
  [matrix([{ channels: '1:4, 4' }]), 'holds 4 twice'],
  [matrix([{ channels: '1:x' }]), 'not a whole number or a range'],
  [matrix([{ channels: '1:999999999' }]), 'not a whole number or a range'],
  [matrix([{ channels: [1, -2] }]), 'not a whole number or a range'],
  [matrix([{ channels: '1:4', ports: '1:5' }]), 'has 4 positions'],
  [matrix([{ channels: '1:4', ports: '0:3' }]), 'count from 1'],
  [matrix([{ channels: '1:4', parkChannel: 4 }]), 'spare channel'],
  [matrix([{ channels: '1:4' }], { inputCount: 2 }), '2 inputs are needed'],
  [
    matrix([], { ...SP4T, inputs: [{ model: 'sp4t', id: 'A', ports: '1:4', parkPosition: 4 }] }),
    'leads to port 4',
  ],
  [matrix([], { ...SP4T, address: 'http://me:hush@localhost' }), /^(?!.*hush).*password does not belong/],
  [matrix([], { ...SP4T, passwordCommand: 'PWD=hush;' }), /^(?!.*hush).*needs \{password\}/],
  [matrix([], { ...SP4T, address: 'COM3' }), 'not by USB, serial'],
  [
    matrix([{ oid: '1.3.6.1', openValue: 2 }], { type: 'snmp', outputCount: 4 }),
    'also the value of a position',
  ],
  [matrix([{}], { type: 'gpib' }), 'no switch type'],
])('refuses %j', (options, reason) => {
  expect(() => wiringOf(options)).toThrow(reason);
});
