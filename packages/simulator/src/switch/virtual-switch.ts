import type { Route } from '../physics/chamber';
import { portsUpTo } from '../ports';
import type { Servers } from '../servers';
import type { SwitchDescription } from './description';
import type { Relay, RelayBank } from './relay';

export interface SwitchContext {
  readonly bank: RelayBank;
  readonly servers: Servers;
  readonly vnaPorts: number;
  readonly arrayPorts: number;
  readonly serial: string;
  /** For a switch that has both a line protocol and HTTP. */
  readonly useHttp: boolean;
  readonly password?: string;
}

export interface VirtualSwitch {
  readonly description: SwitchDescription;
  /** For a tree that the caller described: where each of its boxes is. */
  readonly treeAddresses?: readonly string[];
  route(): Route;
  /** On a manual bench only. `arrayPort` 0 leaves the cable loose. */
  moveCable?(vnaPort: number, arrayPort: number): void;
}

/** One relay for each VNA port, whose position n is array port n. Any further positions lead nowhere. */
export function directMatrix(
  { bank, vnaPorts, arrayPorts }: SwitchContext,
  positions = arrayPorts,
): {
  relays: Relay[];
  route: () => Route;
} {
  const relays = portsUpTo(vnaPorts).map((vnaPort) =>
    bank.add(`input ${vnaPort}`, positions, (position) => position),
  );
  const route = (): Route => {
    const ports = relays.map(({ position }) => (position <= arrayPorts ? position : 0));
    // An array port has one cable, so two VNA ports that ask for it both get nothing.
    return ports.map((port) => (port > 0 && ports.indexOf(port) === ports.lastIndexOf(port) ? port : null));
  };
  return { relays, route };
}
