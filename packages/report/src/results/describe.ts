import { amplitudeToDb } from '@arraylab/core';
import type { Beam, Comparison, Outcome, Summary, Verdict } from '@arraylab/core';
import { describeElement, fixed, formatFrequency, formatPortList } from '@arraylab/core/internal';
import { describeAepMethods, describeMismatch } from '../aep-words';
import { describeBudget } from '../budget-words';
import { describeSector } from './describe-sector';

const OUTCOMES: Readonly<Record<Outcome, string>> = {
  pass: 'PASS',
  fail: 'FAIL',
  'too-close': 'TOO CLOSE TO CALL',
  incomplete: 'INCOMPLETE',
};
const MOST_FINDINGS = 12;

/** Rows of text as lines, with each column right-aligned. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, column) => cell.padStart(widths[column])).join('  '));
}

/** A frequency and a beam, in words. */
export const describeBeam = ({ frequencyHz, thetaDeg, phiDeg }: Beam & { frequencyHz: number }): string =>
  `${formatFrequency(frequencyHz)}, theta ${+thetaDeg.toFixed(1)}, phi ${+phiDeg.toFixed(1)} deg`;

function describeVerdict(
  label: string,
  { outcome, marginDb, worst, failingPorts, portsJudged }: Verdict,
): string[] {
  if (!worst) return [`${label}: ${OUTCOMES[outcome]}, as it was not measured or is not driven`];
  const failing = failingPorts.length > 0 ? `, ${failingPorts.length} of ${portsJudged} ports fail` : '';
  const [low, high] = worst.intervalDb ?? [];
  const interval =
    high === undefined ? '' : ` (95 %: ${low ? `${fixed(low, 2)} to` : 'up to'} ${fixed(high, 2)})`;
  const drive = worst.drive === worst.polarization ? '' : ` under ${worst.drive}`;
  return [
    `${label}: ${OUTCOMES[outcome]}, margin ${fixed(marginDb, 2)} dB${failing}`,
    `  worst ${fixed(worst.arcDb, 2)} dB${interval} at port ${worst.port} ` +
      `(${describeElement(worst.element)} ${worst.polarization}${drive}), ${describeBeam(worst)}`,
  ];
}

function describeDiagnosis({ diagnosis: { findings } }: Summary): string[] {
  const alarms = findings.filter(({ severity }) => severity !== 'note');
  const lines = findings
    .slice(0, MOST_FINDINGS)
    .map(({ severity, message }) => `  ${severity === 'warning' ? 'suspect' : severity}: ${message}`);
  if (findings.length > MOST_FINDINGS)
    lines.push(`  and ${findings.length - MOST_FINDINGS} more in summary.json`);
  const ports = [...new Set(alarms.flatMap((finding) => finding.ports))].sort((a, b) => a - b);
  const subjects = [
    ...(alarms.some(({ kind }) => kind === 'port-map') ? ['the port map'] : []),
    ...(ports.length > 0 ? [`port ${formatPortList(ports)}`] : []),
  ];
  return [
    `Diagnosis: ${alarms.length === 0 ? 'no fault found' : `check ${subjects.join(' and ') || 'the port map and the calibration'}`}`,
    ...lines,
  ];
}

function describeAep({ aep, specification }: Summary): string[] {
  if (!aep || aep.method === 'none') return [];
  const lines = [...describeAepMethods(aep.ports), ...describeMismatch(aep, specification.coneDeg)];
  return [`AEP at ${formatFrequency(aep.frequencyHz)}:`, ...lines.map((line) => `  ${line}`)];
}

/** The short result that `analyze`, `measure` and `demo` print. */
export function describeSummary(summary: Summary): string[] {
  const { source, specification, verdict, array } = summary;
  const band = [...new Set(specification.bandHz)].map(formatFrequency).join(' to ');
  const reference =
    source.referenceOhms === null ? "each port's own reference" : `${source.referenceOhms} ohm`;
  return [
    `${source.name}: ${source.portCount} ports, ${reference}${source.simulated ? ', simulated data' : ''}`,
    `Specification: ARC <= ${specification.maxArcDb} dB to ${specification.coneDeg} deg, ${band}`,
    ...describeVerdict(
      `Reference element ${describeElement(array.referenceElement)}`,
      verdict.referenceElement,
    ),
    ...describeVerdict('Every element', verdict.everyElement),
    ...(summary.uncertainty === 'none'
      ? ["No interval: the data's errors are not known (see `uncertainty` and `noise`)."]
      : []),
    ...(summary.errorBudget ? describeBudget(summary.errorBudget) : []),
    ...describeDiagnosis(summary),
    ...describeAep(summary),
    ...(summary.sector ? describeSector(summary.sector, OUTCOMES) : []),
    ...summary.notes.filter((note) => note.includes('cannot radiate')).map((note) => `Note: ${note}`),
    ...summary.warnings.map((warning) => `Warning: ${warning}`),
  ];
}

/** The short result that `compare` prints. */
export function describeComparison({ a, b, worstEntry, ports, notes }: Comparison): string[] {
  const side = (label: string, summary: Summary): string[] =>
    describeSummary(summary).map((line, index) => `${index === 0 ? `${label}:` : '  '} ${line}`);
  const size = (difference: number): string =>
    difference === 0 ? '0' : `${difference.toPrecision(3)} (${fixed(amplitudeToDb(difference), 1)} dB)`;
  const most = ports.toSorted((first, second) => second.arcDifference - first.arcDifference).at(0);
  const [marginA, marginB] = [a, b].map((summary) => summary.verdict.everyElement.marginDb);
  return [
    ...side('A', a),
    ...side('B', b),
    worstEntry
      ? `Largest difference in S: ${size(worstEntry.difference)} at S(${worstEntry.ports.join(',')}), ${formatFrequency(worstEntry.frequencyHz)}`
      : 'No entry was measured in both.',
    ...(most
      ? [`Largest difference in ARC: ${size(most.arcDifference)} at port ${most.port}, ${describeBeam(most)}`]
      : []),
    ...(marginA !== null && marginB !== null
      ? [`Margin of B minus that of A: ${fixed(marginB - marginA, 2)} dB`]
      : []),
    ...notes,
  ];
}
