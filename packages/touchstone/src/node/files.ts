import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import type { Transform } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { createGunzip, createGzip } from 'node:zlib';
import type { TouchstoneSource } from '../read/byte-source';
import { openSource, readAll } from '../read/reader';
import type { TouchstoneReader } from '../read/reader';
import type { ReadOptions, TouchstoneData } from '../types';
import type { WriteOptions } from '../write/options';
import { transientChunks } from '../write/writer';
import type { PointSource } from '../write/writer';
import { explainFileError } from './file-error';
import { replaceFile } from './replace-file';

const READ_BYTES = 2 ** 20;
const ZLIB_OPTIONS = { chunkSize: 2 ** 18 };

/** Two buffers take turns, so that one is filled while the other is parsed. */
async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    const handle = await open(path);
    try {
      const stats = await handle.stat();
      const size = stats.isFile() ? Math.min(stats.size + 1, READ_BYTES) : READ_BYTES;
      const buffers = [Buffer.allocUnsafe(size), Buffer.allocUnsafe(size)];
      let reading = handle.read(buffers[0], 0, size);
      for (let turn = 1; ; turn ^= 1) {
        const { buffer, bytesRead } = await reading;
        if (bytesRead === 0) return;
        reading = handle.read(buffers[turn], 0, size);
        // A failure is raised by the await above, and must not count as unhandled until then.
        reading.catch(() => {});
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await handle.close();
    }
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}

/** zlib holds on to what it is given, so it gets copies. A failure reaches whoever reads the result. */
function through(zlib: Transform, chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  async function* copies(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  return pipeline(copies(), zlib, () => {});
}

const gunzip = (chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> =>
  through(createGunzip(ZLIB_OPTIONS), chunks);

/**
 * Reads the header, and leaves the points to be read one at a time. A string with a line break in it is the
 * file's text, and any other is its path.
 */
export function openTouchstone(
  source: TouchstoneSource | URL,
  options: ReadOptions = {},
): Promise<TouchstoneReader> {
  const given = source instanceof URL ? fileURLToPath(source) : source;
  if (typeof given !== 'string' || /[\r\n]/.test(given)) return openSource(given, options, gunzip);
  return openSource(fileChunks(given), { ...options, name: options.name ?? given }, gunzip);
}

/** Reads a whole file into memory. */
export const readTouchstone = async (
  source: TouchstoneSource | URL,
  options?: ReadOptions,
): Promise<TouchstoneData> => readAll(await openTouchstone(source, options));

/**
 * Writes a strict file, a point at a time, and gzips it if the path ends in `.gz`. An entry that was not measured
 * is written as `nan`. A file already at `path` is replaced only once the new one is complete.
 */
export async function writeTouchstone(
  path: string,
  points: PointSource,
  options: WriteOptions = {},
): Promise<void> {
  async function* content(): AsyncGenerator<Uint8Array> {
    const chunks = transientChunks(points, options, path);
    yield* /\.gz$/i.test(path) ? through(createGzip(ZLIB_OPTIONS), chunks) : chunks;
  }
  await replaceFile(path, content());
}
