import { createReadStream } from 'node:fs';
import { ArraylabError } from '@arraylab/core';
import { explainFileError } from '@arraylab/touchstone';
import { decodeText } from '@arraylab/touchstone/text';

/** A whole text file in any of the usual encodings. Reading stops at `limitMebibytes`, even from a pipe. */
export async function readText(path: string, limitMebibytes: number): Promise<string> {
  const limitBytes = limitMebibytes * 2 ** 20;
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: limitBytes })) chunks.push(chunk as Buffer);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > limitBytes) {
    throw new ArraylabError(
      'LIMIT_EXCEEDED',
      `${path} is larger than the ${limitMebibytes} MiB that a file of its kind may be; check that it is the right file.`,
    );
  }
  const text = decodeText(bytes);
  if (text.includes('\0')) {
    const advice = text.startsWith('PK')
      ? 'It looks like a workbook or an archive; save the sheet as CSV.'
      : 'Check that it is the right file, and save it as UTF-8.';
    throw new ArraylabError('NOT_TEXT', `${path} is not a text file. ${advice}`);
  }
  return text;
}
