// Tells whether a port's cable has been moved without our being told, by making a few of its first sweeps again.
import type { Route } from '@arraylab/switch';
import type { Journal, Sweep } from '../journal/journal';
import { eachPair, joinedPorts } from '../plan/pairs';
import type { Pair } from '../plan/pairs';
import type { Stepper } from '../session/stepper';
import { rmsDistance } from '../session/sweep-distance';

/** A port's first pairs are those with its neighbours. Two swapped ports may couple alike to one or two of them. */
const [FIRST_PAIRS, WITNESSES] = [30, 4];
/** How many couplings of each port are looked at where no fault points to it. */
const SURVEYED = 3;
/** Of the reading's size. Mending changes it by 1 or 2, and the most drift that a run allows by 0.35. */
const CHANGED_SHARE = 0.5;
/** A dead port's couplings are all noise. With one point, fewer repeats would often take that for a change. */
const NOISE = { repeats: 4, multiple: 6 };

const rmsOf = (trace: Float64Array): number => rmsDistance(trace, new Float64Array(trace.length));

/** The entries of a matrix of `size` ports that lie in one row and these columns, at every point. */
function entriesOf(data: Float64Array, size: number, row: number, columns: readonly number[]): Float64Array {
  const entries: number[] = [];
  for (let start = 2 * row * size; start < data.length; start += 2 * size ** 2)
    for (const column of columns) entries.push(data[start + 2 * column], data[start + 2 * column + 1]);
  return Float64Array.from(entries);
}

/** Where a port's own entries are among `inputs`: its couplings, or its reflection if it is alone. */
function placeOf(port: number, inputs: readonly (number | null)[]): [row: number, columns: number[]] {
  const row = inputs.indexOf(port);
  const others = inputs.flatMap((other, input) => (other === null || input === row ? [] : [input]));
  return [row, others.length > 0 ? others : [row]];
}

function storedTrace(journal: Journal, sweep: Sweep, port: number): Float64Array {
  const ports = joinedPorts(sweep.head.route);
  return entriesOf(journal.file.read(sweep), ports.length, ...placeOf(port, ports));
}

function witnessesOf(journal: Journal, port: number): Sweep[] {
  const own = journal.sweeps.filter(({ head }) => head.route.includes(port));
  const strongest = own
    .filter(({ head }) => head.purpose === 'pair')
    .slice(0, FIRST_PAIRS)
    .map((sweep) => ({ sweep, size: rmsOf(storedTrace(journal, sweep, port)) }))
    .sort((a, b) => b.size - a.size)
    .map(({ sweep }) => sweep);
  return [
    ...own.filter(({ head }) => head.purpose === 'reflection').slice(0, 1),
    ...strongest.slice(0, WITNESSES),
  ];
}

const isLarge = (now: Float64Array, before: Float64Array): boolean =>
  rmsDistance(now, before) > CHANGED_SHARE * Math.max(rmsOf(now), rmsOf(before));

/** Whether a reading is quite unlike it was `before`, and not by noise. */
async function differs(
  before: Float64Array,
  now: Float64Array,
  readAgain: () => Promise<Float64Array>,
): Promise<boolean> {
  if (!isLarge(now, before)) return false;
  let noise = 0;
  for (let repeat = 0; repeat < NOISE.repeats; repeat++)
    noise = Math.max(noise, rmsDistance(now, await readAgain()));
  return rmsDistance(now, before) > NOISE.multiple * noise;
}

/** Whether any of these ports now reads quite unlike it did. No sweep is recorded. */
export async function hasChanged(stepper: Stepper, ports: readonly number[]): Promise<boolean> {
  for (const port of ports) {
    for (const sweep of witnessesOf(stepper.journal, port)) {
      const { route } = sweep.head;
      const read = async (): Promise<Float64Array> =>
        entriesOf((await stepper.look(route))[0], route.length, ...placeOf(port, route));
      if (await differs(storedTrace(stepper.journal, sweep, port), await read(), read)) return true;
    }
  }
  return false;
}

/** The coupling between two ports, as one sweep has it. */
interface Coupling {
  readonly sweep: Sweep;
  readonly ports: Pair;
  readonly trace: Float64Array;
}

const couplingIn = (data: Float64Array, inputs: Route, [a, b]: Pair): Float64Array =>
  entriesOf(data, inputs.length, inputs.indexOf(a), [inputs.indexOf(b)]);

/** The strongest of each port's first couplings, leaving out those to the `ignored` ports. */
function strongCouplings(journal: Journal, ignored: readonly number[]): Set<Coupling> {
  const byPort = new Map<number, Coupling[]>();
  const isWanted = (port: number): boolean => (byPort.get(port)?.length ?? 0) < FIRST_PAIRS;
  for (const sweep of journal.sweeps) {
    const joined = joinedPorts(sweep.head.route);
    if (sweep.head.purpose !== 'pair' || !joined.some(isWanted)) continue;
    const data = journal.file.read(sweep);
    for (const ports of eachPair(joined.filter((port) => !ignored.includes(port)))) {
      const coupling = { sweep, ports, trace: couplingIn(data, joined, ports) };
      for (const port of ports.filter(isWanted)) byPort.set(port, [...(byPort.get(port) ?? []), coupling]);
    }
  }
  return new Set(
    [...byPort.values()].flatMap((couplings) =>
      couplings.sort((a, b) => rmsOf(b.trace) - rmsOf(a.trace)).slice(0, SURVEYED),
    ),
  );
}

/** The ports that now couple quite unlike they did, apart from those `known` to. It takes about two sweeps a port. */
export async function findChangedPorts(stepper: Stepper, known: readonly number[]): Promise<number[]> {
  const bySweep = new Map<Sweep, Coupling[]>();
  for (const coupling of strongCouplings(stepper.journal, known))
    bySweep.set(coupling.sweep, [...(bySweep.get(coupling.sweep) ?? []), coupling]);
  const changed: Pair[] = [];
  const hasSteadyCoupling = new Set<number>();
  for (const [{ head }, couplings] of bySweep) {
    const read = async (): Promise<Float64Array> => (await stepper.look(head.route))[0];
    const now = await read();
    for (const { ports, trace } of couplings) {
      const of = (data: Float64Array): Float64Array => couplingIn(data, head.route, ports);
      if (await differs(trace, of(now), () => read().then(of))) changed.push(ports);
      else for (const port of ports) hasSteadyCoupling.add(port);
    }
  }
  // A port whose couplings have all changed explains them. Any other could be due to either of its ports.
  const blamed = changed.flatMap((ports) => {
    const sure = ports.filter((port) => !hasSteadyCoupling.has(port));
    return sure.length > 0 ? sure : ports;
  });
  return [...new Set(blamed)].sort((a, b) => a - b);
}
