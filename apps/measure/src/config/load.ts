import { dirname, resolve } from 'node:path';
import { ArraylabError, lastPort } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import type { Wiring } from '@arraylab/switch';
import type { z } from 'zod';
import { resolveListedPath } from '../files/resolve-path';
import { refuseNewerFormat } from '../files/format-version';
import { checkPortMap, resolvePortMap } from '../input/port-map';
import { switchWiring } from '../instruments/switch';
import { messageOf, warn } from '../terminal/output';
import { benchJsonSchema, foldName, isRecord } from './json-schema';
import { benchSchema, CONFIG_VERSION } from './schema';
import type { BenchConfig, BenchConfigInput } from './schema';
import { respell } from './spelling';
import { spanFrequencies, sweepSpans } from './sweep';
import type { Span } from './sweep';
import { readYaml } from './yaml';

/** A bench.yaml with all that follows from it, known without reaching an instrument. */
export interface Bench {
  readonly path: string;
  /** What the paths in the config are relative to. */
  readonly folder: string;
  readonly source: BenchConfigInput;
  readonly config: BenchConfig;
  readonly portMap: PortMap;
  readonly portCount: number;
  readonly spans: readonly Span[];
  readonly frequenciesHz: readonly number[];
  /** The analyzer ports in use, and the switch outputs: the array's ports and a spare drift reference. */
  readonly size: { readonly vnaPorts: number; readonly arrayPorts: number };
  readonly wiring: Wiring;
}

function describeIssue({ path, message, input }: z.core.$ZodIssue): string {
  const where = path.map((key) => (typeof key === 'number' ? `[${key + 1}]` : `.${String(key)}`)).join('');
  const isMissing = input === undefined && message.startsWith('Invalid input');
  return isMissing ? `"${where.slice(1)}" is missing; add it.` : `${where.slice(1)}: ${message}`;
}

function parseConfig(document: unknown): Pick<Bench, 'source' | 'config' | 'spans'> {
  if (!isRecord(document)) {
    throw new ArraylabError(
      'BAD_CONFIG',
      'it holds no settings. "arraylab init" writes a config to start from.',
    );
  }
  const version = Object.entries(document).find(([key]) => foldName(key) === 'version')?.[1];
  refuseNewerFormat('It', Number(version), CONFIG_VERSION);
  const source = respell(document, benchJsonSchema()) as BenchConfigInput;
  const parsed = benchSchema.safeParse(source, { reportInput: true });
  if (!parsed.success) throw new ArraylabError('BAD_CONFIG', describeIssue(parsed.error.issues[0]));
  return { source, config: parsed.data, spans: sweepSpans(parsed.data.sweep) };
}

async function loadPortMap({ ports, ...rest }: BenchConfig['array'], folder: string): Promise<PortMap> {
  const portMap = await resolvePortMap({ ...rest, ports: ports && resolveListedPath(folder, ports) }, warn);
  if (!portMap) throw new ArraylabError('BAD_CONFIG', 'array: give ports, or preset, or grid and pitch.');
  return portMap;
}

/** `path` is where the config is, or is about to be. */
export async function benchFromDocument(document: unknown, path: string): Promise<Bench> {
  const folder = dirname(resolve(path));
  try {
    const { source, config, spans } = parseConfig(document);
    const portMap = await loadPortMap(config.array, folder);
    const portCount = Math.max(lastPort(portMap), ...(portMap.unusedPorts ?? []));
    checkPortMap(portMap, portCount, 'the bench');
    const { reference } = config.drift;
    const size = {
      vnaPorts: config.vna.ports,
      arrayPorts: Math.max(portCount, typeof reference === 'number' ? reference : 0),
    };
    const wiring = switchWiring(config.switch, size);
    return {
      path,
      folder,
      source,
      config,
      portMap,
      portCount,
      spans,
      frequenciesHz: spanFrequencies(spans),
      size,
      wiring,
    };
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error;
    throw new ArraylabError(String(error.code), `${path}: ${messageOf(error)}`, { cause: error });
  }
}

export const loadBench = async (path: string): Promise<Bench> =>
  benchFromDocument(await readYaml(path), path);
