import { badSetting } from '../errors';
import type { Route } from '../switch-matrix';
import { COMMON } from './cables';
import type { Cables, Terminal } from './cables';
import type { Relay, Setting, Topology } from './topology';

interface Crossing {
  readonly position: number;
  readonly next?: Terminal;
}

interface Walk {
  readonly terminal: Terminal;
  readonly path: Setting[];
}

/**
 * Small switches cabled together. A switch that a route does not use goes back to its rest position, so that
 * what an idle output sees does not depend on the routes that came before.
 */
export class TreeTopology implements Topology {
  readonly relays: Relay[];
  readonly paths: (Setting[] | undefined)[][];
  readonly parks: boolean[];
  readonly changingIdleLoads: number[];
  private readonly rests: number[];
  private movers: Set<number>[];
  /** Connectors of transfer switches that are known to lead nowhere, so that a chain of them is followed once. */
  private readonly apartBeyond = new Set<Terminal>();

  constructor(
    relays: readonly Relay[],
    private readonly cables: Cables,
  ) {
    this.relays = [...relays];
    const starts = Array.from({ length: Math.max(1, cables.lastInput) }, (_, index) => {
      const start = cables.farEnd({ kind: 'input', number: index + 1 });
      if (!start) throw badSetting(`Nothing in the wiring table is cabled to vna${index + 1}.`);
      return start;
    });
    this.paths = starts.map((start, index) => this.findPaths(start, index + 1));

    const chosen = relays.map(({ rest, transfer }) => rest ?? (transfer ? 1 : undefined));
    this.movers = this.findMovers(chosen);
    this.parks = starts.map((start) => this.restApart(start, chosen, []));
    this.rests = chosen.map((rest) => rest ?? 1);
    this.relays = relays.map((relay, index) => ({ ...relay, rest: this.rests[index] }));
    this.movers = this.findMovers(this.rests);
    const outputs = Array.from(
      { length: Math.max(...this.paths.map((row) => row.length)) },
      (_, index) => index + 1,
    );
    this.changingIdleLoads = outputs.filter((output) => this.changesLoad(output));
  }

  stages(route: Route, positions: readonly number[]): Setting[][] {
    const targets = [...this.rests];
    for (const [input, output] of route.entries()) {
      if (output === null) continue;
      for (const { relay, position } of this.paths[input][output - 1] ?? []) targets[relay] = position;
    }
    const stage: Setting[] = [];
    for (let relay = 0; relay < targets.length; relay++) {
      if (positions[relay] !== targets[relay]) stage.push({ relay, position: targets[relay] });
    }
    return stage.length > 0 ? [stage] : [];
  }

  outputAt(): undefined {
    return undefined;
  }

  /** The ways through a switch from one of its terminals, each with what lies beyond it. */
  private crossings({ relay, number }: Terminal & { kind: 'switch' }): Crossing[] {
    const { transfer, positionCount } = this.relays[relay];
    const beyond = (exit: number): Terminal | undefined =>
      this.cables.farEnd({ kind: 'switch', relay, number: exit });
    if (transfer)
      return transfer.map((joins, index) => ({ position: index + 1, next: beyond(joins.get(number)!) }));
    if (number !== COMMON) return [{ position: number, next: beyond(COMMON) }];
    return Array.from({ length: positionCount }, (_, index) => ({
      position: index + 1,
      next: beyond(index + 1),
    }));
  }

  /**
   * A calibration holds for one path, so of several to an output the same is always taken: the one that moves the
   * fewest transfer switches from rest, and then the shortest. A transfer switch thus adds paths, and never takes
   * away a pair that could be joined with it at rest.
   */
  private findPaths(start: Terminal, input: number): (Setting[] | undefined)[] {
    const row: (Setting[] | undefined)[] = [];
    const reached = new Set<Terminal>();
    for (let queue: Walk[] = [{ terminal: start, path: [] }]; queue.length > 0;) {
      const transferred: Walk[] = [];
      for (const { terminal, path } of queue) {
        if (reached.has(terminal)) continue;
        reached.add(terminal);
        if (terminal.kind === 'output') {
          while (row.length < terminal.number) row.push(undefined);
          row[terminal.number - 1] = path;
        }
        if (terminal.kind !== 'switch') continue;
        const { relay } = terminal;
        const { transfer, rest = 1 } = this.relays[relay];
        // A path may come back through the other half of a transfer switch, as it does around an inserted part.
        const held = path.find((setting) => setting.relay === relay)?.position;
        for (const { position, next } of this.crossings(terminal)) {
          if (!next || (held !== undefined && !(transfer && held === position))) continue;
          if (held !== undefined) queue.push({ terminal: next, path });
          else
            (transfer && position !== rest ? transferred : queue).push({
              terminal: next,
              path: [...path, { relay, position }],
            });
        }
      }
      queue = transferred.sort((a, b) => a.path.length - b.path.length);
    }
    if (row.length === 0) throw badSetting(`In the wiring table, vna${input} leads to no port.`);
    return row;
  }

  /** Chooses rest positions, for switches that have none yet, that leave a cable to `terminal` joined to nothing. */
  private restApart(
    terminal: Terminal | undefined,
    rests: (number | undefined)[],
    passed: Terminal[],
  ): boolean {
    if (terminal?.kind !== 'switch') return terminal === undefined;
    const { relay } = terminal;
    const crossings = this.crossings(terminal);
    if (this.relays[relay].transfer) {
      // Another input's route may move a transfer switch, and take this one along.
      if (this.apartBeyond.has(terminal) || passed.includes(terminal)) return true;
      const isApart = crossings
        .filter(({ position }) => position === rests[relay] || this.movers[relay].size > 0)
        .every(({ next }) => this.restApart(next, rests, [...passed, terminal]));
      if (isApart) this.apartBeyond.add(terminal);
      return isApart;
    }
    if (passed.some((other) => other.kind === 'switch' && other.relay === relay)) return true;
    const fixed = rests[relay];
    const positions = Array.from({ length: this.relays[relay].positionCount }, (_, index) => index + 1);
    for (const position of fixed === undefined ? positions : [fixed]) {
      rests[relay] = position;
      const next = crossings.find((crossing) => crossing.position === position)?.next;
      if (this.restApart(next, rests, [...passed, terminal])) return true;
    }
    rests[relay] = fixed;
    return false;
  }

  /** For each relay, the outputs whose paths take it from its place in `rests`. */
  private findMovers(rests: readonly (number | undefined)[]): Set<number>[] {
    const movers = rests.map(() => new Set<number>());
    for (const row of this.paths) {
      for (const [index, path = []] of row.entries()) {
        for (const { relay, position } of path) if (position !== rests[relay]) movers[relay].add(index + 1);
      }
    }
    return movers;
  }

  /** Whether the way from an idle output to its load passes a switch that another output's path moves. */
  private changesLoad(output: number): boolean {
    let terminal = this.cables.farEnd({ kind: 'output', number: output });
    while (terminal?.kind === 'switch') {
      const { relay } = terminal;
      const crossing = this.crossings(terminal).find(({ position }) => position === this.rests[relay]);
      if (!crossing) return false;
      if ([...this.movers[relay]].some((other) => other !== output)) return true;
      terminal = crossing.next;
    }
    return false;
  }
}
