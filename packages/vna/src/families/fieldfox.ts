import { InstrumentError, ScpiError, unquote, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { Coverage } from '../coverage';
import type { ActiveSweep, Driver, Family, Levels, Sweep } from '../driver';
import { OptionalQueries } from '../optional-queries';
import { countTo, parameterNames } from '../parameters';
import { poll } from '../poll';
import { runSweeps } from '../run-sweeps';
import { fillRecall, inSafeOrder } from '../scpi-driver';
import type { StateRule } from '../state-rules';
import { FIELDFOX_CHANNEL_RULES, fieldfoxCoverage, fieldfoxTraceRules } from './fieldfox-state';
import { assignTraces, type TraceSlots } from './trace-slots';

const UNCONFIRMED = { recall: 'MMEM:LOAD:STAT {name}' };
const MAX_TRACES = 4;
/** An allowance for tuning to each point, since the reported time may be that of the settings before ours. */
const SECONDS_PER_POINT = 1e-3;

const rangeCommands = ({ startHz, stopHz, points }: Sweep, oldStopHz: number): string[] => [
  ...inSafeOrder(`SENS:FREQ:STAR ${startHz}`, `SENS:FREQ:STOP ${stopHz}`, startHz, oldStopHz),
  `SENS:SWE:POIN ${points}`,
];

/** It has no channels, no sweep types and no RF switch: its source is off whenever it holds. */
class FieldFoxDriver implements Driver {
  readonly identity: string;
  readonly limits = { maxPoints: 10_001, maxAverages: 100 };
  readonly queries: OptionalQueries;
  readonly joinsReplies = true;
  private traces: TraceSlots = { define: [], numbers: [], watched: {} };
  private byteOrder: 'little' | 'big' = 'little';

  constructor(
    private readonly client: ScpiClient,
    readonly portCount: number,
    private readonly recallTemplate: string,
  ) {
    this.identity = client.identity;
    this.queries = new OptionalQueries(client);
  }

  async setUp(sweep: Sweep, call: CallOptions): Promise<void> {
    const { client } = this;
    const { ifBandwidthHz, powerDbm, averages } = sweep;
    await this.enterNetworkMode(call);
    await this.defineTraces(sweep, call);
    const commands = [
      'FORM REAL,64',
      ...rangeCommands(sweep, await client.queryNumber('SENS:FREQ:STOP?', call)),
      ...(ifBandwidthHz === undefined ? [] : [`SENS:BWID ${ifBandwidthHz}`]),
      ...(powerDbm === undefined ? [] : ['SOUR:POW:ALC MAN', `SOUR:POW ${powerDbm}`]),
      ...(averages > 1 ? ['SENS:AVER:MODE SWE'] : []),
      `SENS:AVER:COUN ${averages}`,
    ];
    await client.query([...commands, '*OPC?'], call);
    await this.findByteOrder(sweep, call);
  }

  retune(sweep: Sweep, previous: Sweep, call: CallOptions): Promise<void> {
    return this.client.write(rangeCommands(sweep, previous.stopHz), call);
  }

  readAxis({ points }: Sweep, call: CallOptions): Promise<Float64Array> {
    return this.readNumbers(['SENS:FREQ:DATA?'], points, call);
  }

  async readLevels(call: CallOptions): Promise<Levels> {
    const { client } = this;
    return {
      ifBandwidthHz: await client.queryNumber('SENS:BWID?', call),
      powerDbm: await client.queryNumber('SOUR:POW?', call),
      averages: await client.queryNumber('SENS:AVER:COUN?', call),
    };
  }

  /** `SWE:TIME` is only a minimum that the user may set. */
  async readSweepSeconds(call: CallOptions): Promise<number> {
    const { client } = this;
    const reported = Number(await this.queries.ask('sweep time', ['SENS:SWE:MTIM?'], call)) || 0;
    const secondsPerPoint = SECONDS_PER_POINT + 1 / (await client.queryNumber('SENS:BWID?', call));
    return Math.max(reported / 2, secondsPerPoint * (await client.queryNumber('SENS:SWE:POIN?', call)));
  }

  async isCorrectionOn(call: CallOptions): Promise<boolean> {
    return (await this.readMode(call)) === 'NA' && this.client.queryBoolean('SENS:CORR:STAT?', call);
  }

  async readCoverage({ testPorts }: Sweep, call: CallOptions): Promise<Coverage> {
    return (await this.isCorrectionOn(call)) ? fieldfoxCoverage(this.queries, testPorts, call) : {};
  }

  stateRules({ testPorts }: Sweep): Promise<StateRule[]> {
    const { numbers } = this.traces;
    return Promise.resolve([
      ...FIELDFOX_CHANNEL_RULES,
      ...parameterNames(testPorts).flatMap((parameter, index) =>
        fieldfoxTraceRules(parameter, numbers[index]),
      ),
    ]);
  }

  watchedSettings({ averages }: Sweep): Record<string, string> {
    return {
      // First, because the other modes do not answer the rest.
      mode: 'INST?',
      // INIT is ignored without an error while it sweeps continuously.
      'continuous sweep': 'INIT:CONT?',
      'IF bandwidth': 'SENS:BWID?',
      power: 'SOUR:POW?',
      'average count': 'SENS:AVER:COUN?',
      ...(averages > 1 && { 'averaging mode': 'SENS:AVER:MODE?' }),
      ...this.traces.watched,
    };
  }

  /** Each INIT adds one sweep to the average. */
  trigger({ averages, measureSeconds }: ActiveSweep, call: CallOptions): Promise<void> {
    const groups = countTo(averages).map((sweep) =>
      sweep === 1 && averages > 1 ? ['SENS:AVER:CLE', 'INIT:IMM'] : ['INIT:IMM'],
    );
    return runSweeps(this.client, groups, measureSeconds, call);
  }

  async readTraces({ points }: ActiveSweep, call: CallOptions): Promise<Float64Array[]> {
    const traces: Float64Array[] = [];
    for (const number of this.traces.numbers) {
      traces.push(await this.readNumbers([`CALC:PAR${number}:SEL`, 'CALC:DATA:SDATA?'], 2 * points, call));
    }
    return traces;
  }

  async recall(name: string, call: CallOptions): Promise<void> {
    await this.client.query([fillRecall(this.recallTemplate, name), '*OPC?'], call);
  }

  async rfOff(call: CallOptions): Promise<void> {
    if (!(await this.client.queryBoolean(['INIT:CONT 0', 'INIT:CONT?'], call))) return;
    const problem = `The ${this.client.label} is still sweeping, so its source is on.`;
    throw new InstrumentError('INSTRUMENT_ERROR', `${problem} Press Run/Hold at the front panel.`);
  }

  private async readMode(call: CallOptions): Promise<string> {
    return unquote(await this.client.query('INST?', call));
  }

  /** Choosing the mode again may reset its settings and its calibration, so that is done only from another mode. */
  private async enterNetworkMode(call: CallOptions): Promise<void> {
    const { client } = this;
    if ((await this.readMode(call)) === 'NA') return;
    const modes = (await client.query('INST:CAT?', call))
      .split(',')
      .map((mode) => mode.replace(/["'\s]/g, ''));
    if (!modes.includes('NA')) {
      const problem = `The ${client.label} has no network analyzer (NA) mode, only ${modes.join(', ')}.`;
      throw new InstrumentError('UNSUPPORTED', `${problem} It needs that option to measure S-parameters.`);
    }
    await client.query(['INST "NA"', '*OPC?'], call);
    // *OPC? may answer before the mode has changed.
    if (await poll(async () => (await this.readMode(call)) === 'NA', call.timeoutMs ?? client.timeoutMs))
      return;
    const problem = `The ${client.label} did not change to network analyzer (NA) mode.`;
    throw new InstrumentError('TIMEOUT', `${problem} Choose that mode at the front panel.`);
  }

  private async defineTraces({ testPorts }: Sweep, call: CallOptions): Promise<void> {
    const { client } = this;
    this.traces = await assignTraces(client, 'CALC', MAX_TRACES, testPorts, call);
    await client.write(['INIT:CONT 0', ...this.traces.define], call);
    const errors = await client.readErrors(call);
    if (errors.length === 0) return;
    throw new ScpiError(
      `The ${client.label} would not hold its sweep and measure ${parameterNames(testPorts).join(', ')} ` +
        `("${errors[0].text}"). A FieldFox measures S12 and S22 only with its option for full two-port S-parameters.`,
      errors,
    );
  }

  /**
   * `FORM:BORD NORM` is little-endian on the FieldFoxes that the sources met, against SCPI and Keysight's other
   * analyzers. So the order is not set, but found from a value that is known: the first frequency.
   */
  private async findByteOrder(sweep: Sweep, call: CallOptions): Promise<void> {
    const startHz = await this.client.queryNumber('SENS:FREQ:STAR?', call);
    const [firstHz] = await this.readAxis(sweep, call);
    if (!(Math.abs(firstHz / startHz - 1) < 1e-3))
      this.byteOrder = this.byteOrder === 'big' ? 'little' : 'big';
  }

  private readNumbers(messages: readonly string[], count: number, call: CallOptions): Promise<Float64Array> {
    const binary = { bits: 64, byteOrder: this.byteOrder } as const;
    return this.client.queryNumbers(messages, { ...call, binary, blockBytes: 8 * count });
  }
}

/** Keysight FieldFox handheld analyzers, in network analyzer mode. */
export const fieldfox: Family = {
  name: 'fieldfox',
  lacksSegments: true,
  unconfirmed: UNCONFIRMED,
  recognizes: ({ maker, model }) => /^(Keysight|Agilent)/i.test(maker) && /^N99[1-6]\d/i.test(model),
  open: (client, { portCount = 2, commands }) =>
    Promise.resolve(new FieldFoxDriver(client, portCount, commands?.recall ?? UNCONFIRMED.recall)),
};
