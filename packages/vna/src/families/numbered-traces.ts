import { InstrumentError, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import { requireChannel } from '../channel';
import { askLimits } from '../limits';
import { OptionalQueries } from '../optional-queries';
import type { VnaOptions } from '../options';
import { countTo, parameterNames } from '../parameters';
import type { Dialect, TracePlan } from '../dialect';
import { channelRules, numberedCoverage, numberedSegments, traceRules } from './numbered-state';
import { assignTraces } from './trace-slots';

/** For a model that does not say. */
const MAX_TRACES = 16;
const LIMITS = {
  minHz: 'SERV:SWE:FREQ:MIN?',
  maxHz: 'SERV:SWE:FREQ:MAX?',
  maxPoints: 'SERV:SWE:POIN?',
  maxTraces: 'SERV:CHAN:TRAC:COUN?',
};

interface TraceAccess {
  readonly channel: number;
  readonly maxTraces: number;
  readonly read: (channel: number, traceNumber: number) => string[];
}

/**
 * A channel that has no window on the screen takes every setting, but is never swept. It cannot be made the active one,
 * which a model may or may not report as an error, so the active channel is asked for too.
 */
async function requireDisplayed(client: ScpiClient, channel: number, call: CallOptions): Promise<void> {
  await client.write(`DISP:WIND${channel}:ACT`, call);
  if ((await client.readErrors(call)).length === 0) {
    const { active = channel } = await askLimits(client, { active: 'SERV:CHAN:ACT?' }, call.signal);
    if (active === channel) return;
  }
  throw new InstrumentError(
    'BAD_SETTING',
    `The ${client.label} does not display channel ${channel}, so it cannot sweep it. ` +
      'Give it a window with Display > Allocate Channels, or change "channel".',
  );
}

async function planTraces(
  client: ScpiClient,
  { channel, maxTraces, read }: TraceAccess,
  ports: readonly number[],
  call: CallOptions,
): Promise<TracePlan> {
  const { define, numbers, watched } = await assignTraces(client, `CALC${channel}`, maxTraces, ports, call);
  const wanted = parameterNames(ports);
  return {
    define,
    reads: numbers.map((number) => read(channel, number)),
    readAxis: [`SENS${channel}:FREQ:DATA?`],
    watched,
    rules: (_, sweep) => [
      ...channelRules(channel, sweep),
      ...wanted.flatMap((parameter, index) => traceRules(channel, parameter, numbers[index])),
    ],
    coverage: (queries, call) => numberedCoverage(queries, channel, ports, numbers, call),
  };
}

export const ENA_BINARY_FORMAT = ['FORM:DATA REAL', 'FORM:BORD SWAP'];

/** What the E5071C and Copper Mountain share: numbered traces and a bus trigger. */
export async function numberedTraceDialect(
  client: ScpiClient,
  read: (channel: number, traceNumber: number) => string[],
  { portCount, channel = 1, signal }: VnaOptions,
): Promise<
  Pick<
    Dialect,
    'channel' | 'segmented' | 'portCount' | 'limits' | 'watched' | 'planTraces' | 'arm' | 'trigger'
  >
> {
  portCount ??= await client.queryNumber('SERV:PORT:COUN?', { signal });
  const { maxTraces = MAX_TRACES, ...limits } = await askLimits(client, LIMITS, signal);
  if (channel > 1)
    requireChannel(client, channel, (await askLimits(client, { count: 'SERV:CHAN:COUN?' }, signal)).count);
  // The E5061A and E5062A cannot run all averages on one trigger.
  const runsAverages = (await new OptionalQueries(client).ask('', ['TRIG:AVER?'], { signal })) !== undefined;
  const activate = channel > 1 ? [`DISP:WIND${channel}:ACT`] : [];
  return {
    channel,
    segmented: numberedSegments(channel),
    portCount,
    limits,
    watched: { 'trigger source': 'TRIG:SOUR?' },
    async planTraces(ports, call) {
      if (channel > 1) await requireDisplayed(client, channel, call);
      return planTraces(client, { channel, maxTraces, read }, ports, call);
    },
    arm: (averages) => [
      'TRIG:SOUR BUS',
      `INIT${channel}:CONT ON`,
      ...(averages > 1 && runsAverages ? ['TRIG:AVER ON'] : []),
    ],
    // Only TRIG:SING makes *OPC? wait for the sweep.
    trigger: (averages) => [
      [...activate, ...(averages > 1 ? [`SENS${channel}:AVER:CLE`] : []), 'TRIG:SING'],
      ...countTo(runsAverages ? 0 : averages - 1).map(() => [...activate, 'TRIG:SING']),
    ],
  };
}
