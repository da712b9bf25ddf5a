import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { refuseForeignFile } from './own-file';

const folder = mkdtempSync(join(tmpdir(), 'own-file-'));
afterAll(() => rmSync(folder, { recursive: true }));

const check = (path, options?) => refuseForeignFile(path, /ours/, 'a result', options);
function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

it('lets a missing file, an empty one, a device and an earlier result be written', async () => {
  for (const path of [join(folder, 'new'), file('empty', ''), devNull, file('old', 'ours')])
    await expect(check(path)).resolves.toBeUndefined();
});

it('refuses any other file, and a folder', async () => {
  await expect(check(file('notes', 'mine'))).rejects.toMatchObject({ code: 'OUTPUT_EXISTS' });
  await expect(check(file('late', 'mine, not ours'), { withinBytes: 4 })).rejects.toThrow(/is not a result/);
  await expect(check(folder)).rejects.toThrow(/it is a folder/);
});

it.skipIf(process.getuid?.() === 0)('refuses an earlier result that was made read-only', async () => {
  const path = file('protected', 'ours');
  chmodSync(path, 0o444);
  await expect(check(path)).rejects.toMatchObject({ code: 'CANNOT_WRITE' });
});
