import { join } from 'node:path';
import { tmpdir } from 'node:os';
import { expect, it, vi } from 'vitest';
import { ParsedPatterns } from './parsed-patterns';

const patternOf = (port) => ({
  frequencyHz: 3e9,
  grid: { thetaDeg: [0], phiDeg: [0, 90] },
  eTheta: Float64Array.of(port, Math.PI, NaN, -1),
  ePhi: Float64Array.of(0.1, -port, 2, 3),
});

it.each([
  ['once', tmpdir(), 2],
  ['again where nothing can be kept', join(tmpdir(), 'no', 'such', 'folder'), 5],
])('reads each pattern %s, whatever is done to an earlier copy', async (_, folder, reads) => {
  const read = vi.fn((port) => Promise.resolve(patternOf(port)));
  using parsed = new ParsedPatterns(folder);
  const set = parsed.keep({ frequencyHz: 3e9, ports: [1, 2], read });
  for (const port of [2, 1, 2, 1, 2]) {
    const pattern = await set.read(port);
    expect(pattern).toEqual(patternOf(port));
    pattern.eTheta.fill(0);
  }
  expect(read).toHaveBeenCalledTimes(reads);
});
