// The E5071C's forms, from drivers for it. Copper Mountain and Siglent follow it, and are asked the same.
import type { CallOptions } from '@arraylab/scpi';
import { coverageByTrace, coversPorts, type Coverage } from '../coverage';
import type { Sweep } from '../driver';
import type { OptionalQueries } from '../optional-queries';
import type { SegmentCommands } from '../segments';
import { fiftyOhmRule, rule, type StateRule } from '../state-rules';

export const channelRules = (channel: number, { averages }: Sweep): StateRule[] => [
  // With the scope on the active channel, and another one active, a trigger leaves ours as it was. Channel 1 is usually
  // alone. Any other is made active with each trigger, so that the rest are not swept along with it.
  rule('set', 'trigger scope', 'TRIG:SCOP', channel === 1 ? 'ALL' : 'ACT'),
  ...(channel > 1
    ? [{ name: 'channel layout', action: 'watch', query: 'DISP:SPL?', isNeutral: () => true } as const]
    : []),
  rule('set', 'point trigger', 'TRIG:POIN', 'OFF'),
  rule('watch', 'continuous initiation', `INIT${channel}:CONT`, 'ON'),
  ...(averages > 1 ? [rule('watch', 'averaging trigger', 'TRIG:AVER', 'ON')] : []),
  rule('set', 'port power coupling', `SOUR${channel}:POW:PORT:COUP`, 'ON'),
  rule('note', 'power slope', `SOUR${channel}:POW:SLOP:STAT`, 'OFF'),
  rule('refuse', 'frequency offset', `SENS${channel}:OFFS:STAT`, 'OFF', { needsOption: true }),
  fiftyOhmRule('SENS:CORR:IMP'),
  rule('keep', 'port extensions', `SENS${channel}:CORR:EXT`, 'OFF'),
  rule('keep', 'fixture simulation', `CALC${channel}:FSIM:STAT`, 'OFF'),
];

/** The traces may be the user's, and no source says which of these come ahead of SDAT, so all are turned off. */
export function traceRules(channel: number, where: string, traceNumber: number): StateRule[] {
  const trace = { where, select: [`CALC${channel}:PAR${traceNumber}:SEL`] };
  return [
    rule('reset', 'trace math', `CALC${channel}:MATH:FUNC`, 'NORM', trace),
    rule('reset', 'electrical delay', `CALC${channel}:CORR:EDEL:TIME`, 0, trace),
    rule('reset', 'phase offset', `CALC${channel}:CORR:OFFS:PHAS`, 0, trace),
    rule('reset', 'parameter conversion', `CALC${channel}:CONV:STAT`, 'OFF', trace),
    rule('reset', 'smoothing', `CALC${channel}:SMO:STAT`, 'OFF', trace),
    rule('reset', 'time-domain gating', `CALC${channel}:FILT:TIME:STAT`, 'OFF', {
      ...trace,
      needsOption: true,
    }),
    rule('reset', 'time-domain transform', `CALC${channel}:TRAN:TIME:STAT`, 'OFF', {
      ...trace,
      needsOption: true,
    }),
  ];
}

/**
 * The table starts with a 5, a 0 for start and stop, and four flags that add a column each: IF bandwidth, power, delay and
 * time. Then come the number of segments, and the start, stop and points of each.
 */
export const numberedSegments = (channel: number): SegmentCommands => ({
  asciiFormat: 'FORM:DATA ASC',
  define(segments) {
    const rows = segments.map(({ startHz, stopHz, points }) => `${startHz},${stopHz},${points}`);
    return [`SENS${channel}:SEGM:DATA 5,0,0,0,0,0,${rows.length},${rows.join(',')}`];
  },
  table: {
    query: `SENS${channel}:SEGM:DATA?`,
    hasOwnLevels: (values) => values.subarray(2, 6).some((flag) => flag !== 0),
  },
});

/** The reply is a type and its ports, like `SOLT2,1,2,0,0`. */
export const numberedCoverage = (
  queries: OptionalQueries,
  channel: number,
  ports: readonly number[],
  traceNumbers: readonly number[],
  call: CallOptions,
): Promise<Coverage> =>
  coverageByTrace(ports, async (_, index) => {
    const name = await queries.ask(
      'calibration type',
      [`SENS${channel}:CORR:TYPE${traceNumbers[index]}?`],
      call,
    );
    const [type, ...calibrated] = (name ?? '').split(',');
    if (/^(NONE|RESP|ERES|1PATH)/i.test(type)) return { name, isFull: false };
    const portCount = Number(/^(?:SOLT|TRL)(\d)$/i.exec(type.trim())?.[1]);
    if (portCount < ports.length) return { name, isFull: false };
    return { name, isFull: portCount && calibrated.length > 0 ? coversPorts(calibrated, ports) : undefined };
  });
