import { amplitudeToDb, cx, dbToAmplitude, toRadians } from '@arraylab/core';
import type { Complex, Warn } from '@arraylab/core';
import {
  createPrintedDipoleArray,
  feedDipoleArray,
  infiniteBandHz,
  infiniteBlindAnglesRad,
  infiniteScan,
} from '@arraylab/core/design';
import type { FedDipoleArray, InfiniteScanPoint } from '@arraylab/core/design';
import { formatFrequency, linspace, misuse, parseQuantity } from '@arraylab/core/internal';
import { firstWarningTo } from './first-warning';
import { convergenceStudy } from './infinite-convergence';
import { infiniteFigures } from './infinite-plots';
import type { ScanCut, ScanValues } from './infinite-plots';
import { PLANES } from './plots';
import type { DesignRun } from './present';
import { averagedSlabScope } from './scope';
import {
  complex,
  dB,
  degrees,
  describeSlab,
  describeSpacing,
  firstAngles,
  fixed,
  mm,
  pairOf,
  percent,
  significant,
  table,
} from './text';
import {
  givenSlab,
  optional,
  parseComplex,
  parseCount,
  parseFrequency,
  parseGrid,
  parseRange,
  parseSpacing,
} from './values';
import type { SlabOptions } from './values';

interface InfiniteOptions extends SlabOptions {
  readonly freq: string;
  readonly length?: string;
  readonly width?: string;
  readonly spacing?: string;
  readonly portImpedance?: string;
  readonly phi: string;
  readonly step: string;
  readonly band?: string;
  readonly points: string;
  readonly rooftops?: string;
  readonly modes?: string;
  readonly convergence?: boolean;
  readonly grid?: string;
  readonly samples?: string;
  readonly out?: string;
}

const BROADSIDE = { thetaRad: 0, phiRad: 0 };
const MATCHED_DB = -10;
const LISTED_THETAS_DEG = [15, 30, 45, 60, 75];

function parseModes(text: string): [number, number] {
  const [p, q = p, extra] = text.split(/x/i).map((part) => parseCount(part, '--modes'));
  if (extra !== undefined) throw misuse('--modes takes one or two numbers, as in 60 or 60x100.');
  return [p, q];
}

/** A size that is left out is that of the dissertation's figure 2.4, scaled from 3 GHz. */
function parseArray(
  options: InfiniteOptions,
  frequencyHz: number,
  port: Complex | undefined,
  warn: Warn,
): FedDipoleArray {
  const scale = 3e9 / frequencyHz;
  const { permittivity = 2.2, heightM = 0.025 * scale } = givenSlab(options, frequencyHz, warn);
  const geometry = {
    lengthM: optional(options.length, 'length', '--length') ?? 0.042 * scale,
    widthM: optional(options.width, 'length', '--width') ?? 0.002 * scale,
    permittivity,
    heightM,
    ...parseSpacing(options.spacing, 0.05 * scale),
  };
  const rooftops = options.rooftops === undefined ? undefined : parseCount(options.rooftops, '--rooftops');
  const modes = options.modes === undefined ? undefined : parseModes(options.modes);
  return feedDipoleArray(
    createPrintedDipoleArray(geometry, frequencyHz, { rooftops, modes, warn }),
    frequencyHz,
    port,
  );
}

const valuesOf = ({ impedanceOhms, arc, aepDbi }: InfiniteScanPoint): ScanValues => ({
  impedanceOhms: pairOf(impedanceOhms),
  arc: pairOf(arc),
  arcMagnitude: cx.abs(arc),
  aepDbi,
});

/** From broadside to just short of the horizon, where nothing radiates. */
function scanCuts(array: FedDipoleArray, frequencyHz: number, phisDeg: number[], stepDeg: number): ScanCut[] {
  if (!(stepDeg >= 0.01 && stepDeg <= 45)) throw misuse('--step must be from 0.01 to 45 deg.');
  const scan = infiniteScan(array, frequencyHz);
  const thetasDeg = Array.from(
    { length: Math.ceil(90 / stepDeg - 1e-9) },
    (_, index) => +(index * stepDeg).toFixed(9),
  );
  return phisDeg.map((phiDeg) => ({
    name: PLANES.find((plane) => plane.phiDeg === phiDeg)?.name ?? `phi = ${phiDeg} deg`,
    phiDeg,
    blindAnglesDeg: infiniteBlindAnglesRad(array, frequencyHz, toRadians(phiDeg)).map(degrees),
    points: thetasDeg.map((thetaDeg) => ({
      thetaDeg,
      ...valuesOf(scan({ thetaRad: toRadians(thetaDeg), phiRad: toRadians(phiDeg) })),
    })),
  }));
}

function describeCuts(array: FedDipoleArray, frequencyHz: number, cuts: ScanCut[]): string[] {
  const scan = infiniteScan(array, frequencyHz);
  const cell = (thetaDeg: number, phiDeg: number): string => {
    const { arc, aepDbi } = scan({ thetaRad: toRadians(thetaDeg), phiRad: toRadians(phiDeg) });
    return `${fixed(cx.abs(arc), 3)}  ${dB(aepDbi ?? -Infinity, 'dBi').padStart(10)}`;
  };
  return table([
    ['|ARC| and AEP', ...cuts.map(({ name }) => name)],
    ...[0, ...LISTED_THETAS_DEG].map((thetaDeg) => [
      `${thetaDeg} deg`,
      ...cuts.map(({ phiDeg }) => cell(thetaDeg, phiDeg)),
    ]),
    ['Blind at', ...cuts.map(({ blindAnglesDeg }) => firstAngles(blindAnglesDeg))],
  ]);
}

export const designInfinite: DesignRun<InfiniteOptions> = async (options, _, warn) => {
  const frequencyHz = parseFrequency(options.freq);
  const port =
    options.portImpedance === undefined ? undefined : parseComplex(options.portImpedance, '--port-impedance');
  const array = parseArray(options, frequencyHz, port, warn);
  const phisDeg = options.phi.split(',').map((part) => parseQuantity(part, 'angle', '--phi'));
  const { band, grid, out } = options;
  const [lowHz, highHz] =
    band === undefined
      ? [0.85 * frequencyHz, 1.15 * frequencyHz]
      : parseRange(band, (part) => parseFrequency(part, '--band'), '--band');
  const points = parseCount(options.points, '--points');
  if (points < 2 || points > 1001) throw misuse('--points must be from 2 to 1001.');
  if ((grid === undefined) !== (out === undefined))
    throw misuse('--grid and --out go together, as in --grid 15x15 --out dipoles.');
  if (band !== undefined) createPrintedDipoleArray(array, highHz, { ...array, warn });
  const frequenciesHz = linspace(lowHz, highHz, points).map((each) => Number(each.toPrecision(12)));

  const cuts = scanCuts(array, frequencyHz, phisDeg, parseQuantity(options.step, 'angle', '--step'));
  const broadsideAt = (each: number): InfiniteScanPoint => infiniteScan(array, each)(BROADSIDE);
  const broadside = broadsideAt(frequencyHz);
  const sweep = frequenciesHz.map((each) => ({ frequencyHz: each, ...valuesOf(broadsideAt(each)) }));
  const bandHz = infiniteBandHz(array, frequencyHz, dbToAmplitude(MATCHED_DB));
  const fractionalBandwidth = bandHz && (2 * (bandHz[1] - bandHz[0])) / (bandHz[0] + bandHz[1]);
  const convergence = options.convergence ? convergenceStudy(array, frequencyHz, port) : undefined;
  let files;
  if (grid !== undefined && out !== undefined) {
    const { writeFinitePart } = await import('./infinite-files');
    const samples = options.samples === undefined ? undefined : parseCount(options.samples, '--samples');
    files = await writeFinitePart(
      array,
      { ...parseGrid(grid), samples, warn: firstWarningTo(warn) },
      band === undefined ? [frequencyHz] : frequenciesHz,
      out,
    );
  }

  const edges = bandHz?.map((edge) => formatFrequency(Number(edge.toPrecision(4)))).join(' to ');
  return {
    scope: averagedSlabScope(options.stackup),
    data: {
      frequencyHz,
      ...array,
      portOhms: pairOf(array.portOhms),
      broadside: valuesOf(broadside),
      bandHz,
      fractionalBandwidth,
      cuts,
      sweep,
      convergence: convergence?.data,
      files,
    },
    lines: [
      `Infinite array of ${significant(array.lengthM * 1e3)} x ${mm(array.widthM)} dipoles at ${describeSpacing(array)}, ` +
        `on ${describeSlab(array)}, at ${formatFrequency(frequencyHz)}`,
      ...table([
        ['Solved with', `${array.rooftops} rooftops, Floquet modes to +-${array.modes.join(' and +-')}`],
        ['Broadside impedance', `${complex(broadside.impedanceOhms, 2)} ohm`],
        [
          'Port',
          port
            ? `${complex(port, 2)} ohm, ARC ${dB(amplitudeToDb(cx.abs(broadside.arc)))}`
            : 'conjugate-matched to it',
        ],
        [
          `Band under ${MATCHED_DB} dB`,
          fractionalBandwidth ? `${edges}, ${percent(fractionalBandwidth)}` : 'not found',
        ],
      ]),
      '',
      ...describeCuts(array, frequencyHz, cuts),
      ...(convergence ? ['', ...convergence.lines] : []),
      ...(files ? ['', `Wrote ${files.touchstone} and ${files.ports}`] : []),
    ],
    figures: () => infiniteFigures(array, frequencyHz, cuts, [lowHz, highHz]),
  };
};
