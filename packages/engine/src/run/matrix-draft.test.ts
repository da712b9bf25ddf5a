import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { MatrixDraft } from './matrix-draft';

async function begun() {
  const folder = mkdtempSync(join(tmpdir(), 'arraylab-draft-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const draft = new MatrixDraft(folder);
  await draft.begin({ readings: { points: 2 }, wantsMatrix: true }, Buffer.from('! sound\n'));
  await draft.add(Buffer.from('1\n'));
  return { folder, draft };
}

it('takes a warning that came after its header was written', async () => {
  const { folder, draft } = await begun();
  expect(draft.wholePass).toBeUndefined();
  await draft.add(Buffer.from('2\n'));
  expect(draft.wholePass).toBeDefined();
  await draft.commit(join(folder, 'matrix'), Buffer.from('! 3 sweeps stand out\n'));
  expect(readFileSync(join(folder, 'matrix'), 'utf8')).toBe('! 3 sweeps stand out\n1\n2\n');
  expect(readdirSync(folder)).toEqual(['matrix']);
});

it.each(['write', 'datasync'])('is given up, and removed, if a full disk fails its %s', async (call) => {
  const { folder, draft } = await begun();
  const handle = await open(import.meta.filename);
  await handle.close();
  vi.spyOn(Object.getPrototypeOf(handle), call).mockRejectedValueOnce(new Error('ENOSPC'));
  await draft.add(Buffer.from('2\n'));
  expect(draft.wholePass).toBeUndefined();
  expect(readdirSync(folder)).toEqual([]);
});
