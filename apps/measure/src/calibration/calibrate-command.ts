import { existsSync } from 'node:fs';
import type { CalibrateCommandOptions } from '../commands/calibrate';
import { loadBench } from '../config/load';
import { watched } from '../run/watched';
import { printResult } from '../terminal/output';
import { calibrate } from './calibrate';
import { unfinishedPath } from './stored';

export async function calibrateCommand(path: string, options: CalibrateCommandOptions): Promise<void> {
  const bench = await loadBench(path);
  const { method } = bench.config.calibration;
  if (method !== 'paths') {
    return printResult({ path: null, connections: 0, thrus: 0 }, options, () => [
      `Nothing to calibrate: ${path} has calibration.method "${method}". Set it to "paths" to measure the switch's paths.`,
    ]);
  }
  const nextStep = (): string | undefined =>
    existsSync(unfinishedPath(bench))
      ? 'The connections made so far are kept: run "arraylab calibrate" again to continue.'
      : undefined;
  const result = await watched({ label: 'Calibrating', nextStep }, (operator) =>
    calibrate(bench, operator, options),
  );
  printResult(result, options, ({ connections, thrus }) => [
    `Calibrated with ${connections} connections, ${thrus} of them thrus, into ${result.path}`,
    ...(bench.config.virtualBench
      ? []
      : ['Now put every cable back on its element, and run "arraylab measure".']),
  ]);
}
