// The tree that `init` writes: in ranges, or as a cable list.
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, relative, resolve } from 'node:path';
import { formatCsv, misuse } from '@arraylab/core/internal';
import { readCableList } from '@arraylab/files/internal';
import { replaceFile } from '@arraylab/touchstone';
import { benchFromDocument } from '../bench/load';
import type { ShortTreeConfig } from '../config/short-tree-types';
import type { BenchConfigInput } from '../config/types';
import { isFreeEnd, outerEnd, splitEnd } from '../wiring/cable-ends';
import { textOfEnd } from '../wiring/long-form';
import { evenRuns, expandItems, formatRange } from '../wiring/ranges';
import { expandBox } from '../wiring/repeats';
import type { Questions } from './questions';

type Entry = Extract<ShortTreeConfig['boxes'][number], { type: 'dow-key' }>['switches'][number];

const FAN_POSITIONS = 16;
const NO_LIST = 'none';

const range = (first: string | number, last: string | number): string | number =>
  first === last ? first : `${first}..${last}`;

/** Each analyzer port fans out through one or two levels, and a selector at each output picks one of them. */
function fullTree(vnaPorts: number, outputs: number): Entry[] {
  const fans = Math.ceil(outputs / FAN_POSITIONS);
  const free = fans * FAN_POSITIONS - outputs;
  let lastId = 0;
  const ids = (count: number): string | number => range(lastId + 1, (lastId += count));
  const branches = Array.from({ length: vnaPorts }, (_, index): Entry[] => {
    const [name, input] = [String.fromCharCode(65 + index).replace('P', 'Z'), index + 1];
    const selectors = range(`P1.${input}`, `P${outputs}.${input}`);
    const root = { name, id: ids(1), common: `vna${input}` };
    if (fans === 1) return [{ ...root, positions: outputs, throws: selectors }];
    const names = `${name}1..${name}${fans}`;
    const throws = free > 0 ? `${selectors}, ${free} x none` : selectors;
    return [
      { ...root, positions: fans, throws: names },
      { name: names, id: ids(fans), positions: FAN_POSITIONS, throws },
    ];
  });
  return [
    ...branches.flat(),
    { name: range('P1', `P${outputs}`), id: ids(outputs), common: range('port1', `port${outputs}`) },
  ];
}

function cableListOf(switches: readonly Entry[]): string {
  const cables = expandBox({ switches }, 'switch')[0].switches.flatMap(
    ({ keys: { name, common, throws = [] } }) => [
      ...(common ? [[common as string, name as string]] : []),
      ...expandItems(throws, 'throws').map((end, index) => [`${name as string}.${index + 1}`, end as string]),
    ],
  );
  return formatCsv([['From', 'To'], ...cables.filter(([, end]) => end !== 'none')]);
}

/** The switches that a cable list names, numbered in the order of their names. */
async function switchesIn(path: string): Promise<Entry[]> {
  const rows = (await readCableList(path)).filter(({ ends }) => ends.every(({ device }) => device !== ''));
  const texts = rows
    .flatMap(({ ends }) => ends.map(textOfEnd))
    .filter((text) => !outerEnd(text) && !isFreeEnd(text));
  // "SW 1" is a switch, and not a position of SW, if "SW 1.3" is listed too.
  const stems = new Set(texts.map((text) => splitEnd(text)?.name.toLowerCase()));
  const nameOf = (text: string): string =>
    stems.has(text.toLowerCase()) ? text : (splitEnd(text)?.name ?? text);
  const names = [...new Map(texts.map(nameOf).map((name) => [name.toLowerCase(), name])).values()];
  if (names.length === 0)
    throw misuse(`${path} names no switch. A cable ends at vna1, port7, S2 (its common) or S2.3.`);
  const commons = new Set(
    texts
      .filter((text) => nameOf(text) === text || !splitEnd(text)?.position)
      .map((text) => nameOf(text).toLowerCase()),
  );
  const loose = names.find((name) => !commons.has(name.toLowerCase()));
  if (loose) {
    throw misuse(
      `${path} has no cable on the common of ${loose}. Add it, or correct the name. If that is a transfer switch, run init with --switch tree alone, then enter the switches and cableList by hand.`,
    );
  }
  let lastId = 0;
  return evenRuns(names.sort(new Intl.Collator('en', { numeric: true }).compare), (name) => [name]).map(
    (run) => {
      const name = formatRange(run);
      return {
        name: run.length > 1 && !name.includes('..') ? run : name,
        id: range(lastId + 1, (lastId += run.length)),
      };
    },
  );
}

/** Asks whether the tree's cables are in a spreadsheet. `isTree` is false for any other kind of switch. */
export async function askCableList(
  given: string | undefined,
  isTree: boolean,
  questions: Questions,
): Promise<string | undefined> {
  if (!isTree && given !== undefined) throw misuse('--cable-list is for --switch tree.');
  if (!isTree) return undefined;
  const question = `Your cable list as a CSV file, or the name of a new list to start, or ${NO_LIST} to say the tree with ranges`;
  return questions.ask({ option: '--cable-list', given, question, fallback: NO_LIST }, (answer, option) => {
    if (answer.toLowerCase() === NO_LIST) return undefined;
    if (existsSync(answer) || /\.csv$/i.test(answer)) return answer;
    throw misuse(
      `${option}: there is no file "${answer}". To have a list started, give a name that ends in .csv.`,
    );
  });
}

/** A tree that works as it stands, for the user to edit. */
export interface StarterTree {
  readonly section: ShortTreeConfig;
  /** The same wiring, in a form that needs no file which is still to be written. */
  readonly toCheck: ShortTreeConfig;
  readonly advice: readonly string[];
  writeNewList(): Promise<void>;
}

/** Fills in the switches of `config`, if it has a tree. `path` is where the config is about to be. */
export async function starterTree(
  config: BenchConfigInput,
  path: string,
  cableList?: string,
): Promise<StarterTree | undefined> {
  const { switch: empty } = config;
  if (empty.type !== 'tree') return undefined;
  const { size } = await benchFromDocument({ ...config, switch: { type: 'manual' } }, path);
  const treeOf = (switches: Entry[]): ShortTreeConfig => ({
    ...empty,
    boxes: [{ type: 'dow-key', address: empty.boxes[0].address, switches }],
  });
  const full = fullTree(size.vnaPorts, size.arrayPorts);
  const isOwnList = cableList !== undefined && existsSync(cableList);
  const section = !cableList
    ? treeOf(full)
    : {
        ...treeOf(isOwnList ? await switchesIn(cableList) : full.map(({ name, id }) => ({ name, id }))),
        cableList: relative(dirname(resolve(path)), resolve(cableList)),
      };
  const placeholders = isOwnList
    ? `The switches' names come from ${cableList}. Their box and their ids are placeholders: edit them to match your rack.`
    : `The tree is a placeholder: edit ${cableList ? `it, and the cables in ${cableList},` : 'it'} to match your rack.`;
  return {
    section,
    toCheck: isOwnList ? section : treeOf(full),
    advice: [
      placeholders,
      `"arraylab plan ${path}" draws the wiring, and "arraylab simulate --from ${path} --write-config simulated.yaml" serves it with no instruments.`,
    ],
    async writeNewList() {
      if (!cableList || isOwnList) return;
      await mkdir(dirname(cableList), { recursive: true });
      await replaceFile(cableList, cableListOf(full));
    },
  };
}
