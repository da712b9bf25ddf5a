// What users stored with a release has to open in every later one. Never regenerate a fixture; add another.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyzeToFolder, estimateRun, loadBench, openInput, Operator, recorrect } from '@arraylab/measure';
import { describe, expect, it } from 'vitest';
import { FrameFile } from '../apps/measure/src/journal/frames';
import { scratchFolder } from './support/cli';
import { ROOT } from './support/needs';
import { readPoints, virtualRun, worstError } from './support/virtual-run';

describe('format 1', () => {
  function copyOfFixture() {
    const folder = scratchFolder();
    cpSync(join(ROOT, 'test/fixtures/format-1'), folder, { recursive: true });
    return { folder, run: join(folder, 'run'), config: join(folder, 'bench.yaml') };
  }
  const truth = () => readPoints(join(ROOT, 'test/fixtures/format-1/truth.s4p'));

  it('has a config that can be planned', async () => {
    expect(estimateRun(await loadBench(copyOfFixture().config))).toMatchObject({ steps: 6, points: 3 });
  });

  it('has a run folder that opens whole', async () => {
    const { run } = copyOfFixture();
    const input = await openInput(run, { warn: expect.unreachable });
    expect(input.record).toMatchObject({ simulated: true, correction: { paths: 'calibration' } });
    expect(input.record.sensorReadings[0].unit).toBe('°C');
    expect(worstError(await truth(), await readPoints(run))).toBeLessThan(1e-3);
    expect((await analyzeToFolder(input, input.portMap, run)).verdict).toBeDefined();
  });

  it('has a journal and a calibration that give the stored matrix again', async () => {
    const { run, config } = copyOfFixture();
    const stored = await readPoints(run);
    for (const bench of [undefined, await loadBench(config)]) {
      rmSync(join(run, 'coupling.s4p'));
      await recorrect(run, new Operator(), { bench });
      expect(worstError(stored, await readPoints(run))).toBeLessThan(1e-4);
    }
  });

  it('is accepted by the same bench, for a resumed run and for a new one', async () => {
    const { folder, run, config } = copyOfFixture();
    const { portMap, source } = await loadBench(config);
    const again = await virtualRun({ network: await truth(), portMap }, { bench: 'realistic' });
    const changes = {
      switch: { ...source.switch, address: again.config.switch.address },
      calibration: { method: 'paths', file: join(folder, 'bench.cal') },
    };
    expect((await again.measure(changes, { resume: true, to: run })).error).toBeLessThan(1e-3);
    expect((await again.measure(changes)).error).toBeLessThan(1e-3);
  });

  it('refuses a newer run or calibration by name', async () => {
    const { folder, run, config } = copyOfFixture();
    const upgrade = (path, format) => {
      const file = new FrameFile(path, true);
      file.append({ type: 'session', format, version: 2 });
      file.close();
    };
    upgrade(join(folder, 'bench.cal'), 'arraylab-calibration');
    await expect(recorrect(run, new Operator(), { bench: await loadBench(config) })).rejects.toThrow(
      /bench\.cal has format version 2/,
    );
    upgrade(join(run, 'journal.bin'), 'arraylab-journal');
    await expect(recorrect(run, new Operator())).rejects.toThrow(/journal\.bin has format version 2/);
    writeFileSync(
      join(run, 'run.json'),
      readFileSync(join(run, 'run.json'), 'utf8').replace('"version":1', '"version":2'),
    );
    await expect(readPoints(run)).rejects.toThrow(/run\.json has format version 2/);
  });
});
