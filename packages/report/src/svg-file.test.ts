import { decode } from 'fast-png';
import { DOMParser } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { contourLine } from './draw/contours';
import { figureToCsv, figureToSvg } from './index';

const axes = { title: 'Plot', x: { label: 'Theta (deg)' }, y: { label: 'ARC (dB)' } };
const map = { ...axes, kind: 'map', colour: { label: 'Level (dB)', range: [0, 1] } };
const parse = (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml');

describe('figureToSvg', () => {
  it('keeps markup as text, and drops what XML cannot hold', () => {
    const text = '<script>"&\u0007';
    const curves = [{ name: text, x: [0, 1], y: [0, 1] }];
    const svg = figureToSvg({
      kind: 'lines',
      title: text,
      x: { label: text },
      y: { label: text },
      curves,
      guides: [{ axis: 'y', at: 0.5, label: text }],
    });
    expect(svg).not.toContain('<script');
    expect(svg).not.toContain('\u0007');
    expect(
      [...parse(svg).querySelectorAll('text')].filter(
        ({ textContent }) => textContent.trim() === '<script>"&',
      ),
    ).toHaveLength(5);
  });

  it('breaks a line at a gap', () => {
    const svg = figureToSvg({
      ...axes,
      kind: 'lines',
      curves: [{ name: 'H', x: [0, 1, 2, 3, 4], y: [1, 2, null, 3, 4] }],
    });
    expect(parse(svg).querySelector('[aria-label="line"] path').getAttribute('d').match(/M/g)).toHaveLength(
      2,
    );
  });

  it('puts the first row of a map at the bottom, in viridis, with a gap in grey', () => {
    const svg = figureToSvg({ ...map, xValues: [0, 1], yValues: [0, 1], values: [0, 1, null, -Infinity] });
    const { width, height, data, palette } = decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], 'base64'));
    const corners = [(height - 1) * width, height * width - 1, 0, width - 1].map(
      (pixel) => palette[data[pixel]],
    );
    expect(corners).toEqual([
      [68, 1, 84],
      [253, 231, 37],
      [227, 229, 232],
      [68, 1, 84],
    ]);
  });

  it.each([
    { ...axes, kind: 'lines', curves: [] },
    { ...axes, kind: 'lines', curves: [{ name: 'one', x: [3], y: [-Infinity] }] },
    { ...map, xValues: [1], yValues: [1], values: [NaN], contours: [0.5] },
  ])('draws a figure with next to no data (%#)', (figure) => {
    const svg = figureToSvg(figure);
    expect(svg).toContain('Theta (deg)');
    expect(svg.replace(/base64,[^"]+/g, '')).not.toMatch(/NaN|Infinity/);
  });
});

it('finds a contour on uneven axes, and none along a border or a gap', () => {
  const [xValues, yValues] = [
    [0, 1, 3, 7],
    [0, 2, 3, 9],
  ];
  const values = yValues.flatMap((y) => xValues.map((x) => (x === 7 && y === 9 ? null : x + y)));
  const points = contourLine({ ...map, xValues, yValues, values }, 4.5).filter(([x]) => !Number.isNaN(x));
  expect(points.length).toBeGreaterThan(3);
  for (const [x, y] of points) expect(x + y).toBeCloseTo(4.5, 9);
});

it('writes CSV in which text is never a formula and a gap is never zero', () => {
  const curves = [{ name: '=SUM(1,2)', x: [-1, 2], y: [-3.5, null] }];
  expect(figureToCsv({ ...axes, kind: 'lines', curves })).toBe(
    `Curve,Theta (deg),ARC (dB)\n"'=SUM(1,2)",-1,-3.5\n"'=SUM(1,2)",2,\n`,
  );
});
