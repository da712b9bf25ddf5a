// What the commands share in reading their options. `name` is the option, for the error message.
import { ArraylabError } from '@arraylab/core';
import { parseQuantity } from './units';
import type { Quantity } from './units';

export const misuse = (message: string): ArraylabError => new ArraylabError('BAD_OPTION', message);

/** `problem` follows the quoted value, as in "has to be above zero". */
export const badOption = (name: string, value: unknown, problem: string): ArraylabError =>
  misuse(`${name}: "${String(value)}" ${problem}.`);

export function parseBetween(
  text: string,
  quantity: Quantity,
  name: string,
  low: number,
  high: number,
): number {
  const value = parseQuantity(text, quantity, name);
  if (value >= low && value <= high) return value;
  throw badOption(name, text, `is outside ${low} to ${high}`);
}

export function parseChoice<Choice extends string>(
  text: string,
  choices: readonly Choice[],
  name: string,
): Choice {
  const fold = (word: string): string => word.toLowerCase().replace(/[\s/_-]/g, '');
  const chosen = choices.find((choice) => fold(choice) === fold(text));
  if (chosen !== undefined) return chosen;
  throw badOption(name, text, `is not one of ${choices.join(', ')}`);
}

export const splitList = (text: string): string[] => text.split(/[,;]/).map((item) => item.trim());
