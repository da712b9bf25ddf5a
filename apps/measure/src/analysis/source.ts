import { uncertaintyAt, uniformUncertainty } from '@arraylab/core';
import type { AnalysisSource, PointUncertainty } from '@arraylab/core';
import type { ReportSource } from '@arraylab/report';
import type { NetworkInput } from '../input/network-input';
import type { AnalysisOptions } from './options';

const NAMES_A_SOLVER =
  /\b(?:hfss|ansys|ansoft|cst|feko|nec-?2c?|openems|sonnet|comsol|axiem|wipl-d|xfdtd|simulated|simulator)\b/i;

function describeSpread(spreads: NonNullable<NetworkInput['reflectionSpread']>): string[] {
  const widest = spreads.toSorted((a, b) => b.spread - a.spread).at(0);
  if (!widest) return [];
  return [
    `Repeated readings of a port's reflection scatter by at most ${widest.spread.toPrecision(2)}, at port ${widest.port}.`,
  ];
}

/** What the input says about how far it can be believed. */
export function describeSource(
  { name, comments, record, reflectionSpread }: NetworkInput,
  options: AnalysisOptions,
): Required<AnalysisSource> {
  const warnings = [...(record?.warnings ?? [])];
  const isSaid = (topic: RegExp): boolean => warnings.some((warning) => topic.test(warning));
  if (
    record?.correction.paths === 'none' &&
    !isSaid(/uncorrected|not corrected|uncalibrated|no calibration/i)
  ) {
    warnings.unshift(
      "Uncorrected: the matrix includes the cables and the switch, so this is not the array's own ARC.",
    );
  }
  const runUncertainty = record?.uncertainty ? 'run' : 'none';
  return {
    name,
    simulated: Boolean(
      options.simulated || (record?.simulated ?? comments.some((line) => NAMES_A_SOLVER.test(line))),
    ),
    uncertainty: options.noise === undefined ? runUncertainty : 'given',
    warnings,
    notes: describeSpread(reflectionSpread ?? record?.reflectionSpread ?? []),
  };
}

export const reportSource = (input: NetworkInput, options: AnalysisOptions): ReportSource => ({
  ...input,
  uncertainty: (pointIndex) => pointUncertainty(input, options, pointIndex),
});

export function pointUncertainty(
  { record, portCount }: NetworkInput,
  { noise }: AnalysisOptions,
  pointIndex: number,
): PointUncertainty | undefined {
  if (noise !== undefined) return uniformUncertainty(portCount, noise);
  const table = record?.uncertainty;
  return table && pointIndex < table.coupling.length ? uncertaintyAt(table, pointIndex) : undefined;
}
