import { toBase64 } from '../base64';
import { drawFigure } from '../draw/draw-figure';
import type { Figure } from '../figure';
import { figureToCsv } from '../figure-csv';
import { element } from './dom';

export const SAVE_FORMATS = ['svg', 'png', 'csv'] as const;
export type SaveFormat = (typeof SAVE_FORMATS)[number];

/** A saved plot is the same whatever the window's size. */
const SAVED_WIDTH_PX = 720;
const PNG_SCALE = 3;

const svgText = (figure: Figure): string =>
  new XMLSerializer().serializeToString(drawFigure(document, figure, { widthPx: SAVED_WIDTH_PX }));

async function pngOf(figure: Figure): Promise<Blob | null> {
  const src = `data:image/svg+xml;base64,${toBase64(new TextEncoder().encode(svgText(figure)))}`;
  const image = element('img', { src });
  await image.decode();
  const canvas = element('canvas', { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

async function fileOf(figure: Figure, format: SaveFormat): Promise<Blob | null> {
  if (format === 'svg') return new Blob([svgText(figure)], { type: 'image/svg+xml' });
  return format === 'png' ? pngOf(figure) : new Blob([figureToCsv(figure)], { type: 'text/csv' });
}

export async function saveFigure(figure: Figure, format: SaveFormat): Promise<void> {
  const file = await fileOf(figure, format);
  if (!file) return;
  const words = `${figure.title} ${figure.subtitle ?? ''}`.match(/[\p{L}\d]+(\.\d+)?/gu) ?? ['plot'];
  const href = URL.createObjectURL(file);
  element('a', { href, download: `${words.join('-').slice(0, 100)}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
