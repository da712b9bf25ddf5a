import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { estimateRun, loadBench } from '@arraylab/measure';
import { expect, it, vi } from 'vitest';
import { init } from '../apps/measure/src/init/init';
import { STARTER_SWITCHES } from '../apps/measure/src/init/starter-switch';
import { cliError, runCli, scratchFolder, startCli } from './support/cli';
import { codeBlocks } from './support/scripts';
import { commandsOf, expectShownOutput } from './support/task-page';

const PAGE = 'docs/measure-a-panel.md';

it("the manual's own lines lead from nothing to a calibrated run", async () => {
  const cwd = scratchFolder();
  const [simulate, ...lines] = commandsOf(PAGE);
  const { output, child } = startCli(simulate, { cwd });
  while (!output.stdout.includes('Wrote') && child.exitCode === null) await sleep(20);
  const printed = (word) => new RegExp(`^  ${word} .*?(127\\S+)`, 'mi').exec(output.stdout)[1];
  let results = '';
  for (const line of lines) {
    const { code, stdout, stderr } = await runCli(
      line.map((word) => (/^[A-Z]+$/.test(word) ? printed(word) : word)),
      { cwd },
    );
    expect(code, stderr).toBe(0);
    results += stdout;
    if (line[0] === 'init') appendFileSync(join(cwd, 'bench.yaml'), codeBlocks(PAGE, 'yaml')[0]);
  }
  expectShownOutput(PAGE, ['Plan'], results);
  // The digits depend on the simulator's random errors, and so on the order of the sweeps.
  expect(results).toMatch(/to 25 deg.*\nReference element \[2,2\]: PASS.*\n.*\nEvery element: TOO CLOSE/);
  expect(results).toContain('Diagnosis: no fault found');
  const { record } = JSON.parse(readFileSync(join(cwd, 'run1/run.json'), 'utf8'));
  expect(record).toMatchObject({
    simulated: true,
    correction: { paths: 'calibration', idleLoads: 'fitted', drift: true },
  });
  expect(['coupling.s32p', 'report.html'].filter((name) => existsSync(join(cwd, 'run1', name)))).toHaveLength(
    2,
  );

  const config = readFileSync(join(cwd, 'bench.yaml'), 'utf8');
  expect(await cliError(['init', '--yes'], { cwd })).toMatch(/already exists/);
  expect(readFileSync(join(cwd, 'bench.yaml'), 'utf8')).toBe(config);
});

it.each(STARTER_SWITCHES)(
  'init writes a commented config that can be planned, with a %s switch',
  async (kind) => {
    vi.spyOn(process.stdout, 'write').mockReturnValue(true);

    const path = join(scratchFolder(), 'bench.yaml');
    await init(path, {
      switch: kind,
      grid: '3x1',
      missing: ['2,1'],
      start: '5,3 GHz',
      stop: '5500MHz',
      yes: true,
    });
    expect(estimateRun(await loadBench(path))).toMatchObject({ ports: 4, points: 21 });
    expect(readFileSync(path, 'utf8')).toMatch(
      /^# yaml-language-server: .*# First frequency\.\n {2}start: 5\.3GHz\n/s,
    );
  },
);

it('a mistyped command gets a suggestion', async () => {
  expect(await cliError(['calibrat'])).toMatch(/Did you mean calibrate/);
});
