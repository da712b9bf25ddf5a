import { ArraylabError } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import type { NoisePoint, ReadOptions, TouchstoneData, TouchstoneHeader } from '../types';
import { slices, sourceChunks } from './byte-source';
import type { Gunzip, TouchstoneSource } from './byte-source';
import { TouchstoneParser } from './parser';

/** An open file. Iterate over it once, for its points in the file's order. Each point is yours to keep. */
export interface TouchstoneReader extends AsyncIterable<NetworkPoint> {
  readonly header: TouchstoneHeader;
  /** Complete once the last point has been read. */
  readonly noise: readonly NoisePoint[];
  /** Releases the source. Finishing or leaving a loop over the points does so too. */
  close(): Promise<void>;
}

export async function openSource(
  source: TouchstoneSource,
  options: ReadOptions,
  gunzip: Gunzip,
): Promise<TouchstoneReader> {
  const fileName = typeof source === 'object' && 'name' in source ? String(source.name) : undefined;
  const parser = new TouchstoneParser({ ...options, name: options.name ?? fileName });
  const chunks = sourceChunks(source, gunzip, () =>
    parser.diagnostics.failTruncated('the gzip data is damaged or incomplete'),
  );
  let state: 'open' | 'drained' | 'closed' = 'open';

  async function close(): Promise<void> {
    state = 'closed';
    await chunks.return();
  }

  async function advance(): Promise<void> {
    try {
      const next = await chunks.next();
      if (!next.done) return parser.push(next.value);
      state = 'drained';
      parser.end();
    } catch (error) {
      await close();
      throw error;
    }
  }

  while (!parser.header) await advance();
  return {
    header: parser.header,
    get noise() {
      return parser.noise;
    },
    close,
    async *[Symbol.asyncIterator]() {
      if (state === 'closed') {
        throw new ArraylabError(
          'READER_CLOSED',
          `${parser.diagnostics.name} is closed; open it to read it again.`,
        );
      }
      try {
        for (yield* parser.takePoints(); state === 'open'; yield* parser.takePoints()) await advance();
      } finally {
        await close();
      }
    },
  };
}

export async function readAll(reader: TouchstoneReader): Promise<TouchstoneData> {
  const points: NetworkPoint[] = [];
  for await (const point of reader) points.push(point);
  return { header: reader.header, points, noise: reader.noise };
}

/** Reads text, or bytes that are not gzipped, at once. */
export function parseTouchstone(content: string | Uint8Array, options: ReadOptions = {}): TouchstoneData {
  const parser = new TouchstoneParser(options);
  for (const slice of slices(content)) parser.push(slice);
  return { header: parser.end(), points: parser.takePoints(), noise: parser.noise };
}
