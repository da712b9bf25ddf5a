// From the last sweep to the report, and `analyze` alone, each beside the release. The simulator is in this process,
// and is idle while either is timed. `SIDE=4` or `POINTS=21` makes it small; the targets are for the full size.
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gridPortMap } from '@arraylab/core';
import type { NetworkPoint, PortMap } from '@arraylab/core';
import { startVirtualBench } from '@arraylab/measure';
import { dipoleArray } from '@arraylab/simulator';
import type { Benchmark, Figure } from './benchmark';
import { timeArraylab } from './process';
import type { Timed } from './process';
import { releaseFolder, timeRelease } from './release';

type Command = (args: string[]) => Promise<Timed>;

const SIDE = Number(process.env.SIDE ?? 16);
const PORTS = 2 * SIDE * SIDE;
const POINTS = Number(process.env.POINTS ?? 201);
const FREQUENCIES_HZ = Array.from({ length: POINTS }, (_, index) => 2.7e9 + (4e8 * index) / (POINTS - 1));
const POLL_MS = 20;

/**
 * Calibrates and measures, and gives the time from the last sweep to the command's end. That sweep is the one before
 * the first long silence, so that sweeps which the check asks for again do not hide the check.
 */
async function timeAfterSweeps(
  command: Command,
  run: string,
  portMap: PortMap,
  network: readonly NetworkPoint[],
): Promise<Timed> {
  const configPath = `${run}.yaml`;
  await using virtual = await startVirtualBench({ configPath, portMap, network, bench: 'realistic' });
  await command(['calibrate', configPath]);
  const before = virtual.bench.statistics.sweeps;
  const atMs = new Map<number, number>();
  const note = (): void => {
    const { sweeps } = virtual.bench.statistics;
    if (!atMs.has(sweeps)) atMs.set(sweeps, performance.now());
  };
  const poll = setInterval(note, POLL_MS);
  const timed = await command(['measure', configPath, '--out', run]).finally(() => clearInterval(poll));
  const endMs = performance.now();
  const pairs = (PORTS * (PORTS - 1)) / 2;
  const times = [...atMs].flatMap(([sweeps, timeMs]) => (sweeps - before >= pairs ? [timeMs] : []));
  const silences = times.map((timeMs, index) => (times[index + 1] ?? endMs) - timeMs);
  const lastMs = times[silences.findIndex((silence) => silence >= Math.max(...silences) / 10)];
  return { ...timed, seconds: (endMs - lastMs) / 1e3 };
}

function compare(name: string, ours: Timed, release: Timed): Figure & { ratio: number } {
  const describe = ({ seconds, peakMegabytes }: Timed): string =>
    `${seconds.toFixed(1)} s, ${peakMegabytes.toFixed(0)} MB peak`;
  return {
    name,
    ours: describe(ours),
    peer: `the release ${describe(release)}`,
    ratio: ours.seconds / release.seconds,
  };
}

const benchmark: Benchmark = async function* (scratch) {
  releaseFolder();
  const portMap = gridPortMap({ columns: SIDE, rows: SIDE, pitchXM: 0.0508 });
  const network = [...dipoleArray(portMap, FREQUENCIES_HZ, 2.9e9)];
  const [ourRun, releaseRun] = ['ours', 'release'].map((name) => join(scratch, name));
  const ours = await timeAfterSweeps(timeArraylab, ourRun, portMap, network);
  rmSync(ourRun, { recursive: true });
  const release = await timeAfterSweeps(timeRelease, releaseRun, portMap, network);
  const after = compare(
    `from the last sweep to the report, ${PORTS} ports x ${POINTS} points`,
    ours,
    release,
  );
  yield {
    ...after,
    target: 'at most 0.33, in under 800 MB',
    met: after.ratio <= 1 / 3 && ours.peakMegabytes < 800,
  };

  const matrix = join(releaseRun, `coupling.s${PORTS}p`);
  const analyze = (command: Command, out: string): Promise<Timed> =>
    command([
      'analyze',
      matrix,
      '--grid',
      `${SIDE}x${SIDE}`,
      '--pitch',
      '50.8mm',
      '--noise',
      '-80dB',
      '--out',
      join(scratch, out),
    ]);
  const name = `analyze alone, on that matrix (${(statSync(matrix).size / 1e6).toFixed(0)} MB)`;
  const alone = compare(name, await analyze(timeArraylab, 'a'), await analyze(timeRelease, 'b'));
  yield { ...alone, target: 'at most 0.5', met: alone.ratio <= 0.5 };
};

export default benchmark;
