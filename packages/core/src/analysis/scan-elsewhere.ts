// Lets the Node packages search the cone in other threads, without widening the analyzer's public surface.
import type { NetworkPoint } from '../network/network';
import type { PointUncertainty } from '../scan/uncertainty';
import type { DriveScan } from './drive-scan';

/** Returns true if it takes on the adding of this point. It must set each scan's `progress` before the summary. */
export type ScanElsewhere = (
  scans: readonly DriveScan[],
  point: NetworkPoint,
  isInBand: boolean,
  uncertainty?: PointUncertainty,
) => boolean;

export const SCANS_ELSEWHERE = /* @__PURE__ */ new WeakMap<object, ScanElsewhere | undefined>();

/** Offers each point of an `ArrayAnalyzer` to `elsewhere` from now on. */
export function scanWith(analyzer: object, elsewhere: ScanElsewhere | undefined): void {
  SCANS_ELSEWHERE.set(analyzer, elsewhere);
}
