import { gunzipWithWebStreams } from './read/byte-source';
import type { TouchstoneSource } from './read/byte-source';
import { openSource, readAll } from './read/reader';
import type { TouchstoneReader } from './read/reader';
import type { ReadOptions, TouchstoneData } from './types';

export * from './portable';

/** Reads the header, and leaves the points to be read one at a time. A string is the file's text. */
export const openTouchstone = (
  source: TouchstoneSource,
  options: ReadOptions = {},
): Promise<TouchstoneReader> => openSource(source, options, gunzipWithWebStreams);

/** Reads a whole file into memory. */
export const readTouchstone = async (
  source: TouchstoneSource,
  options?: ReadOptions,
): Promise<TouchstoneData> => readAll(await openTouchstone(source, options));
