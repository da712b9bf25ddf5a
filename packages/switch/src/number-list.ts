import { badSetting } from './errors';
import type { NumberList } from './options';

export const MOST_POSITIONS = 65_536;

const RANGE = /^(\d{1,10})(?:[:-](\d{1,10}))?$/;

function expandItem(item: string, key: string): (number | null)[] {
  if (/^(none|null|-)$/i.test(item)) return [null];
  const [, first, last = first] = RANGE.exec(item) ?? [];
  const span = Number(last) - Number(first);
  if (!(Math.abs(span) < MOST_POSITIONS)) {
    throw badSetting(`"${item}" in ${key} is not a whole number or a range. Write it like "1:6, 9, 11:18".`);
  }
  return Array.from({ length: Math.abs(span) + 1 }, (_, step) => Number(first) + Math.sign(span) * step);
}

/** The numbers of a list, which are all different, with null for each gap. `key` names the list in errors. */
export function expandListWithGaps(list: NumberList, key: string): (number | null)[] {
  const numbers = (typeof list === 'object' ? list.map(String).join(',') : String(list))
    .replace(/^\s*\(@(.*)\)\s*$/, '$1')
    .replace(/\s*(:|\.\.)\s*/g, ':')
    .replace(/(\d)\s*[-–]\s*(?=\d)/g, '$1:')
    .split(/[\s,;]+/)
    .filter((item) => item !== '')
    .flatMap((item) => expandItem(item, key));
  if (numbers.length === 0) throw badSetting(`${key} is empty. List one number for each position.`);
  const seen = new Set<number>();
  for (const number of numbers) {
    if (number === null) continue;
    if (seen.has(number)) throw badSetting(`${key} holds ${number} twice. Each position needs its own.`);
    seen.add(number);
  }
  return numbers;
}

export function expandList(list: NumberList, key: string): number[] {
  return expandListWithGaps(list, key).map((number) => {
    if (number === null)
      throw badSetting(`${key} cannot have a gap. Mark an unused position in ports instead.`);
    return number;
  });
}
