import { expect, it, vi } from 'vitest';
import { connectScpi } from '@arraylab/scpi';
import { join } from 'node:path';
import { cliError, startCli } from './support/cli';
import { dipoles, readPoints, virtualRun, worstError } from './support/virtual-run';

it('measures through a manual switch whose prompts are answered on the live page', async ({
  onTestFinished,
}) => {
  const array = dipoles(2, 1);
  const run = await virtualRun(array, { switch: 'manual' });
  // With no virtual bench in the config, the run prompts, and this test moves the cables.
  await run.load({ virtualBench: undefined });
  const hands = await connectScpi(run.virtual.controlAddress);
  onTestFinished(() => hands.close());
  const args = ['measure', run.configPath, '--out', run.out, '--ui'];
  expect(await cliError([...args, 'eighty'])).toContain('--ui takes a TCP port');

  const { child, output, finished } = startCli(args);
  child.stdin.end();
  const url = await vi.waitFor(() => /Live page: (\S+)\n/.exec(output.stderr)[1], { timeout: 120_000 });
  let state;
  let answered = 0;
  do {
    state = await (await fetch(`${url}state`)).json();
    if (state.phase === 'prompt' && state.wait > answered) {
      const [, cable] = /cable of VNA port (\d)/.exec(state.message) ?? [];
      const [, port = 0] = / to .*?port (\d+)/.exec(state.message) ?? [];
      await hands.write((cable ? [cable] : [1, 2]).map((input) => `CONN:CABL ${input},${port}`));
      await hands.checkErrors('moving a cable');
      answered = state.wait;
      await fetch(`${url}proceed?wait=${answered}`, { method: 'POST' });
    }
  } while (!['done', 'stopped', 'failed'].includes(state.phase));

  expect(state.phase, state.message).toBe('done');
  expect(Buffer.from(state.matrix, 'base64').includes(0)).toBe(false);
  expect((await finished).code).toBe(0);
  expect(worstError(await readPoints(join(run.out, 'coupling.s4p')), array.network)).toBeLessThan(1e-6);
});
