import { ArraylabError } from '@arraylab/core';
import type { Suspect } from '@arraylab/core/calibration';
import { testPortOf } from '../bench/test-ports';
import { contactLimitWith } from '../calibration/correction';
import type { Correction } from '../calibration/correction';
import { describeReversedPaths } from '../calibration/reversed-paths';
import type { Sweep } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import type { Plan } from '../plan/plan';
import { describePort } from '../session/session';
import type { Supervisor } from '../session/supervisor';
import { acquire } from './acquire';
import type { Ending } from './ending';
import type { MatrixDraft } from './matrix-draft';
import { MatrixPass } from './matrix-pass';
import { Readings } from './readings';
import { matrixHeader } from './results';

interface Finding extends Pick<Suspect, 'kind' | 'deviation'> {
  readonly sweep: Sweep;
  readonly port: number;
  readonly inputIndex: number;
}

/** How wrong each way of knowing the idle loads may be. Seen through uncorrected paths, their loss magnifies it. */
const IDLE_LOAD_TOLERANCE = { fitted: 0, given: 0.1, none: 0.35, uncorrected: 4 };
/** What 5 deg of cable drift does to a reflection of 0.6. With no drift reference, that is no sign of a fault. */
const UNFOLLOWED_DRIFT = 0.1;
const CORRECTION_ADVICE = {
  calibration: ' If they are sound, calibrate again.',
  files: " If they are sound, check that port's path files.",
  vna: " The analyzer's correction has to reach every cable end.",
  none: '',
};
const SEVERITY = { changed: 2, noisy: 1, nonreciprocal: 0 };

const worstFirst = (a: Finding, b: Finding): number =>
  SEVERITY[b.kind] - SEVERITY[a.kind] || b.deviation - a.deviation;

/** What a run's check ends with. */
export interface Audit {
  /** The readings as they were last checked, and as the matrix is to be made from them. */
  readonly readings: Readings;
  readonly ending: Ending;
}

/**
 * The worst finding of each suspect sweep, over all frequencies. Until there is one, the corrected readings also go
 * into `draft`, so that a sound run is corrected only once.
 */
async function inspect(
  { stepper: { session } }: Supervisor,
  { readings, ending }: Audit,
  draft: MatrixDraft,
  lastOfFirstTry: number,
): Promise<Finding[]> {
  const { layout, sweeps, correction } = readings;
  const routesAgree = correction.paths !== 'none';
  const loadDoubt = IDLE_LOAD_TOLERANCE[routesAgree ? correction.idleLoads : 'uncorrected'];
  const contactLimit =
    contactLimitWith(correction, session.bench.config.contactLimit) + (readings.drift ? 0 : UNFOLLOWED_DRIFT);
  const limits = { contactLimit, routesAgree, loadDoubt };
  const findings = new Map<number, Finding>();
  const pass = new MatrixPass(readings, !ending.plan.complete, limits);
  await draft.begin(pass, matrixHeader(readings, ending));
  for await (const { point, suspects, text } of pass.points()) {
    for (const { block, reading, kind, deviation } of suspects) {
      // An array need not be reciprocal, so a pair that looks odd in that way is believed the second time.
      if (kind === 'nonreciprocal' && sweeps[block].head.clock > lastOfFirstTry) continue;
      const finding = {
        sweep: sweeps[block],
        port: layout.portIndex[reading] + 1,
        inputIndex: layout.inputIndex[reading],
        kind,
        deviation,
      };
      const known = findings.get(block);
      if (!known || worstFirst(finding, known) < 0) findings.set(block, finding);
    }
    await draft.add(findings.size === 0 ? text : undefined);
    session.operator.emit({ type: 'stage', name: 'Checking', done: point + 1, total: readings.points });
    session.operator.throwIfStopped();
  }
  return [...findings.values()].sort(worstFirst);
}

function describeFinding({ port, kind, deviation, sweep }: Finding): string {
  const pair = joinedPorts(sweep.head.route).join(', ');
  return kind === 'nonreciprocal'
    ? `The two directions between ports ${pair} differ by ${deviation.toPrecision(2)}, unlike the other pairs`
    : `A reading of port ${port}'s reflection differs from its other readings by ${deviation.toPrecision(2)}`;
}

/** Many wrong readings through one analyzer port point at that port's relay; through one array port, at its cable. */
function lastingFault(
  changed: readonly Finding[],
  { stepper: { session, journal } }: Supervisor,
  correction: Correction,
): ArraylabError {
  const reversed = describeReversedPaths(journal, correction).map((finding) => ` ${finding}`);
  const { config, portMap } = session.bench;
  const weight = new Map<number, number>();
  for (const { port, deviation } of changed) weight.set(port, (weight.get(port) ?? 0) + deviation);
  const [[port, portWeight]] = [...weight].sort((a, b) => b[1] - a[1]);
  const { deviation, inputIndex } = changed.find((finding) => finding.port === port)!;
  const vnaPort = testPortOf(session.bench, inputIndex);
  const isWidespread = portWeight < [...weight.values()].reduce((sum, part) => sum + part) / 4;
  const cause = isWidespread
    ? `${weight.size} ports are affected, so look for a stuck relay or a bad cable between VNA port ${vnaPort} and the switch`
    : `Tighten that port's connectors and check its relay in the switch`;
  return new ArraylabError(
    'BAD_CONTACT',
    `The reflection of ${describePort(portMap, port)}, read through VNA port ${vnaPort} and the switch (${session.matrix.identity}), ` +
      `differs by ${deviation.toPrecision(2)} from its first readings, and measuring it again did not help (contactLimit is ${config.contactLimit}). ` +
      `${cause}.${CORRECTION_ADVICE[correction.paths]}${reversed.join('')} If the first readings were the wrong ones, use \`remeasure\` ${port}.`,
  );
}

/** Checks the whole run against itself, and measures suspect sweeps again. It adds what the results must mention to `expected`. */
export async function audit(
  plan: Plan,
  supervisor: Supervisor,
  correction: Correction,
  expected: Omit<Ending, 'timeMs'>,
  draft: MatrixDraft,
): Promise<Audit> {
  const { stepper } = supervisor;
  const lastOfFirstTry = stepper.journal.sweeps.at(-1)?.head.clock ?? 0;
  for (let round = 0, before = Infinity; ; round++) {
    const readings = new Readings(stepper.journal, correction);
    const ending = { timeMs: Date.now(), ...expected };
    const findings = await inspect(supervisor, { readings, ending }, draft, lastOfFirstTry);
    if (findings.length === 0) return { readings, ending };
    const isHelping = round < 2 || findings.length < 0.9 * before;
    if (round >= stepper.session.bench.config.retries || !isHelping) {
      const changed = findings.filter(({ kind }) => kind === 'changed');
      if (changed.length > 0) throw lastingFault(changed, supervisor, correction);
      const warning = `${findings.length} sweeps stand out from the bench's noise. The worst: ${describeFinding(findings[0])}.`;
      return { readings, ending: { ...ending, warnings: [...ending.warnings, warning] } };
    }
    before = findings.length;
    for (const [port, ofPort] of groupByPort(findings)) {
      const reason = `${describeFinding(ofPort[0])}; measuring ${ofPort.length} sweep${ofPort.length > 1 ? 's' : ''} again.`;
      stepper.reportRetry(ofPort.length > 1 ? [port] : joinedPorts(ofPort[0].sweep.head.route), reason);
      stepper.journal.discard(
        ofPort.map(({ sweep }) => sweep),
        reason,
      );
    }
    await acquire(plan, supervisor);
  }
}

function groupByPort(findings: readonly Finding[]): Map<number, Finding[]> {
  const groups = new Map<number, Finding[]>();
  for (const finding of findings)
    if (!groups.get(finding.port)?.push(finding)) groups.set(finding.port, [finding]);
  return groups;
}
