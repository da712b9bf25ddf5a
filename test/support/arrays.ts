import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openInput, readPortsCsv } from '@arraylab/measure';
import { ROOT } from './needs';

export const SMALL_ARRAY = join(ROOT, 'test/fixtures/dipole-5x3-mirrored');

export async function allPoints(input) {
  const points = [];
  for await (const point of input.points()) points.push(point);
  return points;
}

/** A folder's coupling matrix and port map, with the matrix held in memory. */
export async function loadArray(folder) {
  const path = join(
    folder,
    readdirSync(folder).find((name) => name.startsWith('coupling')),
  );
  const file = await openInput(path, { warn() {} });
  const points = await allPoints(file);
  const input = {
    ...file,
    points: async function* () {
      yield* points;
    },
  };
  return { path, input, points, map: await readPortsCsv(join(folder, 'ports.csv')) };
}
