import { InstrumentError, quote, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import { listChannels, takeChannel } from './channel';
import type { Coverage } from './coverage';
import type { Dialect, TracePlan } from './dialect';
import type { ActiveSweep, Band, Driver, Levels, Sweep } from './driver';
import { DOUBLES, JoinedReads } from './joined-reads';
import { OptionalQueries } from './optional-queries';
import type { StateRule } from './state-rules';
import { runSweeps } from './run-sweeps';
import { MOST_SEGMENTS, type SegmentCommands } from './segments';
import type { VnaLimits } from './vna';

export type { Dialect, TracePlan };

const PROBE_TIMEOUT_MS = 2000;

/** Undefined if the query gets no reply. The client then recovers its link by itself. */
export async function unlessSilent<T>(reply: Promise<T>): Promise<T | undefined> {
  try {
    return await reply;
  } catch (error) {
    if (error instanceof InstrumentError && error.code === 'TIMEOUT') return undefined;
    throw error;
  }
}

/** Asks what only some models answer. */
export const probe = (client: ScpiClient, query: string, signal?: AbortSignal): Promise<number | undefined> =>
  unlessSilent(
    client.queryNumber(query, { signal, timeoutMs: Math.min(client.timeoutMs, PROBE_TIMEOUT_MS) }),
  );

/** The order that never puts the start above the stop on the way, which would move the other or be refused. */
export const inSafeOrder = (start: string, stop: string, startHz: number, oldStopHz: number): string[] =>
  startHz >= oldStopHz ? [stop, start] : [start, stop];

export const fillRecall = (template: string, name: string): string =>
  template.split('{name}').join(quote(name));

const rangeCommands = (channel: number, { startHz, stopHz, points }: Sweep, oldStopHz: number): string[] => [
  ...inSafeOrder(
    `SENS${channel}:FREQ:STAR ${startHz}`,
    `SENS${channel}:FREQ:STOP ${stopHz}`,
    startHz,
    oldStopHz,
  ),
  `SENS${channel}:SWE:POIN ${points}`,
];

export class ScpiDriver implements Driver {
  readonly identity: string;
  readonly portCount: number;
  readonly limits: VnaLimits;
  readonly highestPort?: number;
  readonly maxSegments?: number;
  readonly queries: OptionalQueries;
  readonly joinsReplies = true;
  readonly joinedReads?: JoinedReads;
  readonly extrapolates?: boolean;
  private readonly channel: number;
  /** Set while the sweep is segmented. */
  private segmented?: SegmentCommands;
  private traces: TracePlan = { define: [], reads: [], readAxis: [], watched: {}, rules: () => [] };

  constructor(
    private readonly client: ScpiClient,
    private readonly dialect: Dialect,
  ) {
    this.channel = dialect.channel ?? 1;
    this.identity = client.identity;
    this.portCount = dialect.portCount;
    this.highestPort = dialect.highestPort;
    this.limits = dialect.limits;
    this.maxSegments = dialect.segmented && MOST_SEGMENTS;
    this.queries = new OptionalQueries(client);
    if (dialect.joinsReads) this.joinedReads = new JoinedReads(client);
    this.extrapolates = dialect.extrapolates;
  }

  async setUp(sweep: Sweep, call: CallOptions): Promise<void> {
    const { client, dialect } = this;
    const { ifBandwidthHz, powerDbm, averages } = sweep;
    this.segmented = sweep.segments && dialect.segmented;
    if (dialect.channels) await takeChannel(client, dialect.channels, this.channel, call);
    // The type comes first: in CW mode a question about the range gets no reply. A segmented sweep does without, since
    // passing through a linear one could turn off a calibration that was made on its table.
    const toLinear = [`SENS${this.channel}:SWE:TYPE LIN`, `SENS${this.channel}:FREQ:STOP?`];
    const oldStopHz = this.segmented ? NaN : await client.queryNumber(toLinear, call);
    this.traces = await dialect.planTraces(sweep.testPorts, call);
    this.joinedReads?.plan(this.traces.reads);
    const commands = [
      ...dialect.format,
      ...this.traces.define,
      ...(await this.stimulusCommands(sweep, oldStopHz, call)),
      ...(ifBandwidthHz === undefined ? [] : [`${dialect.ifBandwidth} ${ifBandwidthHz}`]),
      ...(powerDbm === undefined ? [] : [`SOUR${this.channel}:POW ${powerDbm}`]),
      ...(averages > 1
        ? [`SENS${this.channel}:AVER:COUN ${averages}`, `SENS${this.channel}:AVER:STAT ON`]
        : [`SENS${this.channel}:AVER:STAT OFF`]),
      ...dialect.arm(averages),
      `${dialect.output} ON`,
    ];
    await client.query([...commands, '*OPC?'], call);
  }

  async retune(sweep: Sweep, previous: Sweep, call: CallOptions): Promise<void> {
    await this.client.write(await this.stimulusCommands(sweep, previous.stopHz, call), call);
  }

  async readAxis({ points }: Sweep, call: CallOptions): Promise<Float64Array> {
    if (this.segmented) await this.checkTable(this.segmented, call);
    const { readAxis } = this.traces;
    return this.readNumbers(typeof readAxis === 'function' ? await readAxis(call) : readAxis, points, call);
  }

  async readLevels(call: CallOptions): Promise<Levels> {
    const { client } = this;
    const isAveraging = await client.queryBoolean(`SENS${this.channel}:AVER:STAT?`, call);
    return {
      ifBandwidthHz: await client.queryNumber(`${this.dialect.ifBandwidth}?`, call),
      powerDbm: await client.queryNumber(`SOUR${this.channel}:POW?`, call),
      averages: isAveraging ? await client.queryNumber(`SENS${this.channel}:AVER:COUN?`, call) : 1,
    };
  }

  async readSweepSeconds(call: CallOptions): Promise<number | undefined> {
    const sweepTime = this.segmented?.sweepTime ?? this.dialect.sweepTime;
    return sweepTime ? this.client.queryNumber(sweepTime, call) : undefined;
  }

  async isCorrectionOn(call: CallOptions): Promise<boolean> {
    const { channels } = this.dialect;
    if (channels && !(await listChannels(this.client, channels, call)).includes(this.channel)) return false;
    const isOn = await this.client.queryBoolean(`SENS${this.channel}:CORR:STAT?`, call);
    return isOn && ((await this.dialect.confirmCorrection?.(call)) ?? true);
  }

  async readCoverage(_: Sweep, call: CallOptions): Promise<Coverage> {
    if (!(await this.client.queryBoolean(`SENS${this.channel}:CORR:STAT?`, call))) return {};
    return (await this.traces.coverage?.(this.queries, call)) ?? { isUnconfirmed: true };
  }

  async stateRules(sweep: Sweep, call: CallOptions): Promise<StateRule[]> {
    return [...(await this.traces.rules(this.queries, sweep, call)), ...(this.segmented?.rules ?? [])];
  }

  async readRecalledBand(call: CallOptions): Promise<Band | undefined> {
    const ask = (query: string): Promise<string | undefined> => this.queries.ask(query, [query], call);
    if (!/^(LIN|LOG)/i.test((await ask(`SENS${this.channel}:SWE:TYPE?`)) ?? '')) return undefined;
    const [startHz, stopHz] = [
      Number(await ask(`SENS${this.channel}:FREQ:STAR?`)),
      Number(await ask(`SENS${this.channel}:FREQ:STOP?`)),
    ];
    return startHz < stopHz ? { startHz, stopHz } : undefined;
  }

  watchedSettings({ averages }: Sweep): Record<string, string> {
    return {
      'sweep type': `SENS${this.channel}:SWE:TYPE?`,
      'IF bandwidth': `${this.dialect.ifBandwidth}?`,
      power: `SOUR${this.channel}:POW?`,
      'RF output': `${this.dialect.output}?`,
      averaging: `SENS${this.channel}:AVER:STAT?`,
      ...(averages > 1 && { 'average count': `SENS${this.channel}:AVER:COUN?` }),
      ...this.dialect.watched,
      ...this.traces.watched,
    };
  }

  trigger({ averages, measureSeconds }: ActiveSweep, call: CallOptions): Promise<void> {
    return runSweeps(this.client, this.dialect.trigger(averages), measureSeconds, call);
  }

  async readTraces(sweep: ActiveSweep, call: CallOptions): Promise<Float64Array[]> {
    const { reads } = this.traces;
    const tracesPerReply = sweep.ports ** 2 / reads.length;
    const traces: Float64Array[] = [];
    for (const messages of reads) {
      const values = await this.readNumbers(messages, 2 * sweep.points * tracesPerReply, call);
      const length = Math.ceil(values.length / tracesPerReply);
      for (let index = 0; index < tracesPerReply; index++) {
        traces.push(values.subarray(index * length, (index + 1) * length));
      }
    }
    this.dialect.checkTraces?.(traces, sweep);
    return traces;
  }

  async recall(name: string, call: CallOptions): Promise<void> {
    const { client, dialect } = this;
    const command = dialect.recall(name);
    if (dialect.channels) await takeChannel(client, dialect.channels, this.channel, call);
    await client.query([command, '*OPC?'], call);
  }

  async rfOff(call: CallOptions): Promise<void> {
    const { output } = this.dialect;
    if (!(await this.client.queryBoolean([`${output} OFF`, `${output}?`], call))) return;
    const problem = `The ${this.client.label} has kept its RF output on.`;
    throw new InstrumentError('INSTRUMENT_ERROR', `${problem} Turn it off at the front panel.`);
  }

  private async stimulusCommands(sweep: Sweep, oldStopHz: number, call: CallOptions): Promise<string[]> {
    const { segmented, dialect, channel } = this;
    if (!segmented || !sweep.segments) return rangeCommands(channel, sweep, oldStopHz);
    const table = await segmented.define(sweep.segments, sweep, call);
    const { asciiFormat } = segmented;
    return [
      ...(asciiFormat && dialect.isBinary ? [asciiFormat, ...table, ...dialect.format] : table),
      `SENS${channel}:SWE:TYPE SEGM`,
    ];
  }

  /** The table is asked for in ASCII, since no source says whether every model would send it in binary. */
  private async checkTable({ table, asciiFormat }: SegmentCommands, call: CallOptions): Promise<void> {
    if (!table) return;
    const { client, dialect } = this;
    const toAscii = asciiFormat && dialect.isBinary ? [asciiFormat] : [];
    const values = await client.queryNumbers([...toAscii, table.query], call);
    if (toAscii.length > 0) await client.write(dialect.format, call);
    if (!table.hasOwnLevels(values)) return;
    const problem = `The segments of the ${client.label} have a power, IF bandwidth or delay of their own.`;
    throw new InstrumentError(
      'SETTINGS_CHANGED',
      `${problem} Someone may have edited them; set it up again.`,
    );
  }

  private readNumbers(messages: readonly string[], count: number, call: CallOptions): Promise<Float64Array> {
    const { signal, timeoutMs } = call;
    const binary = this.dialect.isBinary ? DOUBLES : undefined;
    return this.client.queryNumbers(messages, { signal, timeoutMs, binary, blockBytes: 8 * count });
  }
}
