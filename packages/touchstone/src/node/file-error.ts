import { ArraylabError } from '@arraylab/core';

const NOT_PERMITTED = 'permission is denied, or another program has it open';
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file; check the path',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  EISDIR: 'it is a folder; name a file',
  EACCES: NOT_PERMITTED,
  EPERM: NOT_PERMITTED,
  EBUSY: 'another program has it open; close it there',
  ENOSPC: 'the disk is full; free some space',
  EROFS: 'the disk is read-only',
};

/** Puts a failure of the file system in plain words. Any other error comes back as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  if (!(error instanceof Error && 'syscall' in error && 'code' in error)) return error;
  const cause = CAUSES[String(error.code)] ?? error.message;
  const code = action === 'read' ? 'CANNOT_READ' : 'CANNOT_WRITE';
  return new ArraylabError(code, `Cannot ${action} ${path}: ${cause}.`, { cause: error });
}
