import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { forEachFile } from '../../../../test/support/each-file';
import { temporaryFolder } from '../../../touchstone/src/testing/networks';

export { largestError, randomNetwork } from '../../../touchstone/src/testing/networks';

export let folder;
forEachFile(() => (folder = temporaryFolder()));

/** Writes a file in the test file's own folder, and gives its path. */
export function save(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export async function allPoints(input) {
  const points = [];
  for await (const point of input.points()) points.push(point);
  return points;
}
