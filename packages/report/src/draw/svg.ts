const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

export const FONT_PX = 12;

/** XML cannot hold control characters or half a surrogate pair, even escaped. */
export const xmlSafe = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');

/** An estimate, since Node has no fonts to measure. */
export const textWidthPx = (text: string, fontPx = FONT_PX): number => 0.55 * fontPx * text.length;

export type SvgMaker = (
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
) => SVGElement;

/** Makes elements in `document`. A string child is always text. */
export const svgMaker =
  (document: Document): SvgMaker =>
  (tag, attributes, ...children) => {
    const element = document.createElementNS(SVG_NAMESPACE, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.append(...children.map((child) => (typeof child === 'string' ? xmlSafe(child) : child)));
    return element;
  };
