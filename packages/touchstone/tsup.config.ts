import { libraryBuild } from '../../tooling/tsup';

export default libraryBuild({
  entry: { index: 'src/index.ts', browser: 'src/browser.ts', text: 'src/text/index.ts' },
});
