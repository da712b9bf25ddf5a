// From Keysight's help. SDATA is read right after error correction, ahead of trace math, gating, electrical delay,
// offsets and smoothing, and the traces are our own, so only the settings of the whole channel matter.
import type { CallOptions } from '@arraylab/scpi';
import { coverageByTrace, coversPorts, type Coverage } from '../coverage';
import type { Sweep } from '../driver';
import type { OptionalQueries } from '../optional-queries';
import { parameterName, traceName } from '../parameters';
import type { SegmentCommands } from '../segments';
import { fiftyOhmRule, rule, type StateRule } from '../state-rules';

export const selectTrace = (channel: number, parameter: string): string =>
  `CALC${channel}:PAR:SEL '${traceName(parameter, channel)}'`;

export const pnaRules = (channel: number, { testPorts: ports, averages }: Sweep): StateRule[] => [
  // The point and sweep modes force the scope, so the mode comes first.
  rule('set', 'trigger mode', `SENS${channel}:SWE:TRIG:MODE`, 'CHAN'),
  rule('set', 'trigger scope', 'TRIG:SCOP', 'ALL'),
  rule('set', 'port power coupling', `SOUR${channel}:POW:COUP`, 'ON'),
  ...ports.map((port) =>
    rule('set', 'source state', `SOUR${channel}:POW${port}:MODE`, 'AUTO', { where: `port ${port}` }),
  ),
  rule('note', 'power slope', `SOUR${channel}:POW:SLOP:STAT`, 'OFF'),
  rule('watch', 'source attenuator', `SOUR${channel}:POW:ATT`, 0),
  rule('refuse', 'frequency offset', `SENS${channel}:FOM:STAT`, 'OFF', { needsOption: true }),
  fiftyOhmRule('SENS:CORR:IMP:INP:MAGN'),
  rule('keep', 'port extensions', `SENS${channel}:CORR:EXT:STAT`, 'OFF'),
  rule('keep', 'fixture simulation', `CALC${channel}:FSIM:STAT`, 'OFF', {
    select: [selectTrace(channel, parameterName(ports[0], ports[0]))],
  }),
  ...(averages > 1
    ? [
        rule('watch', 'averaging mode', `SENS${channel}:AVER:MODE`, 'SWE'),
        rule('watch', 'group count', `SENS${channel}:SWE:GRO:COUN`, averages),
      ]
    : []),
];

/** Each segment is its state, points, start and stop. The table's other columns count only while their control is on. */
export const pnaSegments = (channel: number): SegmentCommands => ({
  asciiFormat: 'FORM ASC,0',
  define(segments) {
    const rows = segments.map(({ startHz, stopHz, points }) => `1,${points},${startHz},${stopHz}`);
    return [`SENS${channel}:SEGM:LIST SSTOP,${rows.length},${rows.join(',')}`];
  },
  rules: [
    rule('set', 'power per segment', `SENS${channel}:SEGM:POW:CONT`, 'OFF'),
    rule('set', 'IF bandwidth per segment', `SENS${channel}:SEGM:BWID:CONT`, 'OFF'),
    rule('set', 'sweep time per segment', `SENS${channel}:SEGM:SWE:TIME:CONT`, 'OFF'),
    ...Object.entries({
      'IF bandwidth per port': 'BWID:PORT',
      'receiver attenuation per segment': 'POW:ATT:REC',
    }).map(([name, node]) =>
      rule('set', name, `SENS${channel}:SEGM:${node}:CONT`, 'OFF', { needsOption: true }),
    ),
  ],
});

/** A full calibration is named like `Full 2 Port(1,2)` or `Full 4 Port with power(1,2,3,4)`. */
export const pnaCoverage = (
  queries: OptionalQueries,
  channel: number,
  ports: readonly number[],
  call: CallOptions,
): Promise<Coverage> =>
  coverageByTrace(ports, async (parameter) => {
    const ask = (query: string): Promise<string | undefined> =>
      queries.ask(query, [selectTrace(channel, parameter), query], call);
    const indicator = (await ask(`CALC${channel}:CORR:IND?`)) ?? '';
    if (/^NONE/i.test(indicator)) return { isFull: false };
    if (/^INV/i.test(indicator)) return { name: 'invalid error terms', isFull: false };
    const name = await ask(`CALC${channel}:CORR:TYPE?`);
    const calibrated = /^Full \d+ ?Port.*\(([\d, ]+)\)/i.exec(name ?? '')?.[1];
    if (calibrated) return { name, isFull: coversPorts(calibrated.split(','), ports) };
    return { name, isFull: /Resp|^(OFF|NONE)$/i.test(name ?? '') ? false : undefined };
  });
