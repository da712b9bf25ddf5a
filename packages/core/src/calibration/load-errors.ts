// What the idle loads leave in each port's ARC, as rms errors. A stray echo off load k has the power of the wave
// that leaves port k, which is about that of row k, and S(m, k) brings it to port m.
import { transmissionsOf, powerAt } from './blocks';
import type { BlockLayout } from './blocks';
import { RIDGE } from './fit-loads';
import { reflectionPowers } from './run-scatter';

/** The power of each row's measured transmissions. */
function rowPowers(layout: BlockLayout, values: Float64Array): Float64Array {
  const powers = new Float64Array(layout.portCount);
  const { count, receiver, forward } = transmissionsOf(layout);
  for (let at = 0; at < count; at++) {
    powers[layout.portIndex[receiver[at]]] += powerAt(values, forward[at]);
  }
  return powers;
}

function errorFromEchoes(layout: BlockLayout, values: Float64Array, echoPowers: Float64Array): Float64Array {
  const { portCount, portIndex } = layout;
  const variance = new Float64Array(portCount);
  const { count, receiver, source, forward } = transmissionsOf(layout);
  for (let at = 0; at < count; at++) {
    variance[portIndex[receiver[at]]] += powerAt(values, forward[at]) * echoPowers[portIndex[source[at]]];
  }
  return variance.map(Math.sqrt);
}

/**
 * From the error of loads that were fitted to readings with this rms `noise`, by port. A port is not idle while its own
 * column is measured, so its own reflection makes no stray echo; `countsOwnEcho` errs on the safe side by counting it.
 */
export function fittedLoadError(
  layout: BlockLayout,
  values: Float64Array,
  noise: Float64Array,
  countsOwnEcho = true,
): Float64Array {
  const { portCount, portIndex } = layout;
  const evidence = new Float64Array(portCount);
  const ownPower = countsOwnEcho ? reflectionPowers(layout, values) : new Float64Array(portCount);
  const { count, source, forward, reverse } = transmissionsOf(layout);
  for (let at = 0; at < count; at++) {
    evidence[portIndex[source[at]]] += powerAt(values, forward[at]) * powerAt(values, reverse[at]);
  }
  const echoPowers = rowPowers(layout, values).map(
    (power, port) => (noise[port] ** 2 / (evidence[port] + RIDGE)) * (ownPower[port] + power),
  );
  return errorFromEchoes(layout, values, echoPowers);
}

/** From the echoes that a partial matrix cannot remove. Each row is taken to lack what the fullest one has more. */
export function unmeasuredEchoError(
  layout: BlockLayout,
  values: Float64Array,
  loads: Float64Array,
): Float64Array {
  const powers = rowPowers(layout, values);
  const fullest = Math.max(...powers);
  return errorFromEchoes(
    layout,
    values,
    powers.map((power, port) => powerAt(loads, 2 * port) * (fullest - power)),
  );
}
