import { InstrumentError } from '@arraylab/scpi';
import type { ActiveSweep } from './driver';
import { parameterNames } from './parameters';
import { formatHz } from './settings';

/** SCPI's not-a-number is 9.91e37 and its infinity 9.9e37. As float32 neither is exact, hence a threshold. */
const MARKER_THRESHOLD = 9e37;
/** Beyond these, a value is no S-parameter but bytes read in the wrong order. */
const LARGEST_VALUE = 1e9;
const SMALLEST_VALUE = 2 ** -1022;

/** Checks the traces, and weaves the first `points` of each into the layout of `SweepData.s`. */
export function weaveTraces(
  traces: readonly Float64Array[],
  { frequenciesHz, testPorts: ports }: ActiveSweep,
  points: number,
  label: string,
): Float64Array {
  const stride = 2 * traces.length;
  const s = new Float64Array(stride * points);
  traces.forEach((trace, traceIndex) => {
    if (trace.length !== 2 * frequenciesHz.length) {
      throw new InstrumentError(
        'SETTINGS_CHANGED',
        `The ${label} sent ${trace.length / 2} points of ${parameterNames(ports)[traceIndex]}, not ` +
          `${frequenciesHz.length}. It was preset or changed, or the sweep had not ended; set it up again.`,
      );
    }
    for (let index = 0; index < 2 * points; index++) {
      const value = trace[index];
      const size = Math.abs(value);
      if (!(size < LARGEST_VALUE) || (size < SMALLEST_VALUE && size !== 0)) {
        const what = size >= MARKER_THRESHOLD && size < 1e38 ? 'a not-a-number marker' : `the value ${value}`;
        throw unmeasured(label, what, parameterNames(ports)[traceIndex], frequenciesHz[index >> 1]);
      }
      s[(index >> 1) * stride + 2 * traceIndex + (index & 1)] = value;
    }
  });
  return s;
}

export const unmeasured = (
  label: string,
  what: string,
  parameter: string,
  frequencyHz: number,
): InstrumentError =>
  new InstrumentError(
    'BAD_DATA',
    `The ${label} sent ${what} for ${parameter} at ${formatHz(frequencyHz)}, so that point was not measured. ` +
      'Check its screen for an overload or a stopped sweep, then measure again.',
  );
