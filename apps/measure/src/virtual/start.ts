import { setImmediate } from 'node:timers/promises';
import { gridPortMap } from '@arraylab/core';
import type { NetworkPoint, PortMap, Warn } from '@arraylab/core';
import { misuse } from '@arraylab/core/internal';
import type { Span } from '@arraylab/engine';
import { checkPortMap } from '@arraylab/files';
import { DEFAULT_ARRAY, startBench } from '@arraylab/simulator';
import type { BenchOptions, SwitchKind, VirtualBench } from '@arraylab/simulator';
import type { BenchConfigInput } from '../config/types';
import { builtInArray, guessPortMap } from './array';
import { requireReplaceable, writeVirtualConfig } from './config';
import { loadOriginal, withOriginal } from './from-config';
import { bridgeToSerial } from './serial-bridge';
import type { SerialBridge } from './serial-bridge';

const LINKS = ['tcp', 'hislip', 'http', 'serial', 'vxi11', 'hislip-overlapped'] as const;
/** A kind of link on which a virtual instrument can be served. */
export type Link = (typeof LINKS)[number];

const SERIAL_SWITCHES: readonly SwitchKind[] = [
  'channel-list',
  'close-only',
  'dow-key',
  'osp',
  'template',
  'terminal',
];

/** What `startVirtualBench` takes. */
export interface VirtualBenchOptions extends Omit<BenchOptions, 'switchHttp' | 'switchPassword' | 'tree'> {
  /** Where to write bench.yaml. The port map goes beside it. */
  readonly configPath: string;
  /** A bench.yaml to imitate. It gives the switch and the analyzer's port count, and the array and sweep unless they are given. */
  readonly from?: string;
  /** With no `network`, the built-in array takes this shape. With one and no map, a grid is guessed. */
  readonly portMap?: PortMap;
  /** The frequencies of the built-in array. */
  readonly sweep?: Partial<Span>;
  /** `vxi11`, `hislip` or `hislip-overlapped` is for the VNA, and `http` or `serial` for the switch; `serial` is for a LibreCAL too. The rest is on raw TCP. */
  readonly links?: readonly Link[];
  readonly warn?: Warn;
}

/** A virtual bench that is being served, until it is closed. */
export interface StartedBench extends AsyncDisposable {
  readonly bench: VirtualBench;
  readonly portMap: PortMap;
  /** What was written to `configPath`. */
  readonly config: BenchConfigInput;
  close(): Promise<void>;
}

/** The switch that was asked for, or else the first that has the link. */
function switchFor({ switch: asked, links = [] }: VirtualBenchOptions): SwitchKind {
  const unknown = links.find((link) => !LINKS.includes(link));
  if (unknown !== undefined) throw misuse(`There is no link "${unknown}". Choose from: ${LINKS.join(', ')}.`);
  const kind = asked ?? (links.includes('http') ? 'mini-circuits' : 'channel-list');
  if (links.includes('serial') && !SERIAL_SWITCHES.includes(kind)) {
    throw misuse(`A ${kind} switch has no serial link. Choose from: ${SERIAL_SWITCHES.join(', ')}.`);
  }
  return kind;
}

/** The VNA's address on the link that was asked for. */
function vnaAddressFor({ vna }: VirtualBench, links: readonly Link[], warn: Warn): string {
  const isHislip = links.some((link) => link.startsWith('hislip'));
  if (isHislip && links.includes('vxi11')) throw misuse('The VNA takes one link. Choose hislip or vxi11.');
  if (isHislip) {
    if (vna.hislipAddress) return vna.hislipAddress;
    throw misuse(`The ${vna.family} family has no HiSLIP. Choose pna, znb or cmt.`);
  }
  if (!links.includes('vxi11')) return vna.address;
  if (!vna.vxi11Address) throw misuse(`The ${vna.family} family has no VXI-11. Choose another, such as pna.`);
  if (vna.portmapperProblem) {
    warn(
      `${vna.portmapperProblem} The written address names the server's own port instead. That works for ` +
        'arraylab, but not for a client that always asks the portmapper, such as lxi-tools.',
    );
  }
  return vna.vxi11Address;
}

/** The built-in array's network and the report of the whole start, of which computing it is the first part. */
function builtInDevice(
  portMap: PortMap,
  options: VirtualBenchOptions,
): Pick<BenchOptions, 'network' | 'onProgress'> {
  const { points, network } = builtInArray(portMap, options.sweep);
  const total = (options.bench ?? 'ideal') === 'ideal' ? points : 2 * points;
  async function* reported(): AsyncGenerator<NetworkPoint> {
    let done = 0;
    for (const point of network) {
      yield point;
      options.onProgress?.(++done, total);
      await setImmediate();
    }
  }
  return { network: reported(), onProgress: (done) => options.onProgress?.(points + done, total) };
}

/** Serves a virtual bench and, once it listens, writes a config that measures its whole matrix. */
export async function startVirtualBench(given: VirtualBenchOptions): Promise<StartedBench> {
  const { configPath, links = [], warn = () => {} } = given;
  const original = given.from === undefined ? undefined : await loadOriginal(given.from, warn);
  const options = original ? withOriginal(given, original.bench) : given;
  const givenMap = options.portMap ?? (options.network ? undefined : gridPortMap(DEFAULT_ARRAY.grid));
  const kind = switchFor(options);
  await requireReplaceable(configPath);
  const bench = await startBench({
    ...options,
    ...(givenMap && !options.network && builtInDevice(givenMap, options)),
    switch: kind,
    switchHttp: links.includes('http'),
    hislipOverlapped: options.hislipOverlapped ?? links.includes('hislip-overlapped'),
    portmapper: options.portmapper ?? links.includes('vxi11'),
  });
  const bridges: SerialBridge[] = [];
  const onSerial = async (address: string): Promise<string> => {
    const bridge = await bridgeToSerial(address);
    bridges.push(bridge);
    return bridge.path;
  };
  const close = async (): Promise<void> => {
    for (const bridge of bridges) await bridge.close();
    await bench.close();
  };

  try {
    const vnaAddress = vnaAddressFor(bench, links, warn);
    let matrix = bench.switch;
    if (links.includes('serial') && 'address' in matrix)
      matrix = { ...matrix, address: await onSerial(matrix.address) };
    let moduleAddress = bench.module?.address;
    if (links.includes('serial') && moduleAddress) moduleAddress = await onSerial(moduleAddress);

    const frequenciesHz = [...bench.frequenciesHz].filter((hz) => hz > 0);
    if (frequenciesHz.length === 0)
      throw misuse('The network has only a point at 0 Hz, which no VNA can sweep.');
    if (bench.frequenciesHz[0] === 0) warn("The network's point at 0 Hz is left out of the sweep.");
    const { portMap, caveat } = givenMap
      ? { portMap: givenMap, caveat: undefined }
      : guessPortMap(bench.arrayPorts, frequenciesHz[frequenciesHz.length - 1]);
    if (caveat) warn(caveat);
    checkPortMap(portMap, bench.arrayPorts, 'the network');

    const parts = {
      bench,
      vnaAddress,
      matrix,
      moduleAddress,
      switchMs: options.switchMs ?? 0,
      frequenciesHz,
      portMap,
      caveat,
      original,
    };
    const config = await writeVirtualConfig(configPath, parts);
    return { bench, portMap, config, close, [Symbol.asyncDispose]: close };
  } catch (error) {
    await close();
    throw error;
  }
}
