import { dirname, resolve } from 'node:path';
import { cx, SYSTEM_OHMS } from '@arraylab/core';
import type { Complex } from '@arraylab/core';
import { fillPattern, readNetworkFile } from '../../calibration/network-file';
import { readTable } from '../../files/table';
import { misuse } from '../../options';
import { parseQuantity } from '../../units';

export interface LoadNeeds {
  readonly portCount: number;
  readonly frequenciesHz: readonly number[];
  readonly referenceOhms: number;
}

const COLUMNS = { port: { names: ['port'] }, load: { names: ['load', 'idle load', 'file'] } };
const NAMED_LOADS = new Map([
  ['matched', 0],
  ['open', 1],
  ['short', -1],
]);
const RESISTANCE = /^[\d.,+-][\d.,e+-]*\s*(?:ohms?|Ω|Ω)?$/i;

/** A load's reflection at each point, from its name, its resistance or a one-port file in `folder`. */
async function readLoad(text: string, folder: string, needs: LoadNeeds): Promise<Complex[]> {
  const { frequenciesHz, referenceOhms } = needs;
  const reflectionOf = (ohms: number): number => (ohms - referenceOhms) / (ohms + referenceOhms);
  let fixed = NAMED_LOADS.get(text.toLowerCase());
  if (RESISTANCE.test(text)) {
    const ohms = parseQuantity(text, 'resistance', 'idle load');
    // A bare 1 or 0.1 is far more likely a reflection than a resistance.
    if (ohms < 0 || (ohms <= 1 && /\d$/.test(text))) {
      throw misuse(`The idle load "${text}" is unclear. Write open, short, matched or 75ohm.`);
    }
    fixed = reflectionOf(ohms);
  }
  if (fixed !== undefined) return Array<Complex>(frequenciesHz.length).fill(cx.of(fixed));
  const step = reflectionOf(SYSTEM_OHMS);
  const matrices = await readNetworkFile(folder, text, { portCount: 1, frequenciesHz, interpolate: true });
  return matrices
    .map(({ data }) => cx.at(data, 0))
    .map((load) => cx.div(cx.add(load, cx.of(step)), cx.add(cx.ONE, cx.scale(load, step))));
}

async function loadsByPort(text: string, portCount: number): Promise<{ folder: string; loads: string[] }> {
  const loads = Array<string>(portCount).fill(text);
  if (/\{port/i.test(text)) {
    return {
      folder: resolve(),
      loads: loads.map((_, at) => fillPattern(text, '--idle-loads', { port: at + 1 })),
    };
  }
  if (!/\.(?:csv|tsv|txt)$/i.test(text)) return { folder: resolve(), loads };
  loads.fill('');
  for (const row of (await readTable(text, COLUMNS)).rows) {
    const index = row.count('port') - 1;
    if (index >= portCount) row.refuse('port', `is beyond the ${portCount} ports of the pairs`);
    if (loads[index]) row.refuse('port', 'is listed twice');
    loads[index] =
      row.text('load') || row.refuse('load', 'needs open, short, matched, a resistance or an .s1p file');
  }
  return { folder: dirname(text), loads: loads.map((load) => load || 'matched') };
}

/**
 * The reflections of the loads that idle ports were on: for each point, an (re, im) pair per port. `text` is one
 * load for all ports, a pattern such as `load_{port}.s1p`, or a table of `port,load` in which absent ports are matched.
 */
export async function readIdleLoads(text: string, needs: LoadNeeds): Promise<Float64Array[]> {
  const { folder, loads } = await loadsByPort(text.trim(), needs.portCount);
  const reflections = new Map<string, Complex[]>();
  const byPoint = needs.frequenciesHz.map(() => new Float64Array(2 * needs.portCount));
  for (const [index, load] of loads.entries()) {
    const sweep = reflections.get(load) ?? (await readLoad(load, folder, needs));
    reflections.set(load, sweep);
    sweep.forEach((reflection, point) => cx.put(byPoint[point], index, reflection));
  }
  return byPoint;
}
