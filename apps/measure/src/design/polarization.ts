import {
  azElToDirection,
  cx,
  dbToAmplitude,
  directionToAzEl,
  directionToElAz,
  directionToUv,
  powerToDb,
} from '@arraylab/core';
import type { AzEl, Direction, Warn } from '@arraylab/core';
import { elementJones, elementLevels } from '@arraylab/core/design';
import { linspace, misuse, withoutRoundingNoise } from '@arraylab/core/internal';
import {
  calibrationErrorGrowth,
  coPolarMismatchDb,
  correctionMatrix,
  ixr,
  LUDWIG_DEFINITIONS,
} from '@arraylab/core/patterns';
import type { JonesMatrix } from '@arraylab/core/patterns';
import type { Figure } from '@arraylab/report';
import { cut, cutsFigure, LEVEL_AXIS } from './plots';
import type { DesignResult, DesignRun } from './present';
import { elementScope } from './scope';
import {
  complex,
  dB,
  degrees,
  describeElementModel,
  directionDeg,
  fixed,
  pairOf,
  percent,
  table,
  toward,
} from './text';
import { parseAngleRad, parseBeam, parseComplex, parseElement, parseLudwig } from './values';
import type { ElementOptions } from './values';

interface PolarizationOptions extends ElementOptions {
  readonly theta: string;
  readonly phi: string;
  readonly az?: string;
  readonly el?: string;
  readonly ludwig: string;
  readonly jones?: string;
}

function errorGrowthFigure(ixrDb: number): Figure {
  const x = linspace(5, 50, 91);
  const curve = (key: 'firstOrder' | 'bound'): number[] =>
    x.map((db) => 100 * calibrationErrorGrowth(10 ** (db / 10))[key]);
  return {
    kind: 'lines',
    title: 'Growth of calibration error',
    x: { label: 'IXR (dB)' },
    y: { label: 'Growth (%)', range: [0, 100] },
    curves: [
      { name: '2 / sqrt(IXR)', x, y: curve('firstOrder') },
      { name: 'Bound', x, y: curve('bound'), style: 'dashed' },
    ],
    guides: ixrDb >= 5 && ixrDb <= 50 ? [{ axis: 'x', at: ixrDb, label: 'This matrix' }] : [],
  };
}

function describeJones(jones: JonesMatrix, warn: Warn): DesignResult {
  const ratio = ixr(jones);
  if (Number.isNaN(ratio)) throw misuse('The Jones matrix is all zeros, so it has no IXR.');
  const isSingular = ratio < 1 + 1e-9;
  if (isSingular) warn('Both ports see the same polarization, so no correction exists.');
  const correction = isSingular ? null : correctionMatrix(jones);
  const growth = calibrationErrorGrowth(isSingular ? 1 : ratio);
  const rows = (name: string, matrix: JonesMatrix): string[][] =>
    matrix.map((row, index) => [index === 0 ? name : '', ...row.map((entry) => complex(entry, 4))]);
  const pairs = (matrix: JonesMatrix): number[][][] => matrix.map((row) => row.map(pairOf));
  return {
    data: {
      jones: pairs(jones),
      correction: correction && pairs(correction),
      ixrDb: powerToDb(ratio),
      mismatchDb: coPolarMismatchDb(jones),
      errorGrowth: growth,
    },
    lines: table([
      ...rows('Jones matrix', jones),
      ...(correction ? rows('Correction', correction) : []),
      ['IXR', dB(powerToDb(ratio))],
      ['Co-polar mismatch, H minus V', dB(coPolarMismatchDb(jones))],
      ['Calibration error grows by', percent(growth.firstOrder), `(bound: ${percent(growth.bound)})`],
    ]),
    figures: () => [errorGrowthFigure(powerToDb(ratio))],
  };
}

function parseDirection(options: PolarizationOptions): Direction {
  const { az, el } = options;
  const beam = parseBeam(options);
  const isAzEl = az !== undefined || el !== undefined;
  if (isAzEl && (beam.thetaRad !== 0 || beam.phiRad !== 0))
    throw misuse('Give --theta and --phi, or --az and --el, not both.');
  const direction = isAzEl
    ? azElToDirection({
        azimuthRad: parseAngleRad(az ?? '0', '--az'),
        elevationRad: parseAngleRad(el ?? '0', '--el'),
      })
    : beam;
  if (Math.abs(degrees(direction.thetaRad)) > 90)
    throw misuse('The direction must be within 90 deg of broadside.');
  return direction;
}

function describeDirection(kind: string, options: PolarizationOptions, warn: Warn): DesignResult {
  const element = parseElement(kind, options, warn);
  const direction = parseDirection(options);
  const chosen = parseLudwig(options.ludwig);
  if (chosen === '1')
    throw misuse('--ludwig: a Jones matrix needs an orthonormal basis. Choose 2-I, 2-II or 3.');
  const jonesAt = elementJones(element, chosen);
  const broadside = { thetaRad: 0, phiRad: 0 };
  // The co-polar peak, with the phase of broadside.
  const peak = cx.scale(
    jonesAt(broadside)[0][0],
    dbToAmplitude(-elementLevels(element, chosen)(broadside).coDb),
  );
  const [[a, b], [c, d]] = jonesAt(direction).map((row) => row.map((entry) => cx.div(entry, peak)));
  const matrix = describeJones(
    [
      [a, b],
      [c, d],
    ],
    warn,
  );

  const definitions = LUDWIG_DEFINITIONS.map((name) => ({ name, levelsAt: elementLevels(element, name) }));
  const components = definitions.map(({ name, levelsAt }) => {
    const { coDb, crossDb } = levelsAt(direction);
    return { ludwig: name, coDb: withoutRoundingNoise(coDb), crossDb: withoutRoundingNoise(crossDb) };
  });
  const { u, v } = directionToUv(direction);
  const [azEl, elAz] = [directionToAzEl(direction), directionToElAz(direction)].map((angles: AzEl) => ({
    azimuthDeg: degrees(angles.azimuthRad),
    elevationDeg: degrees(angles.elevationRad),
  }));
  const angles = (pair: typeof azEl): string =>
    `AZ ${fixed(pair.azimuthDeg, 2)}, EL ${fixed(pair.elevationDeg, 2)} deg`;
  const phiDeg = degrees(direction.phiRad);
  return {
    scope: elementScope(element),
    data: {
      ...element,
      ...directionDeg(direction),
      u,
      v,
      azEl,
      elAz,
      components,
      ludwig: chosen,
      ...matrix.data,
    },
    lines: [
      `${describeElementModel(element)}, toward ${toward(direction)}`,
      ...table([
        ['u, v', `${fixed(u, 4)}, ${fixed(v, 4)}`],
        ['AZ/EL', angles(azEl)],
        ['EL/AZ', angles(elAz)],
      ]),
      'The H port, against its co-polar peak:',
      ...table([
        ['Ludwig', 'Co-polar', 'Cross-polar'],
        ...components.map(({ ludwig, coDb, crossDb }) => [ludwig, dB(coDb), dB(crossDb)]),
      ]),
      `Both ports in Ludwig ${chosen}, against that peak:`,
      ...matrix.lines,
    ],
    figures: () => [
      cutsFigure(
        `Cross-polar level of the H port at phi = ${fixed(phiDeg, 1)} deg`,
        LEVEL_AXIS,
        definitions.map(({ name, levelsAt }) => cut(`Ludwig ${name}`, phiDeg, (at) => levelsAt(at).crossDb)),
      ),
      ...matrix.figures(),
    ],
  };
}

export const designPolarization: DesignRun<PolarizationOptions> = (options, args, warn) => {
  if ((options.jones === undefined) === (args.length === 0))
    throw misuse('Give either a kind of element or --jones.');
  if (options.jones === undefined) return describeDirection(args[0], options, warn);
  const entries = options.jones.replace(/[[\]]/g, '').split(/[,;]/);
  if (entries.length !== 4) throw misuse('--jones takes four numbers, row by row, as in 1,0.1,0.1,1.');
  const [a, b, c, d] = entries.map((entry) => parseComplex(entry, '--jones'));
  const result = describeJones(
    [
      [a, b],
      [c, d],
    ],
    warn,
  );
  return { ...result, lines: ['A dual-polarized antenna in one direction', ...result.lines] };
};
