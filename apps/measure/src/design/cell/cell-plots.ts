// The figures of sections 4.3 and 5.2 of the dissertation, for any cell.
import { amplitudeToDb, cx, powerToDb, wavelengthM } from '@arraylab/core';
import type { Complex } from '@arraylab/core';
import type { CellCut, CellCutPoint, CellResult, CellScan, CellStudy, UnitCell } from '@arraylab/core/design';
import { formatFrequency, linspace } from '@arraylab/core/internal';
import type { Axis, Curve, Figure, LineFigure } from '@arraylab/report';
import { coneGuides, cutsFigure, finiteDb, LEVEL_AXIS } from '../plots';
import { FEEDS, planeName, roundedFrequency } from './cell-text';
import type { StudyLimits } from './cell-text';

export const ARC_AXIS: Axis = { label: 'ARC (dB)', range: [-40, 0] };
export const FREQUENCY_AXIS: Axis = { label: 'Frequency (GHz)' };

const levelDb = (value: Complex): number => finiteDb(amplitudeToDb(cx.abs(value)));
const limitAt = (at: number): NonNullable<LineFigure['guides']> => [{ axis: 'y', at, label: `${at} dB` }];

/** A symmetric cell's cut holds one side of broadside, and its levels are the same on the other. */
const bothSides = ({ points }: CellCut): readonly CellCutPoint[] =>
  points[0].thetaDeg < 0
    ? points
    : [
        ...points
          .slice(1)
          .map((point) => ({ ...point, thetaDeg: -point.thetaDeg }))
          .reverse(),
        ...points,
      ];

function curveOf(
  name: string,
  cut: CellCut,
  value: (point: CellCutPoint) => number | null,
  style?: Curve['style'],
): Curve {
  const points = bothSides(cut);
  return { name, style, x: points.map(({ thetaDeg }) => thetaDeg), y: points.map(value) };
}

function sweepFigures(cell: UnitCell, { sweep, bandHz }: CellStudy, { maxArcDb }: StudyLimits): Figure[] {
  const x = sweep.map(({ frequencyHz }) => frequencyHz / 1e9);
  const isAlike = sweep.every(
    ({ result: { ports } }) => ports.length > 1 && cx.abs(cx.sub(ports[0].arc, ports[1].arc)) < 1e-3,
  );
  const names = isAlike ? ['H and V ports'] : sweep[0].result.ports.map((_, port) => `${FEEDS[port]} port`);
  const eachPort = (
    value: (port: CellResult['ports'][number]) => number | null,
    style?: Curve['style'],
  ): Curve[] =>
    names.map((name, port) => ({ name, style, x, y: sweep.map(({ result }) => value(result.ports[port])) }));
  const edges = (bandHz ?? []).map(
    (edge) => ({ axis: 'x', at: edge / 1e9, label: roundedFrequency(edge) }) as const,
  );
  const ideal = sweep.map(({ frequencyHz }) =>
    powerToDb((4 * Math.PI * cell.pitchXM * cell.pitchYM) / wavelengthM(frequencyHz) ** 2),
  );
  const topDbi = Math.ceil(Math.max(...ideal) + 0.5);
  const figure = (title: string, y: Axis, curves: Curve[], guides: LineFigure['guides'] = edges): Figure => ({
    kind: 'lines',
    title,
    subtitle: 'Simulated, at broadside',
    x: FREQUENCY_AXIS,
    y,
    curves,
    guides,
  });
  return [
    figure(
      'Match against frequency',
      ARC_AXIS,
      eachPort(({ arc }) => levelDb(arc)),
      [...edges, ...limitAt(maxArcDb)],
    ),
    figure('Realized gain against frequency', { label: 'Gain (dBi)', range: [topDbi - 12, topDbi] }, [
      ...eachPort(({ gainDbi }) => gainDbi),
      { name: "The cell's ideal", style: 'dashed', x, y: ideal },
    ]),
    figure(
      'Active resistance (solid) and reactance (dashed)',
      { label: 'Impedance (ohm)', range: [-100, 150] },
      [
        ...eachPort(({ impedanceOhms }) => impedanceOhms.re),
        ...eachPort(({ impedanceOhms }) => impedanceOhms.im, 'dashed'),
      ],
    ),
  ];
}

function scanFigures({ cuts, frequencyHz }: CellScan, broadside: CellResult, limits: StudyLimits): Figure[] {
  const cone = coneGuides(limits.coneDeg);
  const figure = (title: string, y: Axis, curves: Curve[], limit?: number): Figure => ({
    ...cutsFigure(title, y, curves, [...cone, ...(limit === undefined ? [] : limitAt(limit))]),
    subtitle: `Simulated, at ${formatFrequency(frequencyHz)}`,
  });
  /** In the order E, D, H, so that a plane has the same colour for both ports. */
  const planes = (
    port: number,
    value: (at: CellResult['ports'][number]) => number | null,
    style?: Curve['style'],
  ): Curve[] =>
    (port === 0 ? cuts : [cuts[2], cuts[1], cuts[0], ...cuts.slice(3)]).map((cut) =>
      curveOf(planeName(cut.phiDeg, port), cut, ({ result }) => value(result.ports[port]), style),
    );
  const byPhi = (value: (point: CellCutPoint) => number | null): Curve[] =>
    cuts.map((cut) => curveOf(`phi = ${cut.phiDeg} deg`, cut, value));
  const arcs = broadside.ports.map((_, port) =>
    figure(
      `ARC over scan, ${FEEDS[port]} port`,
      ARC_AXIS,
      planes(port, ({ arc }) => levelDb(arc)),
      limits.maxArcDb,
    ),
  );
  const patterns = broadside.ports.map(({ co: peak }, port) =>
    figure(
      `Co-polar (solid) and cross-polar (dashed) patterns, ${FEEDS[port]} port`,
      { ...LEVEL_AXIS, label: 'Ludwig 3, against broadside (dB)', range: [-60, 3] },
      [
        ...planes(port, ({ co }) => levelDb(co) - levelDb(peak)),
        ...planes(port, ({ crossPolDb }) => crossPolDb, 'dashed'),
      ],
      limits.maxCrossPolDb,
    ),
  );
  if (broadside.ports.length < 2) return [...arcs, ...patterns];
  const reachDb =
    Math.ceil((4 * Math.max(0.1, ...cuts.map(({ maxMismatchDb }) => maxMismatchDb ?? 0))) / 0.5) * 0.5;
  return [
    ...arcs,
    ...patterns,
    figure(
      'Co-polar mismatch, H minus V',
      { label: 'Mismatch (dB)', range: [-reachDb, reachDb] },
      byPhi(({ mismatchDb }) => mismatchDb),
    ),
    figure(
      'Active coupling from H to V',
      { ...LEVEL_AXIS, label: 'Coupling (dB)' },
      byPhi(({ result }) => -(result.isolationDb ?? NaN)),
    ),
  ];
}

/** ARC over theta and frequency, as in figure 4.23. Each cut has its own samples, which are interpolated to one grid. */
function bandMaps(scans: readonly CellScan[], { maxArcDb }: StudyLimits): Figure[] {
  const thetasDeg = linspace(0, 85, 86);
  const rowOf = ({ points }: CellCut, port: number): number[] =>
    thetasDeg.map((thetaDeg) => {
      const index = Math.max(
        1,
        points.findIndex((point) => point.thetaDeg >= thetaDeg),
      );
      const [low, high] = [points[index - 1], points[index]];
      const [from, to] = [low, high].map(({ result }) => result.ports[port].arc);
      return levelDb(
        cx.add(from, cx.scale(cx.sub(to, from), (thetaDeg - low.thetaDeg) / (high.thetaDeg - low.thetaDeg))),
      );
    });
  const [{ cuts }] = scans;
  return cuts[0].points[0].result.ports.flatMap((_, port) =>
    cuts.map(({ phiDeg }, cut): Figure => ({
      kind: 'map',
      title: `ARC over scan and frequency, ${FEEDS[port]} port, ${planeName(phiDeg, port)}`,
      subtitle: `Simulated at ${scans.length} frequencies, and interpolated between them`,
      x: { label: 'Theta (deg)' },
      y: FREQUENCY_AXIS,
      colour: { ...ARC_AXIS, range: [-30, 0] },
      xValues: thetasDeg,
      yValues: scans.map(({ frequencyHz }) => frequencyHz / 1e9),
      values: scans.flatMap((scan) => rowOf(scan.cuts[cut], port)),
      contours: [maxArcDb],
      smooth: true,
    })),
  );
}

export function studyFigures(
  cell: UnitCell,
  study: CellStudy,
  broadside: CellResult,
  limits: StudyLimits,
): Figure[] {
  const [match, gain, impedance] = sweepFigures(cell, study, limits);
  return [
    match,
    gain,
    ...scanFigures(study.scan, broadside, limits),
    { ...impedance, tall: true },
    ...(study.bandScans.length > 1 ? bandMaps(study.bandScans, limits) : []),
  ];
}
