import { mkdir, stat } from 'node:fs/promises';
import { format, parse, resolve } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import { formatFrequency } from '@arraylab/core/internal';
import { sameFrequencies, spanFrequencies } from '@arraylab/engine/internal';
import { formatPortsCsv } from '@arraylab/files';
import { FIELD_ADAPTER } from '@arraylab/simulator';
import { refuseForeignFile } from '@arraylab/files/internal';
import type { SwitchDescription, VirtualBench } from '@arraylab/simulator';
import { replaceFile } from '@arraylab/touchstone';
import type { BenchConfigInput } from '../config/types';
import { writeBenchConfig } from '../config/write';
import { readYaml } from '../config/yaml';
import { likeOriginal } from './from-config';
import type { Original } from './from-config';

const HEADING =
  'A virtual bench, written by `arraylab simulate`: whatever is measured with it is simulated. The addresses ' +
  'hold only while that command runs. For a real bench, copy this file, put in your own addresses and wiring, ' +
  'and remove virtualBench.';

export interface ConfigParts {
  readonly bench: VirtualBench;
  readonly vnaAddress: string;
  readonly matrix: SwitchDescription;
  readonly moduleAddress?: string;
  readonly switchMs: number;
  /** Those of the network's frequencies that can be swept. */
  readonly frequenciesHz: readonly number[];
  readonly portMap: PortMap;
  readonly caveat?: string;
  readonly original?: Original;
}

/** Throws if writing to `path` would destroy anything but an earlier virtual bench's config. */
export async function requireReplaceable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing || (existing.isFile() && existing.size === 0)) return;
  const content = existing.isFile() ? await readYaml(path).catch(() => undefined) : undefined;
  if (Object.keys(content ?? {}).some((key) => key.toLowerCase() === 'virtualbench')) return;
  throw new ArraylabError(
    'OUTPUT_EXISTS',
    `${path} exists and is not a virtual bench's config, so it was left alone. Choose another name for the config.`,
  );
}

function sweepOf(frequenciesHz: readonly number[]): BenchConfigInput['sweep'] {
  const points = frequenciesHz.length;
  const [startHz, stopHz] = [frequenciesHz[0], frequenciesHz[points - 1]];
  const stimulus = sameFrequencies(frequenciesHz, spanFrequencies([{ startHz, stopHz, points }]))
    ? { start: formatFrequency(startHz), stop: formatFrequency(stopHz), points }
    : { frequencies: frequenciesHz.map(formatFrequency) };
  return { ...stimulus, ifBandwidth: '1kHz', power: '-10dBm', averages: 1 };
}

type Corrections = Pick<BenchConfigInput, 'calibration' | 'idleLoads' | 'drift'>;

/** What the bench's owner would know of it: the field bench's adapter and spare cable, but none of its errors. */
function correctionsFor({ kind, sparePort }: VirtualBench, matrix: SwitchDescription): Corrections {
  if (kind === 'ideal') return { calibration: { method: 'vna' } };
  const thru = {
    delay: `${Math.round(FIELD_ADAPTER.delaySeconds * 1e12)}ps`,
    loss: FIELD_ADAPTER.lossOhmsPerSecond / 1e9,
  };
  // By hand, each visit to the spare cable would be several more connections.
  const spare = matrix.type === 'manual' ? undefined : sparePort;
  return {
    calibration: { method: 'paths', ...(kind === 'field' && { kit: { thru } }) },
    idleLoads: { method: 'fit' },
    drift: { reference: spare ?? 'parked' },
  };
}

/** A bench that has a module is calibrated with it, even an ideal one. */
function withModule(corrections: Corrections, { bench, moduleAddress: address }: ConfigParts): Corrections {
  if (!bench.module) return corrections;
  const module = address ? ({ type: 'librecal', address } as const) : ({ type: 'ecal' } as const);
  return {
    ...corrections,
    calibration: { ...corrections.calibration, method: 'paths', module: { ...module, settle: '0ms' } },
  };
}

/** Writes the port map beside the config, then the config, whose appearance says that all is ready. */
export async function writeVirtualConfig(path: string, parts: ConfigParts): Promise<BenchConfigInput> {
  const { bench, portMap, caveat } = parts;
  const { dir, name } = parse(resolve(path));
  const portsPath = format({ dir, name, ext: '.virtual-ports.csv' });
  const { thermometerAddress: address } = bench;
  const own: BenchConfigInput = {
    version: 1,
    vna: { address: parts.vnaAddress, ports: bench.vna.ports },
    switch: { ...parts.matrix, settle: `${parts.switchMs}ms`, idleTermination: 'matched' },
    ...(address && { sensors: [{ name: 'chamber', address, min: '15C', max: '30C' }] }),
    array: {
      ports: portsPath,
      ...(portMap.cellAreaM2 && { cellArea: `${Number((portMap.cellAreaM2 * 1e6).toPrecision(12))}mm2` }),
      ...(portMap.referenceElement && { referenceElement: [...portMap.referenceElement] }),
    },
    sweep: sweepOf(parts.frequenciesHz),
    ...withModule(correctionsFor(bench, parts.matrix), parts),
    plan: { type: 'full' },
    longestPause: '20s',
    virtualBench: { address: bench.controlAddress },
  };
  const config = parts.original ? likeOriginal(own, parts.original, bench) : own;
  await refuseForeignFile(portsPath, /^port,column,row,polarization,x_mm/, "a virtual bench's port map");
  await mkdir(dir, { recursive: true });
  await replaceFile(portsPath, formatPortsCsv(portMap));
  await writeBenchConfig(path, config, caveat ? `${HEADING}\n\n${caveat}` : HEADING);
  return config;
}
