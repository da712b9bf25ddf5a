import {
  InstrumentError,
  parseIdentity,
  quote,
  unquote,
  type CallOptions,
  type ScpiClient,
} from '@arraylab/scpi';
import { requireChannel, type ChannelCommands } from '../channel';
import type { Family } from '../driver';
import { askLimits } from '../limits';
import { isOurTrace, parameterNames, respellParameter, traceName } from '../parameters';
import { pnaCoverage, pnaRules, pnaSegments, selectTrace } from './pna-state';
import { probe, ScpiDriver, type TracePlan } from '../scpi-driver';

/** The E5080 and E5081 are sold as ENAs but speak this dialect. */
const MODELS = /^(N52\d\d|E836\d|E508[01]|P50\d\d|P93\d\d|M9(37|80|83)\d|M9485|NA520\d)/i;
/** These have two ports, and no query that says so. */
const OLD_MODELS = /^E836\d/i;
/** These have `CALC:X?`, and their older firmware has no `CALC:MEAS`. The rest are documented with the latter only. */
const SELECTED_AXIS_MODELS = /^(N52\d\d|E836\d|[MP]937\d)/i;
const LIMITS = {
  minHz: 'SYST:CAP:FREQ:MIN?',
  maxHz: 'SYST:CAP:FREQ:MAX?',
  maxPoints: 'SYST:CAP:POIN:MAX?',
};

const modelOf = ({ identity }: ScpiClient): string => parseIdentity(identity)?.model ?? '';

/** A channel comes into being with its first measurement. */
const channelCommands = (channel: number): ChannelCommands => ({
  catalog: 'SYST:CHAN:CAT?',
  numbersIn: (fields) => fields,
  create: `CALC${channel}:PAR:DEF:EXT '${traceName('S11', channel)}',S11`,
  hold: (other) => `SENS${other}:SWE:MODE HOLD`,
});

function axisQuery(client: ScpiClient, channel: number, select: string): TracePlan['readAxis'] {
  if (SELECTED_AXIS_MODELS.test(modelOf(client))) return [select, `CALC${channel}:X?`];
  return async (call) => {
    const number = await client.queryNumber([select, `CALC${channel}:PAR:MNUM?`], call);
    return [`CALC${channel}:MEAS${number}:X?`];
  };
}

async function planTraces(
  client: ScpiClient,
  channel: number,
  ports: readonly number[],
  call: CallOptions,
): Promise<TracePlan> {
  const catalog = `CALC${channel}:PAR:CAT:EXT?`;
  const fields = unquote(await client.query(catalog, call)).split(',');
  const wanted = parameterNames(ports);
  const present = new Set<string>();
  const define: string[] = [];
  const remove: string[] = [];
  for (let index = 0; index + 1 < fields.length; index += 2) {
    const [name, parameter] = [fields[index].trim(), respellParameter(fields[index + 1].trim())];
    if (name.toUpperCase() === traceName(parameter, channel) && wanted.includes(parameter))
      present.add(parameter);
    else if (isOurTrace(name)) remove.push(`CALC${channel}:PAR:DEL ${quote(name, "'")}`);
  }
  for (const parameter of wanted) {
    if (!present.has(parameter))
      define.push(`CALC${channel}:PAR:DEF:EXT '${traceName(parameter, channel)}',${parameter}`);
  }
  // A channel goes, with its calibration, when its last measurement does. Only a name that is reused goes first.
  const isReused = (command: string): boolean =>
    wanted.some((parameter) => command.toUpperCase().endsWith(`'${traceName(parameter, channel)}'`));
  return {
    define: [...remove.filter(isReused), ...define, ...remove.filter((command) => !isReused(command))],
    // Trace by trace: the order of the one-shot SnP reply is unconfirmed, and it fills gaps with zeros.
    reads: wanted.map((parameter) => [selectTrace(channel, parameter), `CALC${channel}:DATA? SDATA`]),
    readAxis: axisQuery(client, channel, selectTrace(channel, wanted[0])),
    watched: { 'trace list': catalog },
    rules: (_, sweep) => pnaRules(channel, sweep),
    coverage: (queries, call) => pnaCoverage(queries, channel, ports, call),
  };
}

function recall(channel: number, name: string): string {
  if (/\.sta$/i.test(name)) {
    const problem = `"${name}" is a .sta file, which holds no calibration on a PNA.`;
    throw new InstrumentError('BAD_SETTING', `${problem} Name a cal set, or a .csa or .cst file.`);
  }
  return /\.cs[at]$/i.test(name)
    ? `MMEM:LOAD ${quote(name, "'")}`
    : `SENS${channel}:CORR:CSET:ACT ${quote(name)},1`;
}

/** Keysight PNA, E5080, E5081, Streamline and PXI analyzers. */
export const pna: Family = {
  name: 'pna',
  highestChannel: Infinity,
  recognizes: ({ maker, model }) => /^(Keysight|Agilent)/i.test(maker) && MODELS.test(model),
  async open(client, { portCount, channel = 1, signal }) {
    const isOld = OLD_MODELS.test(modelOf(client));
    if (isOld) portCount ??= 2;
    if (channel > 1)
      requireChannel(
        client,
        channel,
        (await askLimits(client, { count: 'SYST:CAP:CHAN:MAX?' }, signal)).count,
      );
    return new ScpiDriver(client, {
      channel,
      channels: channel > 1 ? channelCommands(channel) : undefined,
      segmented: pnaSegments(channel),
      portCount: portCount ?? (await probe(client, 'SYST:CAP:HARD:PORT:COUN?', signal)) ?? 2,
      highestPort: Infinity,
      limits: { maxAverages: 65536, ...(!isOld && (await askLimits(client, LIMITS, signal))) },
      format: ['FORM REAL,64', 'FORM:BORD SWAP'],
      isBinary: true,
      joinsReads: true,
      ifBandwidth: `SENS${channel}:BWID`,
      output: 'OUTP',
      sweepTime: `SENS${channel}:SWE:TIME?`,
      watched: { 'trigger source': 'TRIG:SOUR?' },
      planTraces: (ports, call) => planTraces(client, channel, ports, call),
      arm: (averages) => [
        'TRIG:SOUR IMM',
        ...(averages > 1 ? [`SENS${channel}:AVER:MODE SWE`, `SENS${channel}:SWE:GRO:COUN ${averages}`] : []),
      ],
      trigger: (averages) => [
        averages > 1
          ? [`SENS${channel}:AVER:CLE`, `SENS${channel}:SWE:MODE GRO`]
          : [`SENS${channel}:SWE:MODE SING`],
      ],
      recall: (name) => recall(channel, name),
    });
  },
};
