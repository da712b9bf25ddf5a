import { wrongArgument } from '../arguments';
import type { AepAccuracy, AepMethod, ModelSelfTests } from '../analysis/aep-summary';
import { finiteOrNull, listPorts } from '../analysis/values';
import { cellAreaM2Of } from '../array/lattice';
import { checkPortMap, lastPort } from '../array/port-map';
import type { ArrayPort, PortMap } from '../array/port-map';
import { checkPoint } from '../network/network';
import type { NetworkPoint } from '../network/network';
import { rms } from '../numeric/statistics';
import { checkFits } from '../scan/checks';
import { polarizationsOf } from '../scan/excitation';
import { inFront, withGain } from './aep-source';
import type { AepPattern, AepSource } from './aep-source';
import { checkPatternOptions, checkPatterns } from './check-patterns';
import type { CheckedPatterns, PatternCheckOptions } from './check-patterns';
import { modelWithPatterns } from './element-fields';
import type { GivenPatterns } from './element-fields';
import type { PatternGrid, PatternSet } from './embedded-pattern';
import { fitFiniteArray } from './finite-array-model';
import { resamplePattern } from './interpolate-pattern';
import { spreadIndices } from './invisible-reflection';
import { largeArraySource } from './large-array-source';
import { thinned } from './pattern-survey';
import { anglesDeg } from './steered-sums';
import { conflictDb, testedOn } from './test-source';

/** What `estimatePatterns` may be given besides the matrix. */
export interface EstimateOptions extends PatternCheckOptions {
  /** The user's own patterns, of some ports or all. They are checked as `checkPatterns` does. */
  readonly patterns?: PatternSet;
}

/** The best embedded pattern of each port that the inputs allow, at one frequency. */
export interface PatternEstimate {
  readonly frequencyHz: number;
  /** Every port of the map. */
  readonly ports: readonly (AepAccuracy & { readonly port: number })[];
  /** Null if every port has a pattern of its own, so that no model was tried. */
  readonly selfTests: ModelSelfTests | null;
  /** The ports whose complex fields are known, given or modelled. Undefined if there are none. */
  readonly fields?: PatternSet;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /** Returns what computes one port's pattern on `grid`. By default, theta 0 to 90 and phi 0 to 355 in steps of 5 deg. */
  on(grid?: PatternGrid): (port: number) => Promise<AepPattern>;
}

/** Theta from 0 to 90 deg and phi all round, in equal steps. */
export const hemisphereGrid = (stepDeg = 5): PatternGrid => ({
  thetaDeg: anglesDeg(0, 90, stepDeg),
  phiDeg: anglesDeg(0, 360 - 1e-6, stepDeg),
});

const METHODS: readonly AepMethod[] = [
  'patterns',
  'finite-array-model-with-patterns',
  'finite-array-model',
  'large-array-formula',
];

/** The least direct method among those ports that have a pattern, and their rms expected error. */
export function overallAccuracy(ports: readonly AepAccuracy[]): AepAccuracy {
  return {
    method: METHODS.findLast((method) => ports.some((port) => port.method === method)) ?? 'none',
    expectedErrorDb: finiteOrNull(rms(ports.flatMap(({ expectedErrorDb }) => expectedErrorDb ?? []))),
  };
}

/** A few of the given patterns of each polarization, spread over the array. */
export async function sampleOf(
  { patterns }: Pick<CheckedPatterns, 'patterns'>,
  map: PortMap,
): Promise<GivenPatterns> {
  const sample = [];
  for (const polarization of polarizationsOf(map)) {
    const feeds = map.ports.filter(
      (feed) => feed.polarization === polarization && patterns.ports.includes(feed.port),
    );
    for (const at of spreadIndices(feeds.length, 8))
      sample.push({ feed: feeds[at], pattern: thinned(await patterns.read(feeds[at].port)) });
  }
  return sample;
}

interface Choice {
  readonly source?: AepSource;
  readonly selfTests: ModelSelfTests | null;
  readonly fieldGrid?: PatternGrid;
  readonly warning?: string;
}

async function chooseSource(
  point: NetworkPoint,
  map: PortMap,
  checked: CheckedPatterns | undefined,
  efficiency: number | undefined,
): Promise<Choice> {
  const { selfTests, model } = fitFiniteArray(point, map, efficiency ?? (checked?.radiatedShare || 1));
  const given = checked ? await sampleOf(checked, map) : [];
  const givenErrorDb = checked?.expectedErrorDb ?? 0;
  const areaM2 = cellAreaM2Of(map);
  // A fit that explains less than half of the power, or more than all of it, says nothing of the lines.
  const isFitSane = (selfTests.explainedShare ?? 0) > 0.5 && (selfTests.explainedShare ?? 0) < 1.15;
  const lineLossDb = isFitSane ? Math.max(0, selfTests.lineLossDb ?? 0) : 0;
  const likelyLossDb = lineLossDb + (model?.radiatesBehind ? 3 : 0);
  const [withFields, alone, formula] = [
    model && modelWithPatterns(model, map, given, givenErrorDb),
    model?.radiatesBehind ? undefined : model?.fromCouplingAlone,
    areaM2 === undefined ? undefined : largeArraySource(point, map, areaM2, { efficiency, likelyLossDb }),
  ].map((source) => (source && given.length > 0 ? testedOn(source, given, givenErrorDb) : source));
  const errorOf = (source: AepSource): number => rms(map.ports.map((feed) => source.errorDb(feed)));
  // With no formula to give way to, the model still has to be about as good as that usually is.
  const toBeatDb = Math.hypot((formula && errorOf(formula)) || 1, givenErrorDb);
  const source = [withFields, alone].find((candidate) => candidate && errorOf(candidate) < toBeatDb);
  if (source && source !== withFields) return { source, selfTests };
  if (source) {
    const offDb = model && alone ? conflictDb(model.fromCouplingAlone, given, givenErrorDb) : 0;
    return {
      source: { ...source, errorDb: (feed) => Math.hypot(source.errorDb(feed), offDb) },
      selfTests,
      fieldGrid: given[0].pattern.grid,
      warning:
        offDb > 0
          ? `The given patterns are ${offDb.toFixed(2)} dB rms from the gain that S alone predicts for their ports. Check that they ` +
            'are of this array and this frequency, and their scale. The other ports are modelled on them, so their expected error includes this difference.'
          : undefined,
    };
  }
  const reason =
    selfTests.reason ??
    (model?.radiatesBehind
      ? 'the elements seem to have no ground plane, and may radiate half their power backward'
      : 'its expected error on this array is larger than that of the formula');
  return { source: formula, selfTests: { ...selfTests, passed: false, reason } };
}

function describeChoice({ source, selfTests }: Choice, efficiency: number | undefined): string[] {
  const loss =
    efficiency === undefined
      ? 'It assumes lossless elements; if they have loss, give `efficiency`.'
      : `It includes an efficiency of ${+(100 * efficiency).toFixed(1)} %.`;
  return [
    selfTests?.reason && `The finite-array model is not used: ${selfTests.reason}.`,
    source?.method === 'large-array-formula' &&
      `The large-array formula gives gain but no polarization, and is least accurate at the edges of the array. Beyond 45 deg its error grows, to several dB near the horizon. ${loss}`,
    source?.method === 'finite-array-model' &&
      'From S alone the model gives gain, with the loss that it finds in S, but no phase or polarization. With the patterns of one element it would give those for every port.',
    source?.widestThetaDeg !== undefined &&
      `The gain beyond theta ${source.widestThetaDeg} deg is left out, because S does not determine it at wider angles.`,
    source &&
      !source.method.endsWith('patterns') &&
      'S cannot show radiation behind the array, so all the power is assumed to radiate forward.',
  ].filter((line) => typeof line === 'string');
}

/**
 * Every port's embedded pattern, from the best source at hand: its own pattern; the finite-array model, where that
 * passes its self-tests and is expected to beat the formula; or the large-array formula. Throws as `checkPatterns` does.
 */
export async function estimatePatterns(
  point: NetworkPoint,
  map: PortMap,
  options: EstimateOptions = {},
): Promise<PatternEstimate> {
  checkPoint(point, 'point');
  checkPortMap(map);
  checkFits('port map', lastPort(map), point.s.size);
  checkPatternOptions(options);
  const { frequencyHz } = point;
  const checked = options.patterns && (await checkPatterns(options.patterns, point, map, options));
  const own = new Set(checked?.patterns.ports);
  const choice: Choice =
    own.size === map.ports.length
      ? { selfTests: null }
      : await chooseSource(point, map, checked, options.efficiency);
  const { source, selfTests, fieldGrid } = choice;

  const ports = map.ports.map((feed): PatternEstimate['ports'][number] => {
    const { port } = feed;
    if (checked && own.has(port))
      return { port, method: 'patterns', expectedErrorDb: checked.expectedErrorDb };
    const expectedErrorDb = finiteOrNull(source?.errorDb(feed) ?? NaN);
    return { port, method: source && expectedErrorDb !== null ? source.method : 'none', expectedErrorDb };
  });
  const feedOf = (port: number): ArrayPort => {
    const feed = map.ports.find((candidate) => candidate.port === port);
    if (!feed) throw wrongArgument('port', 'a port of the port map', port);
    return feed;
  };
  const on: PatternEstimate['on'] = (grid = hemisphereGrid()) => {
    const patternOf = source?.on(grid) ?? (() => inFront(grid, () => NaN));
    return async (port) =>
      checked && own.has(port)
        ? withGain(resamplePattern(await checked.patterns.read(port), feedOf(port), grid))
        : patternOf(feedOf(port));
  };
  const modelled = fieldGrid && on(fieldGrid);
  const fields: PatternSet | undefined =
    checked && modelled
      ? {
          ...checked.patterns,
          ports: map.ports.map(({ port }) => port),
          async read(port) {
            if (own.has(port)) return checked.patterns.read(port);
            const { grid, eTheta = new Float64Array(), ePhi = eTheta } = await modelled(port);
            return { frequencyHz, grid, eTheta, ePhi };
          },
        }
      : checked?.patterns;
  const without = ports.filter(({ method }) => method === 'none').map(({ port }) => port);
  const cause = source
    ? 'some of their couplings were not measured (see `truncateAtM`)'
    : 'the elements form no two-dimensional lattice, and no `cellArea` is given';
  return {
    frequencyHz,
    ports,
    selfTests,
    fields,
    warnings: [...(checked?.warnings ?? []), ...(choice.warning ? [choice.warning] : [])],
    notes: [
      ...(checked?.notes ?? []),
      ...describeChoice(choice, options.efficiency),
      ...(without.length > 0 ? [`There is no AEP for ${listPorts(without)}: ${cause}.`] : []),
    ],
    on,
  };
}
