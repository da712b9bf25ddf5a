import { fractionalIndex, unitOf, valueAt } from '../draw/ranges';
import type { Axis, Figure, LineFigure, Tile, TileFigure } from '../figure';

export interface PlotPoint {
  readonly x: number;
  readonly y: number;
}

function withUnit(value: number, axis: Axis): string {
  if (Number.isNaN(value)) return 'no value';
  return `${Number(value.toPrecision(4))} ${unitOf(axis)}`.trim().replace(/^-/, '−');
}

const named = (value: number, axis: Axis): string =>
  `${axis.label.replace(/\s*\([^()]*\)\s*$/, '')} ${withUnit(value, axis)}`;

export const tileAt = ({ tiles, tileWidth, tileHeight }: TileFigure, { x, y }: PlotPoint): Tile | undefined =>
  tiles.find((tile) => Math.abs(tile.x - x) <= tileWidth / 2 && Math.abs(tile.y - y) <= tileHeight / 2);

/** Of each curve's sample nearest in x, the one nearest in y. */
function curveReadout(figure: LineFigure, point: PlotPoint): string {
  const samples = figure.curves.flatMap(({ name, x, y }) => {
    const distances = Array.from(x, (position) => Math.abs((position ?? Infinity) - point.x));
    const index = distances.reduce((best, distance, at) => (distance < distances[best] ? at : best), 0);
    return Number.isNaN(valueAt(y, index)) ? [] : [{ name, x: valueAt(x, index), y: valueAt(y, index) }];
  });
  const nearest = samples.sort((a, b) => Math.abs(a.y - point.y) - Math.abs(b.y - point.y)).at(0);
  if (!nearest) return '';
  return `${[nearest.name, named(nearest.x, figure.x)].filter(Boolean).join(', ')}: ${withUnit(nearest.y, figure.y)}`;
}

/** The value under the pointer, in words. */
export function readoutAt(figure: Figure, point: PlotPoint): string {
  if (figure.kind === 'lines') return curveReadout(figure, point);
  if (figure.kind === 'tiles') {
    const tile = tileAt(figure, point);
    return tile ? `${tile.name}: ${withUnit(tile.value ?? NaN, figure.colour)}` : '';
  }
  const { xValues, yValues, values } = figure;
  const column = Math.round(fractionalIndex(xValues, point.x));
  const row = Math.round(fractionalIndex(yValues, point.y));
  const value = withUnit(valueAt(values, row * xValues.length + column), figure.colour);
  return `${named(xValues[column], figure.x)}, ${named(yValues[row], figure.y)}: ${value}`;
}
