import type { Route } from '@arraylab/switch';

/** Routes that need not all exist as arrays at once. An array is one too. */
export interface RouteList extends Iterable<Route> {
  readonly length: number;
  at(index: number): Route | undefined;
}

/** The list whose routes `at` makes, for an index from 0, each time that they are asked for. */
export function routeList(length: number, at: (index: number) => Route): RouteList {
  return {
    length,
    at,
    [Symbol.iterator]() {
      let index = 0;
      return { next: () => (index < length ? { value: at(index++) } : { done: true, value: undefined }) };
    },
  };
}

/** Routes of two inputs in 8 bytes each, where an array takes ten times that: 4,096 ports have eight million. */
export class PackedPairRoutes implements RouteList {
  /** 0 is a parked input. */
  private readonly ports: Uint32Array;
  length = 0;

  constructor(mostRoutes: number) {
    this.ports = new Uint32Array(2 * mostRoutes);
  }

  push(route: Route): void {
    this.ports[2 * this.length] = route[0] ?? 0;
    this.ports[2 * this.length++ + 1] = route[1] ?? 0;
  }

  at(index: number): Route | undefined {
    const at = 2 * (index < 0 ? this.length + index : index);
    return at >= 0 && at < 2 * this.length ? [this.ports[at] || null, this.ports[at + 1] || null] : undefined;
  }

  [Symbol.iterator](): Iterator<Route> {
    return routeList(this.length, (index) => this.at(index)!)[Symbol.iterator]();
  }
}
