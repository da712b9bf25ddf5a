// Tells whether a faulty port has been mended without our being told, by making a few of its first sweeps again.
import type { Journal, Sweep } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import type { Stepper } from '../session/stepper';
import { rmsDistance } from '../session/sweep-distance';

/** A port's first pairs are those with its neighbours. Two swapped ports may couple alike to one or two of them. */
const [FIRST_PAIRS, WITNESSES] = [30, 4];
/** Of the reading's size. Mending changes it by 1 or 2, and the most drift that a run allows by 0.35. */
const CHANGED_SHARE = 0.5;
/** A dead port's couplings are all noise. With one point, fewer repeats would often take that for a change. */
const NOISE = { repeats: 4, multiple: 6 };

const rmsOf = (trace: Float64Array): number => rmsDistance(trace, new Float64Array(trace.length));

/** The entries of a matrix of `size` ports that lie in one row and these columns, at every point. */
const entriesOf = (data: Float64Array, size: number, row: number, columns: readonly number[]): Float64Array =>
  data.filter((_, at) => columns.includes(((at >> 1) % size ** 2) - row * size));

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

/** Whether any of these ports now reads quite unlike it did. No sweep is recorded. */
export async function hasChanged(stepper: Stepper, ports: readonly number[]): Promise<boolean> {
  for (const port of ports) {
    for (const sweep of witnessesOf(stepper.journal, port)) {
      const { route } = sweep.head;
      const before = storedTrace(stepper.journal, sweep, port);
      const read = async (): Promise<Float64Array> =>
        entriesOf((await stepper.look(route))[0], route.length, ...placeOf(port, route));
      const now = await read();
      const change = rmsDistance(now, before);
      if (change <= CHANGED_SHARE * Math.max(rmsOf(now), rmsOf(before))) continue;
      let noise = 0;
      for (let repeat = 0; repeat < NOISE.repeats; repeat++)
        noise = Math.max(noise, rmsDistance(now, await read()));
      if (change > NOISE.multiple * noise) return true;
    }
  }
  return false;
}
