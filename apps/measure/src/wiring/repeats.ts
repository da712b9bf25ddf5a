// Writes out an entry of a tree that stands for several switches, and a box that stands for several instruments.
import { isRecord } from '@arraylab/core/internal';
import { expandItems, hasRange, isSeveral, wiringError } from './ranges';

/** A part of the config, before the schema has checked it. */
export type Section = Record<string, unknown>;

/** One switch or one box in the long form, with the entry that it was written in. */
export interface SwitchRow {
  readonly keys: Section;
  readonly where: string;
  /** How many numbered connectors it has, where the entry or the model says so. */
  readonly positions?: number;
}

/** One instrument, with the switches that were dealt to it. */
export interface BoxRow {
  readonly keys: Section;
  readonly where: string;
  readonly switches: readonly SwitchRow[];
}

/** The keys that tell the switches of one instrument apart. They start again in each box. */
export const RELAY_ADDRESS_KEYS = [
  'id',
  'module',
  'firstChannel',
  'parkChannel',
  'pairedChannel',
  'oid',
  'stateOid',
];

const TRANSFER_CONNECTORS = 4;
/** A VISA address may hold a comma, but no space follows that one. */
const BETWEEN_ADDRESSES = /,\s+/;

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

function positionsOf({ positions, model, transfer }: Section, where: string): number | undefined {
  const [, ways] = /sp(d|\d+)t$/.exec(String(model)) ?? [];
  const isTransfer = transfer !== undefined || model === 'mts';
  const known = isTransfer ? TRANSFER_CONNECTORS : ways === 'd' ? 2 : ways ? Number(ways) : undefined;
  if (positions === undefined) return known;
  if (typeof positions !== 'number' || !Number.isInteger(positions) || positions < 1 || positions > 65_536)
    throw wiringError(`${where}.positions`, 'has to be a whole number from 1.');
  if (known === undefined || known === positions) return positions;
  throw wiringError(
    `${where}.positions`,
    `this kind of switch has ${known} connectors, not ${positions}. Leave positions out.`,
  );
}

/** The throws of each switch. Only a count that is exactly right shows that none has slipped onto its neighbour. */
function dealThrows(
  entry: Section,
  count: number,
  positions: number | undefined,
  where: string,
): unknown[][] | undefined {
  if (entry.throws === undefined) return undefined;
  const ends = expandItems(entry.throws, `${where}.throws`);
  if (count === 1 && entry.positions === undefined) return [ends];
  if (positions === undefined) {
    throw wiringError(
      where,
      `name gives ${count} switches, so add positions, the number that each one has. The throws are shared out by it.`,
    );
  }
  if (ends.length !== count * positions) {
    const lacking = count * positions - ends.length;
    throw wiringError(
      `${where}.throws`,
      `${counted(count, 'switch', 'switches')} of ${positions} positions ${count === 1 ? 'needs' : 'need'} ${count * positions} cable ends, but there are ${ends.length}. ` +
        (lacking > 0
          ? `Add what is missing, or write "${lacking === 1 ? '' : `${lacking} x `}none" where positions are free.`
          : 'Check the ranges.'),
    );
  }
  return Array.from({ length: count }, (_, index) => ends.slice(index * positions, (index + 1) * positions));
}

/** How many of an entry's switches go in each box. The last box may hold fewer. */
function switchesPerBox(
  addresses: [string, unknown[]][],
  count: number,
  boxCount: number,
  where: string,
): number {
  const [key, { length }] = addresses.reduce(
    (most, each) => (each[1].length > most[1].length ? each : most),
    addresses[0] ?? ['id', [0]],
  );
  const uneven = addresses.find(([, values]) => values.length !== 1 && values.length !== length);
  if (uneven)
    throw wiringError(
      where,
      `${key} gives ${length} values, but ${uneven[0]} gives ${uneven[1].length}. Make them agree.`,
    );
  if (boxCount === 1 ? length === count : Math.ceil(count / length) === boxCount) return length;
  const switches = `name gives ${counted(count, 'switch', 'switches')}`;
  throw wiringError(
    where,
    boxCount === 1
      ? `${switches}, but ${key} gives ${counted(length, 'value')}. Give one for each switch, or an address for each box.`
      : `${switches} and ${key} puts ${length} in each box, which takes ${counted(Math.ceil(count / length), 'box', 'boxes')}, but address gives ${boxCount}.`,
  );
}

/** The switches of one entry, by box. */
function dealEntry(entry: Section, boxCount: number, where: string): SwitchRow[][] {
  const listOf = (key: string): unknown[] => expandItems(entry[key], `${where}.${key}`);
  const names = Array.isArray(entry.name) || hasRange(entry.name) ? listOf('name') : [entry.name];
  if (names.length === 0) throw wiringError(`${where}.name`, 'needs at least 1 entry.');
  const addresses = RELAY_ADDRESS_KEYS.filter((key) => key in entry).map((key): [string, unknown[]] => [
    key,
    listOf(key),
  ]);
  const perBox = switchesPerBox(addresses, names.length, boxCount, where);
  const commons = entry.common === undefined ? undefined : listOf('common');
  if (commons && commons.length !== names.length) {
    throw wiringError(
      where,
      `name gives ${counted(names.length, 'switch', 'switches')}, but common gives ${counted(commons.length, 'cable end')}. Give one for each switch.`,
    );
  }
  const positions = positionsOf(entry, where);
  const throws = dealThrows(entry, names.length, positions, where);
  const { positions: written, ...shared } = entry;
  const rows = names.map((name, index): SwitchRow => {
    const own = addresses.map(([key, values]) => [key, values[values.length === 1 ? 0 : index % perBox]]);
    const keys: Section = { ...shared, name, ...(Object.fromEntries(own) as Section) };
    if (commons) keys.common = commons[index];
    // Positions with no cable still count: a switch that cannot open rests on one of them.
    if (throws ?? written) keys.throws = throws?.[index] ?? Array.from({ length: positions! }, () => null);
    return { keys, where, positions };
  });
  return Array.from({ length: boxCount }, (_, box) => rows.slice(box * perBox, (box + 1) * perBox));
}

/** The instruments that one entry of `boxes` stands for. */
export function expandBox(box: Section, where: string): BoxRow[] {
  const { address, switches } = box;
  const isRepeated = Array.isArray(address) || hasRange(address);
  const addresses = isRepeated ? expandItems(address, `${where}.address`, BETWEEN_ADDRESSES) : [address];
  if (addresses.length === 0) throw wiringError(`${where}.address`, 'needs at least 1 entry.');
  if (!Array.isArray(switches) || !switches.every(isRecord))
    throw wiringError(`${where}.switches`, 'has to be a list of switches, each like { name: S1, id: 1 }.');
  const entries = switches.map((entry, index) =>
    dealEntry(entry, addresses.length, `${where}.switches[${index + 1}]`),
  );
  return addresses.map((each, index) => ({
    keys: { ...box, address: each },
    where,
    switches: entries.flatMap((boxes) => boxes[index]),
  }));
}

const listed = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const isShortEntry = (entry: Section): boolean =>
  'positions' in entry ||
  typeof entry.throws === 'string' ||
  [entry.name, entry.common, ...RELAY_ADDRESS_KEYS.map((key) => entry[key])].some(Array.isArray) ||
  [entry.name, entry.common, ...listed(entry.throws)].some(hasRange) ||
  listed(entry.throws).some((end) => isSeveral(end) && /none$/i.test(end));

/** Whether a tree uses anything that the long form lacks. One that does not is left exactly as it was written. */
export const isShortForm = (tree: Section): boolean =>
  'cableList' in tree ||
  listed(tree.cables).flat().some(hasRange) ||
  listed(tree.boxes)
    .filter(isRecord)
    .some(
      ({ address, switches }) =>
        Array.isArray(address) || hasRange(address) || listed(switches).filter(isRecord).some(isShortEntry),
    );
