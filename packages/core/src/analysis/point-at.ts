import type { PortMap } from '../array/port-map';
import { ArraylabError } from '../errors';
import type { NetworkPoint } from '../network/network';
import { Diagnoser } from './diagnosis/diagnoser';
import { describeInterpolation, withFrequencies } from './frequencies';
import type { NetworkInput } from './network-input';
import { lowestRadiatingHz, spacingWarnings } from './radiating';
import { describeSource } from './source';
import { ZeroReflections } from './zero-reflections';

/** The matrix at one frequency, interpolated if need be, with what the input, the map and the interpolation warn of. */
export async function networkPointAt(
  input: NetworkInput,
  map: PortMap,
  frequencyHz: number,
): Promise<{ point: NetworkPoint; warnings: string[] }> {
  let below: NetworkPoint | undefined;
  for await (const { point, isWanted, interpolation } of withFrequencies(input, map, [frequencyHz])) {
    if (!isWanted) {
      below = point;
      continue;
    }
    // An interpolated point already rests on the map, so it cannot test it.
    const measured = (interpolation && below) ?? point;
    const [diagnoser, zeros] = [new Diagnoser(map), new ZeroReflections(map)];
    if (measured.frequencyHz >= lowestRadiatingHz(map)) diagnoser.offer(measured);
    zeros.add(measured.s);
    const doubts = [...describeSource(input, {}).warnings, ...zeros.warnings(), ...diagnoser.mapWarnings()];
    const interpolated = interpolation ? [describeInterpolation(frequencyHz, interpolation)] : [];
    return { point, warnings: [...doubts, ...spacingWarnings(map, frequencyHz), ...interpolated] };
  }
  throw new ArraylabError('NO_DATA', `${input.name} holds no matrix at that frequency.`);
}
