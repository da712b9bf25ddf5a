// Stepping overhead and whole runs. The simulator is in this process, and `arraylab measure` in its own.
// STEPPING_ONLY=1 leaves out the whole runs.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { gridPortMap } from '@arraylab/core';
import { startVirtualBench } from '@arraylab/measure';
import type { VirtualBenchOptions } from '@arraylab/measure';
import type { Benchmark } from './benchmark';
import { timeArraylab } from './process';
import type { Timed } from './process';

interface Run extends Timed {
  readonly pairs: number;
  readonly steppingSeconds: number;
  readonly sweepingSeconds: number;
}

async function timeRun(
  scratch: string,
  columns: number,
  rows: number,
  options: Partial<VirtualBenchOptions>,
): Promise<Run> {
  const [configPath, out] = [join(scratch, 'bench.yaml'), join(scratch, 'run')];
  const portMap = gridPortMap({ columns, rows, pitchXM: 0.0508 });
  await using virtual = await startVirtualBench({
    configPath,
    portMap,
    bench: 'realistic',
    sweep: { points: 201 },
    ...options,
  });
  await timeArraylab(['calibrate', configPath]);
  const before = virtual.bench.statistics.sweepSeconds;
  const timed = await timeArraylab(['measure', configPath, '--out', out, '--json']);
  rmSync(out, { recursive: true });
  const { pairs, steppingSeconds } = JSON.parse(timed.stdout) as Run;
  return {
    ...timed,
    pairs,
    steppingSeconds,
    sweepingSeconds: virtual.bench.statistics.sweepSeconds - before,
  };
}

const benchmark: Benchmark = async function* (scratch) {
  const slow = await timeRun(scratch, 8, 4, { sweepMs: 20 });
  const ratio = slow.steppingSeconds / slow.sweepingSeconds;
  yield {
    name: 'stepping with 20 ms sweeps, 64 ports x 201 points',
    ours: `${slow.steppingSeconds.toFixed(2)} s`,
    peer: `the VNA swept for ${slow.sweepingSeconds.toFixed(2)} s`,
    ratio,
    target: 'at most 1.05',
    met: ratio <= 1.05,
  };
  if (process.env.STEPPING_ONLY) return;
  for (const [columns, rows] of [
    [8, 8],
    [16, 8],
    [16, 16],
  ]) {
    const { seconds, steppingSeconds, pairs, peakMegabytes } = await timeRun(scratch, columns, rows, {});
    const msPerPair = (1e3 * steppingSeconds) / pairs;
    yield {
      name: `a whole run with instant sweeps, ${2 * columns * rows} ports x 201 points`,
      ours: `${seconds.toFixed(0)} s, of which ${steppingSeconds.toFixed(0)} s stepping at ${msPerPair.toFixed(2)} ms a pair; ${peakMegabytes.toFixed(0)} MB`,
      target: 'at most 3 ms a pair and 500 MB',
      met: msPerPair <= 3 && peakMegabytes < 500,
    };
  }
};

export default benchmark;
