// In a regular array, two feeds couple much as any other two that lie the same step apart. This model sorts the
// couplings between near feeds by their step, and scores how well each step's couplings agree under a guess of
// which port is on which feed, and with which sign.
import { distanceM, elementSpacingM } from '../../array/lattice';
import type { ArrayPort } from '../../array/port-map';
import type { NetworkPoint } from '../../network/network';
import { median } from '../../numeric/statistics';

/** The port that is taken to be on a feed, and its sign against the port map's polarity. */
export interface Connection {
  readonly feed: number;
  readonly port: number;
  readonly sign: number;
}

/** All the pairs of feeds that lie one step apart. Lists of values hold (re, im) for each frequency. */
export interface Step {
  readonly xM: number;
  readonly yM: number;
  /** The two feeds' polarizations, such as "HV". */
  readonly feeds: string;
  readonly sum: Float64Array;
  power: number;
  count: number;
}

interface Pair {
  readonly from: number;
  readonly to: number;
  readonly step: Step;
  readonly values: Float64Array;
  /** NaN if it was not measured. */
  power: number;
}

export interface FeedFit {
  /** 0 when its couplings are those of its neighbours, 1 when they are unrelated, and 2 when they are opposite. */
  readonly misfit: number;
  /** The power of its couplings, and of those that its neighbours lead one to expect. */
  readonly power: number;
  readonly expectedPower: number;
}

/** On a square lattice, two rings less their corners. */
const NEAR_ELEMENTS = 20;
const STEPS_PER_SPACING = 20;
const LEAST_PAIRS = 2;

function nearRadiusM(feeds: readonly ArrayPort[]): number {
  const radii = feeds.map((own) => {
    const distances = feeds
      .filter((other) => other.polarization === own.polarization)
      .map((other) => distanceM(own, other));
    return distances.sort((a, b) => a - b)[Math.min(NEAR_ELEMENTS, distances.length - 1)];
  });
  return 1.02 * median(radii);
}

export class WiringModel {
  readonly connections: Connection[];
  readonly steps: readonly Step[];
  private readonly pairsOf: Pair[][];
  private readonly weights: number[];

  /** Feeds are known by their index in `feeds`. Those further apart than `reachM` are not compared. */
  constructor(
    readonly feeds: readonly ArrayPort[],
    readonly points: readonly NetworkPoint[],
    reachM = Infinity,
  ) {
    this.connections = feeds.map(({ port }, feed) => ({ feed, port, sign: 1 }));
    const radiusM = Math.min(reachM, nearRadiusM(feeds));
    const grainM = (elementSpacingM({ ports: feeds }) ?? 1) / STEPS_PER_SPACING;
    const groups = new Map<string, { step: Step; ends: [number, number][] }>();
    feeds.forEach((a, from) =>
      feeds.forEach((b, to) => {
        if (distanceM(a, b) > radiusM || a.polarization > b.polarization) return;
        const [xM, yM] = [b.xM - a.xM, b.yM - a.yM];
        const [i, j] = [Math.round(xM / grainM), Math.round(yM / grainM)];
        if (a.polarization === b.polarization && (i || j) <= 0) return;
        const names = a.polarization + b.polarization;
        const key = `${names} ${i} ${j}`;
        const group = groups.get(key) ?? {
          step: { xM, yM, feeds: names, sum: new Float64Array(2 * points.length), power: 0, count: 0 },
          ends: [],
        };
        group.ends.push([from, to]);
        groups.set(key, group);
      }),
    );
    const repeated = [...groups.values()].filter(({ ends }) => ends.length > 1);
    const pairs = repeated.flatMap(({ step, ends }) =>
      ends.map(([from, to]): Pair => ({
        from,
        to,
        step,
        values: new Float64Array(2 * points.length),
        power: NaN,
      })),
    );
    this.steps = repeated.map(({ step }) => step);
    this.pairsOf = feeds.map(() => []);
    for (const pair of pairs) for (const end of [pair.from, pair.to]) this.pairsOf[end].push(pair);

    // Each frequency gets the same say, however weak the coupling is there.
    this.weights = points.map(() => 1);
    for (const pair of pairs) this.read(pair);
    this.weights = points.map((_, at) => {
      const power = pairs.reduce(
        (sum, { values }) => sum + (values[2 * at] ** 2 + values[2 * at + 1] ** 2 || 0),
        0,
      );
      return power > 0 ? 1 / Math.sqrt(power) : 0;
    });
    for (const pair of pairs) this.read(pair);
  }

  /** The power of the couplings that agree with the others of their step. A stray value adds nothing to it. */
  agreement(): number {
    let total = 0;
    for (const { sum, power, count } of this.steps) {
      if (count > 1)
        total += (sum.reduce((square, value) => square + value * value, 0) - power) / (count - 1);
    }
    return total;
  }

  /** Returns the connections that undo the change. */
  connect(changes: readonly Connection[]): Connection[] {
    const undo = changes.map(({ feed }) => this.connections[feed]);
    for (const change of changes) this.connections[change.feed] = change;
    for (const { feed } of changes) for (const pair of this.pairsOf[feed]) this.read(pair);
    return undo;
  }

  gainOf(changes: readonly Connection[]): number {
    const before = this.agreement();
    const undo = this.connect(changes);
    const gain = this.agreement() - before;
    this.connect(undo);
    return gain;
  }

  /** Compares a feed's couplings with the mean of the others of each step. NaN if there are too few. */
  fit(feed: number): FeedFit {
    let [error, power, expectedPower, compared] = [0, 0, 0, 0];
    for (const pair of this.pairsOf[feed]) {
      const { sum, count, feeds } = pair.step;
      if (count < 2 || Number.isNaN(pair.power)) continue;
      pair.values.forEach((value, at) => {
        const expected = (sum[at] - value) / (count - 1);
        error += (value - expected) ** 2;
        expectedPower += expected ** 2;
      });
      power += pair.power;
      if (feeds[0] === feeds[1] && count > 2) compared++;
    }
    return { misfit: compared >= LEAST_PAIRS ? error / (power + expectedPower) : NaN, power, expectedPower };
  }

  private read(pair: Pair): void {
    const [from, to] = [this.connections[pair.from], this.connections[pair.to]];
    const sign = from.sign * to.sign * this.feeds[pair.from].polarity * this.feeds[pair.to].polarity;
    const { values } = pair;
    tally(pair, -1);
    pair.power = 0;
    for (let at = 0; at < this.points.length; at++) {
      const { size, data } = this.points[at].s;
      const entry = 2 * ((to.port - 1) * size + from.port - 1);
      values[2 * at] = sign * this.weights[at] * data[entry];
      values[2 * at + 1] = sign * this.weights[at] * data[entry + 1];
      pair.power += values[2 * at] ** 2 + values[2 * at + 1] ** 2;
    }
    tally(pair, 1);
  }
}

/** Adds a pair to its step's totals, or takes it out. */
function tally({ step, values, power }: Pair, direction: 1 | -1): void {
  if (Number.isNaN(power)) return;
  for (let at = 0; at < values.length; at++) step.sum[at] += direction * values[at];
  step.power += direction * power;
  step.count += direction;
}
