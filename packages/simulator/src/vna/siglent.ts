import { setting } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag, PLAIN_STYLE } from '../scpi/reply-style';
import { addRawErrors } from './acquisition';
import { complexReply, dataReply } from './data-reply';
import type { Dialect } from './dialect';
import { ENA } from './ena';
import { MOST_TRACES, numberedTraceCommands } from './numbered-traces';
import { S11 } from './traces';

/** Siglent SNA5000A, with the banner and the NUL bytes that one of its users met. */
export const SIGLENT: Dialect = {
  ...ENA,
  identity: (serial, ports) => `Siglent Technologies,SNA500${ports}A,${serial},V1.0.0.2.15`,
  style: PLAIN_STYLE,
  channels: undefined,
  blockDigits: 9,
  timesOnePort: true,
  drivesOnlyTracedPorts: true,
  unsweptValue: 1e-11,
  wire: { replyPrefix: '\0', link: { greeting: "Welcome to the SCPI instrument 'Siglent SNA5000A'\r\n" } },
  commands(analyzer) {
    const { traces } = analyzer;
    const isShown = (number: number): boolean => traces.list.some((trace) => trace.number === number);
    return {
      ...numberedTraceCommands(analyzer),
      ...setting(
        'DISPlay:WINDow1:TRACe#[:STATe]',
        (parameters, { suffixes: [number] }) => {
          if (number > MOST_TRACES) throw new ScpiError(-114);
          if (!parameters.boolean(0)) traces.remove((trace) => trace.number === number);
          else if (!isShown(number)) traces.add(`Tr${number}`, S11, number);
        },
        (_, { suffixes: [number] }) => flag(isShown(number)),
      ),
      '[SENSe1:]DATA:CORRdata? parameter': ({ raw: [name] }, call) =>
        complexReply(analyzer, call, traces.parse(name.toUpperCase())),
      '[SENSe1:]DATA:RAWData? parameter': ({ raw: [name] }, call) => {
        const values = analyzer.read(traces.parse(name.toUpperCase()));
        if (analyzer.options.isCalibrated && analyzer.settings.correction === 'on') addRawErrors(values);
        return dataReply(analyzer, call, values);
      },
      'CALCulate1[:SELected]:DATA:XAXis?': (_, call) => dataReply(analyzer, call, analyzer.frequenciesHz),
    };
  },
};
