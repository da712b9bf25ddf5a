// Turns what a switch can route into an outline, in which each regular stretch of ports takes one line.
import type { Wiring } from '@arraylab/switch';
import { evenRuns, formatRange } from './ranges';

/** A switch and the position that a path needs of it. */
type Step = readonly [relay: string, position: number];

interface Path {
  readonly port: number;
  readonly steps: readonly Step[];
}

/** A line of the outline. */
export interface Branch {
  /** The positions, of the switch above it, that it hangs on. Empty at an input. */
  readonly positions: string;
  /** The switches that it passes without branching, each as `S2.3` or a range of such. */
  readonly passes: readonly string[];
  /** The switch at which it branches, or else the array ports at which it ends. */
  readonly end: string;
  readonly branches: readonly Branch[];
}

/** Everything that one analyzer port reaches. */
export interface InputOutline {
  readonly label: string;
  readonly ports: readonly number[];
  readonly root?: Branch;
}

const contact = ([relay, position]: Step): string => `${relay}.${position}`;

/** Paths that end straight after the switch at `depth`, on positions that follow each other. */
function leafOf(run: readonly Path[], depth: number): Branch {
  const column = (textOf: (path: Path) => string | number): string =>
    formatRange(run.map((path) => String(textOf(path))));
  return {
    positions: depth < 0 ? '' : column(({ steps }) => steps[depth][1]),
    passes: run[0].steps
      .slice(depth + 1)
      .map((_, at) => column(({ steps }) => contact(steps[depth + 1 + at]))),
    end: `port${run.length > 1 ? 's' : ''} ${column(({ port }) => port)}`,
    branches: [],
  };
}

/** `paths` share their steps up to and including the one at `depth`. */
function branchOf(paths: readonly Path[], depth: number): Branch {
  if (paths.length === 1) return leafOf(paths, depth);
  const [{ steps }] = paths;
  let fork = depth + 1;
  while (paths.every((path) => contact(path.steps[fork]) === contact(steps[fork]))) fork++;
  const positions = [...new Set(paths.map((path) => path.steps[fork][1]))].sort((a, b) => a - b);
  const groups = positions.map((position) => paths.filter((path) => path.steps[fork][1] === position));
  // A group that branches again has no names, so it joins no run of single paths.
  const namesOf = ([{ port, steps }, second]: Path[]): string[] =>
    second ? [] : [String(steps[fork][1]), ...steps.slice(fork + 1).map(contact), String(port)];
  return {
    positions: depth < 0 ? '' : String(steps[depth][1]),
    passes: steps.slice(depth + 1, fork).map(contact),
    end: steps[fork][0],
    branches: evenRuns(groups, namesOf).flatMap((run) =>
      run[0].length > 1 ? run.map((group) => branchOf(group, fork)) : [leafOf(run.flat(), fork)],
    ),
  };
}

/** One outline for each input in use. `testPorts` are the analyzer's ports on them, where not its first ones. */
export function outlineWiring(wiring: Wiring, testPorts?: readonly number[]): InputOutline[] {
  const parked = Array.from({ length: wiring.inputs }, (): number | null => null);
  const outputs = Array.from({ length: wiring.outputs }, (_, index) => index + 1);
  return parked.map((_, input) => {
    const ports = outputs.filter((port) => wiring.canRoute(parked.with(input, port)));
    const paths = ports.map((port) => ({
      port,
      steps: [...wiring.relayPositions(parked.with(input, port))],
    }));
    const label = `VNA port ${testPorts?.[input] ?? input + 1}`;
    return { label, ports, root: paths.length > 0 ? branchOf(paths, -1) : undefined };
  });
}

/** The outlines as text for a terminal. */
export function drawOutlines(outlines: readonly InputOutline[]): string[] {
  const textOf = ({ passes, end }: Branch): string => [...passes, end].join(' ── ');
  function linesBelow({ branches }: Branch): string[] {
    const width = Math.max(...branches.map(({ positions }) => positions.length));
    return branches.flatMap((branch, index) => {
      const isLast = index === branches.length - 1;
      const line = `${isLast ? '└' : '├'}─ ${`${branch.positions} `.padEnd(width + 1, '─')}── ${textOf(branch)}`;
      return [
        line,
        ...linesBelow(branch).map((below) => `${isLast ? ' ' : '│'}${' '.repeat(width + 6)}${below}`),
      ];
    });
  }
  return outlines.flatMap(({ label, root }) =>
    root
      ? [`${label} ── ${textOf(root)}`, ...linesBelow(root).map((line) => `  ${line}`)]
      : [`${label} reaches no port`],
  );
}
