import { dbToAmplitude } from '@arraylab/core';
import { formatFrequency, misuse, parseQuantity } from '@arraylab/core/internal';
import { checkPortMap, openInput, resolvePortMap } from '@arraylab/files';
import type { ArrayOptions } from '@arraylab/files';
import { parseFault } from '@arraylab/simulator';
import type { BenchKind, ModuleKind, SwitchKind, VnaFamily } from '@arraylab/simulator';
import type { BenchConfigInput } from '../config/types';
import { note, printResult, warn } from '../terminal/output';
import { Progress } from '../terminal/progress';
import { STOP_SIGNALS } from '../terminal/signals';
import { DEFAULT_GRID_OPTIONS } from '../virtual/array';
import { builtInPatterns, writePatterns } from '../virtual/patterns';
import { startVirtualBench } from '../virtual/start';
import type { Link, StartedBench, VirtualBenchOptions } from '../virtual/start';

export interface SimulateOptions extends ArrayOptions {
  readonly writeConfig: string;
  readonly from?: string;
  readonly network?: string;
  readonly vna: string;
  readonly vnaPorts: string;
  readonly bench: string;
  readonly error?: readonly string[];
  readonly sweepMs: string;
  readonly switch?: string;
  readonly switchMs: string;
  readonly module?: string;
  readonly link?: readonly string[];
  readonly fault?: readonly string[];
  readonly seed: string;
  readonly start?: string;
  readonly stop?: string;
  readonly points?: string;
  readonly writePatterns?: string;
  readonly patternFreq?: string;
  readonly host?: string;
  readonly json?: boolean;
}

/** `startBench` checks the choice itself, and names the alternatives. */
const choice = <T extends string>(text: string): T => text.trim().toLowerCase() as T;

const milliseconds = (text: string, name: string): number =>
  parseQuantity(text.replace(/\s*ms$/i, ''), 'number', name);

/** `startBench` checks the name and the size. A ratio may be written in dB. */
function parseError(text: string): [name: string, size: number] {
  const [, name, size, unit] = /^\s*(\w+)\s*=\s*(.+?)\s*(dB)?\s*$/i.exec(text) ?? [];
  if (!name) throw misuse(`--error takes a name and a size, such as leakage=-65dB, not "${text}".`);
  const value = parseQuantity(size, 'number', `--error ${name}`);
  return [name, unit && !name.endsWith('Db') ? dbToAmplitude(value) : value];
}

async function deviceOf(
  options: SimulateOptions,
): Promise<Pick<VirtualBenchOptions, 'network' | 'portMap' | 'sweep'>> {
  const { network: path, start, stop, points } = options;
  const namesArray = (options.ports ?? options.array) !== undefined;
  if (path === undefined) {
    const { grid = DEFAULT_GRID_OPTIONS.grid, pitch = DEFAULT_GRID_OPTIONS.pitch } = options;
    const isSettled = namesArray || (options.from !== undefined && options.grid === undefined);
    return {
      portMap: await resolvePortMap(isSettled ? options : { ...options, grid, pitch }, warn),
      sweep: {
        startHz: start === undefined ? undefined : parseQuantity(start, 'frequency', '--start'),
        stopHz: stop === undefined ? undefined : parseQuantity(stop, 'frequency', '--stop'),
        points: points === undefined ? undefined : parseQuantity(points, 'number', '--points'),
      },
    };
  }
  if ((start ?? stop ?? points) !== undefined) {
    throw misuse(
      `--start, --stop and --points are for the built-in array, and ${path} has its own frequencies. ` +
        'Leave them out, and change the sweep in the written config.',
    );
  }
  const input = await openInput(path, { warn });
  const portMap = await resolvePortMap(options, warn, input.portMap);
  if (portMap) checkPortMap(portMap, input.portCount, input.name);
  return { network: input.points(), portMap };
}

interface BenchSummary extends Pick<BenchConfigInput, 'vna' | 'switch'> {
  readonly config: string;
  readonly bench: BenchKind;
  readonly ports: number;
  readonly points: number;
  readonly firstHz: number;
  readonly lastHz: number;
  readonly module?: NonNullable<BenchConfigInput['calibration']>['module'];
  readonly thermometerAddress?: string;
  readonly controlAddress: string;
}

function summarize({ bench, config }: StartedBench, configPath: string): BenchSummary {
  const { kind, arrayPorts, frequenciesHz, thermometerAddress, controlAddress } = bench;
  return {
    config: configPath,
    bench: kind,
    ports: arrayPorts,
    points: frequenciesHz.length,
    firstHz: frequenciesHz[0],
    lastHz: frequenciesHz[frequenciesHz.length - 1],
    vna: config.vna,
    switch: config.switch,
    module: config.calibration?.module,
    thermometerAddress,
    controlAddress,
  };
}

function describe(summary: BenchSummary): string[] {
  const { vna, switch: matrix, module, thermometerAddress } = summary;
  const [first, last] = [summary.firstHz, summary.lastHz].map(formatFrequency);
  const sweep = summary.points === 1 ? `at ${first}` : `${summary.points} points from ${first} to ${last}`;
  const boxCount = 'boxes' in matrix ? matrix.boxes.flatMap(({ address }) => address).length : 0;
  const boxes = boxCount === 0 ? '' : ` in ${boxCount} ${boxCount === 1 ? 'box' : 'boxes'}`;
  const where = 'address' in matrix ? ` at ${matrix.address}` : boxes;
  return [
    `Simulated ${summary.bench} bench: ${summary.ports} ports, ${sweep}`,
    `  VNA          ${String(vna.ports)}-port at ${vna.address}`,
    `  Switch       ${matrix.type}${where}`,
    ...(module
      ? [`  Module       ${'address' in module ? `LibreCAL at ${module.address}` : 'ECal on the VNA'}`]
      : []),
    ...(thermometerAddress ? [`  Thermometer  SNMP at ${thermometerAddress}`] : []),
    `  Control      ${summary.controlAddress}`,
    `Wrote ${summary.config}. Use it from another terminal; Ctrl-C stops the bench.`,
  ];
}

function parsePatternFrequency({ writePatterns, patternFreq, network }: SimulateOptions): number | undefined {
  if (writePatterns !== undefined && network !== undefined)
    throw misuse(`--write-patterns is for the built-in array; the patterns of ${network} are not known.`);
  if (writePatterns !== undefined && !/\.csv$/i.test(writePatterns))
    throw misuse('--write-patterns writes CSV, so its name must end in .csv.');
  if (patternFreq === undefined) return undefined;
  if (writePatterns === undefined) throw misuse('--pattern-freq goes with --write-patterns.');
  return parseQuantity(patternFreq, 'frequency', '--pattern-freq');
}

async function writeBuiltInPatterns(
  started: StartedBench,
  path: string,
  frequencyHz?: number,
): Promise<void> {
  try {
    const patterns = builtInPatterns(started, frequencyHz);
    await writePatterns(path, patterns);
    note(`Wrote the simulated patterns at ${formatFrequency(patterns.frequencyHz)} to ${path}.`);
  } catch (error) {
    await started.close();
    throw error;
  }
}

export async function simulate(options: SimulateOptions): Promise<void> {
  const patternHz = parsePatternFrequency(options);
  const stopper = new AbortController();
  const stopped = new Promise((resolve) => stopper.signal.addEventListener('abort', resolve));
  for (const signal of STOP_SIGNALS) process.once(signal, () => stopper.abort());
  const progress = new Progress('Preparing the bench');
  let started: StartedBench;
  try {
    started = await startVirtualBench({
      configPath: options.writeConfig,
      from: options.from,
      bench: choice<BenchKind>(options.bench),
      errors: options.error && Object.fromEntries(options.error.map(parseError)),
      vna: choice<VnaFamily>(options.vna),
      // The flag's default gives way to the config's count.
      vnaPorts:
        options.from !== undefined && options.vnaPorts === '2'
          ? undefined
          : parseQuantity(options.vnaPorts, 'number', '--vna-ports'),
      sweepMs: milliseconds(options.sweepMs, '--sweep-ms'),
      switch: options.switch === undefined ? undefined : choice<SwitchKind>(options.switch),
      switchMs: milliseconds(options.switchMs, '--switch-ms'),
      module: options.module === undefined ? undefined : choice<ModuleKind>(options.module),
      links: options.link?.flatMap((list) => list.split(',')).map(choice<Link>),
      faults: options.fault?.map(parseFault),
      seed: parseQuantity(options.seed, 'number', '--seed'),
      host: options.host,
      ...(await deviceOf(options)),
      warn,
      onProgress: (done, total) => progress.update(done, total),
      signal: stopper.signal,
    });
  } catch (error) {
    if (stopper.signal.aborted) return;
    throw error;
  } finally {
    progress.clear();
  }
  if (options.writePatterns !== undefined)
    await writeBuiltInPatterns(started, options.writePatterns, patternHz);
  printResult(summarize(started, options.writeConfig), options, describe);
  await stopped;
  await started.close();
  const { sweeps, relayCycles, faultsStruck } = started.bench.statistics;
  note(`Stopped after ${sweeps} sweeps and ${relayCycles} relay cycles.`);
  if (options.fault) note(`Faults struck: ${faultsStruck}.`);
}
