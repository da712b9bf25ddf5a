import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { arcOfBeam, beamToUv, createExcitation, cx, renormalize } from '@arraylab/core';
import { formatPortsCsv } from '@arraylab/measure';
import { writeTouchstone } from '@arraylab/touchstone';
import { describe, expect, it } from 'vitest';
import { cliError, cliJson, runCli, scratchFolder } from './support/cli';
import { measureOverTcp } from './support/measure-over-tcp';
import {
  dipoles,
  nonReciprocal,
  outsideRowsOf,
  readPoints,
  virtualRun,
  worstError,
} from './support/virtual-run';

it('measures a non-reciprocal 75 ohm file with uneven frequencies, at 50 ohm', async () => {
  const folder = scratchFolder();
  const frequenciesHz = [2.7e9, 2.75e9, 2.8e9, 2.93e9, 3e9, 3.1e9];
  const { network, portMap } = nonReciprocal(dipoles(3, 2, frequenciesHz));
  await writeTouchstone(
    join(folder, 'array.s12p'),
    network.map((point) => renormalize(point, 75)),
  );
  writeFileSync(join(folder, 'ports.csv'), formatPortsCsv(portMap));
  const run = await measureOverTcp(join(folder, 'array.s12p'), join(folder, 'ports.csv'));
  expect(run.points.map(({ frequencyHz }) => frequencyHz)).toEqual(frequenciesHz);
  expect(worstError(network, run.points)).toBeLessThan(1e-6);
  expect(readdirSync(run.folder).sort().join(' ')).toBe(
    'aep.csv arc.csv array.csv coupling.s12p journal.bin ports.csv report.html run.json summary.json',
  );
});

describe('a partial plan', () => {
  const array = nonReciprocal(dipoles(3, 3));
  const outside =
    (...ports) =>
    (toPort, fromPort) =>
      !ports.includes(toPort) || !ports.includes(fromPort);
  const elementsApart = (...ports) => {
    const [a, b] = ports.map((port) => array.portMap.ports[port - 1]);
    return Math.hypot(a.column - b.column, a.row - b.row);
  };

  it.each([
    [{ type: 'reference' }, 1 + 2 * 16, outsideRowsOf(9, 10)],
    [{ polarization: 'V' }, 36, outside(2, 4, 6, 8, 10, 12, 14, 16, 18)],
    [
      {
        elements: [
          [1, 1],
          [3, 2],
        ],
      },
      6,
      outside(1, 2, 11, 12),
    ],
    [{ type: 'neighbours', radius: '50.8mm' }, 9 + 4 * 12, (a, b) => elementsApart(a, b) > 1],
  ])('%j measures its pairs and marks the rest', async (plan, pairs, unmeasured) => {
    const run = await virtualRun(array);
    const { error, record } = await run.measure({ plan }, { unmeasured });
    expect(error).toBeLessThan(1e-6);
    expect(record.plan).toMatchObject({ steps: pairs, complete: false });
  });

  it("still gives the reference element's ARC, and no other", async () => {
    const run = await virtualRun(array, { vnaPorts: 4 });
    await run.load({ plan: { type: 'reference' } });
    expect((await cliJson(['measure', run.configPath, '--out', run.out])).steps).toBe(8);
    const { ports } = await cliJson([
      'arc',
      run.out,
      '--freq',
      '2.9GHz',
      '--theta',
      '30',
      '--phi',
      '0',
      '--pol',
      'H',
    ]);
    const truth = arcOfBeam(
      array.network[1].s,
      createExcitation(array.portMap, 'H'),
      2.9e9,
      beamToUv({ thetaDeg: 30, phiDeg: 0 }),
    );
    const known = ports.filter(({ arc }) => arc !== null);
    expect(known.map(({ port }) => port)).toEqual([9]);
    expect(cx.abs(cx.sub(cx.of(...known[0].arc), truth[4]))).toBeLessThan(1e-6);
  });

  it('is what a switch that cannot join every pair gives, by name', async () => {
    const run = await virtualRun(dipoles(3, 1), { bench: 'realistic' });
    const reach = ['1, 2, 3, none, none, none', 'none, none, 3, 4, 5, 6'];
    run.config.switch.inputs = run.config.switch.inputs.map((input, index) => ({
      ...input,
      ports: reach[index],
    }));
    await run.calibrate();
    const unmeasured = (a, b) => a !== b && (Math.max(a, b) < 3 || Math.min(a, b) > 3);
    const { record } = await run.measure({}, { unmeasured });
    expect(record.warnings.join()).toMatch(/cannot join 4 of the pairs.*1-2, 4-5, 4-6, 5-6/);
  });
});

describe('bad input to measure', () => {
  const ARRAY = dipoles(2, 1);

  it('names a misspelt key, and what was meant', async () => {
    const run = await virtualRun(ARRAY);
    await run.load();
    writeFileSync(
      run.configPath,
      readFileSync(run.configPath, 'utf8').replace('frequencies:', 'frequncies:'),
    );
    expect(await cliError(['measure', run.configPath, '--out', run.out])).toMatch(
      /"sweep.frequncies" is not a known key. Did you mean "frequencies"/,
    );
  });

  it('names an instrument that refuses the connection, still makes the other safe, and leaves no run', async () => {
    const [run, gone] = [await virtualRun(ARRAY), await virtualRun(ARRAY)];
    await gone.virtual.close();
    await expect(run.measure({ switch: gone.config.switch })).rejects.toThrow(gone.config.switch.address);
    expect(run.virtual.vnaState.rfOn).toBe(false);
    expect((await run.measure()).error).toBeLessThan(1e-6);
    expect(run.virtual.statistics.presets).toBe(0);
  });

  it('names a frequency outside the data', async () => {
    const run = await virtualRun(ARRAY);
    await expect(run.measure({ sweep: { start: '2GHz', stop: '3GHz', points: 3 } })).rejects.toThrow(
      /analyzer.*2 GHz/,
    );
  });

  it('names a port map larger than the switch', async () => {
    const run = await virtualRun(ARRAY);
    await expect(run.measure({ array: { grid: '3x1', pitch: '50mm' }, retries: 0 })).rejects.toThrow(
      /switch.*no channel 1006/,
    );
  });

  it("keeps a folder's results and a user's own port map", async () => {
    const run = await virtualRun(ARRAY);
    mkdirSync(run.out);
    const own = formatPortsCsv(ARRAY.portMap).replace(/\r?\n/, ',cable\n');
    writeFileSync(join(run.out, 'ports.csv'), own);
    await expect(run.measure({ array: { grid: '1x2', pitch: '50mm' } })).rejects.toThrow(
      /ports.csv of another array/,
    );
    await run.measure();
    expect(readFileSync(join(run.out, 'ports.csv'), 'utf8')).toBe(own);
    expect(await cliError(['demo', '--out', run.out])).toMatch(/already holds a run/);
  });

  it('asks for the calibration, and says so when told to do without', async () => {
    const run = await virtualRun(ARRAY, { bench: 'realistic' });
    await run.load();
    expect(await cliError(['measure', run.configPath, '--out', run.out])).toMatch(/Run "arraylab calibrate/);
    const { stdout } = await runCli(['measure', run.configPath, '--out', run.out, '--uncorrected']);
    for (const text of [
      stdout,
      ...['summary.json', 'coupling.s4p'].map((name) => readFileSync(join(run.out, name), 'utf8')),
    ]) {
      expect(text).toMatch(/No correction was applied/);
    }
    await cliJson(['calibrate', run.configPath]);
    const { matrix } = await cliJson(['correct', run.out, '--config', run.configPath]);
    expect(worstError(await readPoints(matrix), ARRAY.network)).toBeLessThan(1e-3);
  });
});
