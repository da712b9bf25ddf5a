import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gridPortMap, presetPortMap } from '@arraylab/core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { sampleNetwork } from '../../../../packages/simulator/src/testing/benches';
import { scratchFolder } from '../../../../test/support/cli';
import { loadBench } from '../bench/load';
import { startVirtualBench } from './start';

const SMALL = gridPortMap({ columns: 2, rows: 1, pitchXM: 0.0508 });

async function start(options) {
  const configPath = options.configPath ?? join(scratchFolder(), 'new folder', 'bench.yaml');
  const warnings = [];
  const started = await startVirtualBench({ warn: (text) => warnings.push(text), ...options, configPath });
  onTestFinished(() => started.close());
  return { ...started, warnings, configPath, loaded: await loadBench(configPath) };
}

describe('the config of a virtual bench', () => {
  it.each([
    [[1e9, 2e9, 3e9], { start: 1e9, stop: 3e9, points: 3 }],
    [[1e9, 2e9, 3.5e9], { frequencies: [1e9, 2e9, 3.5e9] }],
    [[1234567890.5], { start: 1234567890.5, stop: 1234567890.5, points: 1 }],
    [[0, 1e9, 2e9], { start: 1e9, stop: 2e9, points: 2 }],
  ])('sweeps a network at %j', async (frequenciesHz, sweep) => {
    const { loaded, warnings } = await start({ network: sampleNetwork(4, frequenciesHz), portMap: SMALL });
    expect(loaded.config.sweep).toMatchObject(sweep);
    expect(warnings).toHaveLength(frequenciesHz[0] === 0 ? 1 : 0);
  });

  it('relies on the VNA when ideal, and calibrates, fits loads and follows drift when realistic', async () => {
    const [ideal, realistic] = await Promise.all(
      ['ideal', 'realistic'].map((bench) => start({ bench, portMap: SMALL })),
    );
    expect(ideal.loaded.config).toMatchObject({ calibration: { method: 'vna' }, sensors: [] });
    expect(realistic.loaded.config).toMatchObject({
      calibration: { method: 'paths' },
      idleLoads: { method: 'fit' },
      drift: { reference: 'parked' },
      sensors: [{ address: realistic.bench.thermometerAddress }],
    });
  });

  it("keeps the whole port map, and scales the built-in array's band to its pitch", async () => {
    const portMap = { ...presetPortMap('pair-8x8'), cellAreaM2: 7e-4 };
    const { loaded, bench } = await start({ portMap, sweep: { points: 2 } });
    expect(loaded.portMap).toMatchObject({
      referenceElement: [4, 5],
      cellAreaM2: 7e-4,
      ports: { length: 128 },
    });
    expect([...bench.frequenciesHz]).toEqual([5.08e9, 5.83e9]);
  });

  it.each([
    [12, 'dual-polarized 3x2'],
    [7, 'single-polarized 7x1'],
  ])('flags a guessed map for %d ports, on screen and in the file', async (ports, shape) => {
    const { warnings, configPath } = await start({ network: sampleNetwork(ports) });
    expect(warnings).toEqual([expect.stringContaining(shape)]);
    expect(readFileSync(configPath, 'utf8')).toContain(shape);
  });

  it("replaces an earlier virtual bench's config, and no other file", async () => {
    const { configPath } = await start({ portMap: SMALL });
    const { loaded, bench } = await start({ portMap: SMALL, configPath });
    expect(loaded.config.vna.address).toBe(bench.vna.address);
    for (const text of ['vna: { address: 127.0.0.1:5025 }\n# virtualBench:\n', 'notes: [unfinished']) {
      writeFileSync(configPath, text);
      await expect(start({ portMap: SMALL, configPath })).rejects.toThrow('left alone');
      expect(readFileSync(configPath, 'utf8')).toBe(text);
    }
  });

  it.each([
    [{ vna: 'librevna', vnaPorts: 4 }, 'A librevna has 2 ports, not 4'],
    [{ vna: 'ena', links: ['hislip'] }, 'has no HiSLIP'],
    [{ vna: 'cmt', links: ['vxi11'], portmapper: false }, 'has no VXI-11'],
    [{ links: ['vxi11', 'hislip'], portmapper: false }, 'takes one link'],
    [{ switch: 'snmp', links: ['serial'] }, 'has no serial link'],
    [{ switch: 'dow-key', links: ['http'] }, 'has no HTTP link'],
    [{ links: ['gpib'] }, 'There is no link "gpib"'],
    [{ sweepMs: -1 }, 'sweep time must be from 0'],
    [{ sweep: { startHz: 4e9 } }, 'must be above `start`'],
    [{ sweep: { points: 1e12 } }, 'more than this computer has'],
    [{ network: sampleNetwork(5) }, 'lists 4 ports and the network has 5'],
    [{ faults: [{ kind: 'stuck-relay', port: 9 }] }, 'from 1 to 4, not 9'],
  ])('is not written for %j', async (options, message) => {
    const configPath = join(scratchFolder(), 'bench.yaml');
    await expect(start({ portMap: SMALL, configPath, ...options })).rejects.toThrow(message);
    expect(existsSync(configPath)).toBe(false);
  });
});
