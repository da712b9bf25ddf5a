import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { skipReporter } from './tooling/skip-reporter';

const source = (path: string): string => join(import.meta.dirname, path);

/** A test file that mocks a module, or what a module finds as it loads, needs modules of its own, and says so in its name. */
const MOCKING = '{packages,apps}/*/src/**/*.mocking.test.ts';

export default defineConfig({
  // Unit tests import other packages' source, so they need no build. End-to-end tests run the built command.
  resolve: {
    alias: [
      { find: '@arraylab/measure', replacement: source('apps/measure/src/index.ts') },
      { find: /^@arraylab\/(\w+)$/, replacement: source('packages/$1/src/index.ts') },
      // An entry point is a file or a folder with an index.
      { find: /^@arraylab\/(\w+)\/([\w-]+)$/, replacement: source('packages/$1/src/$2') },
    ],
  },
  esbuild: { target: 'node20' },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          include: ['{packages,apps}/*/src/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: ['test/install/**', 'test/full-size/**', MOCKING],
          // Test files share loaded modules, and the machine code that the engine has made of them.
          isolate: false,
          setupFiles: ['test/support/begin-file.ts'],
          restoreMocks: true,
          unstubEnvs: true,
          unstubGlobals: true,
        },
      },
      { extends: true, test: { name: 'mocking', include: [MOCKING] } },
      // Whole 8x8 runs and fifty kills. They are apart so that `npm test` is quick; `.ci/run` runs both.
      {
        extends: true,
        test: { name: 'full-size', include: ['test/full-size/*.test.ts'], testTimeout: 600_000 },
      },
      // These install the packed packages into empty folders, so they need the npm registry and some minutes.
      { extends: true, test: { name: 'install', include: ['test/install/*.test.ts'], testTimeout: 900_000 } },
    ],
    // Only a guard against hangs: speed is judged in the benchmarks.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // One more than the cores of a small machine, since many tests wait on a timeout or a child process.
    maxWorkers: 3,
    reporters: [skipReporter, 'default'],
  },
});
