// The one place where a Figure becomes SVG, in Node and in the page alike.
import * as Plot from '@observablehq/plot';
import type { Axis, Figure, MapFigure, TileFigure } from '../figure';
import { COLOUR_LEVELS, INK } from './colours';
import { drawHeader } from './header';
import { curveLayer, guideMarks, mapLayer, tileLayer } from './marks';
import type { FrameSize, Layer } from './marks';
import { colourRangeOf, rangeOf } from './ranges';
import type { Range } from './ranges';
import { imageUrl } from './raster';
import { FONT_PX, svgMaker, textWidthPx, xmlSafe } from './svg';
import type { SvgMaker } from './svg';

export interface DrawOptions {
  readonly widthPx: number;
  /** Leaves out the title and subtitle, for a page that shows them itself. */
  readonly untitled?: boolean;
}

export type DrawnFigure = SVGSVGElement & Plot.Plot;

const MARGIN_BOTTOM_PX = 42;
const COLOUR_BAR_PX = 12;
const SQUARE_PX = 430;

/** About `count` round values. */
function ticksOf([low, high]: Range, count: number, { label, integer }: Axis): number[] {
  const rough = (high - low) / Math.max(1, count);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const isWideAngle = label.endsWith('(deg)') && rough > 11 && rough <= 90;
  const steps = isWideAngle ? [15, 30, 45, 90] : [1, 2, 5, 10].map((factor) => factor * decade);
  const step = Math.max(steps.find((size) => size >= 0.8 * rough) ?? rough, integer ? 1 : 0);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** Gives all of `ticks` the same number of decimals. */
function tickFormat(ticks: number[]): (value: number) => string {
  const decimals = Math.max(0, ...ticks.map((tick) => String(tick).split('.').at(1)?.length ?? 0));
  const isTiny = ticks.some((tick) => String(tick).includes('e'));
  return (value) => (isTiny ? String(value) : value.toFixed(decimals)).replace('-', '−');
}

const widestPx = (ticks: number[]): number =>
  Math.ceil(Math.max(0, ...ticks.map((tick) => textWidthPx(tickFormat(ticks)(tick)))));

function frameWithin(figure: Figure, availablePx: number): FrameSize {
  const usualPx = Math.round(
    Math.min(
      380,
      Math.max(figure.kind === 'map' ? 250 : 200, availablePx * (figure.kind === 'map' ? 0.75 : 0.52)),
    ),
  );
  if (figure.tall) return { widthPx: availablePx, heightPx: Math.min(SQUARE_PX, availablePx) };
  if (!figure.equalAspect) return { widthPx: availablePx, heightPx: usualPx };
  const [[left, right], [bottom, top]] = [rangeOf(figure, 'x'), rangeOf(figure, 'y')];
  const aspect = (top - bottom) / (right - left);
  const widthPx = Math.min(availablePx, Math.min(SQUARE_PX, 1.1 * availablePx) / aspect);
  return { widthPx: Math.round(widthPx), heightPx: Math.round(widthPx * aspect) };
}

let colourBarUrl: string | undefined;

function drawColourBar(
  make: SvgMaker,
  figure: MapFigure | TileFigure,
  ticks: number[],
  heightPx: number,
): SVGElement[] {
  const [low, high] = colourRangeOf(figure);
  const levels = Uint8Array.from({ length: COLOUR_LEVELS }, (_, index) => COLOUR_LEVELS - 1 - index);
  const href = (colourBarUrl ??= imageUrl(levels, 1, COLOUR_LEVELS));
  const labelPlace = `translate(${COLOUR_BAR_PX + widestPx(ticks) + 21},${heightPx / 2}) rotate(-90)`;
  return [
    make('image', { width: COLOUR_BAR_PX, height: heightPx, preserveAspectRatio: 'none', href }),
    ...ticks.flatMap((tick) => {
      const y = (heightPx * (high - tick)) / (high - low);
      return [
        make('path', { d: `M${COLOUR_BAR_PX},${y}h3`, stroke: INK }),
        make('text', { x: COLOUR_BAR_PX + 5, y: y + 4, 'text-anchor': 'start' }, tickFormat(ticks)(tick)),
      ];
    }),
    make('text', { transform: labelPlace }, figure.colour.label),
  ];
}

function baseLayer(make: SvgMaker, figure: Figure, frame: FrameSize): Layer {
  if (figure.kind === 'map') return mapLayer(make, figure, frame);
  return figure.kind === 'tiles' ? tileLayer(figure, frame) : { marks: [], legend: [] };
}

export function drawFigure(document: Document, figure: Figure, options: DrawOptions): DrawnFigure {
  const { widthPx } = options;
  const make = svgMaker(document);
  const [xRange, yRange] = [rangeOf(figure, 'x'), rangeOf(figure, 'y')];
  const colourTicks = figure.kind === 'lines' ? [] : ticksOf(colourRangeOf(figure), 5, figure.colour);
  const marginLeft = Math.max(20, ...[4, 9].map((count) => widestPx(ticksOf(yRange, count, figure.y)))) + 30;
  const rightPx = figure.kind === 'lines' ? 16 : COLOUR_BAR_PX + widestPx(colourTicks) + 38;
  const frame = frameWithin(figure, widthPx - marginLeft - rightPx);
  const layers = [baseLayer(make, figure, frame), curveLayer(figure)];
  const legend = layers.flatMap((layer) => layer.legend);
  const header = drawHeader(make, options.untitled ? {} : figure, legend, widthPx);

  // A flat frame, such as a single row of elements, still needs room for its colour bar and axis label.
  const barPx = Math.max(frame.heightPx, 130);
  const padPx = (barPx - frame.heightPx) / 2;
  const barTop = header.heightPx + 14;
  const height = barTop + barPx + MARGIN_BOTTOM_PX;
  const barPlace = { transform: `translate(${marginLeft + frame.widthPx + 10},${barTop})` };
  const xLabelPlace = { x: marginLeft + frame.widthPx / 2, y: height - padPx - 7 };
  const yLabelPlace = { transform: `translate(13,${barTop + barPx / 2}) rotate(-90)` };
  const scale = (axis: Axis, domain: Range, tickCount: number): Plot.ScaleOptions => ({
    type: 'linear',
    domain,
    reverse: axis.reversed,
    label: null,
    ticks: ticksOf(domain, tickCount, axis),
    tickFormat: tickFormat(ticksOf(domain, tickCount, axis)),
    tickSize: 4,
    grid: figure.kind === 'lines',
  });

  const svg = Plot.plot({
    document,
    className: 'plot',
    width: widthPx,
    height,
    marginLeft,
    marginRight: widthPx - marginLeft - frame.widthPx,
    marginTop: barTop + padPx,
    marginBottom: MARGIN_BOTTOM_PX + padPx,
    x: scale(figure.x, xRange, frame.widthPx / 65),
    y: scale(figure.y, yRange, frame.heightPx / 45),
    color: { type: 'identity' },
    marks: [
      layers.map((layer) => layer.marks),
      layers.map((layer) => layer.labels),
      guideMarks(figure),
      figure.kind === 'tiles' ? null : Plot.frame({ stroke: '#7a8391' }),
      () => header.element,
      () => make('text', xLabelPlace, figure.x.label),
      () => make('text', yLabelPlace, figure.y.label),
      () =>
        figure.kind === 'lines'
          ? null
          : make('g', barPlace, ...drawColourBar(make, figure, colourTicks, barPx)),
    ],
  }) as DrawnFigure;

  svg.prepend(make('rect', { width: widthPx, height, fill: 'white' }));
  svg.prepend(make('desc', {}, xmlSafe([figure.title, figure.subtitle].filter(Boolean).join('. '))));
  svg.setAttribute('role', 'img');
  svg.setAttribute('color', INK);
  svg.setAttribute('font-size', String(FONT_PX));
  svg.setAttribute('font-family', 'Helvetica, Arial, sans-serif');
  return svg;
}
