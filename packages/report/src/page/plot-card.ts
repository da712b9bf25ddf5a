import { drawFigure } from '../draw/draw-figure';
import type { DrawnFigure } from '../draw/draw-figure';
import type { Figure } from '../figure';
import { element } from './dom';
import { readoutAt } from './readout';
import type { PlotPoint } from './readout';
import { SAVE_FORMATS, saveFigure } from './save';

const MIN_WIDTH_PX = 280;
/** Scaled into half a sheet's width, this gives type of about 7 pt. */
const PRINT_WIDTH_PX = 440;

export type PickHandler = (point: PlotPoint, figure: Figure) => void;

/** A plot on a page, with its title, a readout under the pointer and its save buttons. */
export class PlotCard {
  private readonly title = element('h3');
  private readonly subtitle = element('p', { className: 'subtitle' });
  private readonly canvas = element('div', { className: 'canvas' });
  private readonly readout = element('output');
  private readonly root: HTMLElement;
  private figure?: Figure;
  private svg?: DrawnFigure;
  private drawnWidthPx = 0;

  constructor(parent: HTMLElement, onPick?: PickHandler) {
    const buttons = SAVE_FORMATS.map((format) => {
      const onclick = (): void => void (this.figure && saveFigure(this.figure, format));
      return element('button', { onclick, title: `Save as ${format.toUpperCase()}` }, format.toUpperCase());
    });
    const caption = element('figcaption', {}, this.title, this.subtitle);
    const footer = element('footer', {}, this.readout, ...buttons);
    this.root = element('figure', { hidden: true }, caption, this.canvas, footer);
    parent.append(this.root);

    this.canvas.onpointerleave = () => (this.readout.value = '');
    this.canvas.onpointermove = (event) => {
      const point = this.pointAt(event);
      this.readout.value = point && this.figure ? readoutAt(this.figure, point) : '';
    };
    this.canvas.onclick = (event) => {
      const point = this.pointAt(event);
      if (point && this.figure) onPick?.(point, this.figure);
    };
    // Drawing changes the card's height, which must not happen within the observer's own turn.
    new ResizeObserver(() => requestAnimationFrame(() => this.fit(this.canvas.clientWidth))).observe(
      this.canvas,
    );
    addEventListener('beforeprint', () => this.fit(PRINT_WIDTH_PX));
    addEventListener('afterprint', () => this.fit(this.canvas.clientWidth));
  }

  /** With no figure, the card is hidden. */
  show(figure: Figure | undefined): void {
    this.figure = figure;
    this.root.hidden = !figure;
    this.canvas.classList.toggle('pickable', figure?.kind === 'tiles' && figure.tiles[0]?.id !== undefined);
    this.title.textContent = figure?.title ?? '';
    this.subtitle.textContent = figure?.subtitle ?? '';
    this.drawnWidthPx = 0;
    this.fit(this.canvas.clientWidth);
  }

  private fit(availablePx: number): void {
    const widthPx = Math.max(MIN_WIDTH_PX, availablePx);
    if (!this.figure || widthPx === this.drawnWidthPx) return;
    this.drawnWidthPx = widthPx;
    this.svg = drawFigure(document, this.figure, { widthPx, untitled: true });
    // The page has these rules already, and each sheet that comes or goes makes the browser restyle every plot.
    this.svg.querySelector('style')?.remove();
    this.canvas.replaceChildren(this.svg);
  }

  /** In the axes' units; undefined outside the frame. */
  private pointAt({ clientX, clientY }: MouseEvent): PlotPoint | undefined {
    const pixel = new DOMPoint(clientX, clientY).matrixTransform(this.svg?.getScreenCTM()?.inverse());
    const [x, y] = (['x', 'y'] as const).map((axis) => {
      const scale = this.svg?.scale(axis);
      const [from, to] = (scale?.range ?? []) as number[];
      return (pixel[axis] - from) * (pixel[axis] - to) <= 0 ? Number(scale?.invert?.(pixel[axis])) : NaN;
    });
    return Number.isNaN(x + y) ? undefined : { x, y };
  }
}

/** As many cards as there are figures to show. */
export class PlotGroup {
  private readonly cards: PlotCard[] = [];

  constructor(
    private readonly parent: HTMLElement,
    private readonly onPick?: PickHandler,
  ) {}

  show(figures: readonly Figure[]): void {
    while (this.cards.length < figures.length) this.cards.push(new PlotCard(this.parent, this.onPick));
    this.cards.forEach((card, index) => card.show(figures.at(index)));
  }
}
