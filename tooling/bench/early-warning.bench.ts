// How far into a run a planted fault is named, and whether sound arrays raise an alarm. EARLY_SMALL=1 leaves out 16x16.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { cx, gridPortMap } from '@arraylab/core';
import type { GridOptions } from '@arraylab/core';
import type { OperatorEvent } from '@arraylab/engine';
import { startVirtualBench } from '@arraylab/measure';
import { dipoleArray } from '@arraylab/simulator';
import { cutOff, insertInLine, swapPorts } from '../../packages/core/src/testing/plant-fault';
import { faultyBench } from '../../test/support/faulty-bench';
import type { Plant } from '../../test/support/faulty-bench';
import type { FieldArray, FieldOptions } from '../../test/support/field-bench';
import type { Benchmark, Figure } from './benchmark';
import { ARRAYLAB_BIN, timeNode } from './process';
import { releaseBin } from './release';
import { firstPorts } from './shared-arrays';

type Fault = Extract<OperatorEvent, { type: 'fault' }>;
type FaultyBench = Awaited<ReturnType<typeof faultyBench>>;

const TARGETS = new Map([[6, 0.4], ...(process.env.EARLY_SMALL ? [] : [[16, 0.1] as const])]);
const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;

function dipoles(size: number, changes: Partial<GridOptions> = {}): FieldArray {
  const portMap = gridPortMap({ columns: size, rows: size, pitchXM: 0.0508, ...changes });
  return { portMap, network: [...dipoleArray(portMap, [2.9e9])] };
}

/** The faults that a run names, until it is past its last early diagnosis or `isEnough`. */
async function faultsNamed(bench: FaultyBench, name: string, isEnough = false): Promise<Fault[]> {
  const faults: Fault[] = [];
  await bench
    .run(name, (event, operator) => {
      if (event.type === 'fault') faults.push(event);
      if (event.type === 'reference-arc' || (isEnough && event.type === 'fault')) operator.abort();
    })
    .catch((error: { code?: string }) => {
      if (error.code !== 'STOPPED') throw error;
    });
  return faults;
}

async function plantedFaults(scratch: string, size: number, vnaPorts: number): Promise<Figure> {
  const [near, far] = [2 * size + 5, 2 * size * (size - 2) + 2 * size - 3];
  const planted: [name: string, kind: string, ports: number[], plant: Plant][] = [
    ['open', 'open', [near], (s) => cutOff(s, near, cx.ONE)],
    ['reversed', 'polarity', [near], (s) => insertInLine(s, near, cx.of(-1))],
    ['neighbours swapped', 'swapped-cables', [near, near + 2], (s) => swapPorts(s, near, near + 2)],
    ['distant swap', 'swapped-cables', [near, far], (s) => swapPorts(s, near, far)],
    ['H and V swapped', 'swapped-polarizations', [near, near + 1], (s) => swapPorts(s, near, near + 1)],
  ];
  const folder = mkdtempSync(join(scratch, 'planted-'));
  const bench = await faultyBench(dipoles(size), folder, { bench: 'realistic', vnaPorts });
  const shares: number[] = [];
  for (const [name, kind, ports, plant] of planted) {
    await bench.plant(plant);
    const first = (await faultsNamed(bench, name, true)).at(0);
    const isRight = first?.kind === kind && first.ports.join() === ports.join();
    shares.push(isRight ? first.doneSweeps / first.totalSweeps : NaN);
  }
  const target = TARGETS.get(size)!;
  return {
    name: `${size}x${size} dual-polarized, ${vnaPorts} analyzer ports: named after`,
    ours: planted.map(([name], at) => `${name} ${percent(shares[at])}`).join(', '),
    ...(vnaPorts === 2 && {
      target: `within ${percent(target)}`,
      met: shares.every((share) => share <= target),
    }),
  };
}

/** The share of the analyzer's sweeps that it had made when a swap was first named on either pipe. */
async function throughPipes(scratch: string, bin: string): Promise<number> {
  const folder = mkdtempSync(join(scratch, 'piped-'));
  const configPath = join(folder, 'bench.yaml');
  const { portMap, network } = dipoles(6);
  await using virtual = await startVirtualBench({
    configPath,
    portMap,
    bench: 'ideal',
    network: network.map((point) => ({ ...point, s: swapPorts(point.s, 17, 57) })),
  });
  if (virtual.config.calibration?.method === 'paths') await timeNode([bin, 'calibrate', configPath]);
  const before = virtual.bench.statistics.sweeps;
  const child = spawn(process.execPath, [bin, 'measure', configPath, '--out', join(folder, 'run')]);
  let namedAt = NaN;
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (line) => {
      if (/ports 17 .* 57 .* swapped/.test(line)) namedAt ||= virtual.bench.statistics.sweeps - before;
    });
  }
  await once(child, 'close');
  return namedAt / (virtual.bench.statistics.sweeps - before);
}

async function soundArrays(scratch: string): Promise<Figure> {
  const arrays = {
    dipoles: dipoles(6),
    'single-polarized dipoles': dipoles(6, { polarizations: ['H'] }),
    'mirrored dipoles': dipoles(6, { mirrorHEveryColumns: 1, mirrorVEveryRows: 2 }),
    'full-wave dipoles': await firstPorts(64),
    patches: await firstPorts(64, 'patch-8x8-dual'),
  };
  const uncalibrated = { calibration: { method: 'none' }, drift: { reference: 'auto' } } as const;
  const benches: Record<string, FieldOptions> = {
    realistic: { bench: 'realistic' },
    field: { bench: 'field' },
    'field, 4 ports': { bench: 'field', vnaPorts: 4, seed: 2 },
    'realistic, uncalibrated': { bench: 'realistic', settings: uncalibrated },
    'field, uncalibrated': { bench: 'field', settings: uncalibrated, seed: 3 },
  };
  const alarms: string[] = [];
  for (const [arrayName, array] of Object.entries(arrays)) {
    for (const [benchName, options] of Object.entries(benches)) {
      const bench = await faultyBench(array, mkdtempSync(join(scratch, 'sound-')), options);
      const faults = await faultsNamed(bench, 'run');
      alarms.push(...faults.map(({ message }) => `${arrayName} (${benchName}): ${message}`));
    }
  }
  return {
    name: `early alarms in ${Object.keys(arrays).length * Object.keys(benches).length} runs of sound arrays`,
    ours: [alarms.length, ...alarms].join('\n    '),
    target: 'none',
    met: alarms.length === 0,
  };
}

const benchmark: Benchmark = async function* (scratch) {
  yield await soundArrays(scratch);
  const [ours, release] = [
    await throughPipes(scratch, ARRAYLAB_BIN),
    await throughPipes(scratch, releaseBin()),
  ];
  yield {
    name: 'a swap on a 6x6, as the piped command prints it, after',
    ours: `${percent(ours)} of the sweeps`,
    peer: `the release ${percent(release)}`,
    target: 'within 40 %',
    met: ours <= 0.4,
  };
  for (const size of TARGETS.keys())
    for (const vnaPorts of [2, 4, 8]) yield await plantedFaults(scratch, size, vnaPorts);
};

export default benchmark;
