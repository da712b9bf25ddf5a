import { ScpiError } from '../scpi/errors';
import { PLAIN_STYLE } from '../scpi/reply-style';
import type { Dialect } from './dialect';
import { ENA } from './ena';
import { isModel } from './models';
import { numberedTraceCommands, traceDataCommands } from './numbered-traces';

/** Copper Mountain, as served by the S2VNA and S4VNA applications. */
export const CMT: Dialect = {
  ...ENA,
  identity: (serial, ports) => `CMT, ${ports === 2 ? 'M5180' : 'C1409'}, ${serial}, 25.3.1/2`,
  style: PLAIN_STYLE,
  hasHislip: true,
  lacksVxi11: true,
  points: [2, 200_001],
  isAsciiOnSocket: true,
  blockDigits: 8,
  commands: (analyzer) => ({
    ...numberedTraceCommands(analyzer),
    ...traceDataCommands(analyzer, 'CALCulate1:TRACe#', ({ suffixes: [number] }) =>
      analyzer.traces.get(number),
    ),
    // As one lab's does.
    ...(isModel(analyzer, /^A2202/) && {
      '[SENSe1:]SWEep:TIME?': () => {
        throw new ScpiError(-110);
      },
    }),
  }),
};
