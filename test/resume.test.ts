import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Operator, recorrect } from '@arraylab/measure';
import { describe, expect, it } from 'vitest';
import { BIN, cliError, startCli } from './support/cli';
import { commandRun, expectSurvivesKills, seededRandom, until } from './support/kills';
import {
  dipoles,
  nonReciprocal,
  outsideRowsOf,
  virtualRun,
  watchingOperator,
  worstError,
} from './support/virtual-run';

const ARRAY = nonReciprocal(dipoles(2, 2));
const RESUME = { resume: true };

/** An unbroken run, and a way to resume from altered copies of its journal. */
async function finishedRun(options) {
  const run = await virtualRun(ARRAY, options);
  if (options?.bench) await run.calibrate();
  const whole = await run.measure();
  let copies = 0;
  const resumeFrom = (bytes, changes) => {
    const to = join(run.folder, `copy${copies++}`);
    mkdirSync(to);
    writeFileSync(join(to, 'journal.bin'), bytes);
    return run.measure(changes, { ...RESUME, to });
  };
  return { ...run, whole, resumeFrom, journal: readFileSync(join(run.out, 'journal.bin')) };
}

describe('resuming', () => {
  it('gives the same matrix from a journal cut at any byte', async () => {
    const { whole, journal, resumeFrom } = await finishedRun();
    const random = seededRandom(1);
    const frameStart = journal.indexOf('\x89ALF', journal.length >> 1, 'latin1');
    const cuts = [0, 1, 15, 16, 17, journal.length - 1, journal.length];
    cuts.push(...[-1, 0, 1, 4, 15, 16, 40].map((offset) => frameStart + offset));
    while (cuts.length < 40) cuts.push(Math.floor(random() * journal.length));
    for (const cut of cuts) {
      expect(
        worstError((await resumeFrom(journal.subarray(0, cut))).points, whole.points),
        `cut at ${cut}`,
      ).toBe(0);
    }
  });

  it('finds damage anywhere, names it, and measures only that again', async () => {
    const { whole, journal, resumeFrom, virtual } = await finishedRun();
    const random = seededRandom(2);
    const wholeSweeps = virtual.statistics.sweeps;
    for (const at of [
      2,
      9,
      200,
      ...Array.from({ length: 12 }, () => Math.floor(random() * (journal.length - 400))),
    ]) {
      const damaged = Buffer.from(journal);
      damaged[at] ^= 0x40;
      const before = virtual.statistics.sweeps;
      const { points, record } = await resumeFrom(damaged);
      const [, from, to] = /damaged from byte (\d+) to byte (\d+)/.exec(record.retries[0].reason).map(Number);
      expect(from <= at && at < to, `damage at ${at}`).toBe(true);
      expect(worstError(points, whole.points)).toBe(0);
      expect(virtual.statistics.sweeps - before).toBeLessThan(wholeSweeps / 8);
    }
  });

  it('keeps the accuracy of a drifting bench', async () => {
    const { journal, resumeFrom } = await finishedRun({ bench: 'realistic' });
    for (const share of [0.4, 0.63, 0.8, 0.97]) {
      expect((await resumeFrom(journal.subarray(0, share * journal.length))).error).toBeLessThan(1e-3);
    }
  });

  it('refuses another sweep or bench, even when the heading is lost, and changes nothing', async () => {
    const run = await finishedRun();
    const sweep = { ...run.config.sweep, power: '-20dBm' };
    await expect(run.measure({ sweep }, RESUME)).rejects.toThrow(
      /begun with another power \(-10 dBm, and now -20 dBm\)/,
    );
    const other = await virtualRun(ARRAY, { vna: 'znb' });
    await expect(other.measure({}, { ...RESUME, to: run.out })).rejects.toThrow(/another analyzer/);
    expect(readFileSync(join(run.out, 'journal.bin')).equals(run.journal)).toBe(true);
    await expect(run.resumeFrom(Buffer.from(run.journal).fill(0, 20, 60), { sweep })).rejects.toThrow(
      /another bench or sweep/,
    );
  });

  it.each([
    [{ averages: 4 }, /another number of averages \(1, and now 4\)/],
    [{ ifBandwidth: '100Hz' }, /another IF bandwidth/],
  ])('refuses to mix in sweeps with other noise: %j', async (change, message) => {
    const run = await finishedRun();
    await expect(run.measure({ sweep: { ...run.config.sweep, ...change } }, RESUME)).rejects.toThrow(message);
  });

  it('widens a partial run to the full matrix', async () => {
    const run = await virtualRun(ARRAY);
    await run.measure({ plan: { type: 'reference' } }, { unmeasured: outsideRowsOf(1, 2) });
    const { points } = await run.measure({}, RESUME);
    expect(worstError(points, ARRAY.network)).toBeLessThan(1e-6);
  });

  it('is what an unfinished run asks for, and a pause loses nothing', async () => {
    const run = await virtualRun(ARRAY);
    const { operator, ofType } = watchingOperator((event, self) => {
      if (event.type === 'sweep' && event.doneSweeps === 10) self.pause();
      if (event.type === 'paused') self.proceed();
      if (event.type === 'sweep' && event.doneSweeps === 30) self.stop();
    });
    await expect(run.measure({}, { operator })).rejects.toMatchObject({ code: 'STOPPED' });
    expect(ofType('paused')).toHaveLength(1);
    await expect(run.measure()).rejects.toThrow(/already holds a run\. Add `resume`/);
    expect((await recorrect(run.out, new Operator())).unfinished).toBe(true);
    const resumed = watchingOperator();
    expect((await run.measure({}, { ...RESUME, operator: resumed.operator })).error).toBeLessThan(1e-6);
    expect(resumed.ofType('start')[0].doneSweeps).toBe(ofType('sweep').length);
    expect([30, 31]).toContain(ofType('sweep').length);
  });
});

describe('the measuring process', () => {
  it('survives kill -9 at 7 seeded moments', () => expectSurvivesKills(nonReciprocal(dipoles(3, 2)), 7));

  it.skipIf(process.platform === 'win32')(
    'keeps a second process out, and stops safely on Ctrl-C',
    async () => {
      const run = await commandRun(dipoles(4, 4), { sweepMs: 200 });
      const first = startCli(run.args);
      await until(() => run.sweeps() > 2);
      expect(await cliError([...run.args, '--resume'])).toMatch(/Another arraylab process/);
      expect(run.virtual.vnaState.rfOn).toBe(true);
      first.child.kill('SIGINT');
      const { code, stderr } = await first.finished;
      expect(code).toBe(130);
      expect(stderr).toMatch(/add --resume/);
      expect(run.virtual.vnaState.rfOn).toBe(false);
      expect(run.virtual.route.every((port) => !port)).toBe(true);
    },
  );

  it.skipIf(process.platform === 'win32')('stops cleanly when the journal cannot grow', async () => {
    const run = await commandRun(dipoles(3, 3));
    const child = spawn('sh', ['-c', 'ulimit -f 60; exec "$@"', 'sh', process.execPath, BIN, ...run.args]);
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    expect((await once(child, 'close'))[0]).toBe(1);
    expect(stderr).toMatch(
      /^error: .*journal\.bin could not be written.*free some space.*--resume to continue\.\n$/,
    );
    expect(run.virtual.vnaState.rfOn).toBe(false);
    expect(statSync(join(run.out, 'journal.bin')).size).toBeGreaterThan(20_000);
    expect(existsSync(join(run.out, 'coupling.s18p'))).toBe(false);
    expect((await run.measure({}, RESUME)).error).toBeLessThan(1e-6);
  });
});
