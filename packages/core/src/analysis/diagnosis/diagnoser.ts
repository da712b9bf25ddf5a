import { distanceM, elementSpacingM, findLattice } from '../../array/lattice';
import type { PortMap } from '../../array/port-map';
import type { NetworkPoint } from '../../network/network';
import type { PointUncertainty } from '../../scan/uncertainty';
import type { Diagnosis, Finding } from '../summary';
import { NetworkChecks } from './network-checks';
import { checkLevels } from './port-levels';
import { checkWiring } from './wiring';

const MOST_KEPT_POINTS = 6;
const SEVERITIES: readonly Finding['severity'][] = ['fault', 'warning', 'note'];

/** A lattice, or one evenly spaced row. */
function isRegular(map: PortMap): boolean {
  if (findLattice(map)) return true;
  const row = map.ports.filter(({ polarization }) => polarization === map.ports[0].polarization);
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
    if (!isInBand || this.offered++ % this.stride !== 0) return;
    this.kept.push(point);
    if (this.kept.length <= MOST_KEPT_POINTS) return;
    this.kept = this.kept.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  result(): Diagnosis {
    const { ports } = this.map;
    const regular = isRegular(this.map);
    const network = this.checks.result();
    const levels = checkLevels(ports, this.kept, regular);
    const wiring = checkWiring(
      ports.filter(({ port }) => !levels.lost.has(port)),
      this.kept,
      regular,
    );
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
    const findings = [
      ...odd,
      ...wiring.filter((finding) => !isKnown(finding) && !isEcho(finding)),
      ...network.findings,
    ];
    return {
      ...network,
      findings: findings.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)),
    };
  }
}
