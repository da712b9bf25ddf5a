import type { Plugin } from 'esbuild';
import { libraryBuild, SHARED_CHUNKS } from '../../tooling/tsup';
import { pageAssets } from './src/bundle/page-assets';

const embedPageAssets: Plugin = {
  name: 'embed-page-assets',
  setup(build) {
    build.onLoad({ filter: /page-assets\.ts$/ }, () => ({
      contents: `export const pageAssets = () => (${JSON.stringify(pageAssets())});`,
    }));
  },
};

// The plotting libraries are bundled, as their hundreds of files take a quarter of a second to load.
export default libraryBuild({
  ...SHARED_CHUNKS,
  entry: {
    index: 'src/index.ts',
    results: 'src/results/index.ts',
    live: 'src/live/index.ts',
    'arraylab-scan-worker': 'src/results/scan-worker.ts',
  },
  esbuildPlugins: [embedPageAssets],
  footer: { js: pageAssets().notices },
});
