import { startBench } from '@arraylab/simulator';
import { expect, it, vi } from 'vitest';
import { switchSchema } from '../../apps/measure/src/config/switch-schema';
import { openSwitch } from '../../apps/measure/src/instruments/switch';
import { describeNeeding } from '../support/needs';
import { serialCableTo } from '../support/pty';
import { ARRAY_PORTS, lopsidedNetwork } from '../vna/rig';

/** `reach` gives the address at which the board is reached. */
async function expectFirstMove(delayMs, keys, reach) {
  await using bench = await startBench({
    network: lopsidedNetwork([1e9, 2e9]),
    switch: 'template',
    faults: [{ kind: 'board-restart', delayMs }],
  });
  const { address } = await reach(bench.switch.address);
  const config = { type: 'template', address, ...keys, set: bench.switch.set, inputs: [{ id: 1 }] };
  await using matrix = await openSwitch(switchSchema.parse(config), {
    vnaPorts: 1,
    arrayPorts: ARRAY_PORTS,
  });
  await matrix.route([3]);
  await vi.waitFor(() => expect(bench.route).toEqual([3, null]), 5000);
  expect(bench.statistics.faultsStruck).toBe(1);
}

it('a board on the network that is deaf at first gets the first move, given its startup', () =>
  expectFirstMove(100, { startup: '0.6s' }, (address) => ({ address })));

describeNeeding(['socat'], 'a board that restarts when its serial port is opened', () => {
  it.each([
    [2800, {}],
    [100, { serial: { startup: '0.6s' } }],
  ])('gets the first move, though it is deaf for %i ms', (delayMs, keys) =>
    expectFirstMove(delayMs, keys, serialCableTo),
  );
});
