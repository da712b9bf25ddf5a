import { rms } from '../numeric/statistics';
import type { MatrixUncertainty, RunRecord } from '../run/record';
import { isUncorrected, whyNoInterval, whyNoPass } from '../run/trust';
import { uncertaintyAt, uniformUncertainty, withCauses } from '../scan/uncertainty';
import type { PointUncertainty } from '../scan/uncertainty';
import { assumedErrors, NOMINAL_PATH_GAIN } from '../uncertainty/causes';
import { completeParts } from '../uncertainty/part-errors';
import type { PartErrors } from '../uncertainty/part-errors';
import type { AnalysisSettings, AnalysisSource } from './analyzer';
import type { NetworkInput } from './network-input';

/** How an input is driven and judged. */
export interface AnalysisOptions extends AnalysisSettings {
  /** The rms error of every entry, in place of the run's own uncertainty. */
  readonly noise?: number;
  /**
   * Gives the data the error budget of a calibration by hand with these parts. `{}` means ordinary parts. With `noise`
   * too, that is the budget's noise. A run keeps what it measured, and gets no interval if it has none.
   */
  readonly uncertainty?: Partial<PartErrors>;
  /** Labels the data as simulated, where its record and its comments do not. */
  readonly simulated?: boolean;
}

const NAMES_A_SOLVER =
  /\b(?:hfss|ansys|ansoft|feko|nec-?2c?|openems|sonnet|comsol|axiem|wipl-d|xfdtd|simulated|simulator)\b/i;
/** CST is a time zone too, which stands by a time of day or an offset, or follows the word. */
const CST_AS_ZONE =
  /(?:\d:\d\d(?:[.,]\d+)?\s*(?:[ap]\.?m\.?)?|[+-]\d{1,4}|\b(?:19|20)\d\d|zone|\btz)[\s,:=(["']*cst\b|\bcst(?=[+-]\d|\W*\d+:\d\d)/gi;
const CST_AS_SOLVER = /\bcst[ _-]*(?:microwave|studio|mws|design|des\b)/i;

const namesASolver = (line: string): boolean =>
  NAMES_A_SOLVER.test(line) || CST_AS_SOLVER.test(line) || /\bcst\b/i.test(line.replace(CST_AS_ZONE, ''));

/** Whether the header says so, as those of `design infinite` and `design cell` do. */
export const isPartOfInfiniteArray = ({ comments }: Pick<NetworkInput, 'comments'>): boolean =>
  comments.some((line) => /\belements of an infinite array\b/.test(line));

function describeSpread(spreads: NonNullable<NetworkInput['reflectionSpread']>): string[] {
  const widest = spreads.toSorted((a, b) => b.spread - a.spread).at(0);
  if (!widest) return [];
  return [
    `Repeated readings of a port's reflection scatter by at most ${widest.spread.toPrecision(2)}, at port ${widest.port}.`,
  ];
}

/** Version 0.1 stored errors for runs that they do not describe, so the record's own word is not enough. */
const runErrors = (record?: RunRecord): MatrixUncertainty | undefined =>
  record && !whyNoInterval(record) ? record.uncertainty : undefined;

/** The options, with the specification that the run was measured to wherever they give none. */
export function withRunSpecification<Options extends AnalysisSettings>(
  { record }: NetworkInput,
  options: Options,
): Options {
  const [given, stored] = [options.specification, record?.specification];
  const specification = {
    maxArcDb: given?.maxArcDb ?? stored?.maxArcDb,
    coneDeg: given?.coneDeg ?? stored?.coneDeg,
    bandHz: given?.bandHz ?? stored?.bandHz,
  };
  return { ...options, specification };
}

const OWN_HEADER = /^\W*Coupling matrix from arraylab\b/;

/** What one header comment says of its data that changes how it is analysed. Whatever is made of that data has to keep it. */
export function labelsIn(line: string): string[] {
  const comments = [line];
  return [
    namesASolver(line) && 'simulated',
    OWN_HEADER.test(line) && 'from a run',
    isPartOfInfiniteArray({ comments }) && 'infinite array',
    whyNoPass({ comments }) !== undefined && (isUncorrected({ comments }) ? 'uncorrected' : 'unfinished'),
  ].filter((label) => label !== false);
}

/** A calibration by hand says nothing of open ends, floppy cables or a missing correction, so it never replaces a run's word. */
function describeGivenParts({ record, comments }: Pick<NetworkInput, 'record' | 'comments'>): string[] {
  if (runErrors(record)?.causes)
    return [
      'This run has its own error budget, so the parts that were given are not used. To give it other parts, correct it again with a config that has them.',
    ];
  return !record && comments.some((line) => OWN_HEADER.test(line))
    ? [
        "This file came from a run, and its budget here is that of a calibration by hand with every correction made. Analyze the run's folder for the budget that was measured.",
      ]
    : [];
}

/** What the input says about how far it can be believed. */
export function describeSource(
  { name, comments, record, reflectionSpread, warnings: flaws = [] }: NetworkInput,
  options: AnalysisOptions,
): Required<AnalysisSource> {
  const warnings = [...(record?.warnings ?? []), ...flaws];
  const isSaid = (topic: RegExp): boolean => warnings.some((warning) => topic.test(warning));
  if (
    isUncorrected({ record, comments }) &&
    !isSaid(/uncorrected|not corrected|uncalibrated|no calibration/i)
  ) {
    warnings.unshift(
      "Uncorrected: the matrix includes the cables and the switch, so this is not the array's own ARC.",
    );
  }
  const noPass = whyNoPass({ record, comments });
  const isGiven = options.noise !== undefined || (options.uncertainty !== undefined && !record);
  if (options.uncertainty) warnings.push(...describeGivenParts({ record, comments }));
  const noInterval = record && !isGiven ? whyNoInterval(record) : undefined;
  warnings.push(...[noPass, noInterval].filter((reason) => reason !== undefined));
  const runUncertainty = runErrors(record) ? 'run' : 'none';
  return {
    name,
    simulated: Boolean(options.simulated || (record?.simulated ?? comments.some(namesASolver))),
    uncertainty: isGiven ? 'given' : runUncertainty,
    canPass: noPass === undefined,
    warnings,
    notes: describeSpread(reflectionSpread ?? record?.reflectionSpread ?? []),
  };
}

/** Errors that hold only the scatter of the readings, with every other cause added for these parts. */
function withAssumed(
  scatter: PointUncertainty,
  basis: 'measured' | 'assumed',
  parts: PartErrors,
  frequencyHz: number,
): PointUncertainty {
  const terms = {
    coupling: rms(scatter.coupling.map((root) => root ** 2)),
    reflection: rms(scatter.reflection),
    tracking: rms(scatter.tracking),
  };
  // A scatter that was measured has the relays' in it.
  const others = assumedErrors({ parts, procedure: 'standards' }, frequencyHz).filter(
    ({ cause }) => cause !== 'noise' && (cause !== 'relays' || basis === 'assumed'),
  );
  return withCauses({ ...scatter, causes: [{ cause: 'noise', basis, terms }] }, others);
}

/** The errors of the entries at one point: those that the options give, or else the run's own. */
export function pointUncertainty(
  { record, portCount }: Pick<NetworkInput, 'record' | 'portCount'>,
  { noise, uncertainty }: AnalysisOptions,
  pointIndex: number,
  frequencyHz?: number,
): PointUncertainty | undefined {
  if (uncertainty && !record && frequencyHz !== undefined) {
    const parts = completeParts(uncertainty);
    const scatter = uniformUncertainty(portCount, noise ?? parts.noise / NOMINAL_PATH_GAIN ** 2);
    return withAssumed(scatter, 'assumed', parts, frequencyHz);
  }
  if (noise !== undefined) return uniformUncertainty(portCount, noise);
  const table = runErrors(record);
  if (!table || pointIndex >= table.coupling.length) return undefined;
  const errors = uncertaintyAt(table, pointIndex);
  return errors.causes || frequencyHz === undefined
    ? errors
    : withAssumed(errors, 'measured', completeParts(uncertainty), frequencyHz);
}
