// The title and the legend are drawn inside the SVG, so that a saved plot explains itself.
import { GAP_COLOUR, INK } from './colours';
import { FONT_PX, textWidthPx } from './svg';
import type { SvgMaker } from './svg';

export interface LegendEntry {
  readonly label: string;
  readonly symbol: 'solid' | 'dashed' | 'dots' | 'faint' | 'hatch' | 'gap';
  readonly colour?: string;
  /** Has the dark edge of a line drawn over a map. */
  readonly edged?: boolean;
}

export const DASHES = '6 4';
export const FAINT_OPACITY = 0.3;

const LINE_PX = 18;
const SYMBOL_PX = 22;
const INSET_PX = 4;

function drawSymbol(make: SvgMaker, { symbol, colour = INK, edged }: LegendEntry): SVGElement[] {
  const box = { y: -10, width: SYMBOL_PX, height: 12 };
  if (symbol === 'gap') return [make('rect', { ...box, fill: GAP_COLOUR })];
  if (symbol === 'hatch') {
    const stripes = make('path', { d: 'M-2,2l12,-12M5,2l12,-12M12,2l12,-12', stroke: 'white' });
    return [make('rect', { ...box, fill: '#2a788e' }), stripes];
  }
  if (symbol === 'dots') {
    return [make('circle', { cx: SYMBOL_PX / 2, cy: -4, r: 3, fill: colour, stroke: edged ? INK : 'none' })];
  }
  const d = `M0,-4h${SYMBOL_PX}`;
  const line = make('path', {
    d,
    stroke: colour,
    'stroke-width': 2,
    'stroke-dasharray': symbol === 'dashed' ? DASHES : 'none',
    'stroke-opacity': symbol === 'faint' ? FAINT_OPACITY : 1,
  });
  return edged ? [make('path', { d, stroke: INK, 'stroke-width': 3.5 }), line] : [line];
}

function wrap(text: string, fontPx: number, widthPx: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidthPx(joined, fontPx) <= widthPx) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}

export function drawHeader(
  make: SvgMaker,
  { title, subtitle }: { title?: string; subtitle?: string },
  legend: readonly LegendEntry[],
  widthPx: number,
): { element: SVGElement; heightPx: number } {
  const element = make('g', { 'text-anchor': 'start' });
  let y = 0;
  for (const [text, fontPx, style] of [
    [title, 14, { 'font-weight': 'bold' }],
    [subtitle, FONT_PX, { fill: '#566070' }],
  ] as const) {
    for (const line of text ? wrap(text, fontPx, widthPx - 2 * INSET_PX) : []) {
      element.append(make('text', { x: INSET_PX, y: (y += LINE_PX), 'font-size': fontPx, ...style }, line));
    }
  }
  let x = Infinity;
  for (const entry of legend) {
    const entryPx = SYMBOL_PX + 5 + 0.9 * textWidthPx(entry.label);
    if (x + entryPx > widthPx) [x, y] = [INSET_PX, y + LINE_PX];
    const label = make('text', { x: SYMBOL_PX + 5 }, entry.label);
    element.append(make('g', { transform: `translate(${x},${y})` }, ...drawSymbol(make, entry), label));
    x += Math.round(entryPx) + 16;
  }
  return { element, heightPx: y };
}
