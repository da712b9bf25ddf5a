// The diagnosis of a run that has only begun: of the reflections, and of the couplings between near neighbours.
import { leadingPorts } from '../../array/balanced';
import { distanceM } from '../../array/lattice';
import { isOnElement, referenceElementOf } from '../../array/port-map';
import type { PortMap } from '../../array/port-map';
import type { NetworkPoint } from '../../network/network';
import type { Finding } from '../summary';
import { Diagnoser } from './diagnoser';

/** On a square lattice: the four nearest elements, and all within two spacings. */
const NEIGHBOURS = { nearest: 4, near: 12 };
const NAMED_KINDS: readonly Finding['kind'][] = [
  'open',
  'short',
  'dead',
  'swapped-cables',
  'swapped-polarizations',
  'polarity',
  'port-map',
];
/** A finding about more ports than this is about a pattern, such as a row, which no one port's couplings decide. */
const MOST_SINGLE_PORTS = 4;

/** How far an element's nearest neighbours lie, and how far those that are enough to judge its wiring. */
export function nearReachesM({ ports }: PortMap): { nearest: number; near: number } {
  const element = referenceElementOf({ ports });
  const central = ports.find((port) => isOnElement(port, element))!;
  const distances = leadingPorts(ports)
    .filter(({ polarization }) => polarization === central.polarization)
    .map((port) => distanceM(central, port))
    .sort((a, b) => a - b);
  const reachM = (count: number): number => 1.02 * distances[Math.min(count, distances.length - 1)];
  return { nearest: reachM(NEIGHBOURS.nearest), near: reachM(NEIGHBOURS.near) };
}

/** Whether a few ports account for what is wrong. A wrong map may show at many ports, or at none. */
function pointsToFewPorts(findings: readonly Finding[]): boolean {
  const alarmed = findings.filter(({ severity }) => severity !== 'note').flatMap(({ ports }) => ports);
  const isDecided = !findings.some(({ kind }) => kind === 'undecided');
  return isDecided && alarmed.length > 0 && alarmed.length <= MOST_SINGLE_PORTS;
}

/** What a run has measured so far. */
export interface EarlyEvidence {
  /** Corrected, at a few frequencies, with NaN for what is yet to be measured. */
  readonly points: readonly NetworkPoint[];
  /** Which pairs it holds: none, those of one polarization that are `nearest`, or all that are `near`. */
  readonly extent: 'reflections' | 'nearest' | 'near';
  /** Whether all the pairs of a port that the run will measure are there too. */
  readonly hasRow: (port: number) => boolean;
}

/**
 * The faults that can be named, and the ports whose rows have to be measured to name more. A cable that is swapped
 * with a distant one looks dead until its couplings to that one's neighbours are known.
 */
export function diagnoseEarly(
  map: PortMap,
  { points, extent, hasRow }: EarlyEvidence,
): { faults: Finding[]; suspects: number[] } {
  const diagnoser = new Diagnoser(map);
  for (const point of points) diagnoser.offer(point);
  const measuredM = extent === 'reflections' ? 0 : nearReachesM(map)[extent];
  let findings = diagnoser.findFaults({ measuredM, fitsMap: false });
  // Among near pairs alone a reversed row can pass for two swapped cables, so single cables are tried first.
  if (extent === 'near' && !pointsToFewPorts(findings)) findings = diagnoser.findFaults({ measuredM });
  const named = findings.filter(({ kind }) => NAMED_KINDS.includes(kind));
  const isSure = ({ severity }: Finding): boolean => severity === 'fault';
  if (extent === 'reflections') return { faults: named.filter(isSure), suspects: [] };

  const isPattern = ({ ports }: Finding): boolean => ports.length === 0 || ports.length > MOST_SINGLE_PORTS;
  const suspects = findings
    .filter((finding) => finding.kind !== 'undecided' && !isPattern(finding))
    .flatMap(({ ports }) => ports.filter((port) => !hasRow(port)));
  const faults = named.filter((finding) =>
    extent === 'near'
      ? finding.severity !== 'note' && (isPattern(finding) || finding.ports.every(hasRow))
      : isSure(finding) && !isPattern(finding) && finding.ports.every(hasRow),
  );
  return { faults, suspects: [...new Set(suspects)] };
}
