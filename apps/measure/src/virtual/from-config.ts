// A virtual bench like the one in a user's config: the same array and sweep, and the same tree, cable for cable.
import type { PortMap, Warn } from '@arraylab/core';
import { misuse } from '@arraylab/core/internal';
import type { Span } from '@arraylab/engine';
import { resolveListedPath } from '@arraylab/files/internal';
import { dipoleArray } from '@arraylab/simulator';
import type { BenchOptions, CabledTree, CabledTreeSwitch, VirtualBench } from '@arraylab/simulator';
import { loadBench } from '../bench/load';
import type { Bench } from '../bench/load';
import type { SwitchConfig } from '../config/instrument-types';
import { spellConfig } from '../config/parse';
import type { ShortTreeConfig } from '../config/short-tree-types';
import type { BenchConfigInput } from '../config/types';
import { readYaml } from '../config/yaml';
import { CableEnds } from '../wiring/cable-ends';
import { expandBox } from '../wiring/repeats';

type Tree = Extract<SwitchConfig, { type: 'tree' }>;
type Box = Tree['boxes'][number];
type Row = Box['switches'][number];

/** The bench to imitate, with its switch as the user wrote it. */
export interface Original {
  readonly bench: Bench;
  readonly written: BenchConfigInput['switch'];
}

const MINI_CIRCUITS_POSITIONS: Readonly<Partial<Record<string, number>>> = {
  spdt: 2,
  mts: 2,
  sp4t: 4,
  sp6t: 6,
};

const modelPositions = (row: Row): number | undefined =>
  'model' in row && /^[A-H]$/i.test(row.id) ? MINI_CIRCUITS_POSITIONS[row.model] : undefined;

/** Whether the simulator speaks this box's own commands. A Dow-Key with the same switches stands in for any other. */
const isSpoken = (box: Box): boolean =>
  box.type === 'dow-key' || (box.type === 'mini-circuits' && box.switches.every(modelPositions));

/** Reads the config to imitate, and says what of its switch will differ. */
export async function loadOriginal(path: string, warn: Warn): Promise<Original> {
  const bench = await loadBench(path, { warn });
  const { switch: matrix } = bench.config;
  if (matrix.type === 'tree') {
    const others = new Set(matrix.boxes.filter((box) => !isSpoken(box)).map(({ type }) => type));
    if (others.size > 0) {
      warn(
        `A simulated Dow-Key with the same switches and cables stands in for each ${[...others].join(' and ')} box, so the wiring is tried, but not that box's commands.`,
      );
    }
  } else if (matrix.type !== 'manual') {
    warn(
      `Only a tree is simulated cable for cable. This ${matrix.type} switch is served as a full matrix, with the simulator's own numbering.`,
    );
  }
  return { bench, written: spellConfig(await readYaml(path)).switch };
}

function cablesOf({ boxes, cables = [] }: Tree): [string, string][] {
  const rows = boxes.flatMap((box): Row[] => box.switches);
  const ends = new CableEnds();
  for (const { name } of rows) ends.addSwitch({ name }, 'switch');
  const written = rows.flatMap(({ name, common, throws = [] }) => [
    [name, common],
    ...throws.map((end, index) => [`${name}.${index + 1}`, end]),
  ]);
  return [...written, ...cables]
    .map(([near, far]): [string, string] => [ends.read(near ?? '', 'switch'), ends.read(far ?? '', 'switch')])
    .filter((cable) => !cable.includes('none'));
}

/** The hardware that the simulator is to build, if the switch is a tree. */
function cabledTreeOf({ config: { switch: tree }, wiring }: Bench): CabledTree | undefined {
  if (tree.type !== 'tree') return undefined;
  const cables = cablesOf(tree);
  const ends = cables.flat();
  function hardwareOf(row: Row, id: string | number): CabledTreeSwitch {
    const { name } = row;
    const firstPosition = wiring.restPositions?.get(name) ?? 0;
    const transfer = row.transfer?.map((pairs) => (pairs.match(/\d/g) ?? []).map(Number));
    const cabled = ends
      .filter((end) => end.startsWith(`${name}.`))
      .map((end) => Number(end.slice(name.length + 1)));
    const positions = transfer ? 2 : (modelPositions(row) ?? Math.max(firstPosition, ...cabled));
    return { name, id, positions, firstPosition, transfer };
  }
  const boxes = tree.boxes.map((box) => ({
    type: isSpoken(box) && box.type === 'mini-circuits' ? box.type : ('dow-key' as const),
    switches: box.switches.map((row, index) =>
      hardwareOf(row, isSpoken(box) && 'id' in row ? row.id : index + 1),
    ),
  }));
  return { boxes, cables };
}

interface Device extends Pick<BenchOptions, 'network' | 'switch' | 'vnaPorts'> {
  readonly portMap?: PortMap;
  readonly sweep?: Partial<Span>;
}

/** The options of a virtual bench, with those that the user's config settles. */
export function withOriginal<Options extends Device>(options: Options, bench: Bench): Options {
  const { config, size, spans, frequenciesHz } = bench;
  if (options.switch !== undefined || (options.vnaPorts ?? size.vnaPorts) !== size.vnaPorts)
    throw misuse(`The switch and the number of analyzer ports come from ${bench.path}. Change them there.`);
  const { portMap = bench.portMap, sweep = {} } = options;
  const isEven = spans.length === 1 || Object.values(sweep).some((value) => value !== undefined);
  const { points = frequenciesHz.length } = sweep;
  const [startHz, stopHz] = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]];
  // One point lies at the end that was given, or else in the middle of the band.
  const band = points > 1 ? { startHz, stopHz } : { startHz: sweep.stopHz ?? (startHz + stopHz) / 2 };
  return {
    ...options,
    switch: config.switch.type,
    tree: cabledTreeOf(bench),
    vnaPorts: size.vnaPorts,
    portMap,
    sweep: { points, startHz: sweep.startHz ?? band.startHz, stopHz: sweep.stopHz ?? band.stopHz },
    network: options.network ?? (isEven ? undefined : dipoleArray(portMap, frequenciesHz)),
  };
}

function standInFor({ switches }: Box, address: string, { wiring }: Bench): Box {
  const rows = switches.map(({ name, common, throws, transfer }, index) => {
    const rest = wiring.restPositions?.get(name);
    return {
      name,
      id: index + 1,
      common,
      throws,
      transfer,
      ...(rest && { canOpen: false, parkPosition: rest }),
    };
  });
  return { type: 'dow-key', address, switches: rows };
}

/** The user's tree in the user's words, at the simulator's addresses. */
function readdressed(
  { bench, written }: Original,
  tree: Tree,
  addresses: readonly string[],
): ShortTreeConfig {
  const { boxes, cables, cableList } = written as ShortTreeConfig;
  const hasRepeatedBoxes = tree.boxes.length > boxes.length;
  let next = 0;
  const served = boxes.flatMap((box): unknown[] => {
    const first = next;
    next += hasRepeatedBoxes ? expandBox(box, 'switch').length : 1;
    const [longBoxes, own] = [tree.boxes.slice(first, next), addresses.slice(first, next)];
    if (!longBoxes.every(isSpoken)) return longBoxes.map((each, at) => standInFor(each, own[at], bench));
    return [{ type: box.type, address: own.length > 1 ? own : own[0], switches: box.switches }];
  });
  return {
    type: 'tree',
    boxes: served as ShortTreeConfig['boxes'],
    cables,
    cableList: cableList && resolveListedPath(bench.folder, cableList),
  };
}

/** The virtual bench's config, with what carries over from the user's. The kit and the addresses do not. */
export function likeOriginal(
  config: BenchConfigInput,
  original: Original,
  virtual: VirtualBench,
): BenchConfigInput {
  const { source, wiring, config: understood } = original.bench;
  const { method, thrus } = understood.calibration;
  const isMeasured = !config.calibration?.module && (method === 'paths' || method === 'open-ends');
  const carried: BenchConfigInput = {
    ...config,
    calibration: {
      ...config.calibration,
      ...(isMeasured && { method, ...(method === 'paths' && { thrus }) }),
    },
    plan: source.plan ?? config.plan,
    specification: source.specification,
  };
  if (understood.switch.type !== 'tree') return carried;
  const { settle, idleTermination } = config.switch;
  const tree = {
    ...readdressed(original, understood.switch, virtual.treeAddresses ?? []),
    settle,
    idleTermination,
  };
  const { sparePort = null } = virtual;
  const parked = Array.from({ length: wiring.inputs }, (): number | null => null);
  const hasSpare =
    sparePort !== null && parked.every((_, input) => wiring.canRoute(parked.with(input, sparePort)));
  return {
    ...carried,
    switch: tree as BenchConfigInput['switch'],
    // The user's tree may have no output for the spare cable, and no way to park.
    ...(config.drift && !hasSpare && { drift: { reference: 'auto' } }),
    ...(config.idleLoads && !wiring.canPark && { idleLoads: { method: 'auto' } }),
  };
}
