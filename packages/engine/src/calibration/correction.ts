import { ArraylabError } from '@arraylab/core';
import type { InputTraces } from '@arraylab/core/calibration';
import type { Route } from '@arraylab/switch';
import type { CorrectionEntry, SessionEntry } from '../journal/entries';
import type { Journal } from '../journal/journal';
import type { Evidence } from './evidence';

/** All that it takes to turn a run's raw sweeps into its matrix. */
export interface Correction extends Omit<CorrectionEntry, 'type' | 'lengths' | 'evidenceLengths'> {
  /** A `PathTable`'s terms. */
  readonly terms?: Float64Array;
  /** The drift reference as the calibration read it. */
  readonly baseline?: InputTraces;
  /** By point, then port: the loads if they are given, and else the first guess for fitting them. */
  readonly loads: Float64Array;
  readonly evidence?: Evidence;
}

/** The run that a correction has to suit. */
export interface CorrectionTarget extends Pick<
  SessionEntry,
  'setup' | 'config' | 'frequenciesHz' | 'driftReference' | 'testPorts'
> {
  readonly routes: readonly Route[];
  /** Its journal's, if it is not a new run. */
  readonly version?: number;
}

/** Paths from open ends disagree by a few times their rms error, which is no sign of a bad contact. */
export const contactLimitWith = ({ evidence }: Correction, contactLimit: number): number =>
  contactLimit + 6 * (evidence?.openEndError?.[0] ?? 0);

export function storeCorrection(
  journal: Journal,
  { terms, baseline = [], loads, evidence = {}, ...rest }: Correction,
): void {
  const tables = [terms ?? new Float64Array(0), ...baseline, loads, ...Object.values(evidence)];
  const data = new Float64Array(tables.reduce((length, table) => length + table.length, 0));
  let filled = 0;
  for (const table of tables) {
    data.set(table, filled);
    filled += table.length;
  }
  const lengths = [tables[0].length, baseline.length * (baseline[0]?.length ?? 0), loads.length] as const;
  const named = Object.entries(evidence).map(([name, { length }]) => [name, length] as const);
  const head: CorrectionEntry = {
    type: 'correction',
    ...rest,
    lengths,
    ...(named.length > 0 && { evidenceLengths: Object.fromEntries(named) }),
  };
  const stored = journal.correction;
  const isStored =
    stored &&
    JSON.stringify(stored.head) === JSON.stringify(head) &&
    journal.file.read(stored).every((value, at) => Object.is(value, data[at]));
  if (!isStored) journal.append(head, data);
}

export function storedCorrection(journal: Journal): Correction {
  if (!journal.correction) {
    throw new ArraylabError(
      'JOURNAL_DAMAGED',
      `${journal.file.path} has lost its copy of the calibration. Give the run's config as \`bench\`.`,
    );
  }
  const { paths, idleLoads, calibration, borrowed, calibrationRepeats, parts, warnings, lengths } =
    journal.correction.head;
  const data = journal.file.read(journal.correction);
  const [termsEnd, baselineLength, loadsLength] = lengths;
  const loadsEnd = termsEnd + baselineLength + loadsLength;
  let end = loadsEnd;
  const evidence = Object.entries(journal.correction.head.evidenceLengths ?? {}).map(
    ([name, length]) => [name, data.subarray(end, (end += length))] as const,
  );
  const inputs = journal.session.vnaPorts;
  const traceOf = (input: number): Float64Array =>
    data.subarray(
      termsEnd + (input * baselineLength) / inputs,
      termsEnd + ((input + 1) * baselineLength) / inputs,
    );
  return {
    paths,
    idleLoads,
    calibrationRepeats,
    parts,
    ignoresSwitchTerms: journal.correction.head.ignoresSwitchTerms,
    warnings,
    calibration,
    borrowed,
    terms: termsEnd > 0 ? data.subarray(0, termsEnd) : undefined,
    baseline: baselineLength > 0 ? Array.from({ length: inputs }, (_, input) => traceOf(input)) : undefined,
    loads: data.subarray(termsEnd + baselineLength, loadsEnd),
    evidence: Object.fromEntries(evidence),
  };
}
