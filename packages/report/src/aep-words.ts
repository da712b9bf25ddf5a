import type { AepAccuracy, AepMethod, AepSummary } from '@arraylab/core';
import { formatPortList } from '@arraylab/core/internal';
import { overallAccuracy } from '@arraylab/core/patterns';

export const METHOD_WORDS: Readonly<Record<AepMethod, string>> = {
  patterns: 'the given patterns',
  'finite-array-model-with-patterns': 'the finite-array model, from S and the given patterns',
  'finite-array-model': 'the finite-array model, from S alone',
  'large-array-formula': 'the large-array formula',
  none: 'no AEP',
};

/** One line for each method in use, with its ports and its expected error. */
export function describeAepMethods(ports: readonly (AepAccuracy & { readonly port: number })[]): string[] {
  return Object.entries(METHOD_WORDS).flatMap(([method, words]) => {
    const own = ports.filter((port) => port.method === method);
    if (own.length === 0) return [];
    const which = `${own.length === 1 ? 'Port' : 'Ports'} ${formatPortList(own.map(({ port }) => port))}`;
    const { expectedErrorDb } = overallAccuracy(own);
    if (expectedErrorDb === null) return `${which}: ${words}`;
    const error = `${Math.max(0.01, expectedErrorDb).toFixed(2)} dB rms`;
    return method === 'patterns'
      ? `${which}: ${words}, uncertain by ${error} besides the solver's or the range's own error`
      : `${which}: ${words}, expected error ${error} to 45 deg`;
  });
}

export function describeMismatch({ mismatch }: AepSummary, coneDeg: number): string[] {
  if (!mismatch) return [];
  const { worstDb, expectedErrorDb, limitDb, outcome } = mismatch;
  const judgement = {
    pass: `within a weather radar's limit of ${limitDb} dB`,
    fail: `above a weather radar's limit of ${limitDb} dB`,
    'too-uncertain': `too uncertain to judge against ${limitDb} dB`,
  }[outcome];
  return [
    `H/V gain mismatch of the reference element: up to ${Math.abs(worstDb).toFixed(2)} dB to ${coneDeg} deg, ` +
      `with an expected error of ${expectedErrorDb.toFixed(2)} dB rms: ${judgement}`,
  ];
}
