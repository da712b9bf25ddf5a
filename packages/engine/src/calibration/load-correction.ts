import { ArraylabError } from '@arraylab/core';
import type { Warn } from '@arraylab/core';
import type { PathGroups, PathTable } from '@arraylab/core/calibration';
import type { Bench } from '../bench/bench';
import { idleLoadMethod, idleLoadTable } from '../bench/idle-loads';
import { testPortOf } from '../bench/test-ports';
import { pathsOf } from '../plan/calibration-plan';
import type { Correction, CorrectionTarget } from './correction';
import { readPathFiles } from './path-files';
import { readCalibration } from './stored';

const RAW_ANALYZER =
  "The analyzer's correction was off, so its own errors are in the results unless the path files include them.";

function refuseMissingPaths(table: PathTable, target: CorrectionTarget, source: string): void {
  for (const route of target.routes) {
    const input = route.findIndex((port, input) => port !== null && !table.has(input, port));
    if (input < 0) continue;
    throw new ArraylabError(
      'CALIBRATION_MISMATCH',
      `${source} has no path from VNA port ${testPortOf(target, input)} to array port ${route[input]}. It was made for another plan; run \`calibrate\` again.`,
    );
  }
}

function refuseUntiedPaths(groups: PathGroups, { routes }: CorrectionTarget, source: string): void {
  for (const [first, ...others] of routes.map(pathsOf)) {
    const apart = others.find((path) => groups.of(path) !== groups.of(first));
    if (!apart) continue;
    throw new ArraylabError(
      'CALIBRATION_MISMATCH',
      `${source} has no thru that ties array port ${first[1]} to port ${apart[1]}, so the sign of their coupling is unknown. Run \`calibrate\` again.`,
    );
  }
}

/** Reads the calibration, path files and loads that the config names. */
export async function loadCorrection(
  bench: Bench,
  target: CorrectionTarget,
  warn: Warn,
): Promise<Correction> {
  const { method } = bench.config.calibration;
  const common = {
    idleLoads: idleLoadMethod(bench),
    loads: await idleLoadTable(bench, target.frequenciesHz, warn),
    calibrationRepeats: 0,
    parts: bench.config.uncertainty,
    ...(bench.config.calibration.switchTerms === 'ignore' && { ignoresSwitchTerms: true }),
    warnings: [],
  };
  const isAnalyzerRaw = target.setup['analyzer correction'] === 'off';
  if (method === 'vna' && isAnalyzerRaw) {
    throw new ArraylabError(
      'CALIBRATION_MISMATCH',
      `${bench.path} has "calibration.method: vna", but the analyzer's correction was off during the run. Use the config that the run was made with.`,
    );
  }
  if (method === 'vna' || method === 'none') return { ...common, paths: method };
  if (method === 'files') {
    const { terms } = await readPathFiles(bench, target, warn);
    return { ...common, paths: 'files', terms, warnings: isAnalyzerRaw ? [RAW_ANALYZER] : [] };
  }
  const { table, path, groups, ...calibration } = await readCalibration(bench, target, warn);
  refuseMissingPaths(table, target, path);
  refuseUntiedPaths(groups, target, path);
  return { ...common, ...calibration, paths: 'calibration', terms: table.terms };
}
