import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { uniformReference, zeroMatrix } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { writeTouchstone } from '@arraylab/touchstone';
import type { Benchmark, Figure } from './benchmark';
import { PYTHON, timeArraylab, timeNode, timeProcess } from './process';

const LIBRARY = pathToFileURL(join(import.meta.dirname, '../../packages/touchstone/dist/index.js')).href;
const REPEATS = 3;
const MEMORY_LIMIT_MB = 200;

// Each side times only its own call, in a fresh process, so that start-up is left out and warm-up is not.
const OURS = `
  import { readTouchstone, writeTouchstone } from ${JSON.stringify(LIBRARY)};
  const start = performance.now();
  const { points } = await readTouchstone(process.argv[1]);
  const read = performance.now();
  await writeTouchstone(process.argv[2], points);
  const sum = points.at(-1).s.data.reduce((sum, value) => sum + value);
  console.log(JSON.stringify({ read: (read - start) / 1e3, write: (performance.now() - read) / 1e3, sum }));`;
const THEIRS = `
import json, sys, time, skrf
start = time.perf_counter()
network = skrf.Network(sys.argv[1])
read = time.perf_counter()
network.write_touchstone(sys.argv[2])
write = time.perf_counter() - read
last = network.s[-1].sum()
print(json.dumps(dict(read=read - start, write=write, sum=last.real + last.imag, version=skrf.__version__)))`;

interface Times {
  readonly read: number;
  readonly write: number;
  readonly sum: number;
  readonly version?: string;
}

/** Random couplings that fall off away from the diagonal, so that signs and exponents vary as in real data. */
function* randomNetwork(portCount: number, pointCount: number): Generator<NetworkPoint> {
  let state = 1;
  for (let point = 0; point < pointCount; point++) {
    const s = zeroMatrix(portCount);
    for (let at = 0; at < s.data.length; at++) {
      state = (state * 48_271) % 2_147_483_647;
      const distance = Math.abs(Math.floor(at / 2 / portCount) - ((at >> 1) % portCount));
      s.data[at] = (state / 2_147_483_647 - 0.5) / (1 + distance);
    }
    yield { frequencyHz: 2.7e9 + 2e6 * point, s, referenceOhms: uniformReference(portCount, 50) };
  }
}

const megabytesOf = (path: string): string => `${(statSync(path).size / 1e6).toFixed(0)} MB`;
const lastLineOf = (stdout: string): Times => JSON.parse(stdout.trim().split('\n').at(-1) ?? '') as Times;

async function* besideScikitRf(scratch: string, digits: number | undefined): AsyncGenerator<Figure> {
  const [input, output] = ['in.s128p', 'out.s128p'].map((name) => join(scratch, name));
  await writeTouchstone(input, randomNetwork(128, 201), { digits });
  const ours: Times[] = [];
  for (let run = 0; run < REPEATS; run++) {
    ours.push(lastLineOf((await timeNode(['--input-type=module', '-e', OURS, input, output])).stdout));
  }
  const theirs = lastLineOf((await timeProcess(PYTHON, ['-c', THEIRS, input, output])).stdout);
  if (!(Math.abs(ours[0].sum - theirs.sum) < 1e-9)) throw new Error('scikit-rf read different numbers');
  for (const [task, target] of [
    ['read', 5],
    ['write', 3],
  ] as const) {
    const seconds = ours.map((times) => times[task]).sort((a, b) => a - b)[REPEATS >> 1];
    const ratio = theirs[task] / seconds;
    yield {
      name: `${task} 128 ports x 201 points, ${digits ?? 17} digits (${megabytesOf(input)})`,
      ours: `${seconds.toFixed(2)} s`,
      peer: `scikit-rf ${theirs.version} ${theirs[task].toFixed(2)} s`,
      ratio,
      target: `${target} times as fast`,
      met: ratio >= target,
    };
  }
}

async function* atScale(scratch: string): AsyncGenerator<Figure> {
  const [input, output] = ['in.s512p', 'out.ts'].map((name) => join(scratch, name));
  const commands = { info: ['info', input], convert: ['convert', input, output, '--version', '2.0'] };
  const quarterSeconds = new Map<string, number>();
  for (const pointCount of [50, 201]) {
    await writeTouchstone(input, randomNetwork(512, pointCount), { digits: 9 });
    for (const [name, args] of Object.entries(commands)) {
      const { seconds, peakMegabytes } = await timeArraylab(args);
      rmSync(output, { force: true });
      const earlier = quarterSeconds.get(name);
      quarterSeconds.set(name, seconds);
      if (earlier === undefined) continue;
      yield {
        name: `${name}, 512 ports x 201 points (${megabytesOf(input)})`,
        ours: `${peakMegabytes.toFixed(0)} MB, ${seconds.toFixed(1)} s (${(seconds / earlier).toFixed(1)} times that of 50 points)`,
        target: `under ${MEMORY_LIMIT_MB} MB`,
        met: peakMegabytes < MEMORY_LIMIT_MB,
      };
    }
  }
}

const benchmark: Benchmark = async function* (scratch) {
  yield* besideScikitRf(scratch, 9);
  yield* besideScikitRf(scratch, undefined);
  yield* atScale(scratch);
};

export default benchmark;
