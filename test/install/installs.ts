// Installs into empty folders outside the checkout, and runs programs there beside a virtual bench.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startBench } from '@arraylab/simulator';
import { afterAll, beforeAll, expect } from 'vitest';
import { workspaces } from '../../tooling/shell.js';
import { scratchFolder } from '../support/cli';
import { ROOT } from '../support/needs';
import { benchEnvironment, execute } from '../support/scripts';

export const PACKAGES = workspaces().map(({ folder, manifest }) => ({ ...manifest, folder }));
export const tarballOf = ({ name, version }) =>
  join(ROOT, 'out/packages', `${name.slice(1).replace('/', '-')}-${version}.tgz`);
const withDependencies = (name) =>
  PACKAGES.filter((candidate) => candidate.name === name).flatMap((found) => [
    found,
    ...Object.keys(found.dependencies ?? {}).flatMap(withDependencies),
  ]);

export let virtual;
beforeAll(async () => (virtual = await startBench({ thermometer: true })));
afterAll(() => virtual.close());

async function succeed(cwd, program, ...args) {
  // What npm tells its own scripts would make the inner npm think that it is still in this repository.
  const env = Object.fromEntries(
    Object.entries(benchEnvironment(virtual)).filter(
      ([key]) => !/^npm_(config_local_prefix|package|lifecycle)/.test(key),
    ),
  );
  const { code, stdout, stderr } = await execute(program, args, { cwd, env });
  expect(code, `${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}
export const node = (cwd, ...args) => succeed(cwd, process.execPath, ...args);
export const npm = (cwd, ...args) => node(cwd, process.env.npm_execpath, ...args);

export async function install(...specs) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await npm(folder, 'install', '--no-audit', '--no-fund', ...specs);
  return folder;
}

const installed = new Map();
export function installAlone(name) {
  if (!installed.has(name)) installed.set(name, install(...new Set(withDependencies(name).map(tarballOf))));
  return installed.get(name);
}

export const typeCheck = (folder, ...files) =>
  node(
    folder,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--target',
    'es2022',
    '--module',
    'nodenext',
    ...files,
  );

/** The names by which a package's code can be imported. */
export const entryPointsOf = ({ name, exports }) =>
  Object.keys(exports)
    .filter((subpath) => !subpath.endsWith('.json'))
    .map((subpath) => name + subpath.slice(1));

/** Each entry point exports the same names as ESM and as CommonJS, and has types for both. */
export async function expectBothFormats(folder, entries) {
  const print = (load) =>
    entries.map((entry) => `console.log(Object.keys(${load}('${entry}')).sort().join())`).join(';');
  const names = await node(folder, '--input-type=module', '-e', print('await import'));
  expect(names.split('\n').filter(Boolean)).toHaveLength(entries.length);
  expect(await node(folder, '-e', print('require'))).toBe(names);
  const source = entries.map((entry, index) => `export * as entry${index} from '${entry}';`).join('\n');
  for (const file of ['types.mts', 'types.cts']) writeFileSync(join(folder, file), source);
  await typeCheck(folder, '--noEmit', 'types.mts', 'types.cts');
}

/** Each script passes `tsc --strict`, saved as TypeScript and as JavaScript. */
export async function expectStrict(folder, scripts) {
  const files = scripts.flatMap((script, index) =>
    [`typed-${index}.mts`, `plain-${index}.mjs`].map(
      (file) => (writeFileSync(join(folder, file), script), file),
    ),
  );
  const nodeTypes = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  await typeCheck(folder, '--noEmit', '--allowJs', '--checkJs', ...nodeTypes, ...files);
}

export async function expectDemo(folder) {
  const printed = await npm(folder, 'exec', '--no', '--', 'arraylab', 'demo');
  expect(printed).toMatch(/Worst error against the known truth: \d\.\de-[23] in S, [1-4]\.\de-2 in ARC/);
  expect(printed).toMatch(
    /simulated data[^]*Reference element \[4,4\]: PASS[^]*Report: arraylab-demo.report\.html/,
  );
  expect(existsSync(join(folder, 'arraylab-demo/report.html'))).toBe(true);
  // The cell's worker threads start from a file of their own, which the install has to keep.
  const cell = 'design cell ulcp --accuracy quick --threads 2 --json'.split(' ');
  expect(await npm(folder, 'exec', '--no', '--', 'arraylab', ...cell)).toMatch(/"threads": ?2\b/);
}
