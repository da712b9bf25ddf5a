import type { Options } from 'tsup';

/** ESM and CommonJS from one source. Declarations are slow to build, so they are the separate `types` task. */
export function libraryBuild(overrides: Options = {}): Options {
  return {
    entry: ['src/index.ts'],
    format: ['esm', 'cjs'],
    target: 'node20',
    tsconfig: '../../tooling/tsconfig.base.json',
    clean: !process.argv.includes('--dts-only'),
    ...overrides,
  };
}
