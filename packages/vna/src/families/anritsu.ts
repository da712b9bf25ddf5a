import { InstrumentError, parseNumber, quote, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { Coverage } from '../coverage';
import type { ActiveSweep, Driver, Family, Levels, Sweep } from '../driver';
import { askLimits } from '../limits';
import { OptionalQueries } from '../optional-queries';
import { parameterNames } from '../parameters';
import { runAndBlock } from '../run-sweeps';
import type { StateRule } from '../state-rules';
import type { VnaLimits } from '../vna';
import { anritsuChannelRules, anritsuCoverage, anritsuTraceRule, UNASKED_SETTINGS } from './anritsu-state';
import { readCwAxis, setStimulus } from './anritsu-stimulus';
import { assignTraces, type TraceSlots } from './trace-slots';

const MAX_TRACES = 16;
const MAX_AVERAGES = 1024;
const DOUBLES = { bits: 64, byteOrder: 'little' } as const;
/** With no channel number, it holds every channel. */
const HOLD = 'SENS:HOLD:FUNC HOLD';

interface Model {
  readonly portCount: number;
  readonly limits: VnaLimits;
  readonly channel: number;
}

class AnritsuDriver implements Driver {
  readonly identity: string;
  readonly portCount: number;
  readonly limits: VnaLimits;
  readonly queries: OptionalQueries;
  readonly joinsReplies = true;
  readonly warnings = new Set([UNASKED_SETTINGS]);
  private readonly channel: number;
  private readonly sense: string;
  private traces: TraceSlots = { define: [], numbers: [], watched: {} };
  private sweep?: Sweep;

  constructor(
    private readonly client: ScpiClient,
    { portCount, limits, channel }: Model,
  ) {
    this.identity = client.identity;
    this.portCount = portCount;
    this.limits = limits;
    this.queries = new OptionalQueries(client);
    this.channel = channel;
    this.sense = `SENS${channel}`;
  }

  async setUp(sweep: Sweep, call: CallOptions): Promise<void> {
    const { client, sense } = this;
    const { ifBandwidthHz, averages, testPorts } = sweep;
    this.sweep = sweep;
    await this.requireDisplayed(call);
    await client.write([HOLD, 'SYST:HOLD:RF 1'], call);
    this.traces = await assignTraces(client, `CALC${this.channel}`, MAX_TRACES, testPorts, call);
    const commands = [
      'FORM:DATA REAL',
      'FORM:BORD SWAP',
      ...this.traces.define,
      ...(ifBandwidthHz === undefined ? [] : [`${sense}:BWID ${ifBandwidthHz}`]),
      ...(await this.powerCommands(sweep, call)),
      // A trigger makes one sweep. Averaged point by point, that holds every average, and none from the pair before.
      ...(averages > 1 ? [`${sense}:AVER:TYP POIN`, `${sense}:AVER:COUN ${averages}`] : []),
      `${sense}:AVER ${averages > 1 ? 1 : 0}`,
    ];
    await client.write(commands, call);
    await this.retune(sweep, sweep, call);
    await client.query('*OPC?', call);
  }

  retune(sweep: Sweep, _: Sweep, call: CallOptions): Promise<void> {
    return setStimulus(this.client, this.sense, sweep, call);
  }

  async readAxis(sweep: Sweep, call: CallOptions): Promise<Float64Array> {
    const cwAxis = await readCwAxis(this.client, this.sense, sweep, call);
    return cwAxis ?? this.readNumbers([`${this.sense}:FREQ:DATA?`], sweep.points, call);
  }

  async readLevels(call: CallOptions): Promise<Levels> {
    const { client, sense } = this;
    const isAveraging = await client.queryBoolean(`${sense}:AVER?`, call);
    return {
      ifBandwidthHz: await client.queryNumber(`${sense}:BWID?`, call),
      powerDbm: await this.readPowerDbm(call),
      averages: isAveraging ? await client.queryNumber(`${sense}:AVER:COUN?`, call) : 1,
    };
  }

  async readSweepSeconds(call: CallOptions): Promise<number | undefined> {
    // It may be zero until the display of the sweep time is turned on.
    return Number(await this.queries.ask('sweep time', [`${this.sense}:SWE:TIM?`], call)) || undefined;
  }

  isCorrectionOn(call: CallOptions): Promise<boolean> {
    return this.client.queryBoolean(`${this.sense}:CORR:STAT?`, call);
  }

  async readCoverage({ testPorts }: Sweep, call: CallOptions): Promise<Coverage> {
    return (await this.isCorrectionOn(call))
      ? anritsuCoverage(this.queries, this.channel, testPorts, call)
      : {};
  }

  stateRules({ testPorts }: Sweep): Promise<StateRule[]> {
    const { channel, traces } = this;
    return Promise.resolve([
      ...anritsuChannelRules(channel),
      ...parameterNames(testPorts).map((parameter, index) =>
        anritsuTraceRule(channel, parameter, traces.numbers[index]),
      ),
    ]);
  }

  watchedSettings({ averages, testPorts }: Sweep): Record<string, string> {
    const { sense } = this;
    return {
      'sweep type': `${sense}:SWE:TYP?`,
      'hold function': `${sense}:HOLD:FUNC?`,
      'IF bandwidth': `${sense}:BWID?`,
      ...Object.fromEntries(testPorts.map((port) => [`power of port ${port}`, `${this.power(port)}?`])),
      averaging: `${sense}:AVER?`,
      ...(averages > 1 && { 'average count': `${sense}:AVER:COUN?`, 'averaging type': `${sense}:AVER:TYP?` }),
      ...this.traces.watched,
    };
  }

  /** It reads no other command until the sweep has ended, so there is nothing to gain by polling. */
  trigger(_: ActiveSweep, call: CallOptions): Promise<void> {
    return runAndBlock(this.client, ['TRIG:SING'], call);
  }

  async readTraces({ points }: ActiveSweep, call: CallOptions): Promise<Float64Array[]> {
    const calc = `CALC${this.channel}`;
    const traces: Float64Array[] = [];
    for (const number of this.traces.numbers) {
      traces.push(
        await this.readNumbers([`${calc}:PAR${number}:SEL`, `${calc}:DATA:SDAT?`], 2 * points, call),
      );
    }
    return traces;
  }

  async recall(name: string, call: CallOptions): Promise<void> {
    await this.client.query([`MMEM:LOAD ${quote(name, "'")}`, '*OPC?'], call);
  }

  /** It has no RF switch, but its source can be off in hold. */
  async rfOff(call: CallOptions): Promise<void> {
    const { client } = this;
    const isOnInHold = await client.queryBoolean([HOLD, 'SYST:HOLD:RF 0', 'SYST:HOLD:RF?'], call);
    if (!isOnInHold && /^HOLD/i.test(await client.query('SENS:HOLD:FUNC?', call))) return;
    const problem = `The ${client.label} has kept its RF output on.`;
    throw new InstrumentError(
      'INSTRUMENT_ERROR',
      `${problem} Put it in hold, with RF off, at the front panel.`,
    );
  }

  /** Only a displayed channel takes commands, and showing one more would rearrange the user's screen. */
  private async requireDisplayed(call: CallOptions): Promise<void> {
    const { client, channel } = this;
    if (channel === 1 || channel <= (await client.queryNumber('DISP:COUN?', call))) return;
    const problem = `The ${client.label} does not display channel ${channel}, so it cannot sweep it.`;
    throw new InstrumentError('BAD_SETTING', `${problem} Raise its number of channels, or change "channel".`);
  }

  private power(port: number): string {
    return `SOUR${this.channel}:POW:PORT${port}`;
  }

  /** None for a model that gives its power as a word, such as HIGH. */
  private async powerCommands({ powerDbm, testPorts }: Sweep, call: CallOptions): Promise<string[]> {
    const reply = await this.client.query(`${this.power(testPorts[0])}?`, call);
    if (powerDbm === undefined || Number.isNaN(parseNumber(reply))) return [];
    return testPorts.map((port) => `${this.power(port)} ${powerDbm}`);
  }

  /** That of the first port in use, with a warning if it is not the whole truth. */
  private async readPowerDbm(call: CallOptions): Promise<number> {
    const { testPorts = [1], powerDbm = NaN } = this.sweep ?? {};
    const replies: string[] = [];
    for (const port of testPorts) replies.push(await this.client.query(`${this.power(port)}?`, call));
    const levelsDbm = replies.map(parseNumber);
    if (levelsDbm.some(Number.isNaN)) {
      this.warnings.add(
        `The analyzer's power cannot be set in dBm, and was left at "${replies[0]}". The recorded power is only ` +
          'the one that was asked for; see its data sheet for the true one.',
      );
      return powerDbm;
    }
    if (new Set(levelsDbm).size > 1) {
      this.warnings.add(
        `The analyzer's ports have different powers (${levelsDbm.join(', ')} dBm). The first is recorded.`,
      );
    }
    return levelsDbm[0];
  }

  private readNumbers(messages: readonly string[], count: number, call: CallOptions): Promise<Float64Array> {
    return this.client.queryNumbers(messages, { ...call, binary: DOUBLES, blockBytes: 8 * count });
  }
}

/** Anritsu ShockLine, through its application, and VectorStar. */
export const anritsu: Family = {
  name: 'anritsu',
  tcpPort: 5001,
  highestChannel: 16,
  // It has a segment table, but no source shows how to give it more or fewer rows.
  lacksSegments: true,
  recognizes: ({ maker, model }) => /^Anritsu/i.test(maker) && /^(MS46|ME78)/i.test(model),
  async open(client, { portCount, channel = 1, signal }) {
    const { maxPoints } = await askLimits(client, { maxPoints: 'SYST:POIN:MAX?' }, signal);
    return new AnritsuDriver(client, {
      portCount: portCount ?? (await client.queryNumber('SYST:PORT:COUN?', { signal })),
      limits: { maxPoints, maxAverages: MAX_AVERAGES },
      channel,
    });
  },
};
