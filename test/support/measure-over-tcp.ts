import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cliJson, scratchFolder, startCli } from './cli';
import { readPoints } from './virtual-run';

/** `simulate` in one process and `measure` in another. */
export async function measureOverTcp(networkPath, portsPath) {
  const folder = scratchFolder();
  const config = join(folder, 'bench.yaml');
  const simulator = startCli([
    'simulate',
    '--write-config',
    config,
    '--network',
    networkPath,
    '--ports',
    portsPath,
  ]);
  while (!existsSync(config) && simulator.child.exitCode === null) await sleep(20);
  const result = await cliJson(['measure', config, '--out', join(folder, 'run')]);
  simulator.child.kill();
  return { ...result, folder: join(folder, 'run'), points: await readPoints(result.matrix) };
}
