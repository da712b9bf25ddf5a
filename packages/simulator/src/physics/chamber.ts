import { setImmediate } from 'node:timers/promises';
import { toRadians } from '@arraylab/core';
import type { ComplexMatrix } from '@arraylab/core';
import type { Faults } from '../faults/faults';
import { portsUpTo } from '../ports';
import type { Climate } from './climate';
import { addToEntry, delayPorts, embed } from './embed';
import type { Junction } from './embed';
import type { Hardware, Response } from './hardware';
import { throughLooseContact } from './loose-connector';
import type { ModuleStates } from './module-states';
import type { Network, Place } from './network';
import { Random } from './random';
import { loadedFormAt, SweepGrid } from './sweep-grid';
import type { PathTerms } from './sweep-grid';

/** `route[k]` is the array port that VNA port k + 1 is joined to, or null if it is parked. */
export type Route = readonly (number | null)[];

/** What is on the cable ends in place of the elements. */
export type Standard =
  | { readonly kind: 'short' | 'open' | 'load'; readonly port: number }
  /** The first port of the bench's electronic calibration module. */
  | { readonly kind: 'module'; readonly port: number }
  | { readonly kind: 'thru'; readonly ports: readonly [number, number] };

/** A standard, or every cable off the array and left open. */
export type CableEnds = Standard | { readonly kind: 'open-ends' };

/** The ports whose cables a standard is on. */
export const portsOf = (standard: Standard): readonly number[] =>
  standard.kind === 'thru' ? standard.ports : [standard.port];

const REFLECTIONS = { short: -1, open: 1, load: 0, 'open-ends': 1 };
/** Grids are kept until together they pass this many points. */
const KEPT_POINTS = 10_000;
/** Loading the network anew at more entries than this would take gigabytes. */
const MOST_INTERPOLATED_ENTRIES = 2 ** 27;

export interface ChamberParts {
  readonly network: Network;
  readonly hardware: Hardware;
  readonly climate: Climate;
  readonly faults: Faults;
  readonly vnaPorts: number;
  readonly seed: number;
  readonly route: () => Route;
  readonly module: ModuleStates;
}

/** The array, the paths to it and the standards: all that lies beyond the VNA's ports. */
export class Chamber {
  /** The output of the switch whose cable ends in a short, if there is one. */
  readonly sparePort?: number;
  protected standard?: CableEnds;
  private readonly loads: Response[];
  private readonly loadedForms: ComplexMatrix[] = [];
  private readonly grids = new Map<string, SweepGrid>();
  private readonly jumpsDeg: number[];
  private readonly driftShares: number[];
  private readonly contact: Random;

  constructor(readonly parts: ChamberParts) {
    const { network, hardware, vnaPorts, seed } = parts;
    this.loads = portsUpTo(network.portCount).map((port) => hardware.idleLoad(port));
    this.driftShares = portsUpTo(vnaPorts).map((port) => hardware.driftShare(port));
    this.jumpsDeg = this.driftShares.map(() => 0);
    this.contact = new Random(seed, 'contact');
  }

  /** Loads the network at its own frequencies now, so that no sweep has to wait for it. */
  async prepare(onProgress?: (done: number, total: number) => void, signal?: AbortSignal): Promise<void> {
    const { network, hardware } = this.parts;
    if (hardware.idleMatched) return;
    for (const [index, frequencyHz] of network.frequenciesHz.entries()) {
      this.loadedForms.push(loadedFormAt(network, this.loads, { index, weight: 0 }, frequencyHz));
      onProgress?.(index + 1, network.frequenciesHz.length);
      await setImmediate();
      signal?.throwIfAborted();
    }
  }

  /** Puts something on cable ends in place of what was there. With nothing, the array is connected again. */
  connect(ends?: CableEnds): void {
    this.standard = ends;
  }

  /** Where that takes time and flexes a cable: the operator has moved an analyzer's cable to an array port, or to 0. */
  noteCableMove?(port: number): void;

  /** Where the analyzer has switch terms: turns `measure`'s matrices into its uncorrected ratios, in place. */
  addSwitchTerms?(measured: Float64Array, frequenciesHz: Float64Array): void;

  /** The rms of the complex error on a trace point, for one sweep. */
  noiseRms(ifBandwidthHz: number): number {
    const { noiseRms, noiseBandwidthHz = ifBandwidthHz } = this.parts.hardware;
    return noiseRms * Math.sqrt(ifBandwidthHz / noiseBandwidthHz);
  }

  /** Changes whenever a relay moves or a standard is swapped. */
  get connections(): string {
    return JSON.stringify([this.parts.route(), this.standard, this.parts.module.key]);
  }

  /** The phase lag that each VNA cable has gained, one way, at the centre frequency. */
  get cableLagsDeg(): number[] {
    const { worstLagDeg } = this.parts.climate;
    return this.driftShares.map((share, index) => share * worstLagDeg + this.jumpsDeg[index]);
  }

  /** The range that an analyzer gives as its own, if it is asked. */
  get analyzerRange(): { readonly minHz: number; readonly maxHz: number } {
    return this.parts.network;
  }

  /** The array is known only within its band. Cable ends that are off it can be swept at any frequency. */
  reaches(frequencyHz: number): boolean {
    return this.parts.network.covers(frequencyHz) || (this.standard !== undefined && frequencyHz > 0);
  }

  canSweep(points: number): boolean {
    if (this.standard) return true;
    const { network, hardware } = this.parts;
    const extraPoints = points > network.frequenciesHz.length ? points : 0;
    return hardware.idleMatched || extraPoints * network.portCount ** 2 <= MOST_INTERPOLATED_ENTRIES;
  }

  /** The VNA's noiseless S matrix over a sweep, as (point, row, column). */
  measure(frequenciesHz: Float64Array): Float64Array {
    const { network, faults, vnaPorts } = this.parts;
    const grid = this.gridFor(frequenciesHz);
    const junctions = this.junctionsOf(this.parts.route(), grid);
    const standard = (first: Junction, second: Junction): Float64Array =>
      this.standardBetween(first.port, second.port, grid);
    const echoes = this.idleEchoes?.(junctions, grid);
    const measured = new Float64Array(2 * frequenciesHz.length * vnaPorts ** 2);
    embed({ arrayPorts: network.portCount, vnaPorts, junctions, standard, echoes }, grid, measured);

    for (let row = 0; row < vnaPorts; row++) {
      const feed = junctions.find((junction) => junction.feed?.vnaIndex === row)?.feed;
      for (let column = 0; column < vnaPorts; column++) {
        const stray =
          row === column ? (feed?.path.vnaMatch ?? grid.parked(row + 1)) : grid.leakage(row + 1, column + 1);
        addToEntry(measured, row * vnaPorts + column, stray);
      }
    }

    const jump = faults.take('drift-jump', 'vna');
    if (jump) this.jumpsDeg[(jump.vnaPort ?? 1) - 1] += jump.degrees ?? 5;
    const centreHz = (network.minHz + network.maxHz) / 2 || 1;
    const lags = this.cableLagsDeg.map((lagDeg) => toRadians(lagDeg) / centreHz);
    if (lags.some((lag) => lag !== 0)) delayPorts(measured, frequenciesHz, lags);
    return measured;
  }

  /** Where the idle loads can change, what that adds to the loaded form between the junctions. */
  protected idleEchoes?(junctions: readonly Junction[], grid: SweepGrid): Float64Array;

  protected pathOf(vnaIndex: number, port: number, grid: SweepGrid): PathTerms {
    return grid.path(vnaIndex + 1, port);
  }

  /** The S-parameter between two cable ends that are off the array; a reflection if they are the same. */
  protected standardBetween(first: number, second: number, grid: SweepGrid): Float64Array {
    const { standard } = this;
    if (!standard || standard.kind === 'thru') return grid.constant(Number(first !== second));
    if (first !== second) return grid.constant(0);
    if (standard.kind !== 'module') return grid.constant(REFLECTIONS[standard.kind]);
    const { module } = this.parts;
    return grid.sample(module.key, () => module.presented());
  }

  private junctionsOf(route: Route, grid: SweepGrid): Junction[] {
    const { standard, sparePort } = this;
    const joined = route.filter((port) => port !== null);
    const elements = joined.filter((port) => port !== sparePort);
    const unplugged = !standard ? [] : standard.kind === 'open-ends' ? elements : portsOf(standard);
    const junctions: Junction[] = [];
    const cableEnd = (port: number): Pick<Junction, 'termination' | 'feed'> => {
      const vnaIndex = route.indexOf(port);
      if (vnaIndex < 0) return { termination: grid.idleLoad(port) };
      let path = this.pathOf(vnaIndex, port, grid);
      if (this.parts.faults.take('loose-connector', 'vna', { ports: [port] })) {
        path = throughLooseContact(path, this.contact);
      }
      return { termination: path.arrayMatch, feed: { vnaIndex, path } };
    };
    for (const port of [...unplugged, ...joined.filter((port) => port === sparePort)])
      junctions.push({ ...cableEnd(port), port, idleLoad: grid.constant(0) });
    const fed = elements.filter((port) => !unplugged.includes(port));
    // An element whose cable is on a standard is left open, which its neighbours can see.
    for (const port of fed.length > 0 ? [...fed, ...unplugged] : []) {
      const end = unplugged.includes(port) ? { termination: grid.constant(1) } : cableEnd(port);
      junctions.push({ ...end, port, arrayIndex: port - 1, idleLoad: grid.idleLoad(port) });
    }
    return junctions;
  }

  protected gridFor(frequenciesHz: Float64Array): SweepGrid {
    // Segmented sweeps may share their ends and their count, so every frequency goes into the key.
    const checksum = frequenciesHz.reduce((sum, hz, point) => sum + hz * Math.sqrt(point + 2), 0);
    const key = `${frequenciesHz[0]} ${frequenciesHz.at(-1)} ${frequenciesHz.length} ${checksum}`;
    const known = this.grids.get(key);
    if (known) return known;
    const { network, hardware } = this.parts;
    const keptPoints = [...this.grids.values()].reduce((sum, grid) => sum + grid.frequenciesHz.length, 0);
    if (keptPoints > Math.max(KEPT_POINTS, 2 * network.frequenciesHz.length)) this.grids.clear();
    const loadedForm = (place: Place, frequencyHz: number): ComplexMatrix =>
      place.weight === 0
        ? this.loadedForms[place.index]
        : loadedFormAt(network, this.loads, place, frequencyHz);
    const grid = new SweepGrid(
      frequenciesHz,
      network,
      hardware,
      hardware.idleMatched ? undefined : loadedForm,
    );
    this.grids.set(key, grid);
    return grid;
  }
}
