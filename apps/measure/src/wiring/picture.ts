// Draws the outline of the wiring as SVG: a tree for each analyzer port, and below them the ports that each reaches.
import type { Branch, InputOutline } from './outline';

/** What marks a file as one of these pictures, which may be replaced. */
export const PICTURE_MARK = 'arraylab-wiring';

const FONT = 12;
/** The width of a character of a monospace font. */
const LETTER = 0.61 * FONT;
const ROW = 28;
const BOX = 20;
const GAP = 18;
const MARGIN = 20;
const CELL = 13;
const CELLS_IN_ROW = 64;
const COLOURS = {
  ink: '#1f2933',
  line: '#7b8794',
  input: '#fce8b8',
  relay: '#dbe9f9',
  port: '#dcf2e3',
  reached: '#3f7fc4',
  missing: '#d1362f',
};

/** What `drawWiring` draws. */
export interface WiringPicture {
  readonly title: string;
  readonly outlines: readonly InputOutline[];
  /** The array's ports, ascending. */
  readonly ports: readonly number[];
  /** Those that fewer inputs reach than the others. */
  readonly underserved: ReadonlySet<number>;
}

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

class Sheet {
  readonly shapes: string[] = [];
  width = 0;

  text(x: number, y: number, text: string, style = ''): void {
    this.shapes.push(`<text x="${Math.round(x)}" y="${y + 4}"${style}>${escaped(text)}</text>`);
    this.width = Math.max(this.width, x + LETTER * text.length);
  }

  line(path: string): void {
    this.shapes.push(`<path d="${path}" fill="none" stroke="${COLOURS.line}"/>`);
  }

  /** Returns its right edge. */
  box(x: number, y: number, text: string, fill: string): number {
    const width = Math.round(LETTER * text.length) + 14;
    this.shapes.push(
      `<rect x="${x}" y="${y - BOX / 2}" width="${width}" height="${BOX}" rx="4" fill="${fill}" stroke="${COLOURS.line}"/>`,
    );
    this.text(x + 7, y, text);
    return x + width;
  }
}

const rowsOf = ({ branches }: Branch): number =>
  Math.max(
    1,
    branches.reduce((sum, branch) => sum + rowsOf(branch), 0),
  );
const middleOf = (branch: Branch, top: number): number => top + (ROW * rowsOf(branch)) / 2;

function drawBranch(sheet: Sheet, branch: Branch, left: number, top: number): void {
  const y = middleOf(branch, top);
  let x = left;
  for (const passed of branch.passes) {
    x = sheet.box(x, y, passed, COLOURS.relay) + GAP;
    sheet.line(`M${x - GAP} ${y}H${x}`);
  }
  const right = sheet.box(x, y, branch.end, branch.branches.length > 0 ? COLOURS.relay : COLOURS.port);
  const bus = right + GAP;
  const next =
    bus + Math.round(LETTER * Math.max(0, ...branch.branches.map(({ positions }) => positions.length))) + GAP;
  let childTop = top;
  for (const child of branch.branches) {
    const childY = middleOf(child, childTop);
    sheet.line(`M${right} ${y}H${bus}V${childY}H${next}`);
    sheet.text(bus + 7, childY - 8, child.positions);
    drawBranch(sheet, child, next, childTop);
    childTop += ROW * rowsOf(child);
  }
}

/** Returns the bottom of what it drew. */
function drawReach(sheet: Sheet, { outlines, ports, underserved }: WiringPicture, top: number): number {
  const left = MARGIN + Math.round(LETTER * Math.max(...outlines.map(({ label }) => label.length))) + 10;
  let y = top;
  for (let first = 0; first < ports.length; first += CELLS_IN_ROW) {
    const shown = ports.slice(first, first + CELLS_IN_ROW);
    for (const [at, port] of shown.entries()) if (at % 8 === 0) sheet.text(left + at * CELL, y, String(port));
    for (const { label, ports: reached } of outlines) {
      y += CELL + 3;
      sheet.text(MARGIN, y, label);
      for (const [at, port] of shown.entries()) {
        const fill = reached.includes(port)
          ? COLOURS.reached
          : underserved.has(port)
            ? COLOURS.missing
            : '#e4e7eb';
        sheet.shapes.push(
          `<rect x="${left + at * CELL}" y="${y - 6}" width="${CELL - 2}" height="${CELL - 1}" fill="${fill}"><title>port ${port}</title></rect>`,
        );
      }
    }
    sheet.width = Math.max(sheet.width, left + shown.length * CELL);
    y += ROW;
  }
  return y;
}

/** The picture as an SVG file. */
export function drawWiring(picture: WiringPicture): string {
  const sheet = new Sheet();
  const bold = ' font-weight="bold"';
  sheet.text(MARGIN, MARGIN, picture.title, bold);
  sheet.text(
    MARGIN,
    MARGIN + 20,
    'The number on a line is a position of the switch to its left. S2.3 is position 3 of switch S2.',
  );
  let top = MARGIN + 48;
  for (const {
    label,
    root = { positions: '', passes: [], end: 'no port', branches: [] },
  } of picture.outlines) {
    const y = middleOf(root, top);
    const right = sheet.box(MARGIN, y, label, COLOURS.input);
    sheet.line(`M${right} ${y}h${GAP}`);
    drawBranch(sheet, root, right + GAP, top);
    top += ROW * rowsOf(root) + GAP;
  }
  sheet.text(MARGIN, top + 10, 'The array ports that each VNA port reaches', bold);
  sheet.text(
    MARGIN,
    top + 30,
    'Blue is a path. Red is a missing path to a port that has fewer than the others.',
  );
  const height = drawReach(sheet, picture, top + 56);
  const width = Math.ceil(sheet.width) + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="${PICTURE_MARK}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="${FONT}" fill="${COLOURS.ink}">`,
    `<title>${escaped(picture.title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...sheet.shapes,
    '</svg>\n',
  ].join('\n');
}
