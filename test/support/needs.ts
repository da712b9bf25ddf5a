import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const shared = (...parts) => join(ROOT, '../shared', ...parts);

/** Debian's Python, which is the one that sees Debian's Python packages. */
export const PYTHON = '/usr/bin/python3';

export const findProgram = (name) =>
  [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'].map((dir) => join(dir, name)).find(existsSync);

const hasModule = (name) =>
  spawnSync(PYTHON, ['-c', `import importlib.util as u; exit(not u.find_spec("${name}"))`]).status === 0;

const CHECKS = {
  '../shared': () => existsSync(shared('arrays')),
  snmpd: () => findProgram('snmpd'),
  'lxi-tools': () => findProgram('lxi'),
  nec2c: () => findProgram('nec2c'),
  socat: () => findProgram('socat'),
  chromium: () => findProgram('chromium'),
  'python3-numpy': () => hasModule('numpy'),
  'python3-pyvisa-py': () => hasModule('pyvisa_py'),
  'python3-scikit-rf': () => hasModule('skrf'),
};

/** A suite that needs things from outside the repository. Without them it skips by name, or fails under CI. */
export function describeNeeding(needs, title, suite) {
  const missing = needs.filter((need) => !CHECKS[need]()).join(', ');
  if (!missing) return describe(title, suite);
  if (!process.env.CI) return it.skip(`${title} (needs ${missing})`);
  return it(title, () => {
    throw new Error(`CI must provide ${missing}.`);
  });
}
