// The switches and cables of a full matrix, whoever makes the switches.
import { portsUpTo } from '../ports';
import type { Relay } from './relay';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

export interface SmallSwitch {
  readonly relay: Relay;
  /** Its row of the wiring table. */
  readonly row: { name: string; common?: string; throws?: string[]; transfer?: string[] };
}

export interface TreePlan extends Pick<VirtualSwitch, 'route'> {
  /** Between the VNA ports and the selectors. */
  readonly fans: SmallSwitch[];
  /** One for each array port, which picks a VNA port's branch. */
  readonly selectors: SmallSwitch[];
  readonly transfers: SmallSwitch[];
}

/** The cable end that a throw goes to, and the array port that it now leads to, if any. */
interface Branch {
  readonly end: string;
  follow(): number | null;
}

export function inGroupsOf<T>(size: number, items: readonly T[]): T[][] {
  return portsUpTo(Math.ceil(items.length / size)).map((group) =>
    items.slice((group - 1) * size, group * size),
  );
}

/**
 * Each VNA port fans out through switches of `throwCount` throws. With `hasTransfer`, the first fan lacks the last
 * array port and the second lacks port 1, so that VNA ports 1 and 2 reach those only by changing fans.
 */
export function planTree(context: SwitchContext, throwCount: number, hasTransfer: boolean): TreePlan {
  const { bank, vnaPorts, arrayPorts } = context;
  const selectors = portsUpTo(arrayPorts).map((port): SmallSwitch => {
    const name = `P${port}`;
    const relay = bank.add(name, vnaPorts === 2 ? 2 : 4, () => port, vnaPorts === 2 ? 1 : 0);
    return { relay, row: { name, common: `port${port}` } };
  });

  const fans: SmallSwitch[] = [];
  function fanOut(fan: number, ports: readonly number[], common?: string): Branch {
    if (ports.length === 1 && !common) {
      const { relay, row } = selectors[ports[0] - 1];
      return { end: `${row.name}.${fan}`, follow: () => (relay.position === fan ? ports[0] : null) };
    }
    let groupSize = 1;
    while (groupSize * throwCount < ports.length) groupSize *= throwCount;
    const groups = inGroupsOf(groupSize, ports);
    const branches = groups.map((group) => fanOut(fan, group));
    const name = `S${fans.length + 1}`;
    const relay = bank.add(name, throwCount, (position) =>
      groups[position - 1]?.length === 1 ? groups[position - 1][0] : null,
    );
    fans.push({ relay, row: { name, ...(common && { common }), throws: branches.map(({ end }) => end) } });
    return { end: name, follow: () => branches[relay.position - 1]?.follow() ?? null };
  }

  const transfer = hasTransfer && arrayPorts > 1 ? bank.addTransfer('X') : undefined;
  const roots = portsUpTo(vnaPorts).map((fan) => {
    if (!transfer || fan > 2) return fanOut(fan, portsUpTo(arrayPorts), `vna${fan}`);
    const ports = portsUpTo(arrayPorts).filter((port) => port !== (fan === 1 ? arrayPorts : 1));
    return fanOut(fan, ports, fan === 1 ? 'X.3' : 'X.2');
  });
  const row = { name: 'X', transfer: ['1-3, 2-4', '1-2, 3-4'], throws: ['vna1', 'none', 'none', 'vna2'] };
  return {
    fans,
    selectors,
    transfers: transfer ? [{ relay: transfer, row }] : [],
    route: () =>
      roots.map((_, index) => roots[transfer?.position === 2 && index < 2 ? 1 - index : index].follow()),
  };
}
