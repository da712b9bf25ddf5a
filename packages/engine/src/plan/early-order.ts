// The order of a plan's steps: first the pairs that show a faulty cable, then those that give a first ARC.
import { referenceElementOf } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import { isOnElement, nearReachesM, portsByFeed } from '@arraylab/core/internal';
import type { Route } from '@arraylab/switch';
import type { Pair, PairSet, Selection } from './pairs';

/** The parts of a run, in their order: a port alone, then the pairs as `PairStages` sorts them. */
export const STAGE = { reflections: 0, nearest: 1, near: 2, reference: 3, rest: 4 } as const;

/** Tells in which part of a run each pair is due. */
export class PairStages {
  private readonly xM: Float64Array;
  private readonly yM: Float64Array;
  private readonly isVertical: Uint8Array;
  private readonly isReference: Uint8Array;
  private readonly nearestM2: number;
  private readonly nearM2: number;

  constructor(map: PortMap, portCount: number) {
    [this.xM, this.yM] = [0, 1].map(() => new Float64Array(portCount + 1));
    [this.isVertical, this.isReference] = [0, 1].map(() => new Uint8Array(portCount + 1));
    const element = referenceElementOf(map);
    // Both ports of a balanced feed are needed for its differential mode, so they count as being in one place.
    for (const feed of portsByFeed(map.ports)) {
      for (const { port } of feed) {
        [this.xM[port], this.yM[port]] = [feed[0].xM, feed[0].yM];
        this.isVertical[port] = Number(feed[0].polarization === 'V');
        this.isReference[port] = Number(isOnElement(feed[0], element));
      }
    }
    const { nearest, near } = nearReachesM(map);
    [this.nearestM2, this.nearM2] = [nearest ** 2, near ** 2];
  }

  ofPair(a: number, b: number): number {
    const squareM2 = (this.xM[a] - this.xM[b]) ** 2 + (this.yM[a] - this.yM[b]) ** 2;
    if (squareM2 <= this.nearestM2 && this.isVertical[a] === this.isVertical[b]) return STAGE.nearest;
    if (squareM2 <= this.nearM2) return STAGE.near;
    return this.isReference[a] || this.isReference[b] ? STAGE.reference : STAGE.rest;
  }

  /** Those of `ports` whose pair with `port` comes before the rest. */
  earlyPartners(port: number, ports: readonly number[]): number[] {
    return ports.filter((other) => this.ofPair(port, other) < STAGE.rest);
  }

  /** That of its earliest pair. */
  ofRoute(route: Route): number {
    let stage: number = STAGE.rest;
    for (let first = 0; first < route.length; first++) {
      for (let second = first + 1; second < route.length; second++) {
        const [a, b] = [route[first], route[second]];
        if (a !== null && b !== null) stage = Math.min(stage, this.ofPair(a, b));
      }
    }
    return stage;
  }
}

/** The same routes, stage by stage and otherwise in their order. One that then brings no new pair is left out. */
export function routesByStage(routes: readonly Route[], pairs: PairSet, stages: PairStages): Route[] {
  const byStage = Object.values(STAGE).map((): Route[] => []);
  for (const route of routes) byStage[stages.ofRoute(route)].push(route);
  const left = pairs.copy();
  return byStage.flat().filter((route) => left.removeMeasuredBy(route));
}

/** One pair, or two through `spare`, that lead from a port of `last` to one of `waiting`. */
function bridge(last: Pair, waiting: readonly number[], spare: number, left: PairSet): Pair[] {
  for (const from of last) {
    const to = waiting.find((port) => left.has(from, port));
    if (to !== undefined) return [[from, to]];
  }
  const [from, to] = [last, waiting].map((ports) => ports.find((port) => left.has(spare, port)));
  return from === undefined || to === undefined
    ? []
    : [
        [from, spare],
        [spare, to],
      ];
}

/**
 * A port is held while all its pairs of the stage are taken, and the last of them leads to the next port to hold.
 * Pairs of a later stage lead out of dead ends, and those of the `spare` port are kept to the end for that.
 */
function* walk({ ports, pairs }: Selection, stages: PairStages, spare: number): Generator<Pair[]> {
  const left = pairs.copy();
  // Found once, since a large array has millions of pairs and few of them are early.
  const early: number[][] = [];
  for (const port of ports) early[port] = stages.earlyPartners(port, ports);
  const rules = [
    ...[STAGE.nearest, STAGE.near, STAGE.reference].map((stage) => ({
      among: (held: number): readonly number[] => early[held],
      isDue: (a: number, b: number): boolean => stages.ofPair(a, b) === stage,
    })),
    { among: () => ports, isDue: (a: number, b: number): boolean => a !== spare && b !== spare },
    { among: (held: number) => (held === spare ? ports : [spare]), isDue: (): boolean => true },
  ];
  let last: Pair | undefined;
  for (const { among, isDue } of rules) {
    const partnersOf = (held: number): number[] =>
      among(held).filter((port) => left.has(held, port) && isDue(held, port));
    const due = new Int32Array(Math.max(...ports) + 1);
    for (const port of ports) due[port] = partnersOf(port).length;
    const take = (a: number, b: number): Pair => {
      if (isDue(a, b)) {
        due[a]--;
        due[b]--;
      }
      left.set(a, b, false);
      return (last = [a, b]);
    };
    for (let waiting = ports; (waiting = waiting.filter((port) => due[port] > 0)).length > 0;) {
      if (last?.every((port) => due[port] === 0))
        yield bridge(last, waiting, spare, left).map(([from, to]) => take(from, to));
      const held = last?.find((port) => due[port] > 0) ?? waiting[0];
      const partners = partnersOf(held);
      // Going on with the port that has least left strands the fewest.
      const rank = (port: number): number => (due[port] > 1 ? due[port] : Infinity);
      const next = partners.reduce((best, port) => (rank(port) < rank(best) ? port : best));
      partners.push(...partners.splice(partners.indexOf(next), 1));
      yield partners.map((port) => take(held, port));
    }
  }
}

/** A small array has few distant pairs, so not every spare port leads out of each dead end. */
const MOST_PORTS_TRIED = 64;

/**
 * Every wanted pair once, stage by stage, and each sharing a port with the one before so that only one input moves.
 * They come a held port at a time, which is quicker over millions of pairs.
 */
export function pairsByStage(selection: Selection, stages: PairStages): Generator<Pair[]> {
  const { ports } = selection;
  const isUnbroken = (spare: number): boolean =>
    [...walk(selection, stages, spare)]
      .flat()
      .every((pair, at, all) => at === 0 || pair.some((port) => all[at - 1].includes(port)));
  const spare = ports.length <= MOST_PORTS_TRIED ? ports.findLast(isUnbroken) : undefined;
  return walk(selection, stages, spare ?? ports[ports.length - 1]);
}
