// The scripts that start from a fresh clone are plain JavaScript, because no compiler is installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

/**
 * Runs a command in the repository's root, and exits if it fails. Its output goes to stderr, so that it stays
 * out of what `npm pack --json` and the demo print.
 * @param {string} command A fixed command line. The shell is what finds `npm.cmd` on Windows.
 */
export function run(command) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' };
  const { status } = spawnSync(command, { cwd: ROOT, env, shell: true, stdio: ['inherit', 2, 2] });
  if (status !== 0) {
    console.error(`"${command}" failed; its output is above.`);
    process.exit(status ?? 1);
  }
}

/**
 * @typedef {object} Workspace
 * @property {string} folder Relative to the root, with forward slashes.
 * @property {{ name: string, version: string, dependencies?: Record<string, string>, exports: Record<string, unknown> }} manifest
 */

/** @returns {Workspace[]} The published packages, each after those that it depends on. */
export function workspaces() {
  /** @type {Workspace[]} */
  const all = ['packages', 'apps']
    .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`))
    .filter((folder) => existsSync(join(ROOT, folder, 'package.json')))
    .map((folder) => ({
      folder,
      manifest: JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8')),
    }));
  /** @type {(workspace: Workspace) => Workspace[]} */
  const withDependencies = (workspace) => [
    ...all
      .filter(({ manifest }) => manifest.name in (workspace.manifest.dependencies ?? {}))
      .flatMap(withDependencies),
    workspace,
  ];
  return [...new Set(all.flatMap(withDependencies))];
}
