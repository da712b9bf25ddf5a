import { quote } from '@arraylab/scpi';
import type { Family } from '../driver';
import { ScpiDriver } from '../scpi-driver';
import { ENA_BINARY_FORMAT, numberedTraceDialect } from './numbered-traces';

const read = (channel: number, traceNumber: number): string[] => [
  `CALC${channel}:PAR${traceNumber}:SEL`,
  `CALC${channel}:DATA:SDAT?`,
];

/** Keysight E5071C, and the E506x and E507x that share its commands. */
export const ena: Family = {
  name: 'ena',
  highestChannel: Infinity,
  recognizes: ({ maker, model }) => /^(Keysight|Agilent)/i.test(maker) && /^E50[67]\d/i.test(model),
  async open(client, options) {
    const { channel = 1 } = options;
    return new ScpiDriver(client, {
      ...(await numberedTraceDialect(client, read, options)),
      format: ENA_BINARY_FORMAT,
      isBinary: true,
      ifBandwidth: `SENS${channel}:BAND`,
      output: 'OUTP',
      sweepTime: `SENS${channel}:SWE:TIME?`,
      recall: (name) => `MMEM:LOAD:STAT ${quote(name)}`,
    });
  },
};
