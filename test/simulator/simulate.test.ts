import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openClient } from '../../packages/simulator/src/testing/client';
import { SMALL_ARRAY } from '../support/arrays';
import { cliError, cliJson, scratchFolder, startCli } from '../support/cli';

describe('arraylab simulate', () => {
  it.each(['SIGINT', 'SIGTERM'])(
    'serves a file until %s, with a config that works from any folder',
    async (signal) => {
      const config = join(scratchFolder(), 'bench.yaml');
      const device = ['--network', 'coupling.s30p', '--ports', 'ports.csv'];
      const bench = ['--vna', 'ZNB', '--fault', 'quiet,command=*IDN?'];
      const { child, output, finished } = startCli(
        ['simulate', '--write-config', config, ...device, ...bench, '--json'],
        { cwd: SMALL_ARRAY },
      );
      await once(child.stdout, 'data');
      const summary = JSON.parse(output.stdout);
      expect(summary).toMatchObject({ bench: 'ideal', ports: 30, firstHz: 5.2e9, lastHz: 5.6e9 });
      expect((await cliJson(['plan', config], { cwd: scratchFolder() })).steps).toBe(435);
      expect(await (await openClient(summary.vna.address)).ask('*IDN?\nINST:PORT:COUN?')).toBe('2');

      child.kill(signal);
      const { code, stderr } = await finished;
      // Windows has no signals: there the process is simply ended.
      if (process.platform !== 'win32')
        expect([code, stderr]).toEqual([
          0,
          'Stopped after 0 sweeps and 0 relay cycles.\nFaults struck: 1.\n',
        ]);
    },
  );

  it.each([
    [['--vna', 'hp8510'], 'Choose from: pna, ena'],
    [['--network', join(SMALL_ARRAY, 'coupling.s30p'), '--points', '5'], 'has its own frequencies'],
    [['--network', join(SMALL_ARRAY, 'coupling.s30p'), '--array', 'pair-8x8'], 'lists 128 ports'],
  ])('refuses %j', async (args, message) => {
    const config = join(scratchFolder(), 'bench.yaml');
    expect(await cliError(['simulate', '--write-config', config, ...args])).toContain(message);
    expect(existsSync(config)).toBe(false);
  });
});
