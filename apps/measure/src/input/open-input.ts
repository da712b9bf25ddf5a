import { renormalize } from '@arraylab/core';
import type { NetworkPoint, Warn } from '@arraylab/core';
import type { InputOptions } from '../commands/input-options';
import { misuse } from '../options';
import { parseQuantity } from '../units';
import { locateInput } from './locate-input';
import type { NetworkInput } from './network-input';
import { openPairs } from './pairs/open-pairs';
import type { PairOptions } from './pairs/open-pairs';
import { matchPairPattern, readPairList } from './pairs/pair-list';
import { openRunFolder } from './run-folder';
import { openTouchstoneInput } from './touchstone-input';

/** `z0Ohms`, or `z0` as text, is the reference of the points. By default they keep the input's own. */
export interface OpenInputOptions extends InputOptions, PairOptions {}

/** Each pass over an input meets the same flaws, which are worth hearing of once. */
export function warnOnce(warn: Warn): Warn {
  const heard = new Set<string>();
  return (message) => {
    if (!heard.has(message)) warn(message);
    heard.add(message);
  };
}

export function referenceOption({ z0, z0Ohms }: Omit<OpenInputOptions, 'warn'>): number | undefined {
  const ohms = z0Ohms ?? (z0 === undefined ? undefined : parseQuantity(z0, 'resistance', '--z0'));
  if (ohms !== undefined && !(ohms > 0)) throw misuse('--z0 has to be above zero.');
  return ohms;
}

export function refuseIdleLoads({ idleLoads }: InputOptions, name: string): void {
  if (idleLoads === undefined) return;
  throw misuse(`--idle-loads is for two-port files, and ${name} is one matrix; leave it out.`);
}

async function openAsItIs(name: string, options: OpenInputOptions): Promise<NetworkInput> {
  const { kind, path } = await locateInput(name);
  if (kind === 'pair-list') return openPairs(name, await readPairList(path), options);
  if (kind === 'pair-pattern') return openPairs(name, await matchPairPattern(path), options);
  refuseIdleLoads(options, name);
  return kind === 'run' ? openRunFolder(name, path, options.warn) : openTouchstoneInput(path, options.warn);
}

/** Opens a Touchstone file, a run folder, a pairs.csv, or two-port files named by a pattern. */
export async function openInput(path: string, options: OpenInputOptions): Promise<NetworkInput> {
  const z0Ohms = referenceOption(options);
  const input = await openAsItIs(path, { ...options, z0Ohms, warn: warnOnce(options.warn) });
  if (z0Ohms === undefined) return input;
  return {
    ...input,
    async *points(): AsyncGenerator<NetworkPoint> {
      for await (const point of input.points()) yield renormalize(point, z0Ohms);
    },
  };
}
