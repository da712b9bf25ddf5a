import { setImmediate } from 'node:timers/promises';
import type { NetworkInput, NetworkPoint, Warn } from '@arraylab/core';
import { PairAssembly } from './assembly';
import type { IndexPair } from './assembly';
import { gridCensus, referenceCensus, sweepResistanceOhms } from './census';
import { readIdleLoads } from './idle-loads';
import { PairLabels } from './labels';
import { badPairs } from './pair-list';
import type { PairFile } from './pair-list';
import { alignSweep, readPairSweep } from './pair-sweep';

export interface PairOptions {
  readonly idleLoads?: string;
  /** The array's port count, for a list that never mentions its last ports. */
  readonly leastPortCount?: number;
  /** With it, files in another reference are renormalized instead of refused. */
  readonly z0Ohms?: number;
  readonly warn: Warn;
}

/** Above this the readings of a port differ by more than connectors and drift account for. */
const LARGE_SPREAD = 0.02;

function groupByPair(files: readonly PairFile[]): { pair: IndexPair; files: PairFile[] }[] {
  const groups = new Map<string, { pair: IndexPair; files: PairFile[] }>();
  for (const file of files) {
    const pair = [Math.min(file.port1, file.port2) - 1, Math.max(file.port1, file.port2) - 1] as const;
    const group = groups.get(String(pair)) ?? { pair, files: [] };
    group.files.push(file);
    groups.set(String(pair), group);
  }
  // A fixed order makes the means, to the last bit, independent of the order of the list.
  return [...groups.values()].sort((a, b) => a.pair[0] - b.pair[0] || a.pair[1] - b.pair[1]);
}

/** Thousands of files from one analyzer share their flaws, so each flaw is told once, with a count. */
function tallyWarnings(): { hear: (path: string) => Warn; tell: (warn: Warn) => void } {
  const flaws = new Map<string, { message: string; others: number }>();
  return {
    hear: (path) => (message) => {
      const kind = message.slice(path.length).replace(/^, line \d+|"[^"]*"/g, '');
      const flaw = flaws.get(kind) ?? { message, others: -1 };
      flaws.set(kind, { ...flaw, others: flaw.others + 1 });
    },
    tell(warn): void {
      for (const { message, others } of flaws.values()) {
        warn(others > 0 ? `${message} The same goes for ${others} more of the files.` : message);
      }
    },
  };
}

/** `commonOhms` is the reference to bring every file to. Without it they have to agree. */
async function assemble(
  files: readonly PairFile[],
  options: PairOptions,
  labels: PairLabels,
  commonOhms?: number,
): Promise<PairAssembly> {
  const { idleLoads, leastPortCount = 0, z0Ohms, warn } = options;
  const portCount = files.reduce((most, file) => Math.max(most, file.port1, file.port2), leastPortCount);
  const groups = groupByPair(files);
  const [grids, references, warnings] = [gridCensus(), referenceCensus(), tallyWarnings()];
  const needsRenormalizing = (): boolean =>
    commonOhms === undefined && (references.groups.length > 1 || Number.isNaN(references.usual.value));
  let assembly: PairAssembly | undefined;
  for (const [index, group] of groups.entries()) {
    // Reading is synchronous, and signals have to get through.
    if (index % 256 === 255) await setImmediate();
    const sweeps: NetworkPoint[][] = [];
    for (const file of group.files) {
      const { points, comments } = await readPairSweep(file, warnings.hear(file.path));
      labels.add(comments);
      const ohms = sweepResistanceOhms(points);
      grids.add(
        file.path,
        points.map(({ frequencyHz }) => frequencyHz),
      );
      references.add(file.path, ohms);
      sweeps.push(alignSweep(points, file, ohms === commonOhms ? undefined : commonOhms));
    }
    // After a disagreement the rest are read only to find out which files are the odd ones.
    if (grids.groups.length > 1 || needsRenormalizing()) continue;
    if (!assembly) {
      const needs = {
        portCount,
        frequenciesHz: grids.usual.value,
        referenceOhms: commonOhms ?? references.usual.value,
        warn,
      };
      const loads = idleLoads === undefined ? undefined : await readIdleLoads(idleLoads, needs);
      assembly = new PairAssembly(portCount, groups.length, needs.frequenciesHz, needs.referenceOhms, loads);
    }
    assembly.add(group.pair, sweeps, group.files[0].path);
  }
  if (grids.groups.length > 1) {
    throw badPairs(
      `The frequency grids differ. ${grids.describeOddOnes()}\nMeasure those again, or leave them out.`,
    );
  }
  if (assembly && !needsRenormalizing()) {
    warnings.tell(warn);
    return assembly;
  }
  const problem =
    references.groups.length > 1
      ? `The reference impedances differ. ${references.describeOddOnes()}`
      : `The files, such as ${files[0].path}, have unequal or complex references.`;
  if (z0Ohms === undefined)
    throw badPairs(`${problem}\nIf those are right, give \`z0\` to renormalize them.`);
  warn(`${problem}\nThey are renormalized.`);
  return assemble(files, options, labels, references.usual.value || z0Ohms);
}

/** Reads every file once. The matrix is then built a frequency at a time. */
export async function openPairs(
  name: string,
  files: readonly PairFile[],
  options: PairOptions,
): Promise<NetworkInput> {
  const { warn, idleLoads } = options;
  const labels = new PairLabels();
  const assembly = await assemble(files, options, labels);
  const { portCount, frequenciesHz, reflectionSpread, measuredCouplings } = assembly;
  const comments = [
    `Assembled from ${files.length} two-port files, with idle ports taken as ${idleLoads ?? 'matched'}.`,
  ];
  const couplings = portCount * (portCount - 1);
  if (measuredCouplings < couplings) {
    const echoes = idleLoads
      ? ' Echoes from the idle loads that travel through them remain in the rest.'
      : '';
    warn(
      `${name}: ${couplings - measuredCouplings} of the ${couplings} couplings are not measured.${echoes}`,
    );
  }
  const [worst] = reflectionSpread.toSorted((a, b) => b.spread - a.spread);
  if (worst) {
    const remark = `Repeated reflections are averaged; their spread is at most ${worst.spread.toPrecision(2)} rms, at port ${worst.port}.`;
    comments.push(remark);
    if (worst.spread > LARGE_SPREAD) {
      warn(
        `${name}: ${remark} Check the port numbers and the connectors, and give \`idleLoads\` if idle ports were not matched.`,
      );
    }
  }
  return {
    name,
    portCount,
    comments: [...comments, ...labels.comments],
    reflectionSpread,
    async *points(): AsyncGenerator<NetworkPoint> {
      for (const point of frequenciesHz.keys()) yield await setImmediate(assembly.point(point));
    },
  };
}
