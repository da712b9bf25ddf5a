import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { replaceFile } from './replace-file';
import { temporaryPath } from './temporary-path';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, rename: vi.fn(real.rename) };
});

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'arraylab-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

it('waits for a file that another program holds, but not for one that cannot be renamed', async () => {
  const folder = scratch();
  const path = join(folder, 'a.s2p');
  const failure = (code) => Object.assign(new Error(code), { code, syscall: 'rename' });
  rename.mockRejectedValueOnce(failure('EPERM')).mockRejectedValueOnce(failure('EBUSY'));
  await replaceFile(path, 'first');
  rename.mockRejectedValueOnce(failure('ENOSPC'));
  await expect(replaceFile(path, 'second')).rejects.toThrow(/a\.s2p/);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['a.s2p'], 'first']);
});

it('removes the temporary files of processes that have ended, and no others', async () => {
  const living = basename(await temporaryPath(scratch()));
  const ended = living.replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ['-v']).pid}-`);
  const elsewhere = ended.replace(/-[\da-f]{8}-/, '-00000000-');
  const [oldElsewhere, usersOwn] = [elsewhere.replace('00000000', '11111111'), '.notes.partial'];
  const folder = scratch();
  for (const name of [living, ended, elsewhere, oldElsewhere, usersOwn])
    writeFileSync(join(folder, name), '');
  for (const name of [oldElsewhere, usersOwn]) utimesSync(join(folder, name), 0, 0);
  await replaceFile(join(folder, 'a.s2p'), '');
  expect(readdirSync(folder).sort()).toEqual([living, elsewhere, usersOwn, 'a.s2p'].sort());
});
