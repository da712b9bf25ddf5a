import { describeElement, isOnElement } from '../../array/port-map';
import type { ArrayPort } from '../../array/port-map';
import * as cx from '../../complex';
import { powerToDb } from '../../constants';
import { getEntry } from '../../network/matrix';
import type { NetworkPoint } from '../../network/network';
import type { Finding } from '../summary';
import { listPorts } from '../values';
import { median } from '../../numeric/statistics';
import { namePort } from './port-levels';
import { GROSS_MISFIT, SUSPECT_MISFIT, repair, repairAlternateMirroring, settleSigns } from './repair';
import { WiringModel } from './wiring-model';

const UNLIKE_MISFIT = { never: 0.12, always: 0.45 };
const WEAK_DB = -5;
/** Below this, small differences between the elements and their feeds decide how neighbours couple. */
const FAINT_DB = -32;
const MOST_SINGLE_SIGNS = 2;
const SMALL_ARRAY_ELEMENTS = 9;
/** Feeds that face each other couple unlike those that face away, and fewer elements cannot average that out. */
const LEAST_MIRRORED_ELEMENTS = 7;

/** Each group of feeds whose cables have changed places. */
function cycles({ feeds, connections }: WiringModel): number[][] {
  const seen = new Set<number>();
  return feeds.flatMap((_, start) => {
    const cycle = [];
    for (
      let feed = start;
      !seen.has(feed);
      feed = feeds.findIndex(({ port }) => port === connections[feed].port)
    ) {
      seen.add(feed);
      cycle.push(feed);
    }
    return cycle.length > 1 ? [cycle] : [];
  });
}

function describeCycle(
  { feeds, connections }: WiringModel,
  cycle: readonly number[],
): Omit<Finding, 'severity'> {
  const members = cycle.map((feed) => feeds[feed]);
  const ports = members.map(({ port }) => port).sort((a, b) => a - b);
  const [first, second] = members;
  const element = [first.column, first.row] as const;
  if (cycle.length === 2 && isOnElement(second, element)) {
    const message = `H and V are swapped on element ${describeElement(element)}: exchange the cables of ports ${ports.join(' and ')}.`;
    return { kind: 'swapped-polarizations', ports, message };
  }
  const moves = cycle.map(
    (feed) => `port ${connections[feed].port} is on the feed of port ${namePort(feeds[feed])}`,
  );
  const message =
    cycle.length === 2
      ? `The cables of ports ${namePort(first)} and ${namePort(second)} are swapped: each couples as the other should.`
      : `Cables are mixed up: ${moves.join('; ')}.`;
  return { kind: 'swapped-cables', ports, message };
}

function describeSigns(
  { feeds, connections }: WiringModel,
  wrong: readonly number[],
): Omit<Finding, 'severity'> {
  const ports = wrong.map((feed) => connections[feed].port).sort((a, b) => a - b);
  const subject =
    wrong.length === 1
      ? `port ${namePort({ ...feeds[wrong[0]], port: ports[0] })}`
      : `${feeds[wrong[0]].polarization} ${listPorts(ports)}`;
  const message = `The polarity of ${subject} disagrees with the port map: the couplings have the opposite sign. Correct the map or the feed.`;
  return { kind: 'polarity', ports, message };
}

const undecided = (severity: Finding['severity'], ports: readonly number[], message: string): Finding => ({
  kind: 'undecided',
  severity,
  ports,
  message,
});

/** The median, over the feeds, of the strongest coupling to another. */
function typicalCouplingDb(feeds: readonly ArrayPort[], points: readonly NetworkPoint[]): number {
  const power = (from: ArrayPort, to: ArrayPort): number =>
    from === to
      ? 0
      : points.reduce((sum, { s }) => sum + (cx.abs2(getEntry(s, to.port - 1, from.port - 1)) || 0), 0);
  return powerToDb(
    median(feeds.map((from) => Math.max(...feeds.map((to) => power(from, to))))) / points.length,
  );
}

/** Swapped cables and wrong polarities, found by comparing each feed's couplings with its neighbours'. */
export function checkWiring(
  feeds: readonly ArrayPort[],
  points: readonly NetworkPoint[],
  isRegular: boolean,
  reachM?: number,
): Finding[] {
  const model = new WiringModel(feeds, points, reachM);
  const everyFeed = feeds.map((_, feed) => feed);
  const unchecked = everyFeed.filter((feed) => Number.isNaN(model.fit(feed).misfit));
  const elementCount = new Set(feeds.map(({ column, row }) => `${column},${row}`)).size;
  const isTooFewMirrored =
    elementCount < LEAST_MIRRORED_ELEMENTS && feeds.some(({ polarity }) => polarity < 0);
  if (unchecked.length > feeds.length / 2 || feeds.length === 0 || isTooFewMirrored) {
    return [
      undecided(
        'note',
        [],
        'The data cannot decide on swapped cables or polarity: the array is too small or irregular, or too little of it was measured, to compare neighbours.',
      ),
    ];
  }
  const givenMisfit = median(everyFeed.map((feed) => model.fit(feed).misfit));
  const rivals = repair(model);
  const mirroring = isRegular ? repairAlternateMirroring(model) : undefined;
  for (const polarization of ['H', 'V']) settleSigns(model, polarization);

  const fits = everyFeed.map((feed) => model.fit(feed));
  const typicalMisfit = median(fits.map(({ misfit }) => misfit));
  const isFaint = typicalCouplingDb(feeds, points) < FAINT_DB;
  if (typicalMisfit >= SUSPECT_MISFIT && (isFaint || givenMisfit < GROSS_MISFIT)) {
    const message =
      'The data cannot decide on swapped cables or polarity: the elements are too unlike each other to compare.';
    return [undecided('note', [], message)];
  }
  if (!(typicalMisfit < SUSPECT_MISFIT)) {
    return [
      undecided(
        'warning',
        [],
        "The ports do not couple like their neighbours, so the data cannot decide on single cables. Check the port map's order and polarities, and that the cables were calibrated out.",
      ),
    ];
  }

  const findings: Finding[] = [];
  const add = (finding: Omit<Finding, 'severity'>, involved: readonly number[], doubt?: string): void => {
    const isClear = involved.every(
      (feed) => !(fits[feed].misfit > Math.max(SUSPECT_MISFIT, 3 * typicalMisfit)),
    );
    const reason = doubt ?? (isClear ? undefined : 'That explains only part of what is wrong there.');
    findings.push(
      reason
        ? { ...finding, severity: 'warning', message: `${finding.message} ${reason}` }
        : { ...finding, severity: 'fault' },
    );
  };
  const symmetry =
    rivals.length > 0
      ? `The data cannot decide between this and a fault at ${listPorts(rivals)}.`
      : undefined;
  for (const cycle of cycles(model)) add(describeCycle(model, cycle), cycle, symmetry);
  for (const polarization of ['H', 'V']) {
    const wrong = everyFeed.filter(
      (feed) => feeds[feed].polarization === polarization && model.connections[feed].sign < 0,
    );
    const groups = wrong.length > MOST_SINGLE_SIGNS ? [wrong] : wrong.map((feed) => [feed]);
    const fromPhase = mirroring?.isFromPhase
      ? 'This rests on how phase advances across the array, which surface waves or a wrong pitch can upset, so check it against the layout.'
      : undefined;
    for (const group of groups) add(describeSigns(model, group), group, fromPhase ?? symmetry);
  }

  // The more alike the ports are, the less it takes to stand out. A bad port also raises its neighbours' misfits.
  const worstMisfit = Math.max(...fits.map(({ misfit }) => misfit || 0));
  const standsOut = Math.min(UNLIKE_MISFIT.always, Math.max(UNLIKE_MISFIT.never, 15 * typicalMisfit));
  const unlikeMisfit = Math.max(standsOut, 4 * typicalMisfit, 0.6 * worstMisfit);
  const faintPower = median(fits.map(({ expectedPower }) => expectedPower)) / 10;
  const named = new Set(findings.flatMap(({ ports }) => ports));
  fits.forEach(({ misfit, power, expectedPower }, feed) => {
    const { port } = model.connections[feed];
    const levelDb = powerToDb(power / expectedPower);
    // A feed that has lost its near neighbours has only faint couplings left to compare.
    if (Math.max(power, expectedPower) < faintPower) return;
    if (named.has(port) || Number.isNaN(misfit) || (misfit < unlikeMisfit && levelDb > WEAK_DB)) return;
    const symptom =
      levelDb > WEAK_DB
        ? 'couples unlike its neighbours'
        : `couples ${(-levelDb).toFixed(0)} dB less than its neighbours`;
    const message = `Port ${namePort(feeds[feed])} ${symptom}, and no swap or change of polarity explains it. Check its cable and its calibration.`;
    findings.push({ kind: 'unlike-neighbours', severity: 'warning', ports: [port], message });
  });
  if (unchecked.length > 0) {
    const ports = unchecked.map((feed) => feeds[feed].port);
    findings.push(
      undecided(
        'note',
        ports,
        `The data cannot decide on the wiring of ${listPorts(ports)}: too few neighbours were measured.`,
      ),
    );
  }
  if (mirroring?.isDisputed) {
    const message =
      'The data cannot decide whether every second row or column has the wrong polarity: the phases of some couplings suggest it and others deny it, as surface waves can cause in a sound array.';
    findings.push(undecided('note', [], message));
  }
  if (elementCount <= SMALL_ARRAY_ELEMENTS) {
    findings.push(
      undecided('note', [], 'In an array this small, the data cannot decide on a swap that only mirrors it.'),
    );
  }
  return findings.map((finding) =>
    isFaint && finding.severity === 'warning'
      ? {
          ...finding,
          severity: 'note',
          message: `${finding.message} Couplings this weak may differ by design.`,
        }
      : finding,
  );
}
