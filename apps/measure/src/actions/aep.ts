import { resolve } from 'node:path';
import { ArraylabError, truncateCoupling } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import {
  formatFrequency,
  formatPortList,
  isPartOfInfiniteArray,
  misuse,
  networkPointAt,
  parseBetween,
  parseQuantity,
  warnOnce,
} from '@arraylab/core/internal';
import { estimatePatterns, hemisphereGrid, overallAccuracy } from '@arraylab/core/patterns';
import type { EmbeddedPattern, PatternEstimate } from '@arraylab/core/patterns';
import { openPatternSet, writePatternCsv, writePatternFfd } from '@arraylab/files';
import type { PortPatternRows } from '@arraylab/files';
import { refuseForeignFile } from '@arraylab/files/internal';
import { describeAepMethods } from '@arraylab/report/results';
import { inCommandTerms } from '../terminal/command-terms';
import { printResult, warn } from '../terminal/output';
import { parseDriveOptions, parseMappedPorts } from './analysis-options';
import type { DriveOptions } from './analysis-options';
import { openArray } from './open-array';
import { parsePatternCheck } from './open-patterns';
import type { PatternSetOptions } from './open-patterns';

export interface AepOptions extends DriveOptions, PatternSetOptions {
  readonly freq: string;
  readonly out: string;
  readonly of?: string;
  readonly step?: string;
  readonly patterns?: string;
}

/** One .ffd for each port, on the grid of the given patterns. Returns the path of their index. */
async function writeFields(
  out: string,
  { fields }: PatternEstimate,
  map: PortMap,
  wanted: readonly number[],
): Promise<string> {
  const lacking = wanted.filter((port) => !fields?.ports.includes(port));
  if (!fields || lacking.length > 0)
    throw misuse(
      `An .ffd holds fields, but only gain is known for port ${formatPortList(lacking)}. Write a CSV, or give --patterns.`,
    );
  const read = fields.read.bind(fields);
  async function* patterns(): AsyncGenerator<
    EmbeddedPattern & { port: number; positionM: [number, number, number] }
  > {
    for (const { port, xM, yM } of map.ports.filter((feed) => wanted.includes(feed.port)))
      yield { ...(await read(port)), port, positionM: [xM, yM, 0] };
  }
  return writePatternFfd(out, patterns());
}

export async function runAep(path: string, options: AepOptions): Promise<void> {
  const { out } = options;
  const frequencyHz = parseQuantity(options.freq, 'frequency', '--freq');
  const grid = hemisphereGrid(parseBetween(options.step ?? '5', 'angle', '--step', 0.25, 45));
  const check = parsePatternCheck(options);
  const isFfd = /\.ffd$/i.test(out);
  if (!isFfd) await refuseForeignFile(out, /^port,theta_deg,phi_deg,/, 'an earlier result of aep');
  const {
    inputs: [input],
    map,
  } = await openArray([path], options);
  const wanted = parseMappedPorts(options.of ?? 'all', map, '--of');
  const { truncateAtM } = await parseDriveOptions(options, map);
  const { point, warnings } = await networkPointAt(input, map, frequencyHz);
  if (truncateAtM !== undefined)
    warnings.push(
      `Couplings beyond ${options.within} are left out, and the expected error does not allow for them.`,
    );
  const s = truncateAtM === undefined ? point.s : truncateCoupling(point.s, map, truncateAtM);
  const patterns =
    options.patterns === undefined
      ? undefined
      : await openPatternSet(options.patterns, {
          portCount: input.portCount,
          frequencyHz,
          warn: warnOnce(warn),
        });
  const written = isFfd ? wanted.map((port) => resolve(`${out.slice(0, -4)}_${port}.ffd`)) : [resolve(out)];
  if (patterns?.entries.some((entry) => written.includes(resolve(entry.path))))
    throw misuse('--out would replace the patterns. Choose another name.');

  const estimate = await estimatePatterns({ ...point, s }, map, {
    ...check,
    patterns,
    isPartOfArray: isPartOfInfiniteArray(input),
  });
  warnings.push(...estimate.warnings);
  warnings.forEach(warn);
  const ports = wanted.flatMap((number) => estimate.ports.filter(({ port }) => port === number));
  const accuracy = overallAccuracy(ports);
  if (accuracy.method === 'none')
    throw new ArraylabError('NO_AEP', estimate.notes.at(-1) ?? 'There is no AEP.');
  if (ports.some(({ method }) => method === 'none')) warn(estimate.notes.at(-1) ?? '');
  const patternOf = estimate.on(grid);
  async function* rows(): AsyncGenerator<PortPatternRows> {
    for (const { port } of ports) yield { port, ...(await patternOf(port)) };
  }
  const file = isFfd
    ? await writeFields(out, estimate, map, wanted)
    : await writePatternCsv(out, rows()).then(() => out);

  const result = {
    frequencyHz,
    ...accuracy,
    file,
    selfTests: estimate.selfTests,
    warnings: warnings.map(inCommandTerms),
    notes: estimate.notes.map(inCommandTerms),
    ports,
  };
  printResult(result, options, ({ notes }) => [
    `AEP of ${input.name} at ${formatFrequency(frequencyHz)}`,
    ...describeAepMethods(ports).map((line) => `  ${line}`),
    ...notes,
    `Written to ${file}`,
  ]);
}
