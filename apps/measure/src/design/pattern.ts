import { basename } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import type { Polarization, Warn } from '@arraylab/core';
import { formatFrequency, misuse, parseChoice, withoutRoundingNoise } from '@arraylab/core/internal';
import {
  dominantPolarization,
  pairPatternFigures,
  portPatternFigures,
  WEATHER_RADAR_LIMITS,
} from '@arraylab/core/patterns';
import type {
  PairPatternFigures,
  PatternOptions,
  PatternSample,
  PortPatternFigures,
} from '@arraylab/core/patterns';
import { patternSamples } from '@arraylab/files';
import { describeInput, inputData, readPatternInput } from './pattern-input';
import type { PatternInput, PatternInputOptions } from './pattern-input';
import { convertPattern, lookUpDirection } from './pattern-lookup';
import { pairPlots, portPlots } from './pattern-plots';
import type { DesignRun } from './present';
import { dB, degrees, directionDeg, extremeCells, table } from './text';
import { parseAngleRad, parseLudwig } from './values';

interface PatternCommandOptions extends PatternInputOptions {
  readonly cone: string;
  readonly ludwig: string;
  readonly pol?: string;
  readonly at?: string;
  readonly out?: string;
}

type Port = PortPatternFigures & PatternInput & { readonly samples: readonly PatternSample[] };

const {
  crossPolDb: CROSS_POL_LIMIT_DB,
  mismatchDb: MISMATCH_LIMIT_DB,
  isolationDb: ISOLATION_DB,
} = WEATHER_RADAR_LIMITS;

const verdict = (value: number, limit: number): string => `${value < limit ? 'meets' : 'FAILS'} ${limit} dB`;

/** Names the file in whatever its figures warn of or refuse. */
function portOf(input: PatternInput, given: Polarization | undefined, options: PatternOptions): Port {
  const { path } = input;
  const samples = patternSamples(input.block);
  const warn = (message: string): void => options.warn?.(`${path}: ${message}`);
  try {
    const dominant = dominantPolarization(samples);
    if (given && given !== dominant) warn(`It is taken as ${given}, but most of its power is ${dominant}.`);
    return { ...input, samples, ...portPatternFigures(samples, given ?? dominant, { ...options, warn }) };
  } catch (error) {
    if (!(error instanceof ArraylabError) || error.code !== 'BAD_PATTERN') throw error;
    throw new ArraylabError(error.code, `${path}: ${error.message}`);
  }
}

function checkPair({ block: h }: Port, { block: v }: Port, warn: Warn): void {
  if (h.frequencyHz && v.frequencyHz && Math.abs(h.frequencyHz / v.frequencyHz - 1) > 1e-4) {
    throw misuse(
      `The H file is at ${formatFrequency(h.frequencyHz)}, and the V file at ${formatFrequency(v.frequencyHz)}.`,
    );
  }
  if (h.scale !== v.scale) {
    warn(
      'The two files are not on the same scale. Only the mismatch that remains after calibrating at broadside is meaningful.',
    );
  } else if (h.scale === 'gain' || h.scale === 'directivity') {
    warn(
      `The files give ${h.scale}, so the mismatch leaves out any difference in the ports' efficiency and match.`,
    );
  }
}

const portRows = (port: Port): string[][] => [
  [`${port.polarization}: ${basename(port.path)}`],
  ['  Co-polar peak', ...extremeCells(port.coPolarPeak)],
  [
    '  Worst cross-polarization, against the peak',
    ...extremeCells(port.maxCrossPol),
    verdict(port.maxCrossPol.db, CROSS_POL_LIMIT_DB),
  ],
  ['    against the local co-polar level', ...extremeCells(port.maxLocalCrossPol)],
];

function pairRows({ minIxr, maxMismatch, broadside }: PairPatternFigures): string[][] {
  const rows = [
    ['H and V together'],
    ['  Lowest IXR', ...extremeCells(minIxr)],
    ['  Largest co-polar mismatch', ...extremeCells(maxMismatch), verdict(maxMismatch.db, MISMATCH_LIMIT_DB)],
  ];
  if (!broadside) return rows;
  const { mismatchDb, maxResidual } = broadside;
  return [
    ...rows,
    [
      `    less the ${dB(mismatchDb)} at broadside`,
      ...extremeCells(maxResidual),
      verdict(maxResidual.db, MISMATCH_LIMIT_DB),
    ],
  ];
}

const portData = (port: Port): object => ({
  ...inputData(port),
  polarization: port.polarization,
  samples: port.samples.length,
  coPolarPeakDb: port.coPolarPeak.db,
  coPolarPeakAt: directionDeg(port.coPolarPeak),
  maxCrossPolDb: withoutRoundingNoise(port.maxCrossPol.db),
  maxCrossPolAt: directionDeg(port.maxCrossPol),
  maxLocalCrossPolDb: withoutRoundingNoise(port.maxLocalCrossPol.db),
  meetsCrossPolLimit: port.maxCrossPol.db < CROSS_POL_LIMIT_DB,
});

const pairData = ({ minIxr, maxMismatch, broadside }: PairPatternFigures): object => ({
  minIxrDb: minIxr.db,
  minIxrAt: directionDeg(minIxr),
  maxMismatchDb: maxMismatch.db,
  maxMismatchAt: directionDeg(maxMismatch),
  meetsMismatchLimit: maxMismatch.db < MISMATCH_LIMIT_DB,
  broadsideMismatchDb: broadside?.mismatchDb ?? null,
  maxResidualMismatchDb: broadside?.maxResidual.db ?? null,
});

export const analyzePatterns: DesignRun<PatternCommandOptions> = async (options, paths, warn) => {
  if (paths.length > 2) throw misuse(`Give one file, or an H and a V file, not ${paths.length}.`);
  if (options.at !== undefined || options.out !== undefined) {
    if (paths.length > 1) throw misuse('--at and --out take one file.');
    const input = await readPatternInput(paths[0], options, warn);
    return options.at === undefined
      ? convertPattern(input, options.out!, warn)
      : lookUpDirection(input, options.at, warn);
  }
  const settings = {
    coneRad: parseAngleRad(options.cone, '--cone'),
    definition: parseLudwig(options.ludwig),
    warn,
  };
  const first =
    options.pol === undefined ? undefined : parseChoice(options.pol, ['H', 'V'] as const, '--pol');
  const given: Polarization[] = first ? [first, first === 'H' ? 'V' : 'H'] : [];
  const ports: Port[] = [];
  for (const [index, path] of paths.entries()) {
    // The figures hold for the directions that are there, and scripts rely on getting them.
    const input = await readPatternInput(path, options, warn, { allowShortTable: true });
    ports.push(portOf(input, given.at(index), settings));
  }
  const [h, v] = ['H', 'V'].map((wanted) => ports.find((port) => port.polarization === wanted));
  if (ports.length === 2 && !(h && v)) {
    throw misuse(
      `Both files are ${ports[0].polarization}-polarized. Give an H and a V port, or name the first with --pol.`,
    );
  }
  if (h && v) checkPair(h, v, warn);
  const pair = h && v ? pairPatternFigures(h.samples, v.samples, settings) : null;
  const coneDeg = degrees(settings.coneRad);
  return {
    data: {
      coneDeg,
      ludwig: settings.definition,
      limits: WEATHER_RADAR_LIMITS,
      ports: ports.map(portData),
      pair: pair && pairData(pair),
    },
    lines: [
      `Far field within ${coneDeg} deg of broadside, Ludwig ${settings.definition}, against weather-radar limits`,
      ...table([...ports.flatMap(portRows), ...(pair ? pairRows(pair) : [])]),
      ...new Set(ports.map(describeInput)),
      ...(pair
        ? [
            `The ${ISOLATION_DB} dB limit on isolation is between ports: "analyze" finds it in the coupling matrix.`,
          ]
        : []),
    ],
    figures: () => [
      ...ports.flatMap((port) => portPlots(port, coneDeg)),
      ...(pair ? pairPlots(pair, coneDeg) : []),
    ],
  };
};
