import { describeElement, isOnElement } from '../../array/port-map';
import type { ArrayPort } from '../../array/port-map';
import { powerToDb } from '../../constants';
import type { NetworkPoint } from '../../network/network';
import type { Finding } from '../summary';
import { listPorts } from '../values';
import { alternateMirroring, flipped, mirrorPatterns } from './mirroring';
import { median, namePort } from './port-levels';
import { WiringModel } from './wiring-model';
import type { Connection } from './wiring-model';

/** A healthy port's misfit is below this even at a corner, and a miswired one's is near 1 or 2. */
const SUSPECT_MISFIT = 0.25;
const UNLIKE_MISFIT = 0.45;
const WEAK_DB = -5;
const MOST_SUSPECTS = 24;
const MOST_REPAIRS = 48;
/** A repair must restore this share of a typical feed's coupling power. */
const LEAST_GAIN = 0.2;
const AS_GOOD = 0.9;
const CROSS_COUPLING_SHARE = 0.002;
const MOST_SINGLE_SIGNS = 2;
const SMALL_ARRAY_ELEMENTS = 9;

const swaps = ({ connections }: WiringModel, a: number, b: number): Connection[][] =>
  [
    [1, 1],
    [-1, 1],
    [1, -1],
    [-1, -1],
  ].map(([signA, signB]) => [
    { feed: a, port: connections[b].port, sign: signA },
    { feed: b, port: connections[a].port, sign: signB },
  ]);

/** Between repairs that do equally well, the one that changes least. */
const plausibility = (changes: readonly Connection[]): number =>
  1 - 0.01 * Math.min(3, changes.length) - (changes.some(({ sign }) => sign < 0) ? 0.005 : 0);

/**
 * Makes the one repair that most improves the agreement, again and again. Returns the ports of any other repair
 * that would have done as well in its place, which the array's symmetry can cause.
 */
function repair(model: WiringModel): number[] {
  const patterns = mirrorPatterns(model);
  const rivals = new Set<number>();
  for (let round = 0; round < MOST_REPAIRS; round++) {
    const fits = model.feeds.map((_, feed) => ({ feed, ...model.fit(feed) }));
    const ranked = fits.filter(({ misfit }) => misfit >= 0).sort((a, b) => b.misfit - a.misfit);
    if (!(ranked[0]?.misfit > SUSPECT_MISFIT)) break;
    const suspects = ranked.slice(0, MOST_SUSPECTS).map(({ feed }) => feed);
    const leastGain = LEAST_GAIN * median(fits.map(({ expectedPower }) => expectedPower));
    const repairs = [
      ...suspects.map((feed) => flipped(model, [feed])),
      ...suspects.flatMap((a, index) => suspects.slice(index + 1).flatMap((b) => swaps(model, a, b))),
      ...patterns.map((feeds) => flipped(model, feeds)),
    ].map((changes) => ({ changes, gain: model.gainOf(changes) }));
    const bestGain = Math.max(...repairs.map(({ gain }) => gain));
    if (!(bestGain > leastGain)) break;
    const [best, ...others] = repairs
      .filter(({ gain }) => gain > AS_GOOD * bestGain)
      .sort((a, b) => b.gain * plausibility(b.changes) - a.gain * plausibility(a.changes));
    model.connect(best.changes);
    for (const { changes } of others) {
      const isElsewhere = changes.every(({ feed }) => best.changes.every((made) => made.feed !== feed));
      if (
        changes.length <= best.changes.length &&
        changes.length <= 2 &&
        isElsewhere &&
        model.gainOf(changes) < leastGain
      ) {
        for (const { port } of changes) rivals.add(port);
      }
    }
  }
  return [...rivals];
}

/** Returns whether signs were changed on the evidence of phase alone. */
function repairAlternateMirroring(model: WiringModel): boolean {
  const feeds = ['H', 'V'].flatMap((polarization) => alternateMirroring(model, polarization));
  const changes = flipped(model, feeds);
  // The coupling between H and V has the last word, where there is any.
  const share = model.gainOf(changes) / model.agreement();
  if (feeds.length === 0 || share < -CROSS_COUPLING_SHARE) return false;
  model.connect(changes);
  return share < CROSS_COUPLING_SHARE;
}

/** Negating a whole polarization changes nothing that matters, so the smaller half is taken to be the wrong one. */
function settleSigns(model: WiringModel, polarization: string): void {
  const feeds = model.feeds.flatMap((feed, index) => (feed.polarization === polarization ? index : []));
  const balance = feeds.reduce((sum, feed) => sum + model.connections[feed].sign, 0);
  if (balance < 0 || (balance === 0 && model.connections[feeds[0]]?.sign < 0))
    model.connect(flipped(model, feeds));
}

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

/** Swapped cables and wrong polarities, found by comparing each feed's couplings with its neighbours'. */
export function checkWiring(
  feeds: readonly ArrayPort[],
  points: readonly NetworkPoint[],
  isRegular: boolean,
): Finding[] {
  const model = new WiringModel(feeds, points);
  const everyFeed = feeds.map((_, feed) => feed);
  const unchecked = everyFeed.filter((feed) => Number.isNaN(model.fit(feed).misfit));
  if (unchecked.length > feeds.length / 2 || feeds.length === 0) {
    return [
      undecided(
        'note',
        [],
        'The data cannot decide on swapped cables or polarity: the array is too small or irregular, or too little of it was measured, to compare neighbours.',
      ),
    ];
  }
  const rivals = repair(model);
  const isFromPhase = isRegular && repairAlternateMirroring(model);
  for (const polarization of ['H', 'V']) settleSigns(model, polarization);

  const fits = everyFeed.map((feed) => model.fit(feed));
  const typicalMisfit = median(fits.map(({ misfit }) => misfit));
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
    const fromPhase = isFromPhase
      ? 'This rests on how phase advances across the array, so check it against the layout.'
      : undefined;
    for (const group of groups) add(describeSigns(model, group), group, fromPhase ?? symmetry);
  }

  const faintPower = median(fits.map(({ expectedPower }) => expectedPower)) / 10;
  const named = new Set(findings.flatMap(({ ports }) => ports));
  fits.forEach(({ misfit, power, expectedPower }, feed) => {
    const { port } = model.connections[feed];
    const levelDb = powerToDb(power / expectedPower);
    // A feed that has lost its near neighbours has only faint couplings left to compare.
    if (Math.max(power, expectedPower) < faintPower) return;
    if (
      named.has(port) ||
      Number.isNaN(misfit) ||
      (misfit < Math.max(UNLIKE_MISFIT, 4 * typicalMisfit) && levelDb > WEAK_DB)
    )
      return;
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
  if (new Set(feeds.map(({ column, row }) => `${column},${row}`)).size <= SMALL_ARRAY_ELEMENTS) {
    findings.push(
      undecided('note', [], 'In an array this small, the data cannot decide on a swap that only mirrors it.'),
    );
  }
  return findings;
}
