// Compares each public entry point with its report in api/. With --update, it rewrites the reports instead.
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { ROOT, workspaces } from './shell.js';

const update = process.argv.includes('--update');
const quiet = { default: { logLevel: ExtractorLogLevel.None } };

function matchesReport(folder: string, entry: string): boolean {
  const declarations = join(ROOT, folder, 'dist', `${entry}.d.ts`);
  const packageName = folder.split('/')[1];
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, folder, 'package.json'),
    configObject: {
      projectFolder: join(ROOT, folder),
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { extends: join(ROOT, 'tooling/tsconfig.base.json'), files: [declarations] },
      },
      apiReport: {
        enabled: true,
        // A type that only appears inside others is as much a promise as one exported by name.
        includeForgottenExports: true,
        reportFileName: entry === 'index' ? packageName : `${packageName}-${entry}`,
        reportFolder: join(ROOT, 'api'),
        reportTempFolder: join(ROOT, 'out/api'),
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
  return Extractor.invoke(config, { localBuild: update, printApiReportDiff: !update }).succeeded;
}

for (const { folder, manifest } of workspaces()) {
  const entries = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
  for (const path of entries) {
    if (matchesReport(folder, path === '.' ? 'index' : path.slice(2))) continue;
    console.error(
      `The API of ${manifest.name} has changed. If that breaks nothing, run "npm run api -- --update".`,
    );
    process.exitCode = 1;
  }
}
