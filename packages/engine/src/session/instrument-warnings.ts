import type { Session } from './session';

const NO_READ_BACK =
  'Nothing was read back from some or all of the relays of the switch, so one that stuck or missed a command would have gone unseen.';

/** What the instruments cannot vouch for so far. */
export function instrumentWarnings({ bench, sweeper, matrix }: Session): string[] {
  const { partialCorrection } = sweeper.settings;
  return [
    ...sweeper.warnings,
    ...(partialCorrection
      ? [`The analyzer applies a partial calibration to its data: ${partialCorrection}.`]
      : []),
    ...(matrix.readsBack === false && !bench.access.matrix.isManual ? [NO_READ_BACK] : []),
  ];
}
