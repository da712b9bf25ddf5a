import { resolve } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import { lastPort, misuse } from '@arraylab/core/internal';
import { checkPortMap } from '@arraylab/files';
import type { Wiring } from '@arraylab/switch';
import { completeSettings } from './defaults';
import type { Optional } from './defaults';
import type { InstrumentAccess } from './instruments';
import { ownSensorAccess, ownSwitchAccess, ownVnaAccess } from './own-instruments';
import type { OwnInstruments } from './own-instruments';
import { ownModuleAccess } from './own-module';
import type { RunSettings } from './settings';
import { specificationOf } from './specification';
import { spanFrequencies, sweepSpans } from './sweep';
import type { Span } from './sweep';
import { chosenTestPorts, requireVnaPorts } from './test-ports';

/** What follows from a bench's settings and its array, known without reaching an instrument. */
export interface BenchLayout {
  readonly portMap: PortMap;
  /** The ports of the matrix, unused ones included. */
  readonly portCount: number;
  readonly spans: readonly Span[];
  readonly frequenciesHz: readonly number[];
  /** The analyzer ports in use, and the switch outputs: the array's ports and a spare drift reference. */
  readonly size: { readonly vnaPorts: number; readonly arrayPorts: number };
  /** The analyzer's test ports on the switch's inputs, in order, where they are not its first ones. */
  readonly testPorts?: readonly number[];
}

/** An array, the instruments in front of it, and what they are to measure. */
export interface Bench extends BenchLayout {
  /** What messages call it, such as the path of its config. Its calibration is by default this name with `.cal`. */
  readonly path: string;
  /** What the file names in the settings are relative to. */
  readonly folder: string;
  /** The settings as they were written. They are stored with each calibration and run. */
  readonly source: unknown;
  readonly config: RunSettings;
  readonly wiring: Wiring;
  readonly access: InstrumentAccess;
  /** Remarks on the settings. Each calibration and run passes them on as `warning` events. */
  readonly warnings?: readonly string[];
}

/** What `createBench` takes. Only the array and the sweep's frequencies are required. */
export interface BenchOptions extends Optional<RunSettings> {
  readonly portMap: PortMap;
  /** How many analyzer ports are cabled to the switch, from 2 to 24. By default 4 if both instruments have as many, and otherwise 2. */
  readonly vnaPorts?: number;
  /** Which ones, ascending, such as `[1, 3]`. They go to the switch's inputs in this order. By default the first `vnaPorts`. */
  readonly testPorts?: readonly number[];
  /** What file names are relative to, and where the calibration is stored. By default the working folder. */
  readonly folder?: string;
}

/** Checks the array and the sweep, and works out the bench's sizes. */
export function layOutBench(
  { sweep, drift, specification }: RunSettings,
  portMap: PortMap,
  vnaPorts: number,
): BenchLayout {
  const spans = sweepSpans(sweep);
  specificationOf({ specification }, spanFrequencies(spans));
  const portCount = Math.max(lastPort(portMap), ...(portMap.unusedPorts ?? []));
  checkPortMap(portMap, portCount, 'the bench');
  const arrayPorts = Math.max(portCount, typeof drift.reference === 'number' ? drift.reference : 0);
  return { portMap, portCount, spans, frequenciesHz: spanFrequencies(spans), size: { vnaPorts, arrayPorts } };
}

/** The analyzer ports to use where nobody has said: four if both instruments have as many, and otherwise two. */
export const usualVnaPorts = (vnaPortCount: number, switchInputs: number): 2 | 4 =>
  Math.min(vnaPortCount, switchInputs) >= 4 ? 4 : 2;

/** Refuses a switch of the caller's own that is too small for the bench. */
export function requireRoom(
  { inputs, outputs }: Wiring,
  { vnaPorts, arrayPorts }: BenchLayout['size'],
): void {
  if (inputs >= vnaPorts && outputs >= arrayPorts) return;
  throw new ArraylabError(
    'BAD_CONFIG',
    `The switch has ${inputs} inputs and ${outputs} outputs, but the bench needs ${vnaPorts} and ${arrayPorts}. Check the switch's wiring and the array.`,
  );
}

/** A bench from settings in SI units and instruments that are already open. It reaches no instrument. */
export function createBench(options: BenchOptions, instruments: OwnInstruments): Bench {
  if (!Array.isArray(options?.portMap?.ports))
    throw misuse('createBench needs portMap, such as one from gridPortMap or readPortsCsv.');
  const { vna, matrix, sensors = [], module } = instruments ?? {};
  const access = {
    vna: ownVnaAccess(vna),
    matrix: ownSwitchAccess(matrix),
    sensors: ownSensorAccess(sensors),
    module: module && ownModuleAccess(module),
  };
  const {
    portMap,
    folder = '.',
    testPorts,
    vnaPorts = testPorts?.length ?? usualVnaPorts(vna.portCount, matrix.wiring.inputs),
    ...source
  } = options;
  requireVnaPorts(vnaPorts, testPorts, vna.portCount);
  const config = completeSettings(source);
  const layout = { ...layOutBench(config, portMap, vnaPorts), ...chosenTestPorts(testPorts) };
  requireRoom(matrix.wiring, layout.size);
  return {
    ...layout,
    path: 'bench',
    folder: resolve(folder),
    source,
    config,
    wiring: matrix.wiring,
    access,
  };
}

/** The start of a sentence about the bench's analyzer. */
export const theAnalyzer = ({ access: { vna } }: Bench): string =>
  vna.address === undefined ? 'The analyzer' : `The analyzer at ${vna.address}`;
