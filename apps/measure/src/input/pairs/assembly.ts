import {
  cx,
  fromLoadedForm,
  setEntry,
  toLoadedForm,
  uniformReference,
  unmeasuredMatrix,
} from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { CouplingStore } from './coupling-store';
import { badPairs } from './pair-list';
import { ReflectionMean } from './reflections';

/** Zero-based ports, the lower first. */
export type IndexPair = readonly [number, number];

/** The mean of repeated readings of one pair at one point. Each entry comes from the readings that have it. */
function meanMatrix(sweeps: readonly (readonly NetworkPoint[])[], point: number): Float64Array {
  const { data } = sweeps[0][point].s;
  if (sweeps.length === 1) return data;
  return data.map((_, at) => {
    const known = sweeps.map((sweep) => sweep[point].s.data[at]).filter((value) => !Number.isNaN(value));
    return known.reduce((sum, value) => sum + value, 0) / known.length;
  });
}

/** Builds one matrix from two-port sweeps that share a grid and a reference. */
export class PairAssembly {
  private readonly pairs: IndexPair[] = [];
  private readonly couplings: CouplingStore;
  private readonly reflections: ReflectionMean[];
  /** The off-diagonal entries that have a reading. */
  measuredCouplings = 0;

  constructor(
    readonly portCount: number,
    expectedPairs: number,
    readonly frequenciesHz: readonly number[],
    readonly referenceOhms: number,
    /** For each point, every port's idle reflection. */
    private readonly loads?: readonly Float64Array[],
  ) {
    this.couplings = new CouplingStore(expectedPairs, frequenciesHz.length);
    this.reflections = Array.from({ length: portCount }, () => new ReflectionMean(frequenciesHz.length));
  }

  /** Takes all sweeps of one pair, each with the lower port first. `name` is a file of theirs. */
  add(pair: IndexPair, sweeps: readonly (readonly NetworkPoint[])[], name: string): void {
    const [low, high] = pair;
    const matrices = this.frequenciesHz.map((_, point) => {
      const mean = meanMatrix(sweeps, point);
      const loaded = this.loaded(mean, pair, point, name);
      // A one-way reading has no loaded form of its own, so under loads the pair counts as one reading.
      for (const data of loaded === mean ? sweeps.map((sweep) => sweep[point].s.data) : [loaded]) {
        this.reflections[low].add(point, data[0], data[1]);
        this.reflections[high].add(point, data[6], data[7]);
      }
      return loaded;
    });
    this.pairs.push(pair);
    this.couplings.add(matrices);
    this.measuredCouplings += [2, 4].filter((at) => !Number.isNaN(matrices[0][at])).length;
  }

  get reflectionSpread(): { port: number; spread: number }[] {
    return this.reflections.flatMap(({ spread }, index) =>
      spread === undefined ? [] : [{ port: index + 1, spread }],
    );
  }

  point(point: number): NetworkPoint {
    const s = unmeasuredMatrix(this.portCount);
    const couplings = this.couplings.read(point);
    this.pairs.forEach(([low, high], at) => {
      setEntry(s, low, high, cx.at(couplings, 2 * at));
      setEntry(s, high, low, cx.at(couplings, 2 * at + 1));
    });
    this.reflections.forEach(({ mean }, index) => setEntry(s, index, index, cx.at(mean, point)));
    return {
      frequencyHz: this.frequenciesHz[point],
      s: this.loads ? fromLoadedForm(s, this.loads[point]) : s,
      referenceOhms: uniformReference(this.portCount, this.referenceOhms),
    };
  }

  private loaded(data: Float64Array, [low, high]: IndexPair, point: number, name: string): Float64Array {
    const all = this.loads?.[point];
    const own = all && Float64Array.of(all[2 * low], all[2 * low + 1], all[2 * high], all[2 * high + 1]);
    if (!own?.some((value) => value !== 0)) return data;
    if (data.some(Number.isNaN)) {
      throw badPairs(
        `${name} lacks a direction, and the idle loads cannot be corrected for without both. ` +
          `Measure ports ${low + 1} and ${high + 1} the other way round too.`,
      );
    }
    return toLoadedForm({ size: 2, data }, own).data;
  }
}
