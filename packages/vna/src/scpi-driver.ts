import { InstrumentError, quote, type BinaryFormat, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { Coverage } from './coverage';
import type { ActiveSweep, Band, Driver, Levels, Sweep } from './driver';
import { OptionalQueries } from './optional-queries';
import type { StateRule } from './state-rules';
import { runSweeps } from './run-sweeps';
import type { VnaLimits } from './vna';

/** How to read the S-parameters once the traces are defined. */
export interface TracePlan {
  /** Commands that define the traces. */
  readonly define: readonly string[];
  /** The messages of each read. Joined, the replies hold the S-parameters row by row. */
  readonly reads: readonly (readonly string[])[];
  readonly readAxis: readonly string[];
  /** Queries that show a change to the traces, by name. */
  readonly watched: Record<string, string>;
  /** The settings of the channel and of these traces that change what a sweep returns. */
  rules(queries: OptionalQueries, sweep: Sweep, call: CallOptions): StateRule[] | Promise<StateRule[]>;
  /** How far the calibration corrects these traces. Left out for a family that cannot be asked. */
  coverage?(queries: OptionalQueries, call: CallOptions): Promise<Coverage>;
}

/** All that differs between the families that share the SENSe and SOURce commands. */
export interface Dialect {
  /** The channel that every command names, those of the dialect included. By default 1. */
  readonly channel?: number;
  readonly portCount: number;
  readonly highestPort?: number;
  readonly limits: VnaLimits;
  /** Commands that select the data format: 64-bit little-endian blocks if `isBinary`, else ASCII. */
  readonly format: readonly string[];
  readonly isBinary: boolean;
  readonly ifBandwidth: string;
  readonly output: string;
  readonly sweepTime: string | false;
  /** Whether correction stays on outside the calibrated band. */
  readonly extrapolates?: boolean;
  /** Queries that show a change to the trigger, by name. */
  readonly watched: Record<string, string>;
  planTraces(ports: readonly number[], call: CallOptions): Promise<TracePlan>;
  /** Commands that make the instrument wait for `trigger`. */
  arm(averages: number): string[];
  /** The commands of one measurement, in groups; each group is waited for. */
  trigger(averages: number): string[][];
  recall(name: string): string;
  /** For a family whose `SENS1:CORR:STAT?` does not tell the whole story. */
  confirmCorrection?(call: CallOptions): Promise<boolean>;
  /** For a family with its own way of marking unswept points. Throws if it finds one. */
  checkTraces?(traces: readonly Float64Array[], sweep: ActiveSweep): void;
}

const DOUBLES: BinaryFormat = { bits: 64, byteOrder: 'little' };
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
  readonly queries: OptionalQueries;
  readonly joinsReplies = true;
  readonly extrapolates?: boolean;
  private readonly channel: number;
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
    this.queries = new OptionalQueries(client);
    this.extrapolates = dialect.extrapolates;
  }

  async setUp(sweep: Sweep, call: CallOptions): Promise<void> {
    const { client, dialect } = this;
    const { ifBandwidthHz, powerDbm, averages } = sweep;
    // The type comes first: in CW mode a question about the range gets no reply.
    const oldStopHz = await client.queryNumber(
      [`SENS${this.channel}:SWE:TYPE LIN`, `SENS${this.channel}:FREQ:STOP?`],
      call,
    );
    this.traces = await dialect.planTraces(sweep.testPorts, call);
    const commands = [
      ...dialect.format,
      ...this.traces.define,
      ...rangeCommands(this.channel, sweep, oldStopHz),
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

  retune(sweep: Sweep, previous: Sweep, call: CallOptions): Promise<void> {
    return this.client.write(rangeCommands(this.channel, sweep, previous.stopHz), call);
  }

  readAxis({ points }: Sweep, call: CallOptions): Promise<Float64Array> {
    return this.readNumbers(this.traces.readAxis, points, call);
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
    const { sweepTime } = this.dialect;
    return sweepTime ? this.client.queryNumber(sweepTime, call) : undefined;
  }

  async isCorrectionOn(call: CallOptions): Promise<boolean> {
    const isOn = await this.client.queryBoolean(`SENS${this.channel}:CORR:STAT?`, call);
    return isOn && ((await this.dialect.confirmCorrection?.(call)) ?? true);
  }

  async readCoverage(_: Sweep, call: CallOptions): Promise<Coverage> {
    if (!(await this.client.queryBoolean(`SENS${this.channel}:CORR:STAT?`, call))) return {};
    return (await this.traces.coverage?.(this.queries, call)) ?? { isUnconfirmed: true };
  }

  async stateRules(sweep: Sweep, call: CallOptions): Promise<StateRule[]> {
    return this.traces.rules(this.queries, sweep, call);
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
    await this.client.query([this.dialect.recall(name), '*OPC?'], call);
  }

  async rfOff(call: CallOptions): Promise<void> {
    const { output } = this.dialect;
    if (!(await this.client.queryBoolean([`${output} OFF`, `${output}?`], call))) return;
    const problem = `The ${this.client.label} has kept its RF output on.`;
    throw new InstrumentError('INSTRUMENT_ERROR', `${problem} Turn it off at the front panel.`);
  }

  private readNumbers(messages: readonly string[], count: number, call: CallOptions): Promise<Float64Array> {
    const { signal, timeoutMs } = call;
    const binary = this.dialect.isBinary ? DOUBLES : undefined;
    return this.client.queryNumbers(messages, { signal, timeoutMs, binary, blockBytes: 8 * count });
  }
}
