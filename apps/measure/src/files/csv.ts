import Papa from 'papaparse';

/** A number that is not finite, `null` and `undefined` all become an empty cell. */
export type CsvCell = string | number | boolean | null | undefined;

const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;
const PLAIN_WORD = /^\w[\w.]*$/;

function formatCell(cell: CsvCell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  const text = String(cell ?? '');
  if (text === '' || PLAIN_WORD.test(text)) return text;
  // Spreadsheets in many countries split at semicolons.
  return Papa.unparse([[text]], { escapeFormulae: FORMULA, quotes: /[;\t]/.test(text) });
}

/** One row with its line end. Text never becomes a formula, so pass numbers as numbers. */
const csvLine = (cells: readonly CsvCell[]): string => `${cells.map(formatCell).join(',')}\n`;

/** A whole table, header first. */
export const formatCsv = (rows: Iterable<readonly CsvCell[]>): string => Array.from(rows, csvLine).join('');

/** Takes off the apostrophe that keeps a spreadsheet from running a text. */
export const unescapeFormula = (text: string): string =>
  text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
