import { ArraylabError, cx, SYSTEM_OHMS, zeroMatrix } from '@arraylab/core';
import type { ComplexMatrix, NetworkPoint } from '@arraylab/core';
import { sameFrequency } from '../config/sweep';
import { resolveListedPath } from '../files/resolve-path';
import { openInput } from '../input/open-input';
import { warn } from '../terminal/output';
import { formatFrequency } from '../units';

/** Magnitude and phase are interpolated apart, because a straight line cuts the corner of a turning phasor. */
function between(below: NetworkPoint, above: NetworkPoint, frequencyHz: number): ComplexMatrix {
  const weight = (frequencyHz - below.frequencyHz) / (above.frequencyHz - below.frequencyHz);
  const s = zeroMatrix(below.s.size);
  for (let entry = 0; entry < s.size ** 2; entry++) {
    const [from, to] = [cx.at(below.s.data, entry), cx.at(above.s.data, entry)];
    const turn = cx.arg(cx.mul(to, cx.conj(from)));
    // A large turn is a passage near zero, where the straight line is the better guess.
    const value =
      Math.abs(turn) < Math.PI / 4 && cx.abs(from) > 0
        ? cx.polar(cx.abs(from) + weight * (cx.abs(to) - cx.abs(from)), cx.arg(from) + weight * turn)
        : cx.add(from, cx.scale(cx.sub(to, from), weight));
    cx.put(s.data, entry, value);
  }
  return s;
}

export interface NetworkFileNeeds {
  readonly portCount: number;
  readonly frequenciesHz: readonly number[];
  /** Right for a standard or a load, which vary slowly. A long path can turn any number of times between points. */
  readonly interpolate: boolean;
}

/** A small Touchstone file that the config names, at 50 ohm and at each frequency of the sweep. */
export async function readNetworkFile(
  folder: string,
  name: string,
  needs: NetworkFileNeeds,
): Promise<ComplexMatrix[]> {
  const path = resolveListedPath(folder, name);
  const refuse = (problem: string): ArraylabError =>
    new ArraylabError('CALIBRATION_MISMATCH', `${path} ${problem}`);
  const input = await openInput(path, { z0Ohms: SYSTEM_OHMS, warn });
  if (input.portCount !== needs.portCount)
    throw refuse(`has ${input.portCount} ports; a ${needs.portCount}-port file is needed here.`);
  const points: NetworkPoint[] = [];
  for await (const point of input.points()) points.push(point);
  if (points.some(({ s }) => s.data.some(Number.isNaN)))
    throw refuse('has entries that were not measured. Measure it in both directions.');

  let next = 0;
  return needs.frequenciesHz.map((hz) => {
    while (
      next < points.length &&
      points[next].frequencyHz < hz &&
      !sameFrequency(points[next].frequencyHz, hz)
    )
      next++;
    if (next < points.length && sameFrequency(points[next].frequencyHz, hz)) return points[next].s;
    if (needs.interpolate && next > 0 && next < points.length)
      return between(points[next - 1], points[next], hz);
    throw refuse(
      `has no data at ${formatFrequency(hz)}. It is for another sweep; measure it again with this one.`,
    );
  });
}

/** Fills in `{port}` and the like. `{port:3}` pads with zeros to three digits. */
export function fillPattern(pattern: string, key: string, values: Readonly<Record<string, number>>): string {
  if (!/\{port(:\d)?\}/i.test(pattern))
    throw new ArraylabError('BAD_CONFIG', `${key} needs {port} in it, to tell the files apart.`);
  return pattern.replace(/\{(\w+)(?::(\d))?\}/g, (whole, name: string, width = '1') => {
    const value = values[name.toLowerCase()] as number | undefined;
    return value === undefined ? whole : String(value).padStart(Number(width), '0');
  });
}
