// A lab's list of cables: one row for each, with its two ends in the lab's own words.
import { ArraylabError } from '@arraylab/core';
import { parseTable, readTableLines } from '../table/table';
import { findHeader, foldName } from '../table/table-header';
import type { FoundColumn, TableHeader } from '../table/table-header';

/** One end of a cable. `connector` is empty where the list gives the whole end in one cell. */
export interface ListedEnd {
  readonly device: string;
  readonly connector: string;
}

/** A row of a cable list. */
export interface ListedCable {
  /** Counted from 1. */
  readonly line: number;
  readonly ends: readonly [ListedEnd, ListedEnd];
}

const FROM = [
  'from',
  'source',
  'src',
  'origin',
  'start',
  'end a',
  'a end',
  'side a',
  'a side',
  'end 1',
  'near end',
];
const TO = [
  'to',
  'destination',
  'dest',
  'dst',
  'target',
  'end b',
  'b end',
  'side b',
  'b side',
  'end 2',
  'far end',
];
const DEVICE = ['device', 'switch', 'equipment', 'instrument', 'unit', 'component', 'part', 'name'];
const CONNECTOR = [
  'port',
  'position',
  'pos',
  'terminal',
  'throw',
  'pin',
  'jack',
  'connector',
  'conn',
].flatMap((word) => [word, `${word} no`, `${word} number`]);
/** A column headed "connector" often says what kind it is, and not which. "N.C." and "SMA 3" do say which. */
const CONNECTOR_TYPE =
  /^(?:s?sm[abp]|n(?![./][co]\b)|type.?n|n.?type|k|bnc|tnc|qma|mm?cx|\d[.,]\d+ ?mm)(?![a-z\d])(?!\W*j?\d+$)/i;
/** A spreadsheet writes 3 as 3.00 in a column that is formatted with decimals. */
const ZERO_DECIMALS = /(?<=^\d+)[.,]0{1,2}$/;

const titled = (sides: readonly string[], words: readonly string[]): string[] =>
  words.flatMap((word) => sides.flatMap((side) => [`${side} ${word}`, `${word} ${side}`]));

/** The device's own column is best. Without one, the column of its port holds the whole end. */
const deviceTitles = (sides: readonly string[], letter: string): string[] => [
  ...sides,
  ...titled([...sides, letter], DEVICE),
  ...sides.flatMap((side) => [`cable ${side}`, `connects ${side}`, `connected ${side}`, `goes ${side}`]),
  ...titled([...sides, letter], CONNECTOR),
];

const END_COLUMNS = { from: { names: deviceTitles(FROM, 'a') }, to: { names: deviceTitles(TO, 'b') } };

/** Named for its side, such as "From port", or plain "Port" just after the device's column. */
function connectorColumn(
  { titles }: TableHeader<string>,
  device: FoundColumn | undefined,
  sides: readonly string[],
): FoundColumn | undefined {
  const folded = titles.map(foldName);
  const named = titled(sides, CONNECTOR)
    .map((title) => folded.indexOf(foldName(title)))
    .find((index) => index >= 0 && index !== device?.index);
  const next = (device?.index ?? NaN) + 1;
  const index =
    named ?? (CONNECTOR.map(foldName).includes(folded[next]?.replace(/\d$/, '')) ? next : undefined);
  return index === undefined ? undefined : { index, title: titles[index] };
}

/** Reads the ends of each cable as text. Other columns, such as a label or a length, are left alone. */
export async function readCableList(path: string): Promise<ListedCable[]> {
  const lines = await readTableLines(path);
  const header = findHeader(path, lines, END_COLUMNS);
  const columns = {
    ...header.columns,
    fromPort: connectorColumn(header, header.columns.from, [...FROM, 'a']),
    toPort: connectorColumn(header, header.columns.to, [...TO, 'b']),
  };
  const found = Object.fromEntries(Object.entries(columns).filter(([, column]) => column));
  const specs = { ...END_COLUMNS, fromPort: { names: ['from port'] }, toPort: { names: ['to port'] } };
  const { rows } = parseTable<keyof typeof specs>(path, lines, { ...header, columns: found }, specs);
  const endOf = (device: string, connector: string): ListedEnd => ({
    device,
    connector: CONNECTOR_TYPE.test(connector) ? '' : connector.replace(ZERO_DECIMALS, ''),
  });
  const cables = rows
    .map((row): ListedCable => ({
      line: row.line,
      ends: [endOf(row.text('from'), row.text('fromPort')), endOf(row.text('to'), row.text('toPort'))],
    }))
    .filter(({ ends }) => ends.some(({ device, connector }) => device !== '' || connector !== ''));
  if (cables.length === 0) throw new ArraylabError('BAD_TABLE', `${path} has a header but no cables.`);
  return cables;
}
