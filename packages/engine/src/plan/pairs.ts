import { ArraylabError, distanceM, referenceElementOf } from '@arraylab/core';
import type { ArrayPort, PortMap } from '@arraylab/core';
import { describeElement, isOnElement } from '@arraylab/core/internal';
import type { Route } from '@arraylab/switch';
import type { PlanConfig } from '../bench/settings';

export type Pair = readonly [number, number];

export const joinedPorts = (route: Route): number[] => route.filter((port) => port !== null);

export const pairsOf = (ports: readonly number[]): Pair[] =>
  ports.flatMap((a, index) => ports.slice(index + 1).map((b): Pair => [a, b]));

/** `pairsOf`, one at a time, for a caller that needs only the first few of millions. */
export function* eachPair(ports: readonly number[]): Generator<Pair> {
  for (const [index, a] of ports.entries()) for (const b of ports.slice(index + 1)) yield [a, b];
}

/** A set of unordered pairs of ports. */
export class PairSet {
  /** A bit for each ordered pair, so that the set of a large array stays in the processor's cache. */
  private readonly members: Int32Array;
  size = 0;

  constructor(private readonly portCount: number) {
    this.members = new Int32Array(Math.ceil((portCount + 1) ** 2 / 32));
  }

  has(a: number, b: number): boolean {
    const bit = a * (this.portCount + 1) + b;
    return ((this.members[bit >>> 5] >>> (bit & 31)) & 1) === 1;
  }

  set(a: number, b: number, present: boolean): void {
    if (this.has(a, b) === present) return;
    this.size += present ? 1 : -1;
    this.flip(a * (this.portCount + 1) + b);
    if (a !== b) this.flip(b * (this.portCount + 1) + a);
  }

  private flip(bit: number): void {
    this.members[bit >>> 5] ^= 1 << (bit & 31);
  }

  /** Takes out the pairs that `route` measures, and tells whether there were any. */
  removeMeasuredBy(route: Route): boolean {
    const before = this.size;
    for (let first = 0; first < route.length; first++) {
      for (let second = first + 1; second < route.length; second++) {
        const [a, b] = [route[first], route[second]];
        if (a !== null && b !== null) this.set(a, b, false);
      }
    }
    return this.size < before;
  }

  copy(): PairSet {
    const copy = new PairSet(this.portCount);
    copy.members.set(this.members);
    copy.size = this.size;
    return copy;
  }
}

export interface Selection {
  readonly description: string;
  readonly ports: readonly number[];
  readonly pairs: PairSet;
}

const refuse = (message: string): ArraylabError => new ArraylabError('BAD_CONFIG', `plan: ${message}`);

function pairRule(
  { type, radius }: PlanConfig,
  map: PortMap,
): [string, (a: ArrayPort, b: ArrayPort) => boolean] {
  if ((type === 'neighbours') !== (radius !== undefined))
    throw refuse('a radius goes with "type: neighbours"; give both or neither.');
  if (radius !== undefined) {
    // A thousandth of slack keeps the neighbours at exactly the radius, whose positions were rounded.
    return [`pairs within ${+(radius * 1e3).toFixed(3)} mm`, (a, b) => distanceM(a, b) <= radius * 1.001];
  }
  if (type === 'full') return ['every pair', () => true];
  const element = referenceElementOf(map);
  return [
    `element ${describeElement(element)} against all others`,
    (a, b) => isOnElement(a, element) || isOnElement(b, element),
  ];
}

/** The ports and pairs that the config's plan asks for. */
export function selectPairs(plan: PlanConfig, map: PortMap, portCount: number): Selection {
  const { polarization, elements } = plan;
  const absent = elements?.find((element) => !map.ports.some((port) => isOnElement(port, element)));
  if (absent)
    throw refuse(`the array has no element ${describeElement(absent)}; elements are [column, row], from 1.`);
  const chosen = map.ports.filter(
    (port) =>
      (polarization === undefined || port.polarization === polarization) &&
      (elements === undefined || elements.some((element) => isOnElement(port, element))),
  );
  const [rule, isWanted] = pairRule(plan, map);
  const pairs = new PairSet(portCount);
  chosen.forEach((a, index) => {
    for (const b of chosen.slice(index + 1)) pairs.set(a.port, b.port, isWanted(a, b));
  });
  if (pairs.size === 0)
    throw refuse('it selects no pair of ports. A run needs two or more: widen the array or the plan.');
  const limits = [
    polarization && `${polarization} ports only`,
    elements && `${elements.length} elements only`,
  ];
  return {
    description: [rule, ...limits].filter(Boolean).join(', '),
    ports: chosen.map(({ port }) => port),
    pairs,
  };
}
