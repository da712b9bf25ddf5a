// What goes inside a figure's frame, with the legend entries that explain it.
import * as Plot from '@observablehq/plot';
import type { Curve, Figure, MapFigure, TileFigure, Values } from '../figure';
import { fixed } from '../words';
import {
  COLOUR_LEVELS,
  COLOUR_RAMP,
  CURVE_COLOURS,
  GAP_COLOUR,
  INK,
  OVERLAY_COLOURS,
  levelOf,
} from './colours';
import { contourLabels } from './contour-labels';
import { contourLine } from './contours';
import { DASHES, FAINT_OPACITY } from './header';
import type { LegendEntry } from './header';
import { colourRangeOf, coverageOf, rangeOf, unitOf, valueAt } from './ranges';
import { mapImageUrl } from './raster';
import { xmlSafe } from './svg';
import type { SvgMaker } from './svg';

export interface Layer {
  readonly marks: Plot.Markish[];
  /** Drawn over the marks of every layer. */
  readonly labels?: Plot.Markish;
  readonly legend: LegendEntry[];
}

export interface FrameSize {
  readonly widthPx: number;
  readonly heightPx: number;
}

const MIN_LABELLED_TILE_PX = 21;

const anyOf = (flags: ArrayLike<number> | undefined): boolean => Array.from(flags ?? []).some(Boolean);
const edgeOf = (points: number[][]): Plot.Markish =>
  Plot.line(points, { stroke: INK, strokeWidth: 3, strokeOpacity: 0.7, clip: true });

/** Whether a later curve lies on top of this one, as V does on H in a symmetric array. */
function isCovered(figure: Figure, curve: Curve): boolean {
  if (figure.kind !== 'lines') return false;
  const [low, high] = rangeOf(figure, 'y');
  const isAlong = ({ y, style }: Curve): boolean =>
    style === curve.style &&
    y.length === curve.y.length &&
    Array.from(y).every(
      (value, index) => Math.abs((value ?? NaN) - valueAt(curve.y, index)) < 0.015 * (high - low),
    );
  return figure.curves
    .slice(figure.curves.indexOf(curve) + 1)
    .some((later) => later.name !== curve.name && isAlong(later));
}

function curveMarks(figure: Figure, curve: Curve, colour: string): Plot.Markish[] {
  // An exact null is minus infinity in dB: its line should leave the frame, not break off.
  const [low, high] = rangeOf(figure, 'y');
  const held = (values: Values, index: number): number =>
    Math.max(low - 20 * (high - low), Math.min(high + 20 * (high - low), valueAt(values, index)));
  const points = Array.from(curve.x, (x, index) => [x ?? NaN, held(curve.y, index)]);
  const { interval, doubtful, style } = curve;
  const overMap = figure.kind === 'map';
  const asDots = style === 'dots' || points.length === 1;

  const marks: Plot.Markish[] = [];
  if (interval) {
    const ends = {
      x: points.map(([x]) => x),
      y1: points.map((_, index) => held(interval.low, index)),
      y2: points.map((_, index) => held(interval.high, index)),
      clip: true,
    };
    if (asDots) marks.push(Plot.ruleX(points, { ...ends, stroke: colour }));
    else marks.push(Plot.areaY(points, { ...ends, fill: colour, fillOpacity: 0.18 }));
  }
  if (asDots) {
    return [...marks, Plot.dot(points, { fill: colour, stroke: overMap ? INK : 'none', r: 3, clip: true })];
  }
  const line = {
    stroke: colour,
    strokeWidth: isCovered(figure, curve) ? 4.5 : 1.8,
    strokeDasharray: style === 'dashed' ? DASHES : '',
    clip: true,
  };
  if (overMap) marks.push(edgeOf(points));
  if (doubtful) marks.push(Plot.line(points, { ...line, strokeOpacity: FAINT_OPACITY }));
  const trusted = points.map((point, index) => (doubtful?.[index] ? [NaN, NaN] : point));
  return [...marks, Plot.line(trusted, line)];
}

export function curveLayer(figure: Figure): Layer {
  const curves = figure.kind === 'tiles' ? [] : (figure.curves ?? []);
  const edged = figure.kind === 'map';
  const palette = edged ? OVERLAY_COLOURS : CURVE_COLOURS;
  const names = [...new Set(curves.map((curve) => curve.name))];
  const colourOf = (name: string): string => palette[names.indexOf(name) % palette.length];
  const legend = names.filter(Boolean).map((label): LegendEntry => {
    const symbol = curves.find((curve) => curve.name === label)?.style ?? 'solid';
    return { label, symbol, colour: colourOf(label), edged };
  });
  if (figure.doubtLabel && curves.some((curve) => anyOf(curve.doubtful))) {
    legend.push({ label: figure.doubtLabel, symbol: 'faint' });
  }
  return { marks: curves.map((curve) => curveMarks(figure, curve, colourOf(curve.name))), legend };
}

function gapLegend({ gapLabel }: Figure, values: Values): LegendEntry[] {
  for (let index = 0; gapLabel && index < values.length; index++) {
    if (Number.isNaN(valueAt(values, index))) return [{ label: gapLabel, symbol: 'gap' }];
  }
  return [];
}

/** Blending toward a null of -300 dB would widen it, and would push every contour out to the next sample. */
function withoutExtremes(figure: MapFigure): MapFigure {
  if (!figure.isolines) return figure;
  const [low, high] = colourRangeOf(figure);
  const spare = (high - low) / 2;
  const values = Array.from(figure.values, (value) =>
    Math.max(low - spare, Math.min(high + spare, value ?? NaN)),
  );
  return { ...figure, values, colour: { ...figure.colour, range: [low, high] } };
}

export function mapLayer(make: SvgMaker, given: MapFigure, frame: FrameSize): Layer {
  const figure = withoutExtremes(given);
  const { xValues, yValues, smooth, contours = [], isolines = [] } = figure;
  if (xValues.length * yValues.length === 0) return { marks: [], legend: [] };
  const image: Plot.RenderFunction = (_index, scales, _values, { marginLeft, marginTop }) => {
    const [left, right] = coverageOf(xValues, smooth).map((x) => Number(scales.x?.(x)) - marginLeft);
    const [bottom, top] = coverageOf(yValues, smooth).map((y) => Number(scales.y?.(y)) - marginTop);
    const [width, height] = [Math.abs(right - left), Math.abs(bottom - top)];
    const href = mapImageUrl(figure, colourRangeOf(figure), width, height);
    const place = { x: Math.min(left, right), y: Math.min(top, bottom), width, height };
    // A nested svg element clips its content.
    const window = { x: marginLeft, y: marginTop, width: frame.widthPx, height: frame.heightPx };
    return make('svg', window, make('image', { ...place, preserveAspectRatio: 'none', href }));
  };
  const lines = contours.map((level) => contourLine(figure, level));
  const thinLines = isolines.map((level) => contourLine(figure, level));
  const thin = { stroke: 'white', strokeWidth: 0.8, strokeOpacity: 0.85, clip: true };
  const labels = contourLabels(figure, frame, [...contours, ...isolines], [...lines, ...thinLines]);
  const dashed = { stroke: 'white', strokeWidth: 1.5, strokeDasharray: DASHES, clip: true };

  const legend = gapLegend(figure, figure.values);
  if (contours.length > 0) {
    const label = `${contours.join(', ').replaceAll('-', '−')} ${unitOf(figure.colour)}`;
    legend.unshift({ label, symbol: 'dashed', colour: 'white', edged: true });
  }
  if (figure.doubtLabel && anyOf(figure.doubtful)) legend.push({ label: figure.doubtLabel, symbol: 'hatch' });
  const marks = [
    image,
    thinLines.map((line) => Plot.line(line, thin)),
    lines.map((line) => [edgeOf(line), Plot.line(line, dashed)]),
  ];
  const text = { x: 'x', y: 'y', text: 'text', fill: INK, stroke: 'white', strokeWidth: 3, fontSize: 10 };
  return { marks, labels: labels.length > 0 ? Plot.text(labels, text) : undefined, legend };
}

export function tileLayer(figure: TileFigure, frame: FrameSize): Layer {
  const { tileWidth, tileHeight } = figure;
  const colourRange = colourRangeOf(figure);
  const [left, right] = rangeOf(figure, 'x');
  const tilePx = (frame.widthPx * tileWidth) / (right - left);
  const decimals = colourRange[1] - colourRange[0] < 20 && tilePx >= 1.4 * MIN_LABELLED_TILE_PX ? 1 : 0;
  const tiles = figure.tiles.map(({ x, y, value, outlined }) => {
    const level = levelOf(value ?? NaN, colourRange);
    return {
      ...{ x, x1: x - tileWidth / 2, x2: x + tileWidth / 2 },
      ...{ y, y1: y - tileHeight / 2, y2: y + tileHeight / 2 },
      outlined,
      fill: COLOUR_RAMP[level] ?? GAP_COLOUR,
      ink: level > 0.6 * COLOUR_LEVELS ? INK : 'white',
      text: Number.isFinite(value) ? fixed(value, decimals) : '',
    };
  });
  const corners = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2' };
  const outlined = tiles.filter((tile) => tile.outlined);
  return {
    marks: [
      Plot.rect(tiles, { ...corners, fill: 'fill', inset: 0.5 }),
      Plot.rect(outlined, {
        ...corners,
        fill: 'none',
        stroke: OVERLAY_COLOURS[0],
        strokeWidth: 2.5,
        inset: 1.5,
      }),
      tilePx >= MIN_LABELLED_TILE_PX &&
        Plot.text(tiles, {
          x: 'x',
          y: 'y',
          text: 'text',
          fill: 'ink',
          fontSize: Math.min(12, tilePx / (2.3 + 0.6 * decimals)),
        }),
    ].filter((mark) => mark !== false),
    legend: gapLegend(
      figure,
      figure.tiles.map((tile) => tile.value),
    ),
  };
}

export function guideMarks(figure: Figure): Plot.Markish[] {
  const inView = (figure.guides ?? []).filter(({ axis, at }) => {
    const [low, high] = rangeOf(figure, axis);
    return at >= low && at <= high;
  });
  const rule = { stroke: figure.kind === 'map' ? 'white' : INK, strokeDasharray: '2 3', strokeWidth: 1.2 };
  return inView.map(({ axis, at, label }) => {
    const text = {
      text: () => xmlSafe(label),
      fill: INK,
      stroke: 'white',
      fontSize: 11,
      textAnchor: 'end',
    } as const;
    if (axis === 'y') {
      const [low, high] = rangeOf(figure, 'y');
      const isAtTop = high - at < 0.08 * (high - low);
      const place = { y: at, frameAnchor: 'right', dx: -4, dy: isAtTop ? 9 : -8 } as const;
      return [Plot.ruleY([at], rule), Plot.text([at], { ...text, ...place })];
    }
    const place = {
      x: at,
      frameAnchor: 'bottom',
      textAnchor: 'start',
      lineAnchor: 'middle',
      rotate: -90,
      dx: -8,
      dy: -5,
    } as const;
    return [Plot.ruleX([at], rule), Plot.text([at], { ...text, ...place })];
  });
}
