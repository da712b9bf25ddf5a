import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { RunRecord } from '@arraylab/core';
import { JOURNAL_FILE } from './run-file';

const CHUNK_BYTES = 1 << 18;
const LONGEST_HEAD_BYTES = 1024;
/** The heads of the frames that change what a journal amounts to: see docs/stored-data.md. */
const CHANGE = /\{"type":"(?:discard|mending)"|\{"type":"(?:sweep|finish)",[^{}]*?"timeMs":(\d+),/g;

/** Read from the end, since a journal can be gigabytes long. */
async function lastChange(path: string): Promise<RegExpMatchArray | undefined> {
  const file = await open(path, 'r').catch(() => undefined);
  if (!file) return undefined;
  try {
    const buffer = Buffer.alloc(CHUNK_BYTES + LONGEST_HEAD_BYTES);
    for (let end = (await file.stat()).size; end > 0; end -= CHUNK_BYTES) {
      const { bytesRead } = await file.read({ buffer, position: Math.max(0, end - CHUNK_BYTES) });
      const last = [...buffer.toString('latin1', 0, bytesRead).matchAll(CHANGE)].at(-1);
      if (last) return last;
    }
    return undefined;
  } finally {
    await file.close();
  }
}

/** Whether the folder's journal has gained or set aside sweeps since the matrix of this record was made from it. */
export async function isMatrixStale(folder: string, { finishedAt, unfinished }: RunRecord): Promise<boolean> {
  const change = await lastChange(join(folder, JOURNAL_FILE));
  if (!change) return false;
  // Sweeps that are set aside carry no time, but a finished run never ends with them.
  return change[1] === undefined ? !unfinished : Number(change[1]) > Date.parse(finishedAt);
}

/** Whether a matrix's header gives another date or correction than the record. One that gives neither is believed. */
export function isOtherMatrix(comments: readonly string[], { finishedAt, correction }: RunRecord): boolean {
  const header = comments.join('\n');
  const date = /Coupling matrix from arraylab, .* (\S+Z)$/m.exec(header)?.[1];
  const made = /Correction of paths: (\w+); of idle loads: (\w+); of drift: (\w+)/.exec(header)?.slice(1);
  const recorded = [correction.paths, correction.idleLoads, correction.drift ? 'reference' : 'none'];
  return (date ?? finishedAt) !== finishedAt || (made ?? recorded).join() !== recorded.join();
}
