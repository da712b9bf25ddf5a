// Corrects some of a run's sweeps at a few frequencies, while the run goes on.
import { uniformReference } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { assembleBlocks, fromLoadedForm, SYSTEM_OHMS } from '@arraylab/core/calibration';
import { linspace, lowestRadiatingHz } from '@arraylab/core/internal';
import type { Bench } from '../bench/bench';
import type { Readings } from './readings';

const MOST_POINTS = 5;
/** For all the matrices together. Five of 512 ports take 21 MB. */
const MOST_BYTES = 90e6;

/** The points that a run is diagnosed at: spread over the specified band, as far as the array can radiate there. */
export function previewPoints(
  { config, portMap, portCount }: Bench,
  frequenciesHz: readonly number[],
): number[] {
  const [lowHz, highHz] = config.specification?.band ?? [0, Infinity];
  const fromHz = Math.max(lowHz, lowestRadiatingHz(portMap));
  const every = [...frequenciesHz.keys()];
  const inBand = every.filter((point) => frequenciesHz[point] >= fromHz && frequenciesHz[point] <= highHz);
  const points = inBand.length > 0 ? inBand : every;
  const count = Math.min(MOST_POINTS, points.length, Math.floor(MOST_BYTES / (16 * portCount ** 2)));
  if (count < 2) return [points[points.length >> 1]];
  return Array.from(linspace(0, points.length - 1, count), (at) => points[Math.round(at)]);
}

/** The corrected matrix at these points, with NaN where the readings have nothing. */
export async function previewMatrices(
  readings: Readings,
  points: readonly number[],
): Promise<NetworkPoint[]> {
  const { frequenciesHz, portCount } = readings.journal.session;
  const referenceOhms = uniformReference(portCount, SYSTEM_OHMS);
  const matrices: NetworkPoint[] = [];
  for await (const { point, values, loads } of readings.corrected(points)) {
    const s = fromLoadedForm(assembleBlocks(readings.layout, values), loads);
    matrices.push({ frequencyHz: frequenciesHz[point], s, referenceOhms });
  }
  return matrices;
}
