import { quote } from '@arraylab/scpi';
import type { Family } from '../driver';
import { ScpiDriver } from '../scpi-driver';
import { ENA_BINARY_FORMAT, numberedTraceDialect } from './numbered-traces';

const read = (traceNumber: number): string[] => [`CALC1:PAR${traceNumber}:SEL`, 'CALC1:DATA:SDAT?'];

/** Keysight E5071C, and the E506x and E507x that share its commands. */
export const ena: Family = {
  name: 'ena',
  recognizes: ({ maker, model }) => /^(Keysight|Agilent)/i.test(maker) && /^E50[67]\d/i.test(model),
  async open(client, options) {
    return new ScpiDriver(client, {
      ...(await numberedTraceDialect(client, read, options)),
      format: ENA_BINARY_FORMAT,
      isBinary: true,
      ifBandwidth: 'SENS1:BAND',
      output: 'OUTP',
      sweepTime: 'SENS1:SWE:TIME?',
      recall: (name) => `MMEM:LOAD:STAT ${quote(name)}`,
    });
  },
};
