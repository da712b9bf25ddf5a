// The matrix is written during the check, and large work is shared between threads. Neither may change a number.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cx } from '@arraylab/core';
import { measure, recorrect } from '@arraylab/engine';
import { openInput } from '@arraylab/files';
import { analyzeToFolder } from '@arraylab/report/results';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { scratchFolder } from './support/cli';
import { arcError, fieldBench, fieldDipoles, fieldRun, scaleReadings } from './support/field-bench';

const ARRAY = fieldDipoles(2, 2, [2.7e9, 2.75e9, 2.8e9, 2.85e9, 2.9e9, 2.95e9, 3e9]);
const MATRIX = 'coupling.s8p';
const textOf = (folder, name = MATRIX) => readFileSync(join(folder, name), 'utf8');
const leftOver = (folder) => readdirSync(folder).filter((name) => name.endsWith('.partial'));

afterEach(() => vi.unstubAllEnvs());

async function calibrated() {
  const field = await fieldBench(ARRAY, scratchFolder(), { bench: 'realistic' });
  await field.calibrate();
  field.chamber.connect();
  const run = join(scratchFolder(), 'run');
  const start = (options?, listen?) => {
    const operator = field.operator();
    operator.subscribe((event) => listen?.(event, operator));
    return measure(field.bench(), run, operator, options);
  };
  async function expectAsCorrectedAfresh() {
    const written = [MATRIX, 'run.json'].map((name) => textOf(run, name));
    expect(leftOver(run)).toEqual([]);
    await recorrect(run, field.operator());
    expect(textOf(run)).toBe(written[0]);
    expect(JSON.parse(textOf(run, 'run.json'))).toEqual(JSON.parse(written[1]));
  }
  const stages = (name) =>
    field.events.filter((event) => event.type === 'stage' && event.name === name).length;
  return { field, run, start, expectAsCorrectedAfresh, stages };
}

describe('the matrix that is written during the check', () => {
  it('needs no second pass, and is replaced when a port is measured again', async () => {
    const { run, start, expectAsCorrectedAfresh, stages } = await calibrated();
    await start();
    expect([stages('Checking'), stages('Correcting')]).toEqual([7, 1]);
    await expectAsCorrectedAfresh();
    const before = textOf(run).split('\n').at(-2);
    await start({ resume: true, remeasure: [8] });
    expect(textOf(run).split('\n').at(-2)).not.toBe(before);
    await expectAsCorrectedAfresh();
  });

  it('is given up for a sweep that is bad at the last frequency alone', async () => {
    const { field, start, expectAsCorrectedAfresh, stages } = await calibrated();
    let isSpoiled = false;
    scaleReadings(field, (hz, receiver, source, route) => {
      if (isSpoiled || hz < 3e9 || receiver + source > 0 || ![3, 6].every((port) => route.includes(port)))
        return cx.ONE;
      isSpoiled = true;
      return { re: 3, im: 0 };
    });
    const { record, network } = await start();
    const points = [];
    for await (const point of network.points()) points.push(point);
    expect(record.retries).not.toEqual([]);
    expect(arcError(points, ARRAY.network, ARRAY.portMap).worst).toBeLessThan(0.005);
    expect(stages('Checking')).toBeGreaterThan(7);
    await expectAsCorrectedAfresh();
  });

  it.each(['Checking', 'Correcting'])('does not appear if the run is stopped in %s', async (stage) => {
    const { run, start, expectAsCorrectedAfresh } = await calibrated();
    const stop = ({ name, done }, operator) => name === stage && done === 7 && operator.stop();
    await expect(start({}, stop)).rejects.toThrow();
    expect(readdirSync(run).filter((name) => /coupling|partial|run\.json/.test(name))).toEqual([]);
    await start({ resume: true });
    await expectAsCorrectedAfresh();
  });
});

describe('threads', () => {
  const RESULTS = [MATRIX, 'arc.csv', 'aep.csv', 'array.csv', 'summary.json'];
  const resultsOf = (run) => RESULTS.map((name) => textOf(run, name));
  async function again(run, field) {
    await field.recorrect(run);
    const input = await openInput(run);
    await analyzeToFolder(input, input.portMap!, run);
    return resultsOf(run);
  }
  /** Prints how many threads came to answer. */
  const script = (load) => `(async () => {
    let answering = 0;
    process.on('worker', (worker) => worker.once('message', () => answering++));
    const [engine, files, results] = [await ${load('engine')}, await ${load('files')}, await ${load('report/results')}];
    await engine.recorrect(process.argv[1], new engine.Operator());
    const input = await files.openInput(process.argv[1]);
    await results.analyzeToFolder(input, input.portMap, process.argv[1]);
    console.log(answering);
  })()`;

  it('give the same files from each build, and from the source, which has no worker files', async () => {
    const { run, field } = await fieldRun(ARRAY, scratchFolder());
    const expected = await again(run, field);
    vi.stubEnv('ARRAYLAB_THREADS', '2');
    expect(await again(run, field)).toEqual(expected);
    for (const form of [
      "import('@arraylab/NAME')",
      "require('@arraylab/NAME')",
      "require('arraylab/NAME')",
    ]) {
      for (const name of RESULTS) writeFileSync(join(run, name), '');
      const args = ['-e', script((name) => form.replace('NAME', name)), run];
      const cwd = join(import.meta.dirname, '..');
      expect(execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }).trim(), form).toMatch(/\b4\b/);
      expect(resultsOf(run), form).toEqual(expected);
    }
    vi.stubEnv('ARRAYLAB_THREADS', 'all');
    await expect(again(run, field)).rejects.toThrow(/ARRAYLAB_THREADS is "all"/);
  });
});
