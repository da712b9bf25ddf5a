// A map is drawn as one image: a 512-port matrix would otherwise be a quarter of a million rectangles.
import { encode } from 'fast-png';
import { toBase64 } from '../base64';
import type { MapFigure } from '../figure';
import { COLOUR_LEVELS, COLOUR_RAMP, GAP_COLOUR, levelOf, toRgb } from './colours';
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

/** Bilinear; NaN if a corner has no value. */
function blend({ values, xValues }: MapFigure, column: number, row: number): number {
  const along = (start: number): number => {
    const left = valueAt(values, start + Math.floor(column));
    return left + (column % 1) * (valueAt(values, start + Math.ceil(column)) - left);
  };
  const below = along(Math.floor(row) * xValues.length);
  return below + (row % 1) * (along(Math.ceil(row) * xValues.length) - below);
}

/** The image of a map's whole coverage, at about the given size. */
export function mapImageUrl(
  figure: MapFigure,
  colourRange: Range,
  widthPx: number,
  heightPx: number,
): string {
  const { xValues, yValues, values, doubtful, smooth } = figure;
  const columns = pixelIndices(xValues, widthPx, smooth);
  const rows = pixelIndices(yValues, heightPx, smooth);
  if (figure.x.reversed) columns.reverse();
  if (!figure.y.reversed) rows.reverse();

  const levels = new Uint8Array(columns.length * rows.length);
  for (let y = 0, pixel = 0; y < rows.length; y++) {
    for (let x = 0; x < columns.length; x++, pixel++) {
      const cell = Math.round(rows[y]) * xValues.length + Math.round(columns[x]);
      const blended = smooth ? blend(figure, columns[x], rows[y]) : NaN;
      const value = Number.isNaN(blended) ? valueAt(values, cell) : blended;
      const level = levelOf(value, colourRange);
      if (Number.isNaN(level)) levels[pixel] = GAP_INDEX;
      else if (!doubtful?.[cell] || (x + y) % HATCH_PERIOD_PX !== 0) levels[pixel] = level;
      else levels[pixel] = level > 0.75 * COLOUR_LEVELS ? DARK_HATCH_INDEX : LIGHT_HATCH_INDEX;
    }
  }
  return imageUrl(levels, columns.length, rows.length);
}
