import { expect, it } from 'vitest';
import { createOutlet } from './outlet';
import { tableClient } from './testing/table-client';

const APC = '1.3.6.1.4.1.318.1.1';

it.each([
  ['apc-rpdu', `${APC}.12.3.3.1.1.4.5`, `${APC}.12.3.5.1.1.4.5`, { 1: 1, 2: 2 }],
  ['apc-rpdu2', `${APC}.26.9.2.4.1.5.5`, `${APC}.26.9.2.3.1.5.5`, { 1: 2, 2: 1 }],
])('an %s outlet waits for its state to follow the command', async (profile, command, state, stateAfter) => {
  const table = { [state]: stateAfter[2] };
  const client = tableClient(table, ({ oid, value }) => {
    expect(oid).toBe(command);
    setTimeout(() => (table[state] = stateAfter[value]));
  });
  const outlet = createOutlet(client, { profile, outlet: 5 });
  await outlet.turnOn();
  expect([table[state], await outlet.isOn()]).toEqual([stateAfter[1], true]);
  await outlet.turnOff();
  expect([table[state], await outlet.isOn()]).toEqual([stateAfter[2], false]);
});

it('reports an outlet that does not follow, or whose state is unknown', async () => {
  const client = tableClient({ '1.3.6.1.9': 7 }, () => {});
  const outlet = createOutlet(client, {
    profile: 'custom',
    command: { oid: '1.3.6.1.9', on: 1, off: 0 },
    timeoutMs: 1,
  });
  await expect(outlet.turnOn()).rejects.toThrow('did not turn on');
  await expect(outlet.isOn()).rejects.toThrow('neither on nor off');
});
