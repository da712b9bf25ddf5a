// The search of the cone is over half of an analysis, and each drive's is independent of the others'. So other threads
// take those over, whole, which leaves every number as it would have been. This one reads, diagnoses and tabulates.
import type { ArrayAnalyzer, NetworkPoint, PointUncertainty } from '@arraylab/core';
import { scanWith } from '@arraylab/core/internal';
import type { DriveScan, ScanProgress } from '@arraylab/core/internal';
import { Lane, sharedDoubles, workerCount } from '@arraylab/touchstone/internal';
import { scanWork } from './scan-work';
import type { ScanTask } from './scan-work';

/** The count of frequencies is not known beforehand, so threads start once this many doubles have come. */
const LARGE_INPUT = 1e6;
/** How many frequencies the threads may lag behind. */
const SLOTS = 4;

/** Every built file lies in one folder, ESM and CommonJS alike. In someone's bundle, no file of theirs has this name. */
const workerFile = (): URL => new URL('./arraylab-scan-worker.js', import.meta.url);

type ScanLane = Lane<undefined, ScanTask, ScanProgress | undefined>;

/** Await `ready` before each point is added to the analyzer, and `finish` before its summary. */
export class ScanThreads implements AsyncDisposable {
  private readonly lanes: ScanLane[] = [];
  private readonly taken = new Map<DriveScan, { id: number; lane: ScanLane }>();
  private readonly slots = Array.from({ length: SLOTS }, () => ({
    data: sharedDoubles(0),
    answers: [] as Promise<unknown>[],
  }));
  private points = 0;
  private doubles = 0;

  constructor(private readonly analyzer: ArrayAnalyzer) {
    scanWith(analyzer, (...args) => this.add(...args));
  }

  async ready(): Promise<void> {
    await Promise.all(this.slots[this.points % SLOTS].answers.splice(0));
  }

  async finish(): Promise<void> {
    for (let slot = 0; slot < SLOTS; slot++, this.points++) await this.ready();
    for (const [scan, { id, lane }] of this.taken) scan.progress = (await lane.ask({ id, end: true }))!;
    await this[Symbol.asyncDispose]();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    scanWith(this.analyzer, undefined);
    await Promise.all(this.lanes.splice(0).map((lane) => lane[Symbol.asyncDispose]()));
  }

  private add(
    scans: readonly DriveScan[],
    { frequencyHz, referenceOhms, s }: NetworkPoint,
    isInBand: boolean,
    uncertainty?: PointUncertainty,
  ): boolean {
    const workers = workerCount((this.doubles += s.data.length) >= LARGE_INPUT);
    if (workers === 0 && this.taken.size === 0) return false;
    const slot = this.slots[this.points++ % SLOTS];
    if (slot.data.length !== s.data.length) slot.data = sharedDoubles(s.data.length);
    slot.data.set(s.data);
    const point = { frequencyHz, referenceOhms, s: { size: s.size, data: slot.data } };
    scans.forEach((scan, index) => {
      if (!this.taken.has(scan)) {
        const lane = (this.lanes[index % (workers || 1)] ??= new Lane(scanWork, undefined, workerFile));
        const id = this.taken.size;
        this.taken.set(scan, { id, lane });
        slot.answers.push(lane.ask({ id, begin: scan.definition, progress: scan.progress }));
      }
      const { id, lane } = this.taken.get(scan)!;
      slot.answers.push(lane.ask({ id, point, isInBand, uncertainty }));
    });
    return true;
  }
}
