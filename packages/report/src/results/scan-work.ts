import type { NetworkPoint, PointUncertainty } from '@arraylab/core';
import { DriveScan } from '@arraylab/core/internal';
import type { ScanProgress } from '@arraylab/core/internal';

/** Each is for the scan that is numbered `id`: to take it over, to add a frequency, or to hand it back. */
export type ScanTask = { readonly id: number } & (
  | { readonly begin: ConstructorParameters<typeof DriveScan>; readonly progress: ScanProgress }
  | { readonly point: NetworkPoint; readonly isInBand: boolean; readonly uncertainty?: PointUncertainty }
  | { readonly end: true }
);

export function scanWork(): (task: ScanTask) => ScanProgress | undefined {
  const scans = new Map<number, DriveScan>();
  return (task) => {
    if ('end' in task) return scans.get(task.id)!.progress;
    if ('point' in task) scans.get(task.id)!.add(task.point, task.isInBand, task.uncertainty);
    else {
      const scan = new DriveScan(...task.begin);
      scan.progress = task.progress;
      scans.set(task.id, scan);
    }
    return undefined;
  };
}
