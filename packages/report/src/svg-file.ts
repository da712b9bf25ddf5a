import { parseHTML } from 'linkedom';
import { drawFigure } from './draw/draw-figure';
import type { Figure } from './figure';

/** A complete SVG file, drawn without a browser. */
export function figureToSvg(figure: Figure, { widthPx = 720 }: { widthPx?: number } = {}): string {
  const svg = drawFigure(parseHTML('<html></html>').document, figure, { widthPx });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${svg.outerHTML}\n`;
}
