import { badSetting } from '../errors';
import type { Route } from '../switch-matrix';
import { COMMON } from './cables';
import type { Cables, Terminal } from './cables';
import type { Relay, Setting, Topology } from './topology';

/**
 * Small switches cabled together. A switch that a route does not use goes back to its rest position, so that
 * what an idle output sees does not depend on the routes that came before.
 */
export class TreeTopology implements Topology {
  readonly relays: Relay[];
  readonly paths: (Setting[] | undefined)[][];
  readonly parks: boolean[];
  private readonly rests: number[];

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

    const chosen = relays.map(({ rest }) => rest);
    this.parks = starts.map((start) => this.restApart(start, chosen, []));
    this.rests = chosen.map((rest) => rest ?? 1);
    this.relays = relays.map((relay, index) => ({ ...relay, rest: this.rests[index] }));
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
  private crossings({
    relay,
    number,
  }: Terminal & { kind: 'switch' }): { position: number; next?: Terminal }[] {
    const beyond = (exit: number): Terminal | undefined =>
      this.cables.farEnd({ kind: 'switch', relay, number: exit });
    if (number !== COMMON) return [{ position: number, next: beyond(COMMON) }];
    return Array.from({ length: this.relays[relay].positionCount }, (_, index) => ({
      position: index + 1,
      next: beyond(index + 1),
    }));
  }

  /** Breadth first. A calibration holds for one path, so of several to an output the shortest is always taken. */
  private findPaths(start: Terminal, input: number): (Setting[] | undefined)[] {
    const row: (Setting[] | undefined)[] = [];
    const reached = new Set<Terminal>();
    const queue = [{ terminal: start, path: [] as Setting[] }];
    for (const { terminal, path } of queue) {
      if (terminal.kind === 'output') {
        while (row.length < terminal.number) row.push(undefined);
        row[terminal.number - 1] = path;
      }
      if (terminal.kind !== 'switch' || path.some(({ relay }) => relay === terminal.relay)) continue;
      for (const { position, next } of this.crossings(terminal)) {
        if (!next || reached.has(next)) continue;
        reached.add(next);
        queue.push({ terminal: next, path: [...path, { relay: terminal.relay, position }] });
      }
    }
    if (row.length === 0) throw badSetting(`In the wiring table, vna${input} leads to no port.`);
    return row;
  }

  /** Chooses rest positions, for switches that have none yet, that leave a cable to `terminal` joined to nothing. */
  private restApart(
    terminal: Terminal | undefined,
    rests: (number | undefined)[],
    passed: number[],
  ): boolean {
    if (terminal?.kind !== 'switch') return terminal === undefined;
    const { relay } = terminal;
    if (passed.includes(relay)) return true;
    const crossings = this.crossings(terminal);
    const fixed = rests[relay];
    const positions = Array.from({ length: this.relays[relay].positionCount }, (_, index) => index + 1);
    for (const position of fixed === undefined ? positions : [fixed]) {
      rests[relay] = position;
      const next = crossings.find((crossing) => crossing.position === position)?.next;
      if (this.restApart(next, rests, [...passed, relay])) return true;
    }
    rests[relay] = fixed;
    return false;
  }
}
