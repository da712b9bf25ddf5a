import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Benchmark, Figure } from './benchmark';
import { timeArraylab, timeNode } from './process';

const ROUNDS = 3;
const CORE_URL = pathToFileURL(join(import.meta.dirname, '../../packages/core/dist/index.js')).href;

// In a fresh process, so that the time includes the compiler's warm-up, as a user's would.
const ELEMENT_MAP = `
  import { conePolarization, createElement, elementLevels, toRadians } from ${JSON.stringify(CORE_URL)};
  const startMs = performance.now();
  const patch = createElement('patch', 3e9);
  conePolarization(patch, toRadians(45));
  const levelsAt = elementLevels(patch);
  const map = [];
  for (let theta = 0; theta <= 90; theta++) {
    for (let phi = 0; phi < 360; phi++) map.push(levelsAt({ thetaRad: toRadians(theta), phiRad: toRadians(phi) }));
  }
  console.log((performance.now() - startMs) / 1e3);`;

async function median(name: string, targetSeconds: number, time: () => Promise<number>): Promise<Figure> {
  const times: number[] = [];
  while (times.length < ROUNDS) times.push(await time());
  const seconds = times.sort((a, b) => a - b)[(ROUNDS - 1) / 2];
  return {
    name,
    ours: `${seconds.toFixed(2)} s`,
    target: `under ${targetSeconds} s`,
    met: seconds < targetSeconds,
  };
}

const command = (line: string) => async (): Promise<number> => (await timeArraylab(line.split(' '))).seconds;

const benchmark: Benchmark = async function* () {
  yield await median('Patch: co-polar, cross-polar and IXR maps at 1 deg, and the extremes', 0.2, async () =>
    Number((await timeNode(['--input-type=module', '--eval', ELEMENT_MAP])).stdout),
  );
  yield await median('design ulcp patch, whole command', 5, command('design ulcp patch'));
  yield await median('design ulcp covered-slot, whole command', 5, command('design ulcp covered-slot'));
  yield await median('design infinite: three 1 deg cuts, whole command', 2, command('design infinite'));
};

export default benchmark;
