// A tree that the caller describes, cable by cable. A signal is followed through the relays as they stand.
import { ArraylabError } from '@arraylab/core';
import { portsUpTo } from '../ports';
import { serveDowKey } from './dow-key';
import { serveMiniCircuits } from './mini-circuits';
import type { Relay } from './relay';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

/** One switch of a `CabledTree`. */
export interface CabledTreeSwitch {
  readonly name: string;
  /** What its box's commands call it: a letter from A to H in a Mini-Circuits box, or a number in a Dow-Key. */
  readonly id: string | number;
  /** In a Mini-Circuits box 2, 4 or 6. */
  readonly positions: number;
  /** Where it stands at first. By default 0, which is open. */
  readonly firstPosition?: number;
  /** For a transfer switch, by position: its four connectors, of which the first two are joined, and so are the last two. */
  readonly transfer?: readonly (readonly number[])[];
}

/** Small switches and the cables between them, for `startBench` to serve. */
export interface CabledTree {
  readonly boxes: readonly {
    readonly type: 'mini-circuits' | 'dow-key';
    readonly switches: readonly CabledTreeSwitch[];
  }[];
  /** Each by its two ends, written exactly as `vna1`, `port7`, `S2` (its common) or `S2.3`. */
  readonly cables: readonly (readonly [string, string])[];
}

function farEndsOf({ cables }: CabledTree): Map<string, string> {
  const farEnds = new Map<string, string>();
  for (const [near, far] of cables.flatMap(([first, second]) => [
    [first, second],
    [second, first],
  ])) {
    if ((farEnds.get(near) ?? far) !== far)
      throw new ArraylabError('BAD_OPTION', `In the tree, ${near} has two cables. Remove one.`);
    farEnds.set(near, far);
  }
  return farEnds;
}

/** For each connector of a switch: the connector that it is now joined to, if any. */
function exitsOf(
  { name, positions, transfer }: CabledTreeSwitch,
  relay: Relay,
): [string, () => string | undefined][] {
  if (transfer) {
    return portsUpTo(4).map((connector) => [
      `${name}.${connector}`,
      () => {
        const pairs = transfer[relay.position - 1] as readonly number[] | undefined;
        return pairs && `${name}.${pairs[pairs.indexOf(connector) ^ 1]}`;
      },
    ]);
  }
  return [
    [name, () => `${name}.${relay.position}`],
    ...portsUpTo(positions).map((position): [string, () => string | undefined] => [
      `${name}.${position}`,
      () => (relay.position === position ? name : undefined),
    ]),
  ];
}

const portOf = (end?: string): number | null => (/^port\d+$/.test(end ?? '') ? Number(end?.slice(4)) : null);

export async function startCabledTree(context: SwitchContext, tree: CabledTree): Promise<VirtualSwitch> {
  const { bank, vnaPorts, arrayPorts } = context;
  const farEnds = farEndsOf(tree);
  const exits = new Map<string, () => string | undefined>();
  const treeAddresses: string[] = [];
  for (const { type, switches } of tree.boxes) {
    const unit = new Map<string, Relay>();
    for (const row of switches) {
      const portAt = (position: number): number | null =>
        portOf(farEnds.get(row.name)) ?? portOf(farEnds.get(`${row.name}.${position}`));
      const relay = bank.add(row.name, row.positions, portAt, row.firstPosition);
      unit.set(String(row.id).toUpperCase(), relay);
      for (const [connector, exit] of exitsOf(row, relay)) exits.set(connector, exit);
    }
    const ways = switches[0]?.positions;
    const model = `RC-${switches.length}SP${ways === 2 ? 'D' : ways}T-A12`;
    treeAddresses.push(
      await (type === 'dow-key' ? serveDowKey(context, unit) : serveMiniCircuits(context, model, unit)),
    );
  }

  // Each connector has one cable and one exit, so a walk from the analyzer cannot come round in a loop.
  function follow(vnaPort: number): number | null {
    let end = farEnds.get(`vna${vnaPort}`);
    while (end !== undefined && exits.has(end)) end = farEnds.get(exits.get(end)?.() ?? '');
    const port = portOf(end);
    return port !== null && port <= arrayPorts ? port : null;
  }
  return {
    route: () => portsUpTo(vnaPorts).map(follow),
    description: { type: 'tree', boxes: [] },
    treeAddresses,
  };
}
