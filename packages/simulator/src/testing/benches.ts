import { uniformReference } from '@arraylab/core';
import { onTestFinished } from 'vitest';
import { startBench } from '../index';
import { openClient } from './client';

export const FREQUENCIES_HZ = [2.8e9, 2.9e9, 3e9];

/** A passive network that is not reciprocal, with every entry different. */
export const sampleNetwork = (size = 5, frequenciesHz = FREQUENCIES_HZ) =>
  frequenciesHz.map((frequencyHz, point) => ({
    frequencyHz,
    s: {
      size,
      data: Float64Array.from(
        { length: 2 * size * size },
        (_, at) => (0.6 / size) * Math.sin(at * at + point + 1),
      ),
    },
    referenceOhms: uniformReference(size, 50),
  }));

export async function testBench(options = {}) {
  const bench = await startBench({ network: sampleNetwork(), ...options });
  onTestFinished(() => bench.close());
  return bench;
}

/** The (re, im) pairs of S(row, column) over the bench's own frequencies, for ports from 1. */
export const trueTrace = (bench, row, column) =>
  [...bench.frequenciesHz].flatMap((_, point) => {
    const at = 2 * ((row - 1) * bench.arrayPorts + column - 1);
    return [...bench.truth(point).s.data.subarray(at, at + 2)];
  });

export const worstDifference = (first, second) =>
  first.length === second.length
    ? Math.max(...first.map((value, at) => Math.abs(value - second[at])))
    : Infinity;

/** A PNA and a channel-list switch, set to the network's frequencies with a trace named for each parameter. */
export async function pnaBench(options = {}) {
  const bench = await testBench(options);
  const [vna, matrix, control] = await Promise.all(
    [bench.vna.address, bench.switch.address, bench.controlAddress].map(openClient),
  );
  const ports = Array.from({ length: bench.vna.ports }, (_, index) => index + 1);
  const names = ports.flatMap((row) => ports.map((column) => `S${row}${column}`));
  vna.send(
    `SENS:SWE:POIN ${bench.frequenciesHz.length}`,
    ...names.map((name) => `CALC:PAR:DEF:EXT '${name}',${name}`),
  );
  await vna.ask('*OPC?');
  const route = (...outputs) => {
    const channels = outputs.flatMap((port, index) => (port ? [1000 * (index + 1) + port] : []));
    return matrix.ask(`ROUT:OPEN:ALL;${channels.length ? `:ROUT:CLOS (@${channels});` : ''}*OPC?`);
  };
  const sweep = () => vna.ask('SENS:SWE:MODE SING;*OPC?');
  const read = (name) => vna.numbers(`CALC:PAR:SEL '${name}';:CALC:DATA? SDATA`);
  const measure = async (name, ...outputs) => {
    await route(...outputs);
    await sweep();
    return read(name);
  };
  return { bench, vna, matrix, control, route, sweep, read, measure };
}
