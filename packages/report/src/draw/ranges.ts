import type { Axis, Figure, MapFigure, TileFigure, Values } from '../figure';

export type Range = readonly [low: number, high: number];

export const valueAt = (values: Values, index: number): number => values[index] ?? NaN;

/** The span of the finite values, widened where it would otherwise be empty. */
export function extentOf(lists: readonly Values[]): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = valueAt(values, index);
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  if (low > high) return [0, 1];
  const pad = high - low > 1e-9 * Math.abs(high) ? 0 : Math.abs(low) * 0.05 || 1;
  return [low - pad, high + pad];
}

/** Where `value` lies among ascending `centres`, as a fractional index held within their ends. */
export function fractionalIndex(centres: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = centres.length - 1;
  if (value <= centres[low]) return low;
  if (value >= centres[high]) return high;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (centres[middle] <= value) low = middle;
    else high = middle;
  }
  return low + (value - centres[low]) / (centres[high] - centres[low]);
}

/** A blended map ends at its outer samples; a map of cells ends half a cell beyond them. */
export function coverageOf(centres: ArrayLike<number>, smooth = false): Range {
  const last = centres.length - 1;
  if (last < 1) return last < 0 ? [0, 1] : [centres[0] - 0.5, centres[0] + 0.5];
  if (smooth) return [centres[0], centres[last]];
  return [1.5 * centres[0] - 0.5 * centres[1], 1.5 * centres[last] - 0.5 * centres[last - 1]];
}

function fittedRange(figure: Figure, axis: 'x' | 'y'): Range {
  if (figure.kind === 'map') return coverageOf(figure[`${axis}Values`], figure.smooth);
  if (figure.kind === 'tiles') {
    const half = (axis === 'x' ? figure.tileWidth : figure.tileHeight) / 2;
    return extentOf([figure.tiles.flatMap((tile) => [tile[axis] - half, tile[axis] + half])]);
  }
  const values = figure.curves.map((curve) => curve[axis]);
  if (axis === 'x') return extentOf(values);
  const intervals = figure.curves.flatMap(({ interval }) => (interval ? [interval.low, interval.high] : []));
  const guides = (figure.guides ?? []).filter((guide) => guide.axis === 'y').map((guide) => guide.at);
  const [low, high] = extentOf([...values, ...intervals, guides]);
  const pad = 0.06 * (high - low);
  return [low - pad, high + pad];
}

export const rangeOf = (figure: Figure, axis: 'x' | 'y'): Range =>
  figure[axis].range ?? fittedRange(figure, axis);

export const colourRangeOf = (figure: MapFigure | TileFigure): Range =>
  figure.colour.range ??
  extentOf([figure.kind === 'map' ? figure.values : figure.tiles.map((tile) => tile.value)]);

/** The unit in a label such as "Theta (deg)". */
export const unitOf = ({ label }: Axis): string => /\(([^()]*)\)\s*$/.exec(label)?.[1] ?? '';
