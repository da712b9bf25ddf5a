import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../../../test/support/cli';
import { createProgram } from '../../program';

const folder = scratchFolder();
afterEach(() => vi.restoreAllMocks());

async function designCell(line, ...more) {
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((printed[name] += text)));
  const words = ['design', 'cell', ...line.split(' '), '--accuracy', 'quick', ...more];
  await createProgram().parseAsync(words, { from: 'user' });
  return printed;
}

it('tunes a cell to another frequency, and saves one that solves to the same match', async () => {
  const path = join(folder, 'tuned.yaml');
  const line = 'ulcp-homogeneous --tune patch,slot.length=9:15mm --freq 3.1GHz --cone 0 --limit -20dB --json';
  const { stdout, stderr } = await designCell(line, '--save', path);
  const { met, sizes, figures } = JSON.parse(stdout);
  expect(met).toBe(true);
  expect(sizes[1]).toMatchObject({ name: 'slot.length', minM: expect.closeTo(9e-3, 9) });
  expect(stderr).toMatch(/solves, about .* the limits: patch 34.5, slot.length 12 mm/);
  const [{ arc }] = JSON.parse((await designCell('--theta 0 --json', path)).stdout).ports;
  expect(20 * Math.log10(Math.hypot(...arc))).toBeCloseTo(figures[0].worstDb, 6);
});

it('says which goal it misses, and which bound is in the way', async () => {
  const { stdout, stderr } = await designCell(
    'ulcp-homogeneous --tune patch=34mm:35mm --freq 3.2GHz --cone 0',
  );
  expect(stdout).toMatch(/patch: 34 mm, at an end of its range[^]*3.2 GHz: MISSES -10 dB/);
  expect(stderr).toMatch(/does not meet every goal. Widen the bounds of patch/);
});

it.each([
  ['ulcp --tune probe.offset', /no size .*probe.offset.* has patch, /],
  ['ulcp --tune patch=30:40', /like slot.length=10mm:16mm/],
  ['ulcp --tune patch --theta 10', /--theta does not go with --tune/],
  ['ulcp --tune patch --cone 0 --cross-pol -40dB', /needs a --cone/],
  ['ulcp --save x.yaml', /go with --tune/],
])('refuses %s', async (line, message) => {
  await expect(designCell(line)).rejects.toThrow(message);
});

it('keeps a file that is not its own', async () => {
  const path = join(folder, 'notes.yaml');
  writeFileSync(path, 'mine');
  await expect(designCell('ulcp --tune patch', '--save', path)).rejects.toThrow('notes.yaml');
  expect(readFileSync(path, 'utf8')).toBe('mine');
});
