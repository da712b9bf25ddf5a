// Builds every package, with its type declarations unless --no-types is given.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT, run } from './shell.js';

run(`turbo run ${process.argv.includes('--no-types') ? 'build' : 'types'}`);

// An install from the git URL gets the root package alone, with no workspaces. So the root's command is a bundle
// of our packages, and the root depends on the libraries that they do.
const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
await build({
  absWorkingDir: ROOT,
  entryPoints: ['apps/measure/bin/arraylab.js'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  external: Object.keys(dependencies),
  // The root tsconfig would point our packages at their source.
  tsconfig: 'tooling/tsconfig.base.json',
  logLevel: 'error',
});
