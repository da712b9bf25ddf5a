import { InstrumentError, parseIdentity, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { Coverage } from '../coverage';
import { askLimits } from '../limits';
import { OptionalQueries } from '../optional-queries';
import type { StateRule } from '../state-rules';
import type { ActiveSweep, Driver, Family, Levels, Sweep } from '../driver';
import { parameterNames, traceName } from '../parameters';
import { inSafeOrder, unlessSilent } from '../scpi-driver';
import type { VnaLimits } from '../vna';
import { Acquisition, agreeToSixDigits } from './librevna-acquisition';
import { checkStatusFlags, libreVnaCoverage, libreVnaRules } from './librevna-state';

const UNCONFIRMED = { rfOff: 'VNA:ACQ:STOP' };
const LIMITS = { minHz: 'DEV:INF:LIM:MINF?', maxHz: 'DEV:INF:LIM:MAXF?', maxPoints: 'DEV:INF:LIM:MAXP?' };
const NO_HARDWARE = /^Not connected$/i;
/** Before 1.6.0 every command had a reply. */
const OLD_VERSIONS = /^v?(0\.|1\.[0-5](\D|$))/;
/**
 * Up to 1.6.1 `SINGLE TRUE` always starts a sweep. Later versions drop it until they have stopped, which is one point
 * after they report the end, but `RUN` always restarts.
 */
const RESTARTS_ON_SINGLE = /^v?1\.6\.[01](\D|$)/;
const SINGLE = 'VNA:ACQ:SINGLE TRUE';

/** It takes whole hertz only. */
const rangeCommands = ({ startHz, stopHz, points }: Sweep, oldStopHz: number): string[] => {
  const [start, stop] = [`VNA:FREQ:START ${Math.round(startHz)}`, `VNA:FREQ:STOP ${Math.round(stopHz)}`];
  return [...inSafeOrder(start, stop, startHz, oldStopHz), `VNA:ACQ:POINTS ${points}`];
};

class LibreVnaDriver implements Driver {
  readonly queries: OptionalQueries;
  readonly extrapolates = true;
  readonly warnings = new Set<string>();
  private readonly acquisition: Acquisition;
  private readonly triggersByRun: boolean;

  constructor(
    private readonly client: ScpiClient,
    readonly identity: string,
    readonly portCount: number,
    readonly limits: VnaLimits,
    private readonly rfOffCommand: string,
  ) {
    this.queries = new OptionalQueries(client);
    this.triggersByRun = !RESTARTS_ON_SINGLE.test(parseIdentity(identity)?.version ?? '');
    this.acquisition = new Acquisition(client, this.triggersByRun ? 'VNA:ACQ:RUN' : SINGLE);
  }

  async setUp(sweep: Sweep, call: CallOptions): Promise<void> {
    const { client } = this;
    const { ifBandwidthHz, powerDbm, averages } = sweep;
    const oldStopHz = await client.queryNumber(
      ['DEV:MODE VNA', 'VNA:SWEEP FREQUENCY', 'VNA:FREQ:STOP?'],
      call,
    );
    // With no traces at all, the reply is an empty line or none.
    const list = await unlessSilent(
      client.query('VNA:TRAC:LIST?', { signal: call.signal, allowEmpty: true }),
    );
    const present = list?.toUpperCase().split(',') ?? [];
    const commands = [
      ...parameterNames(sweep.testPorts).flatMap((parameter) => [
        ...(present.includes(traceName(parameter)) ? [] : [`VNA:TRAC:NEW ${traceName(parameter)}`]),
        `VNA:TRAC:PARAM ${traceName(parameter)} ${parameter}`,
      ]),
      ...rangeCommands(sweep, oldStopHz),
      ...(ifBandwidthHz === undefined ? [] : [`VNA:ACQ:IFBW ${Math.round(ifBandwidthHz)}`]),
      ...(powerDbm === undefined ? [] : [`VNA:STIM:LVL ${powerDbm}`]),
      `VNA:ACQ:AVG ${averages}`,
      ...(this.triggersByRun ? [SINGLE] : []),
    ];
    await client.write(commands, call);
  }

  retune(sweep: Sweep, previous: Sweep, call: CallOptions): Promise<void> {
    return this.client.write(rangeCommands(sweep, previous.stopHz), call);
  }

  /** Its replies have six digits, which is 10 kHz at 3 GHz, so the axis is worked out from the two ends. */
  async readAxis(sweep: Sweep, call: CallOptions): Promise<Float64Array> {
    const readEnd = async (query: string, askedHz: number): Promise<number> => {
      const [reportedHz, sentHz] = [await this.client.queryNumber(query, call), Math.round(askedHz)];
      const isRounded = Number(reportedHz.toPrecision(6)) === reportedHz;
      return isRounded && agreeToSixDigits(reportedHz, sentHz) ? sentHz : reportedHz;
    };
    const startHz = await readEnd('VNA:FREQ:START?', sweep.startHz);
    const stopHz = await readEnd('VNA:FREQ:STOP?', sweep.stopHz);
    const length = await this.client.queryNumber('VNA:ACQ:POINTS?', call);
    return Float64Array.from(
      { length },
      (_, index) => startHz + ((stopHz - startHz) * index) / (length - 1 || 1),
    );
  }

  async readLevels(call: CallOptions): Promise<Levels> {
    return {
      ifBandwidthHz: await this.client.queryNumber('VNA:ACQ:IFBW?', call),
      powerDbm: await this.client.queryNumber('VNA:STIM:LVL?', call),
      averages: await this.client.queryNumber('VNA:ACQ:AVG?', call),
    };
  }

  readSweepSeconds(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  async isCorrectionOn(call: CallOptions): Promise<boolean> {
    return !/^None$/i.test(await this.client.query('VNA:CAL:ACTIVE?', call));
  }

  async readCoverage({ testPorts: ports }: Sweep, call: CallOptions): Promise<Coverage> {
    return libreVnaCoverage(await this.client.query('VNA:CAL:ACTIVE?', call), ports);
  }

  stateRules(sweep: Sweep): Promise<StateRule[]> {
    return Promise.resolve(libreVnaRules(sweep));
  }

  watchedSettings(): Record<string, string> {
    return {
      identity: '*IDN?',
      'sweep type': 'VNA:SWEEP?',
      'IF bandwidth': 'VNA:ACQ:IFBW?',
      power: 'VNA:STIM:LVL?',
      'average count': 'VNA:ACQ:AVG?',
      'trace list': 'VNA:TRAC:LIST?',
      ...(this.triggersByRun && { 'single sweep mode': 'VNA:ACQ:SINGLE?' }),
    };
  }

  trigger(sweep: ActiveSweep, call: CallOptions): Promise<void> {
    return this.acquisition.run(sweep, call);
  }

  async readTraces(sweep: ActiveSweep, call: CallOptions): Promise<Float64Array[]> {
    for (const warning of await checkStatusFlags(this.queries, this.client.label, call))
      this.warnings.add(warning);
    return this.acquisition.readTraces(sweep, call);
  }

  async recall(name: string, call: CallOptions): Promise<void> {
    // No way of quoting is documented, so what would end the name or the command is refused.
    if (!/^[^\s;"']+$/.test(name)) {
      const problem = `LibreVNA cannot take the file name ${JSON.stringify(name)}.`;
      throw new InstrumentError('BAD_SETTING', `${problem} Use a path with no space, quote or semicolon.`);
    }
    if (/\.setup$/i.test(name)) {
      const problem = `"${name}" is a .setup file, which holds no calibration on a LibreVNA.`;
      throw new InstrumentError('BAD_SETTING', `${problem} Name a .cal file.`);
    }
    // Version 1.6.5 drops backslashes, and Windows takes slashes as well.
    if (await this.client.queryBoolean(`VNA:CAL:LOAD? ${name.replaceAll('\\', '/')}`, call)) return;
    const problem = `The ${this.client.label} could not load "${name}".`;
    throw new InstrumentError(
      'INSTRUMENT_ERROR',
      `${problem} Check the path on the PC that runs LibreVNA-GUI.`,
    );
  }

  async rfOff(call: CallOptions): Promise<void> {
    await this.client.readErrors(call);
    await this.client.write(this.rfOffCommand, call);
    await this.client.checkErrors('stopping its sweep', call);
  }
}

/** LibreVNA, through LibreVNA-GUI 1.6.0 or later. It shares no command with the other families. */
export const librevna: Family = {
  name: 'librevna',
  tcpPort: 19542,
  lacksSegments: true,
  unconfirmed: UNCONFIRMED,
  recognizes: ({ maker }) => /^LibreVNA/i.test(maker),
  async open(client, { portCount = 2, commands, signal }) {
    let { identity } = client;
    const { version = '' } = parseIdentity(identity) ?? {};
    if (OLD_VERSIONS.test(version)) {
      const problem = `The ${client.label} is LibreVNA-GUI ${version}, whose replies differ.`;
      throw new InstrumentError('UNSUPPORTED', `${problem} Install version 1.6.0 or later.`);
    }
    client.errorSource = 'status';
    const lacksHardware = (): boolean => NO_HARDWARE.test(parseIdentity(identity)?.serial ?? '');
    if (lacksHardware()) identity = await client.query(['DEV:CONN', '*IDN?'], { signal });
    if (lacksHardware()) {
      const problem = `LibreVNA-GUI, the ${client.label}, finds no device.`;
      throw new InstrumentError('CONNECTION_FAILED', `${problem} Check the USB cable of the LibreVNA.`);
    }
    const limits = await askLimits(client, LIMITS, signal);
    return new LibreVnaDriver(client, identity, portCount, limits, { ...UNCONFIRMED, ...commands }.rfOff);
  },
};
