// @arraylab/core/internal: helpers that the arraylab packages share. Any release may change them.
export { solveInPlace } from './network/matrix';
export { describeElement, isOnElement, lastPort } from './array/port-map';
export { leadingPorts, portsByFeed } from './array/balanced';
export { GRID_CORNERS } from './array/grid-order';
export { findDriven } from './scan/excitation';
export { rms } from './numeric/statistics';
export { reflectionFrom, totalOf } from './uncertainty/causes';
export { uncertaintyAt, uniformUncertainty } from './scan/uncertainty';
export { measuredReferenceElement } from './analysis/analyzer';
export { DriveScan } from './analysis/drive-scan';
export type { ScanProgress } from './analysis/drive-scan';
export { scanWith } from './analysis/scan-elsewhere';
export { ArrayTotals } from './analysis/totals';
export { finiteOrNull } from './analysis/values';
export { linspace } from './numeric/search';
export { formatFrequency, frequencyRoundingHz, isSameFrequency } from './frequency';
export { magnitudeDbAt, withoutRoundingNoise } from './levels';
export { median } from './numeric/statistics';
export { aepOfFileRow, aepOfScan } from './scan/active';
export { RingScanner, ringConvergenceOfFileRow } from './scan/convergence';
export { codeOf, messageOf, warnOnce } from './errors';
export { describeInterpolation, withFrequencies } from './analysis/frequencies';
export {
  describeSource,
  isPartOfInfiniteArray,
  labelsIn,
  pointUncertainty,
  withRunSpecification,
} from './analysis/source';
export { UNFINISHED_LABEL, whyNoInterval } from './run/trust';
export { formatCsv, unescapeFormula } from './text/csv';
export type { CsvCell } from './text/csv';
export { fixed } from './text/fixed';
export { badOption, misuse, parseBetween, parseChoice, splitList } from './text/options';
export { formatPortList, parsePortList } from './text/port-list';
export { formatDuration, parseQuantity } from './text/units';
export type { Quantity } from './text/units';
export { isRecord } from './text/record';
export { checkInput } from './analysis/network-input';
export { networkPointAt } from './analysis/point-at';
export { LOWEST_ANTENNA_HZ } from './arguments';
export { diagnoseEarly, nearReachesM } from './analysis/diagnosis/early';
export type { EarlyEvidence } from './analysis/diagnosis/early';
export { lowestRadiatingHz } from './analysis/radiating';
