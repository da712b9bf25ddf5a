import { cx } from '@arraylab/core';
import type { Complex } from '@arraylab/core';
import { parseDecimal } from '../numbers/decimal-text';
import { UNIT_EXPONENTS } from '../types';
import type { FrequencyUnit, NumberFormat, ParameterKind } from '../types';
import { quote } from './diagnostics';
import type { Diagnostics } from './diagnostics';

export interface OptionLine {
  frequencyUnit: FrequencyUnit;
  parameter: ParameterKind;
  format: NumberFormat;
  /** Empty when the line gives none. */
  references: Complex[];
}

export const defaultOptions = (): OptionLine => ({
  frequencyUnit: 'GHz',
  parameter: 'S',
  format: 'MA',
  references: [],
});

const FIELDS = {
  frequencyUnit: Object.keys(UNIT_EXPONENTS),
  parameter: ['S', 'Y', 'Z', 'H', 'G'],
  format: ['RI', 'MA', 'DB'],
};

/** The words of a header line. Semicolons are what a spreadsheet leaves between them. */
export const wordsOf = (text: string): string[] => text.split(/,?[\s;]+/).filter(Boolean);

/** A resistance, or a complex impedance as Python prints it. */
export function parseReference(word: string, diagnostics: Diagnostics): Complex | undefined {
  const [, real = word, imaginary = '0'] = /^\(?(.{0,40}?[\d.])([+-].{1,40})j\)?$/i.exec(word) ?? [];
  const [re, im] = [parseDecimal(real), parseDecimal(imaginary)];
  if (re === undefined || im === undefined) return undefined;
  if (re <= 0) diagnostics.fail(`the reference ${quote(word)} must be above zero`);
  if (real !== word) diagnostics.warn('a reference has to be real, and is read as the complex number it is');
  return cx.of(re, im);
}

/** `text` is what follows the `#`. Fields may come in any order. */
export function parseOptionLine(text: string, diagnostics: Diagnostics): OptionLine {
  const given: Record<string, string> = {};
  const references: Complex[] = [];
  let hasR = false;
  for (const word of wordsOf(text.replace(/\bR(?:\s*=|(?=[\d(]))/i, 'R ').replace(/ohms?\b/gi, ''))) {
    const reference = hasR ? parseReference(word, diagnostics) : undefined;
    if (reference) references.push(reference);
    else if (word.toUpperCase() === 'R' && !hasR) hasR = true;
    else {
      const isWord = (value: string): boolean => value.toUpperCase() === word.toUpperCase();
      const [field, values] =
        Object.entries(FIELDS).find(([, values]) => values.some(isWord)) ??
        diagnostics.fail(`the option line holds ${quote(word)}; it should read like "# GHz S MA R 50"`);
      if (field in given && !isWord(given[field])) {
        diagnostics.fail(`the option line holds both ${given[field]} and ${word}; keep one`);
      }
      given[field] = values.filter(isWord)[0];
    }
  }
  if (hasR && references.length === 0) diagnostics.warn('R has no value');
  return { ...defaultOptions(), ...given, references };
}
