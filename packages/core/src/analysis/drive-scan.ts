import { isOnElement } from '../array/port-map';
import type { ElementId, PortMap } from '../array/port-map';
import * as cx from '../complex';
import { dbToAmplitude, toRadians } from '../constants';
import type { NetworkPoint } from '../network/network';
import type { Uv } from '../polarization/directions';
import { matrixRow } from '../scan/active';
import type { Drive, DrivenPort, Excitation } from '../scan/excitation';
import { ArcError } from '../scan/uncertainty';
import type { PointUncertainty } from '../scan/uncertainty';
import type { ArcErrorBudget } from '../uncertainty/budget';
import { ConeSearch, stepsToHorizon } from './cone-search';
import type { DriveResult } from './summary';
import { ArrayTotals } from './totals';
import { flooredAmplitudeDb, flooredPowerDb } from '../levels';
import { finiteOrNull, largest } from './values';

/** One port at one frequency. ARCs are magnitudes, and NaN where the row was not measured. */
export interface PortSample extends Uv {
  readonly broadside: number;
  readonly worst: number;
  /** The rms error of the worst ARC, or NaN if it is not known. */
  readonly error: number;
}

/** One driven port across frequency. */
export interface PortTrack {
  readonly port: DrivenPort;
  readonly drive: Drive;
  readonly samples: PortSample[];
  /** The sine of the widest cone that meets the limit across the band; -1 if broadside fails. */
  sinScanRange: number;
  /** The same at each frequency, and the most that leaks to the element's other feed. Reference element only. */
  readonly sinScanRanges: number[];
  readonly leaks: number[];
}

export interface ScanSettings {
  readonly map: PortMap;
  readonly maxArcDb: number;
  readonly coneDeg: number;
  readonly referenceElement: ElementId;
  readonly cellAreaM2: number | undefined;
}

interface Searches {
  readonly steps: number;
  readonly cone: ConeSearch;
  hemisphere?: ConeSearch;
}

/** A row of the matrix, with the searches whose cone has just scanned it. */
interface ScannedRow {
  readonly row: Float64Array;
  readonly frequencyHz: number;
  readonly searches: Searches;
}

type Curves = Record<Exclude<keyof DriveResult, 'drive'>, number>[];

/** All that a scan has found so far, as plain data, so that another thread can carry on from it. */
export interface ScanProgress {
  readonly tracks: readonly Omit<PortTrack, 'port' | 'drive'>[];
  readonly curves: Curves;
  readonly highest: DriveScan['highest'];
}

const UNMEASURED: PortSample = { u: NaN, v: NaN, broadside: NaN, worst: NaN, error: NaN };

/** Searches the cone for every port under one drive, a frequency at a time. */
export class DriveScan {
  readonly tracks: readonly PortTrack[];
  private readonly trackOfPort: ReadonlyMap<number, PortTrack>;
  private curves: Curves = [];
  private searches?: Searches;
  /** The highest ARC in the band so far, with what makes up its error. */
  highest?: { readonly arc: number; readonly budget?: ArcErrorBudget };

  constructor(
    readonly drive: Drive,
    readonly excitation: Excitation,
    private readonly settings: ScanSettings,
  ) {
    this.tracks = excitation.map((port) => ({
      port,
      drive,
      samples: [],
      sinScanRange: 1,
      sinScanRanges: [],
      leaks: [],
    }));
    this.trackOfPort = new Map(this.tracks.map((track) => [track.port.port, track]));
  }

  /** The arguments that make another like it, as plain data. */
  get definition(): ConstructorParameters<typeof DriveScan> {
    return [this.drive, this.excitation, this.settings];
  }

  get progress(): ScanProgress {
    const tracks = this.tracks.map(({ samples, sinScanRange, sinScanRanges, leaks }) => ({
      samples,
      sinScanRange,
      sinScanRanges,
      leaks,
    }));
    return { tracks, curves: this.curves, highest: this.highest };
  }

  set progress({ tracks, curves, highest }: ScanProgress) {
    this.tracks.forEach((track, index) => Object.assign(track, tracks[index]));
    this.curves = curves;
    this.highest = highest;
  }

  add(point: NetworkPoint, isInBand: boolean, uncertainty: PointUncertainty | undefined): void {
    const { map, referenceElement, cellAreaM2 = NaN } = this.settings;
    const { frequencyHz, s } = point;
    const searches = this.searchesAt(frequencyHz);
    const { cone } = searches;
    const totals = new ArrayTotals(map, this.excitation, cone.powers.length);
    const referencePorts = map.ports
      .filter((port) => isOnElement(port, referenceElement))
      .map(({ port }) => port);
    let leakedPower = NaN;
    let worst = NaN;
    for (let port = 1; port <= s.size; port++) {
      const row = matrixRow(s, port);
      cone.scan(row, frequencyHz);
      totals.add(port, cone.powers);
      const track = this.trackOfPort.get(port);
      const isReference = referencePorts.includes(port);
      if (!track) {
        if (isReference && !Number.isNaN(cone.powers[0]))
          leakedPower = Math.max(cone.worst().power, leakedPower || 0);
        continue;
      }
      const scanned = { row, frequencyHz, searches };
      const sample = this.sample(track.port, scanned, isInBand, uncertainty);
      track.samples.push(sample);
      if (sample.worst > worst || Number.isNaN(worst)) worst = sample.worst;
      if (!isReference && !isInBand) continue;
      const sinRange = this.scanRange(track.port, sample, scanned, isReference ? 1 : track.sinScanRange);
      if (isReference) track.sinScanRanges.push(sinRange);
      if (isInBand && sinRange < track.sinScanRange) track.sinScanRange = sinRange;
    }
    for (const track of referencePorts.flatMap((port) => this.trackOfPort.get(port) ?? [])) {
      track.leaks.push(leakedPower / cx.abs2(track.port.wave));
    }
    const [reflected, leaked] = [totals.reflected(), totals.leaked()];
    this.curves.push({
      worstArcDb: flooredAmplitudeDb(worst),
      broadsideReflectedDb: flooredPowerDb(reflected[0]),
      worstReflectedDb: flooredPowerDb(largest(reflected)),
      broadsideIsolationDb: -flooredPowerDb(leaked[0]),
      worstIsolationDb: -flooredPowerDb(largest(leaked)),
      broadsideArrayGainDbi: totals.gainDbi(0, cone.grid.beams[0], cellAreaM2, frequencyHz),
    });
  }

  result(): DriveResult {
    const curve = (name: keyof (typeof this.curves)[number]): (number | null)[] =>
      this.curves.map((values) => finiteOrNull(values[name]));
    return {
      drive: this.drive,
      worstArcDb: curve('worstArcDb'),
      broadsideReflectedDb: curve('broadsideReflectedDb'),
      worstReflectedDb: curve('worstReflectedDb'),
      broadsideIsolationDb: curve('broadsideIsolationDb'),
      worstIsolationDb: curve('worstIsolationDb'),
      broadsideArrayGainDbi: curve('broadsideArrayGainDbi'),
    };
  }

  private searchesAt(frequencyHz: number): Searches {
    const steps = stepsToHorizon(this.excitation, frequencyHz);
    if (this.searches?.steps !== steps) {
      const sinCone = Math.sin(toRadians(this.settings.coneDeg));
      this.searches = { steps, cone: new ConeSearch(this.excitation, sinCone, steps) };
    }
    return this.searches;
  }

  private sample(
    port: DrivenPort,
    { row, frequencyHz, searches }: ScannedRow,
    isInBand: boolean,
    uncertainty?: PointUncertainty,
  ): PortSample {
    const { cone } = searches;
    if (Number.isNaN(cone.powers[0])) return UNMEASURED;
    const peak = cone.worst();
    const incident = cx.abs2(port.wave);
    const [broadside, worst] = [Math.sqrt(cone.powers[0] / incident), Math.sqrt(peak.power / incident)];
    let error = NaN;
    if (uncertainty) {
      const arc = cone.surface.arcAt(peak, port);
      const model = new ArcError(row, port.port, this.excitation, uncertainty);
      const steered = [frequencyHz, { u: peak.u, v: peak.v }] as const;
      error = model.rms(arc, steered);
      if (isInBand && worst > (this.highest?.arc ?? -1))
        this.highest = { arc: worst, budget: model.budget(arc, steered) };
    }
    return { u: peak.u, v: peak.v, broadside, worst, error };
  }

  /** The sine of this row's scan range, or `known` if that is smaller. */
  private scanRange(
    port: DrivenPort,
    sample: PortSample,
    { row, frequencyHz, searches }: ScannedRow,
    known: number,
  ): number {
    const limit = dbToAmplitude(this.settings.maxArcDb);
    if (Number.isNaN(sample.worst)) return NaN;
    if (sample.broadside > limit || known < 0) return -1;
    const level = limit ** 2 * cx.abs2(port.wave);
    if (sample.worst > limit) {
      return searches.cone.firstCrossing(level, Math.min(known, Math.hypot(sample.u, sample.v)));
    }
    if (known <= searches.cone.grid.radius) return known;
    searches.hemisphere ??= new ConeSearch(this.excitation, 1, searches.steps);
    searches.hemisphere.scan(row, frequencyHz);
    return searches.hemisphere.firstCrossing(level, known);
  }
}
