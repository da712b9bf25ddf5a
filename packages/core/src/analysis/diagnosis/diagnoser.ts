import { leadingPorts, portsByFeed, withDifferentialModes } from '../../array/balanced';
import { distanceM, elementSpacingM, findLattice } from '../../array/lattice';
import type { ArrayPort, PortMap } from '../../array/port-map';
import type { NetworkPoint } from '../../network/network';
import type { PointUncertainty } from '../../scan/uncertainty';
import type { Diagnosis, Finding } from '../summary';
import { checkMapFit } from './map-fit';
import { NetworkChecks } from './network-checks';
import { checkLevels, findLoadedPorts } from './port-levels';
import { checkWiring } from './wiring';

const MOST_KEPT_POINTS = 6;
const MAP_KINDS: readonly Finding['kind'][] = [
  'port-map',
  'swapped-cables',
  'swapped-polarizations',
  'polarity',
  'undecided',
];
const SEVERITIES: readonly Finding['severity'][] = ['fault', 'warning', 'note'];

/** A lattice, or one evenly spaced row. */
function isRegular(map: PortMap): boolean {
  if (findLattice(map)) return true;
  const row = leadingPorts(map.ports).filter(
    ({ polarization }) => polarization === map.ports[0].polarization,
  );
  const lengthM = Math.max(...row.map((from) => Math.max(...row.map((to) => distanceM(from, to)))));
  return Math.abs(lengthM / (row.length - 1) / (elementSpacingM(map) ?? NaN) - 1) < 0.02;
}

/** Checks every frequency for passivity and reciprocity, and keeps a few, spread over the band, to find faults in. */
export class Diagnoser {
  private readonly checks = new NetworkChecks();
  private kept: NetworkPoint[] = [];
  private stride = 1;
  private offered = 0;

  constructor(private readonly map: PortMap) {}

  add(point: NetworkPoint, isInBand: boolean, uncertainty?: PointUncertainty): void {
    this.checks.add(point, uncertainty);
    if (isInBand) this.offer(point);
  }

  /** Considers a point for the search for faults, without checking its passivity and reciprocity. */
  offer(point: NetworkPoint): void {
    if (this.offered++ % this.stride !== 0) return;
    this.kept.push(point);
    if (this.kept.length <= MOST_KEPT_POINTS) return;
    this.kept = this.kept.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  result(reword = (message: string): string => message): Diagnosis {
    const network = this.checks.result();
    const findings = [...this.findFaults(), ...network.findings].map((finding) => ({
      ...finding,
      message: reword(finding.message),
    }));
    return {
      ...network,
      findings: findings.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)),
    };
  }

  /** What says that the map is wrong for these couplings, for a result that has no diagnosis of its own. */
  mapWarnings(): string[] {
    if (this.kept.length === 0) return [];
    return this.findFaults()
      .filter(({ kind, severity }) => MAP_KINDS.includes(kind) && severity !== 'note')
      .map(({ message }) => message);
  }

  /** Of the points that were kept. `measuredM` is how far each port's neighbours were measured, if that is not far. */
  findFaults({ measuredM = Infinity, fitsMap = true } = {}): Finding[] {
    const loaded = findLoadedPorts(this.map.ports, this.kept);
    const ports = this.map.ports.filter(({ port }) => !loaded.some((note) => note.ports[0] === port));
    const regular = isRegular(this.map);
    const levels = checkLevels(ports, this.kept, regular);
    const isSound = (feed: readonly ArrayPort[]): boolean =>
      feed.every((own) => ports.includes(own) && !levels.lost.has(own.port));
    const feeds = portsByFeed(this.map.ports)
      .filter(isSound)
      .map(([first]) => first);
    const points = this.kept.map((point) => ({
      ...point,
      s: withDifferentialModes(point.s, this.map.ports),
    }));

    // Under a wrong map, the ports of a partial matrix look dead when their true neighbours were not measured.
    const lostFaults = levels.findings.filter(({ severity }) => severity === 'fault');
    const ignored = new Set([...loaded, ...lostFaults].flatMap((finding) => finding.ports));
    const misfit = fitsMap && checkMapFit(this.map, points, ignored);
    if (misfit) return [misfit, ...lostFaults, ...loaded];

    const wiring = checkWiring(feeds, points, regular, measuredM);
    // A swap explains an odd reflection too. A change of sign does not: that feed differs in some other way.
    const swapped = new Set(wiring.flatMap(({ kind, ports }) => (kind.startsWith('swapped') ? ports : [])));
    const odd = levels.findings.filter(({ ports }) => !swapped.has(ports[0]));
    const isKnown = ({ ports }: Finding): boolean =>
      ports.length === 1 && odd.some((other) => other.ports[0] === ports[0]);
    // An element that is cut off scatters differently, which its neighbours show.
    const reachM = 1.5 * (elementSpacingM(this.map) ?? 0);
    const lost = ports.filter(({ port }) => levels.lost.has(port));
    const beside = ports
      .filter((own) => lost.some((other) => distanceM(own, other) < reachM))
      .map(({ port }) => port);
    const isEcho = ({ kind, ports }: Finding): boolean =>
      kind === 'unlike-neighbours' && beside.includes(ports[0]);
    return [...odd, ...wiring.filter((finding) => !isKnown(finding) && !isEcho(finding)), ...loaded];
  }
}
