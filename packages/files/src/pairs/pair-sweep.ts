import { readFileSync, statSync } from 'node:fs';
import { renormalize, submatrix } from '@arraylab/core';
import type { NetworkPoint, Warn } from '@arraylab/core';
import { parseTouchstone, readTouchstone, toSingleEnded } from '@arraylab/touchstone';
import type { ReadOptions, TouchstoneData } from '@arraylab/touchstone';
import { ascending } from '../touchstone/ascending';
import { noDataError } from '../touchstone/touchstone-input';
import {
  hasZeroReflection,
  markColumnUnmeasured,
  markReflectionUnmeasured,
  unexcitedIndices,
} from '../touchstone/unexcited';
import { badPairs } from './pair-list';
import type { PairFile } from './pair-list';

const SMALL_FILE_BYTES = 2 ** 24;
const GZIP_FIRST_BYTE = 0x1f;

/** There can be 130,000 of these, and a small plain file is read several times faster at once. */
async function readQuickly(path: string, options: ReadOptions): Promise<TouchstoneData> {
  let bytes: Uint8Array | undefined;
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size < SMALL_FILE_BYTES) bytes = readFileSync(path);
  } catch {
    // The streaming reader meets the same failure, and explains it.
  }
  return bytes && bytes[0] !== GZIP_FIRST_BYTE
    ? parseTouchstone(bytes, options)
    : readTouchstone(path, options);
}

/** A file's points in ascending frequency, with a forward-only analyzer's zeros marked as not measured. */
export async function readPairSweep(
  { path }: PairFile,
  warn: Warn,
): Promise<{ points: NetworkPoint[]; comments: readonly string[] }> {
  const { header, points: stored } = await readQuickly(path, { name: path, warn });
  if (header.portCount !== 2)
    throw badPairs(`${path} has ${header.portCount} ports; each file of a pair needs two.`);
  if (stored.length === 0) throw noDataError(path);
  const { mixedModeOrder } = header;
  let points = stored.map((point) => (mixedModeOrder ? toSingleEnded(point, mixedModeOrder) : point));
  if (points.some((point, at) => point.frequencyHz <= points[at - 1]?.frequencyHz)) {
    const sorted: NetworkPoint[] = [];
    for await (const point of ascending(points, path, warn)) sorted.push(point);
    points = sorted;
  }
  for (const index of unexcitedIndices(points[0].s)) {
    if (!points.every(({ s }) => unexcitedIndices(s).includes(index))) continue;
    for (const { s } of points) markColumnUnmeasured(s, index);
    warn(
      `${path}: only port ${2 - index} was driven, so the zeros of the other direction count as not measured.`,
    );
  }
  for (const index of [0, 1]) {
    if (!points.every(({ s }) => hasZeroReflection(s, index))) continue;
    for (const { s } of points) markReflectionUnmeasured(s, index);
    warn(
      `${path}: S${index + 1}${index + 1} is exactly zero at every frequency, so it counts as not measured.`,
    );
  }
  return { points, comments: header.comments };
}

/** The sweep in the given reference, with the lower array port first. */
export function alignSweep(
  points: readonly NetworkPoint[],
  file: PairFile,
  referenceOhms?: number,
): NetworkPoint[] {
  if (referenceOhms !== undefined && points.some(({ s }) => s.data.some(Number.isNaN))) {
    throw badPairs(
      `${file.path} lacks a direction or a reflection, so it cannot be brought to ${referenceOhms} ohm; measure it again.`,
    );
  }
  return points.map((stored) => {
    const point = referenceOhms === undefined ? stored : renormalize(stored, referenceOhms);
    return file.port1 < file.port2 ? point : { ...point, s: submatrix(point.s, [1, 0]) };
  });
}
