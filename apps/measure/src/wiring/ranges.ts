// Ranges of names, such as P1..P128, and their repeats, such as "4 x none".
import { ArraylabError } from '@arraylab/core';

const MOST_ITEMS = 65_536;
const REPEAT = /^(\d+)\s*[x×]\s+(\S.*)$/i;
const STEP = /^(.*\S)\s+by\s+(\d+)$/i;
/** Only one number is written twice, as in port1..128 or 10.0.0.11..26:5025. */
const ONE_NUMBER = /^(.*?)(\d+)\.\.(\d+)(.*)$/;
const DOTS = /(?<=[a-z\d])\s*(?:\.\.\.?|…)\s*(?=[a-z\d])/i;

/** An error in the wiring. `where` is the entry of the config or the line of the cable list. */
export const wiringError = (where: string, problem: string): ArraylabError =>
  new ArraylabError('BAD_CONFIG', `${where}: ${problem}`);

/** Whether a value is text that holds a range. */
export const hasRange = (value: unknown): value is string => typeof value === 'string' && DOTS.test(value);

/** Whether a value is text that stands for several items. */
export const isSeveral = (value: unknown): value is string =>
  hasRange(value) || (typeof value === 'string' && REPEAT.test(value.trim()));

/** A name as its numbers and its other characters, one by one. */
export const piecesOf = (name: string): string[] => name.match(/\d+|\D/g) ?? [];

/** The part of a name that counts, from its first value to its last. */
interface Counter {
  readonly first: number;
  readonly last: number;
  write(value: number): string;
}

function counterOf(first: string, last: string): Counter | undefined {
  const areBoth = (kind: RegExp): boolean => kind.test(first) && kind.test(last);
  if (first.toLowerCase() === last.toLowerCase()) return { first: 0, last: 0, write: () => first };
  if (areBoth(/^\d{1,15}$/)) {
    const width = [first, last].find((digits) => /^0\d/.test(digits))?.length ?? 0;
    return { first: Number(first), last: Number(last), write: (value) => String(value).padStart(width, '0') };
  }
  if (!areBoth(/^[a-z]$/) && !areBoth(/^[A-Z]$/)) return undefined;
  return { first: first.charCodeAt(0), last: last.charCodeAt(0), write: String.fromCharCode };
}

function countersOf(first: string, last: string): Counter[] | undefined {
  const [from, to] = [piecesOf(first), piecesOf(last)];
  if (from.length !== to.length) return undefined;
  const counters = from.map((piece, index) => counterOf(piece, to[index]));
  return counters.every((counter) => counter !== undefined) ? counters : undefined;
}

function expandRange(item: string, where: string): string[] {
  const [, range = item, stepText = '1'] = STEP.exec(item) ?? [];
  const ends = range.split(DOTS);
  const [, before, first, last, after] = ONE_NUMBER.exec(ends.join('..')) ?? [];
  const counters =
    ends.length === 2 &&
    (countersOf(ends[0], ends[1]) ?? (first && countersOf(before + first + after, before + last + after)));
  if (!counters)
    throw wiringError(where, `"${item}" is not a range. Write its first and last names, like P1.2..P16.2.`);
  const moving = counters.filter((counter) => counter.first !== counter.last);
  if (new Set(moving.map((counter) => counter.last > counter.first)).size > 1)
    throw wiringError(
      where,
      `"${item}" counts both up and down. Write it as several ranges, with commas between.`,
    );
  const step = Number(stepText);
  if (step !== 1 && moving.length > 1)
    throw wiringError(where, `"${item}" has a step, so only one of its numbers may change.`);
  let names = [''];
  for (const counter of counters) {
    const span = counter.last - counter.first;
    if (Math.abs(span) % step !== 0)
      throw wiringError(where, `in "${item}", steps of ${step} do not lead from the first to the last.`);
    const length = Math.abs(span) / step + 1;
    if (names.length * length > MOST_ITEMS)
      throw wiringError(where, `"${item}" has over ${MOST_ITEMS} items.`);
    const values = Array.from({ length }, (_, at) =>
      counter.write(counter.first + Math.sign(span) * step * at),
    );
    names = names.flatMap((name) => values.map((value) => name + value));
  }
  return names;
}

function expandItem(item: string, where: string): string[] {
  const [, times = '1', repeated = item] = REPEAT.exec(item) ?? [];
  const once = hasRange(repeated) ? expandRange(repeated, where) : [repeated];
  if (Number(times) * once.length > MOST_ITEMS)
    throw wiringError(where, `"${item}" has over ${MOST_ITEMS} items.`);
  return Array.from({ length: Number(times) }, () => once).flat();
}

/**
 * The items of a list, or of text with `separator` between its items. Where several parts of a name change, as in
 * A1..B8, the last changes fastest.
 */
export function expandItems(value: unknown, where: string, separator = /,/): unknown[] {
  if (typeof value === 'string') {
    return value.split(separator).flatMap((item) => {
      if (item.trim() === '')
        throw wiringError(where, `"${value}" has an empty item. Fill it in, or remove its comma.`);
      return expandItem(item.trim(), where);
    });
  }
  if (!Array.isArray(value)) return [value];
  return value.flatMap((item: unknown) => (isSeveral(item) ? expandItems(item, where, separator) : [item]));
}

/** The one number that changes from `name` to `next`, by its place among the name's pieces, and by how much. */
export function changeBetween(name: string, next: string): { piece: number; step: number } | undefined {
  const [from, to] = [piecesOf(name), piecesOf(next)];
  const changed = [...from.keys()].filter((index) => from[index] !== to[index]);
  if (from.length !== to.length || changed.length !== 1) return undefined;
  const [piece] = changed;
  const counter = /\d/.test(from[piece]) ? counterOf(from[piece], to[piece]) : undefined;
  const isWrittenAlike =
    counter?.write(counter.first) === from[piece] && counter.write(counter.last) === to[piece];
  return counter && isWrittenAlike ? { piece, step: counter.last - counter.first } : undefined;
}

/** Splits rows of names into runs, in each of which every column keeps its name or counts by an even step. */
export function evenRuns<Row>(rows: readonly Row[], namesOf: (row: Row) => readonly string[]): Row[][] {
  const runs: Row[][] = [];
  let pattern: string | undefined;
  for (const [index, row] of rows.entries()) {
    const [before, now] = [index > 0 ? namesOf(rows[index - 1]) : [], namesOf(row)];
    const changes = before.map((name, at) => (name === now[at] ? 0 : changeBetween(name, now[at] ?? '')));
    const follows = index > 0 && before.length === now.length && !changes.includes(undefined);
    const change = JSON.stringify(changes);
    if (follows && (pattern ??= change) === change) runs[runs.length - 1].push(row);
    else {
      runs.push([row]);
      pattern = undefined;
    }
  }
  return runs;
}

/** One column of such a run, as a range. */
export function formatRange(names: readonly string[]): string {
  const [first, last] = [names[0], names[names.length - 1]];
  if (first === last) return first;
  const step = Math.abs(changeBetween(first, names[1])?.step ?? 1);
  if (step === 1) return `${first}..${last}`;
  return names.length === 2 ? `${first}, ${last}` : `${first}..${last} by ${step}`;
}
