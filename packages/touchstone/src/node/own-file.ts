import { open, stat } from 'node:fs/promises';
import { ArraylabError } from '@arraylab/core';
import { explainFileError } from './file-error';

async function readStart(path: string, length: number): Promise<string> {
  // Opening it for writing finds a folder, or a file that is locked or read-only, before the work rather than after.
  const file = await open(path, 'r+');
  try {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(length) });
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await file.close();
  }
}

/**
 * Throws `OUTPUT_EXISTS` if writing to `path` would replace a file whose first `withinBytes` do not fit `signature`, and
 * `CANNOT_WRITE` if it is a folder, locked or read-only. `what` is the kind of file that may be replaced, and `choice`
 * is what the user can change. An empty file, a pipe and a device hold nothing to lose.
 */
export async function refuseForeignFile(
  path: string,
  signature: RegExp,
  what: string,
  { choice = 'name', withinBytes = 2 ** 20 } = {},
): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing?.isFile() && !existing?.isDirectory()) return;
  const start = await readStart(path, withinBytes).catch((error: unknown) => {
    throw explainFileError(error, 'write', path);
  });
  if (start === '' || signature.test(start)) return;
  throw new ArraylabError(
    'OUTPUT_EXISTS',
    `${path} exists and is not ${what}, so it is kept. Move it, or choose another ${choice}.`,
  );
}
