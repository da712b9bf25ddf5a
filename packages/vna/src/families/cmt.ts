import type { Family } from '../driver';
import { askLimits } from '../limits';
import { fillRecall, ScpiDriver } from '../scpi-driver';
import { ENA_BINARY_FORMAT, numberedTraceDialect } from './numbered-traces';

const UNCONFIRMED = { recall: 'MMEM:LOAD {name}', sweepTime: 'SENS{channel}:SWE:TIME?' };

const read = (channel: number, traceNumber: number): string[] => [
  `CALC${channel}:TRAC${traceNumber}:DATA:SDAT?`,
];

/** Copper Mountain, through its S2VNA or S4VNA application. */
export const cmt: Family = {
  name: 'cmt',
  highestChannel: Infinity,
  unconfirmed: UNCONFIRMED,
  recognizes: ({ maker }) => /^(CMT|Copper Mountain)/i.test(maker),
  async open(client, options) {
    const { channel = 1, signal } = options;
    const shared = await numberedTraceDialect(client, read, options);
    const commands = { ...UNCONFIRMED, ...options.commands };
    const sweepTime = commands.sweepTime && commands.sweepTime.replace('{channel}', String(channel));
    const tellsSweepTime =
      sweepTime && (await askLimits(client, { sweepTime }, signal)).sweepTime !== undefined;
    // The manual allows binary data over HiSLIP only.
    const isBinary = client.address.kind === 'hislip';
    return new ScpiDriver(client, {
      ...shared,
      format: isBinary ? ENA_BINARY_FORMAT : ['FORM:DATA ASC'],
      isBinary,
      extrapolates: true,
      ifBandwidth: `SENS${channel}:BWID`,
      output: 'OUTP:STAT',
      sweepTime: tellsSweepTime ? sweepTime : false,
      recall: (name) => fillRecall(commands.recall, name),
    });
  },
};
