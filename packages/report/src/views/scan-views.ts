// One port over scan angle (the dissertation's figures 4.13 and 4.14).
import {
  apertureGainDbi,
  azElToDirection,
  beamToUv,
  directionToAzEl,
  directionToUv,
  magnitudeDb,
  oppositeBeam,
  toDegrees,
  toRadians,
} from '@arraylab/core';
import { aepOfScan, linspace } from '@arraylab/core/internal';
import type { Specification, Uv } from '@arraylab/core';
import type { RingScanner } from '@arraylab/core/internal';
import type { Curve, Figure, MapFigure } from '../figure';
import { brief, frequency, frequencyAxis } from '../words';
import { levelAxis, limitGuide } from './curves';
import { ESTIMATE, TOO_SMALL, arcLevels, complexList, levelsDb, selectionSubtitle } from './selection';
import type { Selection } from './selection';

const anglesDeg = (stepDeg: number): number[] =>
  Array.from({ length: 180 / stepDeg + 1 }, (_, index) => index * stepDeg - 90);
const MAP_ANGLES_DEG = anglesDeg(2);
const CUT_ANGLES_DEG = anglesDeg(1);
const THETA_AXIS = { label: 'Scan angle θ (deg)', range: [-90, 90] } as const;
/** Convergence costs a scan for each ring, so a long sweep is tested at about this many frequencies. */
const CONVERGENCE_POINTS = 25;

const cutBeams = (phiDeg: number, thetasDeg: number[]): Uv[] =>
  thetasDeg.map((thetaDeg) => beamToUv({ thetaDeg, phiDeg }));
const cutName = (phiDeg: number): string => `φ = ${brief(phiDeg)}°`;

const azElBeams = (): Uv[] =>
  MAP_ANGLES_DEG.flatMap((elevationDeg) =>
    MAP_ANGLES_DEG.map((azimuthDeg) =>
      directionToUv(
        azElToDirection({ azimuthRad: toRadians(azimuthDeg), elevationRad: toRadians(elevationDeg) }),
      ),
    ),
  );

const scannerOf = ({ reader, drive }: Selection, name: string, makeBeams: () => Uv[]): RingScanner =>
  reader.scanner(reader.excitation(drive), name, makeBeams);

/** What the maps of ARC share. One scale serves them all, so that a colour means one level throughout. */
const arcMap = ({
  maxArcDb,
}: Specification): Pick<
  MapFigure,
  'kind' | 'colour' | 'contours' | 'smooth' | 'doubtLabel' | 'gapLabel'
> => ({
  kind: 'map',
  colour: { label: 'ARC (dB)', range: [Math.min(-30, maxArcDb - 10), 0] },
  contours: [maxArcDb],
  smooth: true,
  doubtLabel: TOO_SMALL,
  gapLabel: 'not measured',
});

export function azElMap(selection: Selection): Figure {
  const { reader, port } = selection;
  const { specification } = reader.dataset;
  const point = reader.rowAt(port, selection.frequencyHz);
  const scanner = scannerOf(selection, 'AZ/EL', azElBeams);
  const { rings, tooSmall } = scanner.convergence(point.row, port.port, point.frequencyHz, 'outer');
  const rim = Array.from(linspace(0, 2 * Math.PI, 121), (phiRad) =>
    directionToAzEl({ thetaRad: toRadians(specification.coneDeg), phiRad }),
  );
  const cone = {
    name: `${brief(specification.coneDeg)}° cone`,
    x: rim.map(({ azimuthRad }) => toDegrees(azimuthRad)),
    y: rim.map(({ elevationRad }) => toDegrees(elevationRad)),
  };
  return {
    ...arcMap(specification),
    title: 'ARC in AZ/EL',
    subtitle: selectionSubtitle(selection, frequency(point.frequencyHz)),
    x: { label: 'Azimuth (deg)' },
    y: { label: 'Elevation (deg)' },
    equalAspect: true,
    xValues: MAP_ANGLES_DEG,
    yValues: MAP_ANGLES_DEG,
    values: levelsDb(rings[rings.length - 1].arc),
    doubtful: tooSmall.map(Number),
    curves: [cone],
  };
}

export function cutAcrossBand(selection: Selection, phiDeg: number): Figure | undefined {
  const { reader, port } = selection;
  const { specification, predictions } = reader.dataset;
  const points = reader.rowsOf(port);
  if (points.length < 2) return undefined;
  const rings = scannerOf(selection, `band ${phiDeg}`, () => cutBeams(phiDeg, MAP_ANGLES_DEG));
  const stride = Math.ceil(points.length / CONVERGENCE_POINTS);
  const doubts = points
    .filter((_, index) => index % stride === 0)
    .map(({ row, frequencyHz }) =>
      rings.convergence(row, port.port, frequencyHz, 'outer').tooSmall.map(Number),
    );
  const values = new Float64Array(points.length * MAP_ANGLES_DEG.length);
  const doubtful = new Uint8Array(values.length);
  points.forEach(({ row, frequencyHz }, index) => {
    const at = index * MAP_ANGLES_DEG.length;
    values.set(levelsDb(rings.scanner.arc(row, port.port, frequencyHz)), at);
    doubtful.set(doubts[Math.min(doubts.length - 1, Math.round(index / stride))], at);
  });
  const frequenciesHz = reader.frequenciesOf(port);
  const { axis, place } = frequencyAxis(frequenciesHz);
  const [low, high] = specification.bandHz.map(place);
  const box = {
    name: 'specified',
    x: [-1, 1, 1, -1, -1].map((side) => side * specification.coneDeg),
    y: [low, low, high, high, low],
  };
  const predicted = predictions
    .filter((prediction) => prediction.phiDeg === phiDeg)
    .map(({ cause, thetaDeg, frequencyHz }): Curve => ({
      name: cause,
      style: 'dots',
      x: [-thetaDeg, thetaDeg],
      y: [frequencyHz, frequencyHz].map(place),
    }));
  return {
    ...arcMap(specification),
    title: `ARC across frequency, ${cutName(phiDeg)}`,
    subtitle: selectionSubtitle(selection),
    x: THETA_AXIS,
    y: axis,
    xValues: MAP_ANGLES_DEG,
    yValues: frequenciesHz.map(place),
    values,
    doubtful,
    curves: [box, ...predicted],
  };
}

export function arcCuts(selection: Selection): Figure {
  const { reader, port, drive } = selection;
  const { specification, cutsPhiDeg } = reader.dataset;
  const point = reader.rowAt(port, selection.frequencyHz);
  const errorOf = reader.errorModel(port, drive, point);
  const curves = cutsPhiDeg.map((phiDeg): Curve => {
    const beams = cutBeams(phiDeg, CUT_ANGLES_DEG);
    const scanner = scannerOf(selection, `cut ${phiDeg}`, () => beams);
    const { rings, tooSmall } = scanner.convergence(point.row, port.port, point.frequencyHz, 'outer');
    const arcs = complexList(rings[rings.length - 1].arc);
    return {
      name: cutName(phiDeg),
      x: CUT_ANGLES_DEG,
      ...arcLevels(
        arcs,
        arcs.map((arc, index) => errorOf?.(arc, beams[index])),
      ),
      doubtful: tooSmall.map(Number),
    };
  });
  return {
    kind: 'lines',
    title: 'ARC in the cuts',
    subtitle: selectionSubtitle(
      selection,
      frequency(point.frequencyHz),
      errorOf !== undefined && 'shaded: 95 % interval',
    ),
    x: THETA_AXIS,
    y: levelAxis('ARC (dB)', [[0, specification.maxArcDb - 5], ...curves.map(({ y }) => y)], 45),
    curves,
    doubtLabel: TOO_SMALL,
    guides: [
      limitGuide(specification),
      ...[-1, 1].map((side) => ({
        axis: 'x' as const,
        at: side * specification.coneDeg,
        label: side > 0 ? 'cone' : '',
      })),
    ],
  };
}

export function aepCuts(chosen: Selection): Figure | undefined {
  const { reader, port } = chosen;
  const { array, cutsPhiDeg } = reader.dataset;
  const { cellAreaM2 } = array;
  if (cellAreaM2 === null) return undefined;
  const { row, frequencyHz } = reader.rowAt(port, chosen.frequencyHz);
  // An element's pattern does not depend on the taper or the drive.
  const uniform = reader.uniformExcitation(port.polarization);
  const curves = cutsPhiDeg.map((phiDeg): Curve => {
    const directions = cutBeams(phiDeg, CUT_ANGLES_DEG);
    const rings = reader.scanner(uniform, `opposite ${phiDeg}`, () => directions.map(oppositeBeam));
    const { tooSmall } = rings.convergence(row, port.port, frequencyHz, 'outer');
    const y = aepOfScan(rings.scanner, row, cellAreaM2, frequencyHz, directions);
    return { name: cutName(phiDeg), x: CUT_ANGLES_DEG, y, doubtful: tooSmall.map(Number) };
  });
  const matched = cutBeams(0, CUT_ANGLES_DEG).map((direction) =>
    apertureGainDbi(cellAreaM2, frequencyHz, direction, 0),
  );
  return {
    kind: 'lines',
    title: 'Active element pattern',
    subtitle: selectionSubtitle({ ...chosen, drive: port.polarization }, frequency(frequencyHz), ESTIMATE),
    x: { ...THETA_AXIS, label: 'Angle θ (deg)' },
    y: levelAxis('Realized gain (dBi)', [matched, ...curves.map(({ y }) => y)], 20),
    curves: [...curves, { name: 'Matched', x: CUT_ANGLES_DEG, y: matched, style: 'dashed' }],
    doubtLabel: TOO_SMALL,
  };
}

export function convergence(selection: Selection): Figure {
  const { reader, port } = selection;
  const { specification, cutsPhiDeg } = reader.dataset;
  const point = reader.rowAt(port, selection.frequencyHz);
  const beams = [
    { thetaDeg: 0, phiDeg: 0 },
    ...cutsPhiDeg.map((phiDeg) => ({ thetaDeg: specification.coneDeg, phiDeg })),
  ];
  const scanner = scannerOf(selection, 'cone', () => beams.map(beamToUv));
  const { rings } = scanner.convergence(point.row, port.port, point.frequencyHz);
  const curves = beams.map(({ thetaDeg, phiDeg }, beam): Curve => ({
    name: beam === 0 ? 'Broadside' : `θ = ${brief(thetaDeg)}°, ${cutName(phiDeg)}`,
    x: rings.map(({ radiusM }) => radiusM * 1e3),
    y: rings.map(({ arc }) => magnitudeDb(complexList(arc)[beam])),
    style: beam === 0 ? 'dashed' : 'solid',
  }));
  return {
    kind: 'lines',
    title: 'ARC as rings of neighbours are added',
    tall: true,
    subtitle: selectionSubtitle(selection, frequency(point.frequencyHz)),
    x: { label: 'Radius of the neighbours included (mm)' },
    y: levelAxis('ARC (dB)', [[specification.maxArcDb + 1], ...curves.map(({ y }) => y)], 45),
    // Broadside last, so that each cut has the colour that it has in the other plots.
    curves: [...curves.slice(1), curves[0]],
    guides: [limitGuide(specification)],
  };
}
