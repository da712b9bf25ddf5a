import { formatPortList } from '@arraylab/core/internal';
import type { Bench } from '../bench/bench';
import { Router } from './router';

const MOST_GROUPS_NAMED = 4;

type WiredBench = Pick<Bench, 'wiring' | 'size' | 'portMap' | 'testPorts'>;

/** Array ports that the same analyzer ports reach. */
export interface ReachGroup {
  readonly ports: number[];
  /** The switch's inputs, from 0. */
  readonly inputs: readonly number[];
}

/** The array's ports that fewer inputs reach than the others, and how many reach those others. */
export function underservedPorts({ wiring, size, portMap }: WiredBench): {
  groups: ReachGroup[];
  usual: number;
} {
  const router = new Router(wiring, size.vnaPorts);
  const ports = portMap.ports.map(({ port }) => port).sort((a, b) => a - b);
  // One port may have an input to itself, as a reference element does, so the best but one sets the standard.
  const counts = ports.map((port) => router.inputsFor(port).length).sort((a, b) => b - a);
  const usual = Math.max(1, counts[ports.length > 2 ? 1 : 0]);
  const groups = new Map<string, ReachGroup>();
  for (const port of ports) {
    const inputs = router.inputsFor(port);
    if (inputs.length >= usual) continue;
    if (!groups.has(inputs.join())) groups.set(inputs.join(), { ports: [], inputs });
    groups.get(inputs.join())!.ports.push(port);
  }
  return { groups: [...groups.values()], usual };
}

/** Warns of such ports. They are the only sign of an entry that was left out of a list, and shifted the rest. */
export function describeUnevenReach(bench: WiredBench): string[] {
  const { groups, usual } = underservedPorts(bench);
  if (groups.length === 0) return [];
  const named = groups.slice(0, MOST_GROUPS_NAMED).map(({ ports, inputs }) => {
    const subject = ports.length === 1 ? `port ${ports[0]} is` : `ports ${formatPortList(ports)} are`;
    const vnaPorts = inputs.map((input) => bench.testPorts?.[input] ?? input + 1);
    const by =
      inputs.length === 0
        ? 'by no input'
        : `only from VNA port${inputs.length > 1 ? 's' : ''} ${vnaPorts.join(' and ')}`;
    return `${subject} reached ${by}`;
  });
  if (groups.length > named.length) named.push('so are more');
  return [
    `Fewer inputs of the switch reach some array ports than the others, which have ${usual}: ${named.join('; ')}. ` +
      'Compare the wiring in the config with the cables. If an entry was left out of a list, each entry after it is on the ' +
      'wrong position, and its data would be filed under the wrong port.',
  ];
}
