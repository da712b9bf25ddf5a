import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { startCli } from './cli';
import { virtualRun, worstError } from './virtual-run';

export function seededRandom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export async function until(isMet) {
  while (!isMet()) await sleep(1);
}

export async function commandRun(array, options) {
  const run = await virtualRun(array, options);
  await run.load();
  return {
    ...run,
    args: ['measure', run.configPath, '--out', run.out],
    sweeps: () => run.virtual.statistics.sweeps,
  };
}

/** Kills the measuring command at seeded moments, and expects each kill to lose at most the sweep in hand. */
export async function expectSurvivesKills(array, kills) {
  const run = await commandRun(array, { sweepMs: 1 });
  const whole = await run.measure({}, { to: join(run.folder, 'whole') });
  const wholeSweeps = run.sweeps();
  const random = seededRandom(3);
  for (let kill = 0; kill < kills; kill++) {
    const { child, finished } = startCli([...run.args, '--resume']);
    // Every fifth moment falls in start-up, and the rest a random way into some sweep.
    const target = run.sweeps() + Math.floor(random() * 20);
    if (kill % 5 === 0) await sleep(random() * 400);
    else await until(() => run.sweeps() > target || child.exitCode !== null);
    await sleep(random() * 3);
    child.kill('SIGKILL');
    expect((await finished).stderr).not.toMatch(/error/);
  }
  expect(run.sweeps()).toBeGreaterThan(1.5 * wholeSweeps);
  expect(worstError((await run.measure({}, { resume: true })).points, whole.points)).toBe(0);
  // Each attempt also starts by reading the drift reference, and ends without its last visit.
  expect(run.sweeps()).toBeLessThanOrEqual(2 * wholeSweeps + 2 * kills);
}
