// A map is drawn as one image: a 512-port matrix would otherwise be a quarter of a million rectangles.
import { encode } from 'fast-png';
import { toBase64 } from '../base64';
import type { MapFigure, Values } from '../figure';
import { COLOUR_LEVELS, COLOUR_RAMP, GAP_COLOUR, levelWithin, toRgb } from './colours';
import { coverageOf, fractionalIndex, valueAt } from './ranges';
import type { Range } from './ranges';

const GAP_INDEX = COLOUR_LEVELS;
const LIGHT_HATCH_INDEX = COLOUR_LEVELS + 1;
const DARK_HATCH_INDEX = COLOUR_LEVELS + 2;
const PALETTE = [...COLOUR_RAMP, GAP_COLOUR, '#f4f4f4', '#6f8a3a'].map(toRgb);
const HATCH_PERIOD_PX = 7;
const MAX_SIDE_PX = 2048;

/** `levels` holds palette indices, row by row from the top. */
export function imageUrl(levels: Uint8Array, width: number, height: number): string {
  const png = encode({ width, height, data: levels, channels: 1, depth: 8, palette: PALETTE });
  return `data:image/png;base64,${toBase64(png)}`;
}

/** Each pixel's place among the cells. Every cell of an even map gets the same number of pixels. */
function pixelIndices(centres: ArrayLike<number>, sidePx: number, smooth = false): number[] {
  const [low, high] = coverageOf(centres, smooth);
  const length = Math.min(MAX_SIDE_PX, centres.length * Math.ceil(sidePx / centres.length));
  return Array.from({ length }, (_, pixel) =>
    fractionalIndex(centres, low + ((pixel + 0.5) / length) * (high - low)),
  );
}

/** The row of cells that begins at `start`, blended at each pixel's place. It is NaN beside a cell with no value. */
function blendAlong(values: Values, start: number, columns: readonly number[]): Float64Array {
  const blended = new Float64Array(columns.length);
  for (let x = 0; x < blended.length; x++) {
    const whole = Math.floor(columns[x]);
    const left = valueAt(values, start + whole);
    blended[x] = left + (columns[x] - whole) * (valueAt(values, start + Math.ceil(columns[x])) - left);
  }
  return blended;
}

/** The image of a map's whole coverage, at about the given size. */
export function mapImageUrl(
  figure: MapFigure,
  [low, high]: Range,
  widthPx: number,
  heightPx: number,
): string {
  const { xValues, yValues, values, doubtful, smooth } = figure;
  const columns = pixelIndices(xValues, widthPx, smooth);
  const rows = pixelIndices(yValues, heightPx, smooth);
  if (figure.x.reversed) columns.reverse();
  if (!figure.y.reversed) rows.reverse();

  const levels = new Uint8Array(columns.length * rows.length);
  const nearestColumns = Int32Array.from(columns, Math.round);
  const blendedRows: Float64Array[] = [];
  const blendedRow = (row: number): Float64Array =>
    (blendedRows[row] ??= blendAlong(values, row * xValues.length, columns));
  for (let y = 0, pixel = 0; y < rows.length; y++) {
    const nearestRow = Math.round(rows[y]) * xValues.length;
    const share = rows[y] % 1;
    const below = smooth ? blendedRow(Math.floor(rows[y])) : undefined;
    const above = smooth ? blendedRow(Math.ceil(rows[y])) : undefined;
    for (let x = 0; x < columns.length; x++, pixel++) {
      const cell = nearestRow + nearestColumns[x];
      const blended = below && above ? below[x] + share * (above[x] - below[x]) : NaN;
      const level = levelWithin(Number.isNaN(blended) ? valueAt(values, cell) : blended, low, high);
      if (Number.isNaN(level)) levels[pixel] = GAP_INDEX;
      else if (!doubtful?.[cell] || (x + y) % HATCH_PERIOD_PX !== 0) levels[pixel] = level;
      else levels[pixel] = level > 0.75 * COLOUR_LEVELS ? DARK_HATCH_INDEX : LIGHT_HATCH_INDEX;
    }
  }
  return imageUrl(levels, columns.length, rows.length);
}
