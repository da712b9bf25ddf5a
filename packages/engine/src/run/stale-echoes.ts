// Mending a cable changes what its element is terminated in. By d, that changes S(i,j) of other ports by about
// d S(i,k) S(k,j), so some of their earlier sweeps are stale too. The couplings tell which, and a few repeats tell d.
import { cx, getEntry } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import type { Correction } from '../calibration/correction';
import type { MendingEntry } from '../journal/entries';
import type { Journal, Mending, Sweep } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import { Readings } from './readings';
import type { Supervisor } from '../session/supervisor';
import { previewMatrices } from './preview';

/** Under the least that the check of a run calls a difference. Uncorrected paths may hide 20 dB of it. */
const NEGLIGIBLE_ECHO = { corrected: 2e-4, uncorrected: 2e-5 };
/** For each port. The echoes of two swapped ports can cancel in one sweep. */
const REPEATS = 3;
/** A port whose own readings change by less than this changes its neighbours' by under 0.001. */
const UNCHANGED_WITHIN = 0.02;
const REASON = 'it holds an echo of a port that was mended since';

type Echo = (sweep: Sweep) => number;

/** For each port, the largest product of two couplings to it within a sweep. */
async function echoesOf(
  readings: Readings,
  ports: readonly number[],
  points: readonly number[],
): Promise<Echo[]> {
  const matrices = await previewMatrices(readings, points);
  return ports.map((port) => {
    const powers = Array.from({ length: readings.layout.portCount }, (_, other) =>
      Math.max(...matrices.map(({ s }) => cx.abs2(getEntry(s, other, port - 1)))),
    );
    // A pair that the plan leaves out is taken to couple no more than the weakest that it has.
    const weakest = Math.min(1, ...powers.filter((power) => power >= 0));
    const powerOf = (other: number): number => (powers[other - 1] >= 0 ? powers[other - 1] : weakest);
    return ({ head }) => Math.max(...joinedPorts(head.route).map(powerOf));
  });
}

/** The largest change of any entry from each of the first half of the readings' sweeps to its repeat in the second. */
async function changesIn(readings: Readings, points: readonly number[]): Promise<number[]> {
  const { firstValue } = readings.layout;
  const changes = Array.from({ length: readings.sweeps.length / 2 }, () => 0);
  const half = firstValue[changes.length] / 2;
  for await (const { values } of readings.corrected(points)) {
    changes.forEach((_, block) => {
      for (let at = firstValue[block] / 2; at < firstValue[block + 1] / 2; at++)
        changes[block] = Math.max(
          changes[block],
          cx.abs(cx.sub(cx.at(values, at), cx.at(values, at + half))),
        );
    });
  }
  return changes;
}

const arraySweeps = (journal: Journal): Sweep[] =>
  journal.sweeps.filter(({ head }) => head.purpose !== 'reference');

/** Whether the new rows of a mending's ports agree with those that it set aside, so that no echo can have changed. */
export async function readsAsBefore(
  journal: Journal,
  { ports, setAside }: Mending,
  correction: Correction,
  points: readonly number[],
): Promise<boolean> {
  if (setAside.length === 0) return true;
  const matricesOf = (sweeps: readonly Sweep[]): Promise<NetworkPoint[]> =>
    previewMatrices(new Readings(journal, { ...correction, idleLoads: 'given' }, true, sweeps), points);
  const [before, now] = [await matricesOf(setAside), await matricesOf(journal.sweepsOf(ports))];
  const hasChanged = ({ s }: NetworkPoint, point: number, port: number): boolean =>
    Array.from({ length: s.size }).some(
      (_, other) =>
        cx.abs(cx.sub(getEntry(s, other, port - 1), getEntry(now[point].s, other, port - 1))) >
        UNCHANGED_WITHIN,
    );
  return !before.some((matrix, point) => ports.some((port) => hasChanged(matrix, point, port)));
}

/** Sets aside the earlier sweeps that the mending has made stale, and counts them. The mended rows must be there. */
export async function discardEchoes(
  supervisor: Supervisor,
  { ports, clock }: MendingEntry,
  given: Correction,
  points: readonly number[],
): Promise<number> {
  const { stepper } = supervisor;
  const { journal } = stepper;
  // A fit of the idle loads would explain some of the change away.
  const correction: Correction = { ...given, idleLoads: 'given' };
  const earlier = arraySweeps(journal).filter(({ head }) => head.clock <= clock);
  if (earlier.length === 0) return 0;
  const rows = new Readings(journal, correction, true, journal.sweepsOf(ports));
  const echoes = await echoesOf(rows, ports, points);
  // A neighbour's reflection holds the largest echo, and no other port has a part in it.
  const alone = earlier.filter(({ head }) => head.purpose === 'reflection');
  const probes = alone.length > 0 ? alone : earlier;
  const strongest = echoes.map((echo) => probes.toSorted((a, b) => echo(b) - echo(a)).slice(0, REPEATS));
  const before = [...new Set(strongest.flat())];

  const after: Sweep[] = [];
  for (const { head } of before)
    after.push((await stepper.take({ purpose: head.purpose, route: head.route })).sweep);
  await supervisor.check();
  const changes = await changesIn(new Readings(journal, correction, true, [...before, ...after]), points);
  const sizes = echoes.map((echo, at) =>
    Math.max(...strongest[at].map((sweep) => changes[before.indexOf(sweep)] / echo(sweep) || 0)),
  );
  const limit = NEGLIGIBLE_ECHO[given.paths === 'none' ? 'uncorrected' : 'corrected'];
  const isStale = (sweep: Sweep): boolean =>
    echoes.reduce((sum, echo, at) => sum + (sizes[at] * echo(sweep) || 0), 0) > limit;
  const stale = earlier.filter(isStale);
  journal.discard(stale, REASON);
  journal.discard(
    after.filter((_, at) => !isStale(before[at])),
    'it repeats a sweep that holds no echo',
  );
  return stale.length;
}
