import { toDegrees } from '@arraylab/core';
import type { Direction } from '@arraylab/core';
import { WEATHER_RADAR_LIMITS } from '@arraylab/core/patterns';
import type { PairPatternFigures, PortPatternFigures } from '@arraylab/core/patterns';
import type { Axis, Curve, Figure } from '@arraylab/report';
import { coneGuides, cutsFigure, finiteDb, IXR_AXIS, LEVEL_AXIS, MISMATCH_AXIS, PLANES } from './plots';

/** A table with more cells than this for each sample is no grid, and gets no map. */
const MOST_CELLS_PER_SAMPLE = 8;

interface Point {
  /** From 0, with phi from 0 to 360, however the file writes them. */
  readonly thetaDeg: number;
  readonly phiDeg: number;
  readonly db: number;
}

const ascending = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

const pointsOf = <T extends Direction>(levels: readonly T[], level: (at: T) => number): Point[] =>
  levels.map((at) => {
    const phiDeg = toDegrees(at.phiRad) + (Math.sin(at.thetaRad) < 0 ? 180 : 0);
    return {
      thetaDeg: +toDegrees(Math.acos(Math.cos(at.thetaRad))).toFixed(2),
      phiDeg: +((+phiDeg.toFixed(2) + 720) % 360).toFixed(2),
      db: finiteDb(level(at)),
    };
  });

/** Cuts in the file's planes that lie nearest to phi = 0, 45 and 90 degrees. */
function cuts(points: Point[], style?: Curve['style']): Curve[] {
  const planeOf = ({ phiDeg }: Point): number => +(phiDeg % 180).toFixed(2);
  const planes = ascending(points.map(planeOf));
  const nearest = PLANES.map(({ phiDeg }) =>
    planes.reduce((best, plane) => (Math.abs(plane - phiDeg) < Math.abs(best - phiDeg) ? plane : best)),
  );
  return ascending(nearest).map((plane) => {
    const line = points
      .filter((point) => planeOf(point) === plane || point.thetaDeg === 0)
      .map(({ thetaDeg, phiDeg, db }) => [phiDeg < 180 ? thetaDeg : -thetaDeg, db])
      .sort(([a], [b]) => a - b);
    return { name: `phi = ${plane} deg`, style, x: line.map(([x]) => x), y: line.map(([, y]) => y) };
  });
}

function map(title: string, colour: Axis, points: Point[], coneDeg: number): Figure[] {
  const xValues = ascending(points.map((point) => point.phiDeg));
  const yValues = ascending(points.map((point) => point.thetaDeg));
  const cells = xValues.length * yValues.length;
  if (Math.min(xValues.length, yValues.length) < 3 || cells > MOST_CELLS_PER_SAMPLE * points.length)
    return [];
  const byDirection = new Map(
    points.map(({ thetaDeg, phiDeg, db }) => [`${thetaDeg},${thetaDeg && phiDeg}`, db]),
  );
  return [
    {
      kind: 'map',
      title,
      x: { label: 'Phi (deg)' },
      y: { label: 'Theta (deg)' },
      colour,
      xValues,
      yValues,
      values: yValues.flatMap((thetaDeg) =>
        xValues.map((phiDeg) => byDirection.get(`${thetaDeg},${thetaDeg && phiDeg}`) ?? null),
      ),
      guides: [{ axis: 'y', at: coneDeg, label: 'Cone' }],
    },
  ];
}

export function portPlots({ polarization, levels }: PortPatternFigures, coneDeg: number): Figure[] {
  const co = pointsOf(levels, (at) => at.coDb);
  const cross = pointsOf(levels, (at) => at.crossDb);
  return [
    cutsFigure(
      `${polarization} port: co-polar (solid) and cross-polar (dashed)`,
      LEVEL_AXIS,
      [...cuts(co), ...cuts(cross, 'dashed')],
      [...coneGuides(coneDeg), { axis: 'y', at: WEATHER_RADAR_LIMITS.crossPolDb, label: 'Limit' }],
    ),
    ...map(`${polarization} port: cross-polar level`, LEVEL_AXIS, cross, coneDeg),
  ];
}

export function pairPlots({ levels }: PairPatternFigures, coneDeg: number): Figure[] {
  const ixr = pointsOf(levels, (at) => at.ixrDb);
  return [
    cutsFigure('IXR cuts', IXR_AXIS, cuts(ixr), coneGuides(coneDeg)),
    ...map('IXR', IXR_AXIS, ixr, coneDeg),
    cutsFigure(
      'Co-polar mismatch, H minus V',
      MISMATCH_AXIS,
      cuts(pointsOf(levels, (at) => at.mismatchDb)),
      coneGuides(coneDeg),
    ),
  ];
}
