// Run from source, this compiles the page's code on first use. The package's build replaces the module
// with its result (see tsup.config.ts), so the published package needs no compiler and reads no file.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { licenceNotices } from './notices';

export interface PageAssets {
  readonly script: string;
  readonly style: string;
  /** A comment with the licences of the libraries in `script`. */
  readonly notices: string;
}

let compiled: PageAssets | undefined;

function compile(): PageAssets {
  const folder = fileURLToPath(new URL('../page', import.meta.url));
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: folder,
    entryPoints: ['main.ts', 'main.css'],
    outdir: 'out',
    write: false,
    bundle: true,
    minify: true,
    metafile: true,
    legalComments: 'none',
    target: ['chrome100', 'firefox100', 'safari16'],
  });
  const textOf = (ending: string): string =>
    outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  const used = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const notices = licenceNotices(used.map((path) => join(folder, path)));
  return { script: textOf('.js'), style: textOf('.css'), notices };
}

export const pageAssets = (): PageAssets => (compiled ??= compile());
