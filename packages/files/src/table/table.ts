import { ArraylabError } from '@arraylab/core';
import { unescapeFormula } from '@arraylab/core/internal';
import { splitLines } from '@arraylab/touchstone/text';
import Papa from 'papaparse';
import { readText } from '../disk/read-text';
import { findHeader, foldName, tidyLine } from './table-header';
import type { ColumnSpec, FoundColumn, TableHeader } from './table-header';
import { parseCell, provenMark } from './table-numbers';
import type { DecimalMark } from './table-numbers';

export type { ColumnSpec } from './table-header';

const LARGEST_TABLE_MIB = 64;
const LONGEST_LINE = 100_000;
/** A comment, or the fence around a table that was copied from a page. */
const NOT_DATA = /^(?:[#!%](?:\s|$)|```)/;

interface Layout<Key extends string> {
  readonly path: string;
  readonly specs: Readonly<Record<Key, ColumnSpec>>;
  readonly columns: TableHeader<Key>['columns'];
  readonly decimalMark?: DecimalMark;
}

interface RawRow {
  readonly line: number;
  readonly cells: readonly string[];
}

const lineError = (path: string, line: number, problem: string): ArraylabError =>
  new ArraylabError('BAD_TABLE', `${path}, line ${line}: ${problem}.`);

export class TableRow<Key extends string> {
  constructor(
    private readonly layout: Layout<Key>,
    /** Counted from 1. */
    readonly line: number,
    private readonly cells: readonly string[],
  ) {}

  /** Trimmed. Empty when the cell is, or the column is absent. */
  text(key: Key): string {
    return unescapeFormula(this.cells[this.layout.columns[key]?.index ?? -1] ?? '');
  }

  /** A finite number, times the factor of its unit. */
  number(key: Key): number {
    const text = this.text(key);
    if (text === '') this.refuse(key, 'needs a number');
    const { units = { '': 1 }, names } = this.layout.specs[key];
    const parsed = parseCell(text, this.layout.decimalMark);
    if (typeof parsed === 'string') this.refuse(key, parsed);
    const unit = parsed.unit || (this.layout.columns[key]?.unit ?? '');
    if (!Object.hasOwn(units, unit)) {
      this.refuse(
        key,
        unit ? 'is not a number' : `has no unit; name the column ${names[0]}_${Object.keys(units)[0]}`,
      );
    }
    return parsed.value * units[unit];
  }

  /** The unit that `number` applies, from the cell or else its column. Empty if neither names one. */
  unit(key: Key): string {
    const parsed = parseCell(this.text(key), this.layout.decimalMark);
    return (typeof parsed !== 'string' && parsed.unit) || (this.layout.columns[key]?.unit ?? '');
  }

  /** A whole number from 1, such as a port. */
  count(key: Key): number {
    const value = this.number(key);
    if (!Number.isSafeInteger(value) || value < 1) this.refuse(key, 'is not a whole number from 1');
    return value;
  }

  /** Throws an error that names the file, the line and the cell. */
  refuse(key: Key, problem: string): never {
    const title = this.layout.columns[key]?.title ?? this.layout.specs[key].names[0];
    const cell = this.text(key) === '' ? 'is empty and' : `"${this.text(key).slice(0, 80)}"`;
    throw lineError(this.layout.path, this.line, `${title} ${cell} ${problem}`);
  }
}

export interface Table<Key extends string> {
  readonly rows: readonly TableRow<Key>[];
  /** Whether the column is there and holds anything. */
  has(key: Key): boolean;
  /** The titles of the columns that were not asked for. */
  readonly otherColumns: readonly string[];
}

function splitRows(path: string, lines: readonly string[], header: TableHeader<string>): RawRow[] {
  const { delimiter, lineIndex, titles } = header;
  const body = lines
    .slice(lineIndex + 1)
    .map((line) => (NOT_DATA.test(line) ? '' : tidyLine(line, delimiter)));
  const { data, errors } = Papa.parse<string[]>(body.join('\n'), { delimiter, newline: '\n' });
  const namedWidth = titles.findLastIndex(Boolean) + 1;
  const rows: RawRow[] = [];
  let line = lineIndex + 2;
  for (const [index, raw] of data.entries()) {
    if (errors[0]?.row === index) throw lineError(path, line, 'a quotation mark is not closed; correct it');
    const cells = raw.map((cell) => cell.trim());
    const width = cells.findLastIndex(Boolean) + 1;
    // A number under no title is most likely the decimals of the cell before it.
    const isTooWide = width > titles.length || (width > namedWidth && /^-?\d+$/.test(cells[width - 1]));
    if (isTooWide && (delimiter === ',' || delimiter === ' ')) {
      throw lineError(
        path,
        line,
        `it has ${width} cells and the header has ${namedWidth}. Put quotation marks around a cell that holds ` +
          (delimiter === ','
            ? 'a comma, or separate cells by semicolons if numbers have decimal commas'
            : 'a space'),
      );
    }
    if (width > 0 && cells.some((cell, at) => cell !== titles[at])) rows.push({ line, cells });
    for (const cell of raw) if (cell.includes('\n')) line += splitLines(cell).length - 1;
    line++;
  }
  return rows;
}

/** If the row holds only units or other labels, takes the units from it. */
function absorbUnitsRow<Key extends string>(row: RawRow, { columns, specs }: Layout<Key>): boolean {
  const found = Object.entries(columns) as [Key, FoundColumn][];
  if (found.some(([, { index }]) => /\d/.test(row.cells[index] ?? ''))) return false;
  const withUnits = found.filter(([key, { index }]) => {
    const unit = foldName(row.cells[index] ?? '');
    return unit !== '' && Object.hasOwn(specs[key].units ?? {}, unit);
  });
  for (const [, column] of withUnits) column.unit ??= foldName(row.cells[column.index]);
  return withUnits.length > 0;
}

function decimalMarkOf(rows: readonly RawRow[], header: TableHeader<string>): DecimalMark | undefined {
  for (const { cells } of rows) {
    for (const column of Object.values(header.columns)) {
      const mark = provenMark(cells[column?.index ?? -1] ?? '');
      if (mark) return mark;
    }
  }
  // Spreadsheets separate by semicolons where the comma is taken, unless every mark here is a point.
  const hasComma = rows.some(({ cells }) => cells.some((cell) => /^[+-]?\d+,\d+$/.test(cell)));
  return header.delimiter === ';' && hasComma ? ',' : undefined;
}

/**
 * Reads a table as people save it: in any encoding and with any delimiter, with titles above the header, blank
 * rows, extra columns, columns in any order, and decimal commas. It has at least one row.
 */
export async function readTable<Key extends string>(
  path: string,
  specs: Readonly<Record<Key, ColumnSpec>>,
): Promise<Table<Key>> {
  const lines = await readTableLines(path);
  return parseTable(path, lines, findHeader(path, lines, specs), specs);
}

/** The lines of a table's file, in whatever encoding it was saved. */
export async function readTableLines(path: string): Promise<string[]> {
  const lines = splitLines(await readText(path, LARGEST_TABLE_MIB));
  const endless = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (endless >= 0) throw lineError(path, endless + 1, `it is longer than ${LONGEST_LINE} characters`);
  return lines;
}

/** The rows below a header that has been found. */
export function parseTable<Key extends string>(
  path: string,
  lines: readonly string[],
  header: TableHeader<Key>,
  specs: Readonly<Record<Key, ColumnSpec>>,
): Table<Key> {
  const raw = splitRows(path, lines, header);
  const layout = { path, specs, columns: header.columns, decimalMark: decimalMarkOf(raw, header) };
  if (raw.length > 0 && absorbUnitsRow(raw[0], layout)) raw.shift();
  if (raw.length === 0) throw new ArraylabError('BAD_TABLE', `${path} has a header but no rows.`);

  const rows = raw.map(({ line, cells }) => new TableRow(layout, line, cells));
  const used = new Set((Object.values(header.columns) as FoundColumn[]).map(({ index }) => index));
  return {
    rows,
    has: (key) => key in header.columns && rows.some((row) => row.text(key) !== ''),
    otherColumns: header.titles.filter((title, index) => title !== '' && !used.has(index)),
  };
}
