import { mkdir, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { holdsMeasuredRun, isRunFile, lockPath } from '@arraylab/engine/internal';
import { openInput } from '@arraylab/files';
import { loadBench } from '../bench/load';
import { calibrate, measure } from '../bench/operations';
import { writeBenchConfig } from '../config/write';
import { note, printResult, warn } from '../terminal/output';
import { runInTerminal } from '../terminal/run-in-terminal';
import { builtInPatterns } from '../virtual/patterns';
import { startVirtualBench } from '../virtual/start';
import { errorAgainstTruth, intervalsAgainstTruth } from '../virtual/truth';
import { describeDemo } from './describe-demo';
import { analyzeRun } from './run-analysis';

export interface DemoOptions {
  readonly out: string;
  readonly json?: boolean;
}

const CONFIG_FILE = 'demo-bench.yaml';
const CONFIG_HEADING =
  'The bench of `arraylab demo`. Its array and its instruments are simulated, and its addresses hold only while the ' +
  'demo runs. For a config of your own bench, run `arraylab init`.';
/** The dipoles are matched for beams to about 33 deg. Within 30 deg the inner elements pass, and some on the edge fail. */
const SPECIFICATION = { limit: '-10dB', cone: '30deg' };

/** An earlier demo can be made again in seconds, so it makes way. Any other run does not. */
async function clearEarlierDemo(folder: string): Promise<void> {
  const names = await readdir(folder);
  const isDemo = names.includes(CONFIG_FILE) && !holdsMeasuredRun(folder);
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

  note('This demo is simulated: it needs no instruments, and its array is a model of no real panel.');
  note(
    '1/4 Starting a virtual analyzer and switch, with ordinary cables to an 8x8 panel of crossed dipoles.',
  );
  await using virtual = await startVirtualBench({ configPath, bench: 'field', warn });
  await writeBenchConfig(configPath, { ...virtual.config, specification: SPECIFICATION }, CONFIG_HEADING);
  const bench = await loadBench(configPath, { warn });
  const { record } = await runInTerminal({ label: 'Measuring' }, async (operator) => {
    note('2/4 Calibrating the end of every cable with a short, an open, a load and a thru.');
    await calibrate(bench, operator);
    note(
      '3/4 Measuring every pair of ports, and correcting for the cables, the switch, the idle ports and drift.',
    );
    return measure(bench, folder, operator);
  });
  note("4/4 Steering the beam over a cone, to find each port's worst active reflection coefficient (ARC).");
  const analysis = await analyzeRun(folder, record, { patterns: builtInPatterns(virtual) });

  const truthAt = (point: number): NetworkPoint => virtual.bench.truth(point);
  const measured = await openInput(folder, { warn });
  const error = await errorAgainstTruth(measured.points(), truthAt, bench.portMap);
  const intervals = intervalsAgainstTruth(analysis.summary, truthAt, bench.portMap);
  printResult({ ...analysis, error, intervals }, options, (result) =>
    describeDemo(result, bench.portMap, configPath),
  );
}
