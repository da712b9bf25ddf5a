import type { Complex, SweepData } from './vna';

const TRACE_PREFIX = 'ARRAYLAB_';

/** 1, 2, ... `count`. */
export const countTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** S11, S12, ..., row by row. */
export const parameterNames = (ports: number): string[] =>
  countTo(ports).flatMap((row) => countTo(ports).map((column) => `S${row}${column}`));

/** Where traces have names we define our own: a user's may be gated, paused or about to be deleted. */
export const traceName = (parameter: string): string => TRACE_PREFIX + parameter;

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
