// The last release, which benchmarks run beside the product.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { timeNode } from './process';
import type { Timed } from './process';

export const RELEASE_COMMIT = '630e048';

const ROOT = join(import.meta.dirname, '../..');
const BIN = 'apps/measure/bin/arraylab.js';

/** Building takes minutes, so it is kept for the next benchmark. */
function buildRelease(): string {
  const folder = join(ROOT, 'out', `release-${RELEASE_COMMIT}`);
  const stamp = join(folder, '.built');
  if (existsSync(stamp)) return folder;
  console.error(
    `  Building ${RELEASE_COMMIT} in ${folder}. ARRAYLAB_RELEASE can name a built checkout instead.`,
  );
  mkdirSync(folder, { recursive: true });
  const run = (program: string, args: string[], input?: Buffer): void =>
    void execFileSync(program, args, { cwd: folder, input, stdio: ['pipe', 'ignore', 'inherit'] });
  // A repository of its own, so that its build tools do not take this checkout's ignore rules for theirs.
  run('git', ['init', '--quiet']);
  run('tar', ['-x'], execFileSync('git', ['archive', RELEASE_COMMIT], { cwd: ROOT, maxBuffer: 2 ** 30 }));
  run(process.execPath, ['tooling/bootstrap.js']);
  writeFileSync(stamp, '');
  return folder;
}

/** A built checkout of the release: the one that `ARRAYLAB_RELEASE` names, or else one made from git's history. */
export function releaseFolder(): string {
  const given = process.env.ARRAYLAB_RELEASE;
  if (!given) return buildRelease();
  if (existsSync(join(given, 'apps/measure/dist/cli.js'))) return resolve(given);
  throw new Error(`ARRAYLAB_RELEASE is ${given}, which is not a built checkout of ${RELEASE_COMMIT}.`);
}

/** The release's `arraylab` command, as a script for Node. */
export const releaseBin = (): string => join(releaseFolder(), BIN);

/** Runs the release's command to its end, as `timeArraylab` runs ours. */
export const timeRelease = (args: string[]): Promise<Timed> => timeNode([releaseBin(), ...args]);
