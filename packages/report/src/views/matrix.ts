import type { MapFigure, Values } from '../figure';

/** `levelsDb` runs row by row. */
export function matrixFigure(
  portCount: number,
  levelsDb: Values,
  subtitle: string,
  range: [number, number],
): MapFigure {
  const ports = Array.from({ length: portCount }, (_, index) => index + 1);
  return {
    kind: 'map',
    title: 'The whole matrix',
    subtitle,
    x: { label: 'From port', integer: true },
    y: { label: 'To port', integer: true, reversed: true },
    colour: { label: '|S| (dB)', range },
    xValues: ports,
    yValues: ports,
    values: levelsDb,
    equalAspect: true,
  };
}
