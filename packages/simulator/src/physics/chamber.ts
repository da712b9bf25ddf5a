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
import type { Network, Place } from './network';
import { Random } from './random';
import { loadedFormAt, SweepGrid } from './sweep-grid';

/** `route[k]` is the array port that VNA port k + 1 is joined to, or null if it is parked. */
export type Route = readonly (number | null)[];

/** What is on the cable ends in place of the elements. */
export type Standard =
  | { readonly kind: 'short' | 'open' | 'load'; readonly port: number }
  | { readonly kind: 'thru'; readonly ports: readonly [number, number] };

const REFLECTIONS = { short: -1, open: 1, load: 0 };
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
}

/** The array, the paths to it and the standards: all that lies beyond the VNA's ports. */
export class Chamber {
  standard?: Standard;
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

  /** Changes whenever a relay moves or a standard is swapped. */
  get connections(): string {
    return JSON.stringify([this.parts.route(), this.standard]);
  }

  /** The phase lag that each VNA cable has gained, one way, at the centre frequency. */
  get cableLagsDeg(): number[] {
    const { worstLagDeg } = this.parts.climate;
    return this.driftShares.map((share, index) => share * worstLagDeg + this.jumpsDeg[index]);
  }

  canSweep(points: number): boolean {
    const { network, hardware } = this.parts;
    const extraPoints = points > network.frequenciesHz.length ? points : 0;
    return hardware.idleMatched || extraPoints * network.portCount ** 2 <= MOST_INTERPOLATED_ENTRIES;
  }

  /** The VNA's noiseless S matrix over an evenly spaced sweep, as (point, row, column). */
  measure(frequenciesHz: Float64Array): Float64Array {
    const { network, faults, vnaPorts } = this.parts;
    const grid = this.gridFor(frequenciesHz);
    const junctions = this.junctionsOf(this.parts.route(), grid);
    const { standard } = this;
    const between = (first: Junction, second: Junction): number =>
      !standard || standard.kind === 'thru' ? Number(first !== second) : REFLECTIONS[standard.kind];
    const measured = new Float64Array(2 * frequenciesHz.length * vnaPorts ** 2);
    embed({ arrayPorts: network.portCount, vnaPorts, junctions, standard: between }, grid, measured);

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

  private junctionsOf(route: Route, grid: SweepGrid): Junction[] {
    const { standard } = this;
    const unplugged: readonly number[] = !standard
      ? []
      : 'port' in standard
        ? [standard.port]
        : standard.ports;
    const junctions: Junction[] = [];
    const cableEnd = (port: number): Pick<Junction, 'termination' | 'feed'> => {
      const vnaIndex = route.indexOf(port);
      if (vnaIndex < 0) return { termination: grid.idleLoad(port) };
      let path = grid.path(vnaIndex + 1, port);
      if (this.parts.faults.take('loose-connector', 'vna', { ports: [port] })) {
        path = throughLooseContact(path, this.contact);
      }
      return { termination: path.arrayMatch, feed: { vnaIndex, path } };
    };
    for (const port of unplugged) junctions.push({ ...cableEnd(port), idleLoad: grid.constant(0) });
    const fed = route.filter((port) => port !== null).filter((port) => !unplugged.includes(port));
    // An element whose cable is on a standard is left open, which its neighbours can see.
    for (const port of fed.length > 0 ? [...fed, ...unplugged] : []) {
      const end = unplugged.includes(port) ? { termination: grid.constant(1) } : cableEnd(port);
      junctions.push({ ...end, arrayIndex: port - 1, idleLoad: grid.idleLoad(port) });
    }
    return junctions;
  }

  private gridFor(frequenciesHz: Float64Array): SweepGrid {
    const key = `${frequenciesHz[0]} ${frequenciesHz.at(-1)} ${frequenciesHz.length}`;
    const known = this.grids.get(key);
    if (known) return known;
    const { network, hardware } = this.parts;
    const keptPoints = [...this.grids.values()].reduce((sum, grid) => sum + grid.weights.length, 0);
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
