import { existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import { calibrate } from '../calibration/calibrate';
import type { DemoOptions } from '../commands/demo';
import { loadBench } from '../config/load';
import { openInput } from '../input/open-input';
import { Journal } from '../journal/journal';
import { lockPath } from '../journal/lock';
import { conclude, describeConclusion } from '../run/conclude';
import { measure } from '../run/measure';
import { JOURNAL_FILE } from '../run/run-file';
import { isRunFile } from '../run/run-folder';
import { watched } from '../run/watched';
import { note, printResult, warn } from '../terminal/output';
import { startVirtualBench } from '../virtual/start';
import { errorAgainstTruth } from './truth';

const CONFIG_FILE = 'demo-bench.yaml';

function holdsRealRun(folder: string): boolean {
  if (!existsSync(join(folder, JOURNAL_FILE))) return false;
  using journal = new Journal(join(folder, JOURNAL_FILE), 'arraylab-journal', 'read');
  return journal.sessions.some(({ simulated }) => !simulated);
}

/** An earlier demo can be made again in seconds, so it makes way. Any other run does not. */
async function clearEarlierDemo(folder: string): Promise<void> {
  const names = await readdir(folder);
  const isDemo = names.includes(CONFIG_FILE) && !holdsRealRun(folder);
  if (!isDemo && names.some(isRunFile)) {
    throw new ArraylabError(
      'FOLDER_IN_USE',
      `${folder} already holds a run or its results (${names.find(isRunFile)}). Choose another --out.`,
    );
  }
  for (const name of names.filter((name) => isRunFile(name) || name.startsWith('demo-bench.cal')))
    await rm(join(folder, name));
}

export async function demo(options: DemoOptions): Promise<void> {
  const folder = resolve(options.out);
  const configPath = join(folder, CONFIG_FILE);
  await mkdir(folder, { recursive: true });
  using _lock = await lockPath(configPath);
  await clearEarlierDemo(folder);

  note('Starting a virtual bench: 8x8 crossed dipoles behind a lossy, mismatched and drifting switch.');
  await using virtual = await startVirtualBench({ configPath, bench: 'realistic', warn });
  const bench = await loadBench(configPath);
  const { record } = await watched({ label: 'Measuring' }, async (operator) => {
    note('Calibrating every path with short, open, load and thru.');
    await calibrate(bench, operator);
    note('Measuring every pair of ports.');
    return measure(bench, folder, operator);
  });
  const conclusion = await conclude(folder, record);
  const measured = await openInput(folder, { warn });
  const error = await errorAgainstTruth(
    measured.points(),
    (point) => virtual.bench.truth(point),
    bench.portMap,
  );
  printResult({ ...conclusion, error }, options, () =>
    describeConclusion(
      conclusion,
      `Worst error against the known truth: ${error.s.toExponential(1)} in S, ${error.arc.toExponential(1)} in ARC`,
    ),
  );
}
