import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gridPortMap } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { dipoleArray } from '@arraylab/simulator';
import { writeTouchstone } from '@arraylab/touchstone';
import type { Benchmark } from './benchmark';
import { timeArraylab } from './process';
import type { Timed } from './process';

const FREQUENCIES_HZ = Array.from({ length: 201 }, (_, index) => 2.7e9 + 2e6 * index);

/** Solving a large array is slow, so each solution serves for `reuse` frequencies. */
function* dipolePoints(side: number, reuse: number): Generator<NetworkPoint> {
  const map = gridPortMap({ columns: side, rows: side, pitchXM: 0.0508 });
  const solvedHz = FREQUENCIES_HZ.filter((_, index) => index % reuse === 0);
  let first = 0;
  for (const point of dipoleArray(map, solvedHz, 2.9e9)) {
    for (const frequencyHz of FREQUENCIES_HZ.slice(first, (first += reuse))) yield { ...point, frequencyHz };
  }
}

async function timeAnalysis(scratch: string, side: number, reuse: number): Promise<Timed & { name: string }> {
  const ports = 2 * side * side;
  const path = join(scratch, `array.s${ports}p`);
  await writeTouchstone(path, dipolePoints(side, reuse));
  const name = `analyze, ${ports} ports x 201 points (${(statSync(path).size / 1e6).toFixed(0)} MB)`;
  const out = join(scratch, `out${ports}`);
  const timed = await timeArraylab([
    'analyze',
    path,
    '--grid',
    `${side}x${side}`,
    '--pitch',
    '50.8mm',
    '--noise',
    '-80dB',
    '--out',
    out,
  ]);
  rmSync(path);
  return { ...timed, name };
}

const describe = ({ seconds, peakMegabytes }: Timed): string =>
  `${seconds.toFixed(1)} s, ${peakMegabytes.toFixed(0)} MB peak`;

const benchmark: Benchmark = async function* (scratch) {
  const small = await timeAnalysis(scratch, 8, 1);
  yield { name: small.name, ours: describe(small), target: 'under 10 s', met: small.seconds < 10 };
  const large = await timeAnalysis(scratch, 16, 25);
  yield { name: large.name, ours: describe(large), target: 'under 1 GB', met: large.peakMegabytes < 1000 };
};
export default benchmark;
