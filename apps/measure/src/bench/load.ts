import { dirname, join, resolve } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { PortMap, Warn } from '@arraylab/core';
import { isRecord, messageOf, misuse } from '@arraylab/core/internal';
import type { BenchLayout, OwnInstruments } from '@arraylab/engine';
import {
  layOutBench,
  ownModuleAccess,
  ownSensorAccess,
  ownSwitchAccess,
  ownVnaAccess,
  requireRoom,
  usualVnaPorts,
} from '@arraylab/engine/internal';
import { resolvePortMap } from '@arraylab/files';
import { resolveListedPath } from '@arraylab/files/internal';
import type { Wiring } from '@arraylab/switch';
import { readConfig } from '../config/parse';
import type { StandIns } from '../config/parse';
import type { ShortTreeConfig } from '../config/short-tree-types';
import type { ArrayConfig, BenchConfig, BenchConfigInput } from '../config/types';
import { readYaml } from '../config/yaml';
import { switchWiring } from '../instruments/switch';

/** A config with all that follows from it, known without reaching an instrument. */
export interface Bench extends BenchLayout {
  /** The config's file. A bench from `defineBench` is taken to be bench.yaml in its folder. */
  readonly path: string;
  /** What the paths in the config are relative to. */
  readonly folder: string;
  readonly source: BenchConfigInput;
  readonly config: BenchConfig;
  readonly wiring: Wiring;
  /** The caller's own instruments, which are used in place of the config's sections for them. */
  readonly instruments?: Partial<OwnInstruments>;
  /** Remarks on the config that no `warn` has heard. Each calibration and run passes them on as `warning` events. */
  readonly warnings?: readonly string[];
}

/** What `loadBench` takes. */
export interface LoadBenchOptions {
  /** Hears remarks on the config. Without it they gather in the bench's `warnings`. */
  readonly warn?: Warn;
  /** Instruments that are already open. The config needs no section for them, and closing them is up to the caller. */
  readonly instruments?: Partial<OwnInstruments>;
}

/** What `defineBench` takes. */
export interface DefineBenchOptions extends LoadBenchOptions {
  /** What the paths in the config are relative to, and where bench.cal is kept. By default the working folder. */
  readonly folder?: string;
}

/** What bench.yaml holds, where the sections for the caller's own instruments may be left out. */
export interface BenchDefinition extends Omit<BenchConfigInput, 'vna' | 'switch'> {
  vna?: Partial<BenchConfigInput['vna']>;
  switch?: BenchConfigInput['switch'] | ShortTreeConfig;
}

const OWN_ADDRESS = 'given by the caller';

/** A config always has both sections, so those of the caller's own instruments are filled in to say so. */
function standInsFor({ vna, matrix }: Partial<OwnInstruments>): StandIns {
  return (written) => {
    const ports = vna && matrix ? usualVnaPorts(vna.portCount, matrix.wiring.inputs) : 2;
    const inputs = [{ id: 1 }];
    return {
      ...(vna && { vna: { ports, ...written.vna, address: OWN_ADDRESS } }),
      ...(matrix && { switch: { type: 'template', address: OWN_ADDRESS, set: OWN_ADDRESS, inputs } }),
    };
  };
}

function checkInstruments(instruments: Partial<OwnInstruments>): void {
  const { vna, matrix, sensors, module, ...others } = instruments;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw misuse(`instruments.${unknown} is not known. Give vna, matrix, sensors or module.`);
  if (vna !== undefined) ownVnaAccess(vna);
  if (matrix !== undefined) ownSwitchAccess(matrix);
  if (module !== undefined) ownModuleAccess(module);
  if (sensors !== undefined) ownSensorAccess(sensors);
}

async function loadPortMap({ ports, ...rest }: ArrayConfig, folder: string, warn: Warn): Promise<PortMap> {
  const portMap = await resolvePortMap({ ...rest, ports: ports && resolveListedPath(folder, ports) }, warn);
  if (!portMap) throw new ArraylabError('BAD_CONFIG', 'array: give ports, or preset, or grid and pitch.');
  return portMap;
}

async function resolveBench(document: unknown, path: string, options: LoadBenchOptions): Promise<Bench> {
  const warnings: string[] = [];
  const { instruments, warn = (message) => void warnings.push(message) } = options;
  if (instruments) checkInstruments(instruments);
  const folder = dirname(resolve(path));
  const { source, config } = await readConfig(
    document,
    folder,
    warn,
    instruments && standInsFor(instruments),
  );
  const layout = layOutBench(config, await loadPortMap(config.array, folder, warn), config.vna.ports);
  if (instruments?.matrix) requireRoom(instruments.matrix.wiring, layout.size);
  const wiring = instruments?.matrix?.wiring ?? switchWiring(config.switch, layout.size);
  const { testPorts } = config.vna;
  return {
    path,
    folder,
    source,
    config,
    ...layout,
    ...(testPorts && { testPorts }),
    wiring,
    instruments,
    warnings,
  };
}

/** `path` is where the config is, or is about to be. Every error names it. */
export async function benchFromDocument(
  document: unknown,
  path: string,
  options: LoadBenchOptions = {},
): Promise<Bench> {
  try {
    return await resolveBench(document, path, options);
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error;
    throw new ArraylabError(String(error.code), `${path}: ${messageOf(error)}`, { cause: error });
  }
}

/** Reads and checks a bench.yaml. It reaches no instrument. */
export const loadBench = async (path: string, options: LoadBenchOptions = {}): Promise<Bench> =>
  benchFromDocument(await readYaml(path), path, options);

/** Makes a bench from what bench.yaml would hold, and any instruments of your own. It reaches no instrument. */
export async function defineBench(config: BenchDefinition, options: DefineBenchOptions = {}): Promise<Bench> {
  if (!isRecord(config))
    throw misuse('defineBench takes the config as an object. To read a file, use loadBench.');
  const unknown = Object.keys(options).find((key) => !['instruments', 'folder', 'warn'].includes(key));
  if (unknown !== undefined)
    throw misuse(
      `defineBench has no option "${unknown}". It takes { instruments: { vna, matrix, sensors, module }, folder, warn }.`,
    );
  return resolveBench(config, join(options.folder ?? '.', 'bench.yaml'), options);
}
