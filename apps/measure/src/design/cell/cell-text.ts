// A cell's results as the command prints them, in words and for JSON.
import { amplitudeToDb, cx } from '@arraylab/core';
import type { CellConvergence, CellCut, CellResult, CellScan, UnitCell } from '@arraylab/core/design';
import { formatFrequency } from '@arraylab/core/internal';
import { complex, dB, describeSpacing, fixed, pairOf, significant, table } from '../text';

export const FEEDS = ['H', 'V'] as const;

export const CELL_SCOPE =
  'Simulated, not measured: one cell of an infinite array, with thin, perfect metal and no feed network, in 50 ohm.';

export const roundedFrequency = (frequencyHz: number): string =>
  formatFrequency(Number(frequencyHz.toPrecision(4)));

/** A cut as the port of that index sees it: the E plane of H is the H plane of V. */
export function planeName(phiDeg: number, port = 0): string {
  if (phiDeg % 90 !== 0) return phiDeg === 45 ? 'D plane' : `phi = ${phiDeg} deg`;
  return (phiDeg % 180 === 0) === (port === 0) ? 'E plane' : 'H plane';
}

export function describeCell({
  layers,
  feed,
  lattice = 'rectangular',
  polarizations,
  ...pitch
}: UnitCell): string {
  const patches = layers.filter(({ patch }) => patch).length;
  const kind = feed.type === 'slot' ? 'slot-fed' : feed.balanced ? 'on balanced probes' : 'on a single probe';
  return (
    `${patches === 1 ? 'One patch' : 'Two stacked patches'} in ${layers.length} ${layers.length === 1 ? 'layer' : 'layers'}, ${kind}, ` +
    `${polarizations === 'HV' ? 'H and V' : 'H only'}, in a ${lattice} lattice of ${describeSpacing(pitch)}`
  );
}

/** Shows at a glance a thickness in the wrong unit, or layers listed from the top down. */
export function describeHeights({ layers }: UnitCell): string {
  const topOf = (count: number): string =>
    significant(1e3 * layers.slice(0, count).reduce((sum, { heightM }) => sum + heightM, 0), 4);
  const patches = layers.flatMap(({ patch }, index) => (patch ? [topOf(index + 1)] : []));
  return `Above the ground plane, the ${patches.length > 1 ? 'patches lie' : 'patch lies'} at ${patches.join(' and ')} mm, and the layers end at ${topOf(layers.length)} mm.`;
}

export const beamData = ({ ports, isolationDb }: CellResult): object => ({
  ports: ports.map(({ arc, impedanceOhms, gainDbi, crossPolDb, eTheta, ePhi, co, cross, power }, index) => ({
    polarization: FEEDS[index],
    arc: pairOf(arc),
    arcDb: amplitudeToDb(cx.abs(arc)),
    impedanceOhms: pairOf(impedanceOhms),
    gainDbi,
    crossPolDb,
    co: pairOf(co),
    cross: pairOf(cross),
    eTheta: pairOf(eTheta),
    ePhi: pairOf(ePhi),
    power,
  })),
  isolationDb,
});

export const scanData = ({ frequencyHz, cuts }: CellScan): object => ({
  frequencyHz,
  cuts: cuts.map(({ points, ...worst }) => ({
    ...worst,
    points: points.map(({ result, ...point }) => ({ ...point, ...beamData(result) })),
  })),
});

/** An ideal cell has exact nulls, which come out as rounding noise. */
const NULL_DB = 100;
const level = (db: number | null): string => (db === null || db <= -NULL_DB ? 'none' : dB(db));
const isolation = (db: number | null): string =>
  db !== null && db >= NULL_DB ? `over ${NULL_DB} dB` : dB(db ?? NaN);

export function describeBeam({ ports, isolationDb }: CellResult): string[] {
  const row = (name: string, cell: (port: CellResult['ports'][number]) => string): string[] => [
    name,
    ...ports.map(cell),
  ];
  const share = (part: number): string => `${fixed(100 * part, 1)} %`;
  return table([
    ['', ...ports.map((_, index) => `${FEEDS[index]} port`)],
    row('ARC', ({ arc }) => `${complex(arc, 3)}, ${dB(amplitudeToDb(cx.abs(arc)))}`),
    row('Active impedance', ({ impedanceOhms }) => `${complex(impedanceOhms, 1)} ohm`),
    row('Realized gain', ({ gainDbi }) => dB(gainDbi ?? -Infinity, 'dBi')),
    row('Cross-polarization', ({ crossPolDb }) => level(crossPolDb)),
    row('Power in the beam', ({ power }) => share(power.beam)),
    ...(ports[0].power.gratingLobes > 0
      ? [row('  in grating lobes', ({ power }) => share(power.gratingLobes))]
      : []),
    ...(ports[0].power.back > 0 ? [row('  behind the ground', ({ power }) => share(power.back))] : []),
    ...(isolationDb === null ? [] : [['H-to-V isolation', isolation(isolationDb)]]),
  ]);
}

function range(thetaDeg: number | null, { points }: CellCut): string {
  if (thetaDeg === null) return 'fails at broadside';
  return thetaDeg === points.at(-1)?.thetaDeg ? `over ${thetaDeg} deg` : `${fixed(thetaDeg, 1)} deg`;
}

/** Whether a lobe that barely fails cuts the range short by more than this. */
const NEAR_MISS_DEG = 5;
const isNearMiss = (cut: CellCut): boolean =>
  (cut.crossPolNearRangeDeg ?? 0) - (cut.crossPolRangeDeg ?? 0) > NEAR_MISS_DEG;

export interface StudyLimits {
  readonly coneDeg: number;
  readonly maxArcDb: number;
  readonly maxCrossPolDb: number;
}

export function describeScan(
  { cuts }: CellScan,
  { coneDeg, maxArcDb, maxCrossPolDb }: StudyLimits,
): string[] {
  const isDual = cuts[0].maxMismatchDb !== null;
  const row = (name: string, cell: (cut: CellCut) => string): string[] => [name, ...cuts.map(cell)];
  return table([
    row(isDual ? 'The worse of H and V' : '', ({ phiDeg }) =>
      isDual ? `phi = ${phiDeg} deg` : planeName(phiDeg),
    ),
    row(`ARC under ${maxArcDb} dB to`, (cut) => range(cut.scanRangeDeg, cut)),
    row(`Cross-polarization under ${maxCrossPolDb} dB to`, (cut) => range(cut.crossPolRangeDeg, cut)),
    ...(cuts.some(isNearMiss)
      ? [row('  or within 0.5 dB of that to', (cut) => range(cut.crossPolNearRangeDeg, cut))]
      : []),
    row(`Within ${coneDeg} deg: highest ARC`, (cut) => dB(cut.maxArcDb)),
    row('  highest cross-polarization', (cut) => level(cut.maxCrossPolDb)),
    ...(isDual
      ? [
          row('  largest H/V mismatch', (cut) => dB(cut.maxMismatchDb ?? NaN)),
          row('  lowest isolation', (cut) => isolation(cut.minIsolationDb)),
        ]
      : []),
  ]);
}

export function describeBandScans(scans: readonly CellScan[], { coneDeg, maxArcDb }: StudyLimits): string[] {
  const isDual = scans[0].cuts[0].maxMismatchDb !== null;
  return table([
    [
      'Worst of the cuts',
      `Under ${maxArcDb} dB to`,
      `ARC within ${coneDeg} deg`,
      'Cross-polarization',
      isDual ? 'H/V mismatch' : '',
    ],
    ...scans.map(({ frequencyHz, cuts }) => {
      const most = (value: (cut: CellCut) => number | null): number =>
        Math.max(...cuts.map((cut) => value(cut) ?? NaN));
      const [narrowest] = cuts.toSorted((a, b) => (a.scanRangeDeg ?? -1) - (b.scanRangeDeg ?? -1));
      return [
        roundedFrequency(frequencyHz),
        range(narrowest.scanRangeDeg, narrowest),
        dB(most((cut) => cut.maxArcDb)),
        level(most((cut) => cut.maxCrossPolDb)),
        isDual ? dB(most((cut) => cut.maxMismatchDb)) : '',
      ];
    }),
  ]);
}

export const describeConvergence = (found: CellConvergence): string =>
  `${found.converged ? 'Converged' : 'Not converged'}: with ${found.unknowns} unknowns and ${found.floquetModes} Floquet modes, ` +
  `a ${found.comparedWith} solve changes ARC by ${significant(found.arcChange, 2)}, gain by ${fixed(found.gainChangeDb, 3)} dB ` +
  `and cross-polarization by ${fixed(found.crossPolChangeDb, 2)} dB.`;
