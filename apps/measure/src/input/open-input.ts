import { stat } from 'node:fs/promises';
import { ArraylabError, renormalize } from '@arraylab/core';
import type { NetworkPoint, Warn } from '@arraylab/core';
import type { InputOptions } from '../commands/input-options';
import { parseQuantity } from '../units';
import type { NetworkInput } from './network-input';
import { findRunMatrix, openRunFolder } from './run-folder';
import { openTouchstoneInput } from './touchstone-input';

export interface OpenInputOptions extends InputOptions {
  /** The reference of the points, in place of `z0`. By default they keep the input's own. */
  readonly z0Ohms?: number;
  readonly warn: Warn;
}

/** Each pass over an input meets the same flaws, which are worth hearing of once. */
export function warnOnce(warn: Warn): Warn {
  const heard = new Set<string>();
  return (message) => {
    if (!heard.has(message)) warn(message);
    heard.add(message);
  };
}

async function openAsItIs(path: string, options: OpenInputOptions): Promise<NetworkInput> {
  const { warn } = options;
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return openTouchstoneInput(path, warn);
  const matrixPath = await findRunMatrix(path);
  if (!matrixPath) throw new ArraylabError('NO_DATA', `${path} holds no run.`);
  return openRunFolder(path, matrixPath, warn);
}

/** Opens a Touchstone file, a run folder, a pairs.csv, or two-port files named by a pattern. */
export async function openInput(path: string, options: OpenInputOptions): Promise<NetworkInput> {
  const { z0, z0Ohms = z0 === undefined ? undefined : parseQuantity(z0, 'resistance', '--z0') } = options;
  if (z0Ohms !== undefined && !(z0Ohms > 0))
    throw new ArraylabError('BAD_OPTION', '--z0 has to be above zero.');
  const input = await openAsItIs(path, { ...options, z0Ohms, warn: warnOnce(options.warn) });
  if (z0Ohms === undefined) return input;
  return {
    ...input,
    async *points(): AsyncGenerator<NetworkPoint> {
      for await (const point of input.points()) yield renormalize(point, z0Ohms);
    },
  };
}
