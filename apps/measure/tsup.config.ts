import { libraryBuild } from '../../tooling/tsup';

export default libraryBuild({ entry: ['src/index.ts', 'src/cli.ts'], shims: true });
