import { mkdir, open, rm, rmdir } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import { codeOf, messageOf } from '@arraylab/core/internal';
import { renameFile, temporaryPath } from '@arraylab/touchstone';
import { refuseForeignFile } from '@arraylab/touchstone/internal';

const FLUSH_CHARACTERS = 1 << 18;
const SIGNATURE_BYTES = 4096;

/** Each file's name, and what its beginning holds when it is one of ours. */
export type Signatures<Name extends string> = Readonly<Record<Name, RegExp>>;
export type Append<Name extends string> = (name: Name, text: string) => Promise<void>;

const checkOurs = (path: string, signature: RegExp): Promise<void> =>
  refuseForeignFile(path, signature, 'a result of arraylab', {
    choice: '`folder`',
    withinBytes: SIGNATURE_BYTES,
  });

/** Removes those of these files that are ours, as when the results that they went with have been replaced. */
export async function removeOutputs(folder: string, signatures: Signatures<string>): Promise<void> {
  for (const [name, signature] of Object.entries(signatures)) {
    const path = join(folder, name);
    await checkOurs(path, signature).then(
      () => rm(path, { force: true }),
      () => undefined,
    );
  }
}

/**
 * Writes a set of files that replace their earlier versions only once all are whole. Other files in the folder
 * are left alone, and one that has the name of ours but is not ours is refused.
 */
export async function writeOutputs<Name extends string, Result>(
  folder: string,
  signatures: Signatures<Name>,
  write: (append: Append<Name>) => Promise<Result>,
): Promise<Result> {
  const names = Object.keys(signatures) as Name[];
  const guarded = <T>(work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => {
      if (error instanceof ArraylabError) throw error;
      const advice =
        codeOf(error) === 'EEXIST' || codeOf(error) === 'ENOTDIR'
          ? '`folder` has to be a folder, not a file'
          : 'Close any program that has these files open, free some space, or choose another `folder`';
      throw new ArraylabError(
        'CANNOT_WRITE',
        `Cannot write the results in ${folder} (${messageOf(error)}). ${advice}.`,
      );
    });
  const isNewFolder = (await guarded(mkdir(folder, { recursive: true }))) !== undefined;
  for (const name of names) await checkOurs(join(folder, name), signatures[name]);

  const staging = await temporaryPath(folder);
  await guarded(mkdir(staging));
  const files = new Map<Name, { handle: FileHandle; pending: string }>();
  const closeAll = (): Promise<unknown> =>
    Promise.all([...files.values()].map(({ handle }) => handle.close()));
  try {
    const result = await write(async (name, text) => {
      const file = files.get(name) ?? { handle: await guarded(open(join(staging, name), 'w')), pending: '' };
      files.set(name, file);
      file.pending += text;
      if (file.pending.length < FLUSH_CHARACTERS) return;
      await guarded(file.handle.writeFile(file.pending));
      file.pending = '';
    });
    for (const { handle, pending } of files.values())
      await guarded(handle.writeFile(pending).then(() => handle.sync()));
    await guarded(closeAll());
    for (const name of files.keys()) await guarded(renameFile(join(staging, name), join(folder, name)));
    return result;
  } finally {
    await closeAll().catch(() => undefined);
    await rm(staging, { recursive: true, force: true });
    // This succeeds only if the folder is empty, after a failure.
    if (isNewFolder) await rmdir(folder).catch(() => undefined);
  }
}
