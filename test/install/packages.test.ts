// The packed packages, as a newcomer meets them: in empty folders outside the checkout.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startBench } from '@arraylab/simulator';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { workspaces } from '../../tooling/shell.js';
import { launchChromium } from '../support/browser';
import { scratchFolder } from '../support/cli';
import { describeNeeding, ROOT } from '../support/needs';
import { benchEnvironment, codeBlocks, execute } from '../support/scripts';

const PACKAGES = workspaces().map(({ folder, manifest }) => ({ ...manifest, folder }));
const tarballOf = ({ name, version }) =>
  join(ROOT, 'out/packages', `${name.slice(1).replace('/', '-')}-${version}.tgz`);
const withDependencies = (name) =>
  PACKAGES.filter((candidate) => candidate.name === name).flatMap((found) => [
    found,
    ...Object.keys(found.dependencies ?? {}).flatMap(withDependencies),
  ]);

let virtual;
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
const node = (cwd, ...args) => succeed(cwd, process.execPath, ...args);
const npm = (cwd, ...args) => node(cwd, process.env.npm_execpath, ...args);

async function install(...specs) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await npm(folder, 'install', '--no-audit', '--no-fund', ...specs);
  return folder;
}

const installed = new Map();
function installAlone(name) {
  if (!installed.has(name)) installed.set(name, install(...new Set(withDependencies(name).map(tarballOf))));
  return installed.get(name);
}

const typeCheck = (folder, ...files) =>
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

describe.each(PACKAGES)('$name', (manifest) => {
  const { name, folder: source } = manifest;

  it('passes publint and arethetypeswrong', async () => {
    await npm(ROOT, 'exec', '--no', '--', 'publint', 'run', '--strict', tarballOf(manifest));
    await npm(ROOT, 'exec', '--no', '--', 'attw', tarballOf(manifest));
  });

  it("installs alone, with a licence, and runs its README's code", async () => {
    const folder = await installAlone(name);
    expect(existsSync(join(folder, 'node_modules', name, 'LICENSE'))).toBe(true);
    writeFileSync(join(folder, 'example.mjs'), codeBlocks(`${source}/README.md`, 'js')[0]);
    expect(await node(folder, 'example.mjs')).not.toBe('');
  });

  it('offers the same as ESM and CommonJS, with types for both', async () => {
    const folder = await installAlone(name);
    const print = (module) => `console.log(Object.keys(${module}).sort().join())`;
    expect(await node(folder, '-e', print(`require('${name}')`))).toBe(
      await node(folder, '--input-type=module', '-e', print(`await import('${name}')`)),
    );
    for (const file of ['types.mts', 'types.cts'])
      writeFileSync(join(folder, file), `export * from '${name}';`);
    await typeCheck(folder, '--noEmit', 'types.mts', 'types.cts');
  });

  it('depends on what it imports, and on nothing else', () => {
    const dist = join(ROOT, source, 'dist');
    const files = readdirSync(dist).filter((file) => /\.(js|d\.ts)$/.test(file));
    const text = files.map((file) => readFileSync(join(dist, file), 'utf8')).join('\n');
    const specifiers = [
      ...text.matchAll(
        /(?:^(?:import|export|\}) [^\n"']*from |\bimport\()["']((?:@[\w-]+\/)?\w[\w-]*)[\w/-]*["']/gm,
      ),
    ];
    const imported = new Set(
      specifiers.map((match) => match[1]).filter((module) => !builtinModules.includes(module)),
    );
    // The command brings serialport along for scpi, whose optional peer it is.
    if (name === '@arraylab/measure') imported.add('serialport');
    expect([...imported].sort()).toEqual(
      Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).sort(),
    );
  });
});

it('a script with only the vna package measures as ESM, as CommonJS and under tsc --strict', async () => {
  const folder = await installAlone('@arraylab/vna');
  const modules = join(folder, 'node_modules');
  expect(readdirSync(modules).filter((entry) => !entry.startsWith('.'))).toEqual(['@arraylab']);
  expect(readdirSync(join(modules, '@arraylab'))).toEqual(['scpi', 'vna']);
  const script = `import { connectVna, sParameter } from '@arraylab/vna';
    async function main(): Promise<void> {
      await using vna = await connectVna('${virtual.vna.address}');
      await vna.configure({ startHz: 2.7e9, stopHz: 3.1e9, points: 5 });
      const reflection: { re: number }[] = sParameter(await vna.sweep(), 1, 1);
      console.log(reflection.map(({ re }) => re).join());
    }
    void main();`;
  for (const file of ['script.mts', 'script.cts']) writeFileSync(join(folder, file), script);
  await typeCheck(folder, 'script.mts', 'script.cts');
  // A parked input of the ideal bench is an open.
  for (const file of ['script.mjs', 'script.cjs']) expect(await node(folder, file)).toBe('1,1,1,1,1\n');
});

describeNeeding(['chromium'], 'core and touchstone', () => {
  it('run in Chromium', async () => {
    const contents = `import { arcOfBeam, createExcitation, gridPortMap } from '@arraylab/core';
      import { parseTouchstone } from '@arraylab/touchstone/browser';
      const [{ s, frequencyHz }] = parseTouchstone('# GHz S RI R 50\\n3 0.125 0 0.5 0 0.25 0 0 0').points;
      const map = gridPortMap({ columns: 2, rows: 1, pitchXM: 0.05, polarizations: ['H'] });
      document.title = arcOfBeam(s, createExcitation(map, 'H'), frequencyHz, { u: 0, v: 0 }).map(({ re }) => re).join();`;
    const stdin = { contents, resolveDir: await installAlone('@arraylab/touchstone') };
    const [{ text }] = buildSync({
      stdin,
      bundle: true,
      platform: 'browser',
      write: false,
      tsconfigRaw: {},
    }).outputFiles;
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: text });
      expect(await page.title()).toBe('0.375,0.5');
    } finally {
      await browser.close();
    }
  });
});

describe('the arraylab command runs its demo after an install', () => {
  async function expectDemo(folder) {
    expect(await npm(folder, 'exec', '--no', '--', 'arraylab', 'demo')).toMatch(
      /Worst error against the known truth: \d\.\de-4/,
    );
    expect(existsSync(join(folder, 'arraylab-demo/report.html'))).toBe(true);
  }

  it('from the tarballs', async () => expectDemo(await installAlone('@arraylab/measure')));

  it('from the git URL', async () => {
    const libraries = PACKAGES.flatMap(({ dependencies = {} }) => Object.entries(dependencies)).filter(
      ([name]) => !name.startsWith('@arraylab/'),
    );
    expect(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies).toEqual(
      Object.fromEntries(libraries),
    );
    await expectDemo(await install(`git+${pathToFileURL(ROOT).href}`));
  });
});
