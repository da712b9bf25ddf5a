import type { Complex, SweepData } from './vna';

const TRACE_PREFIX = 'ARRAYLAB_';

/** 1, 2, ... `count`. */
export const countTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** S21, or S10_1 where a port has two digits, as Keysight writes it. */
export const parameterName = (row: number, column: number): string =>
  `S${row}${Math.max(row, column) > 9 ? '_' : ''}${column}`;

/** The S-parameters among these test ports, row by row. */
export const parameterNames = (ports: readonly number[]): string[] =>
  ports.flatMap((row) => ports.map((column) => parameterName(row, column)));

/** Our name for a parameter in an analyzer's list of traces, which may write S21 as S2_1 or S0201. */
export function respellParameter(listed: string): string {
  const [, row, column] = /^S(\d+)_(\d+)$/i.exec(listed) ?? /^S(\d\d)(\d\d)$/i.exec(listed) ?? [];
  return row ? parameterName(Number(row), Number(column)) : listed.toUpperCase();
}

/** Where traces have names we define our own: a user's may be gated, paused or about to be deleted. */
export const traceName = (parameter: string, channel = 1): string =>
  // A name is unique in the whole analyzer, not in its channel.
  `${TRACE_PREFIX}${channel === 1 ? '' : `CH${channel}_`}${parameter}`;

export const isOurTrace = (name: string): boolean => name.toUpperCase().startsWith(TRACE_PREFIX);

/** One S-parameter at every frequency. Ports count from 1, so `sParameter(data, 2, 1)` is S21. */
export function sParameter({ ports, frequenciesHz, s }: SweepData, row: number, column: number): Complex[] {
  if (![row, column].every((port) => countTo(ports).includes(port))) {
    throw new RangeError(`There is no S(${row}, ${column}) in a sweep of ports 1 to ${ports}.`);
  }
  return Array.from(frequenciesHz, (_, point) => {
    const at = 2 * ((point * ports + row - 1) * ports + column - 1);
    return { re: s[at], im: s[at + 1] };
  });
}
