import { libraryBuild, SHARED_CHUNKS } from '../../tooling/tsup';

export default libraryBuild({
  ...SHARED_CHUNKS,
  entry: {
    index: 'src/index.ts',
    internal: 'src/internal.ts',
    'arraylab-point-worker': 'src/run/point-worker.ts',
  },
});
