// The parts of a file before and after its points.
import { cx, toDegrees, toRadians } from '@arraylab/core';
import { describesPorts } from '../comments';
import { cannotWrite } from '../errors';
import { formatShifted } from '../numbers/decimal-text';
import { splitLines } from '../text/lines';
import { UNIT_EXPONENTS } from '../types';
import type { NoisePoint } from '../types';
import type { Layout } from './layout';
import type { WriteOptions } from './options';

const SPELLINGS: Readonly<Record<string, string>> = {
  μ: 'u',
  Ω: 'ohm',
  '°': 'deg',
  ß: 'ss',
  '–': '-',
  '−': '-',
};

/** Only printable ASCII is legal. Accents are dropped, and any other character is written as its code. */
const toAscii = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize('NFC')
    .replace(
      /[^\t -~]/g,
      (unit) => SPELLINGS[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );

const asLines = (lines: readonly (string | false | undefined)[]): string =>
  lines.map((line) => (line ? `${line}\n` : '')).join('');

export function formatHeader(layout: Layout, options: WriteOptions, pointCount?: number): string {
  const { version, frequencyUnit, parameter, format, portCount, resistancesOhms, matrixFormat } = layout;
  const { comments = [], portNames = [], mixedModeOrder, noise = [] } = options;
  const remarks = comments.flatMap(splitLines).filter((comment) => !describesPorts(comment.trim()));
  const resistances = version === '1.1' ? resistancesOhms.join(' ') : resistancesOhms[0];
  const optionLine = `# ${frequencyUnit} ${parameter} ${format} R ${resistances}`;
  const names = portNames
    .slice(0, portCount)
    .map((name, at) => name && `! Port[${at + 1}] = ${toAscii(name)}`);
  const opening = asLines(remarks.map((comment) => `! ${toAscii(comment)}`.trimEnd()));
  if (layout.isVersion1) return opening + asLines([optionLine, ...names]);
  return (
    opening +
    asLines([
      `[Version] ${version}`,
      optionLine,
      `[Number of Ports] ${portCount}`,
      portCount === 2 && '[Two-Port Data Order] 21_12',
      `[Number of Frequencies] ${pointCount}`,
      noise.length > 0 && `[Number of Noise Frequencies] ${noise.length}`,
      // Older releases of scikit-rf lose the first value unless the list has a line of its own.
      new Set(resistancesOhms).size > 1 && `[Reference]\n${resistancesOhms.join(' ')}`,
      matrixFormat !== 'Full' && `[Matrix Format] ${matrixFormat}`,
      mixedModeOrder && `[Mixed-Mode Order] ${mixedModeOrder.join(' ')}`,
      ...names,
      '[Network Data]',
    ])
  );
}

function optimumReflection(noise: NoisePoint, toOhms: number): [magnitude: number, angleDeg: number] {
  if (noise.referenceOhms === toOhms) return [noise.optimumMagnitude, noise.optimumAngleDeg];
  const old = cx.polar(noise.optimumMagnitude, toRadians(noise.optimumAngleDeg));
  const step = (toOhms - noise.referenceOhms) / (toOhms + noise.referenceOhms);
  const reflection = cx.div(cx.sub(old, cx.of(step)), cx.sub(cx.ONE, cx.scale(old, step)));
  return [cx.abs(reflection), toDegrees(cx.arg(reflection))];
}

export function formatEnding(layout: Layout, noise: readonly NoisePoint[], lastHz: number): string {
  const { isVersion1, frequencyUnit, resistancesOhms } = layout;
  if (isVersion1 && noise[0]?.frequencyHz > lastHz) {
    throw cannotWrite('In version 1, noise data cannot start above the last frequency; choose version 2.0');
  }
  const lines = noise.map((point, at) => {
    if (point.frequencyHz <= noise[at - 1]?.frequencyHz)
      throw cannotWrite('Noise frequencies have to increase');
    return [
      formatShifted(point.frequencyHz, UNIT_EXPONENTS[frequencyUnit]),
      point.minimumFigureDb,
      ...optimumReflection(point, resistancesOhms[0]),
      point.resistanceOhms / (isVersion1 ? resistancesOhms[0] : 1),
    ].join(' ');
  });
  return asLines(isVersion1 ? lines : [lines.length > 0 && '[Noise Data]', ...lines, '[End]']);
}
