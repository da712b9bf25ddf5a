import { textReply } from '../links/instrument';
import type { Reply } from '../links/instrument';
import { setting } from '../scpi/command-table';
import type { Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { PLAIN_STYLE } from '../scpi/reply-style';
import type { Parameters } from '../scpi/syntax';
import type { VnaModel } from './vna-model';
import type { Dialect } from './dialect';
import { leftoverCommands } from './leftover-commands';
import { formatBoolean, traceStateCommands } from './librevna-traces';
import { ratedRange } from './models';
import { nameOf, S11 } from './traces';
import type { Trace } from './traces';

const POINTS = [1, 4501] as const;
const MOST_AVERAGES = 99;
const STALE_MS = 400;
const CALIBRATION_NAMES = { full: 'SOLT_12', 'one-port': 'SOLT_1', response: 'ThroughNormalization_12' };

const isTrue = (parameters: Parameters): boolean =>
  ['TRUE', '1'].includes(parameters.choice(0, ['TRUE', 'FALSE', '1', '0']));
/** A value outside its range is clamped without a word. */
const clamped = (parameters: Parameters, min: number, max: number): number =>
  Math.min(max, Math.max(min, parameters.number(0)));

/** As C's %g writes it. */
function sixDigits(value: number): string {
  if (value > 9e37) return 'nan';
  const [mantissa, exponent] = value.toExponential(5).split('e').map(Number);
  if (exponent >= -4 && exponent < 6) return String(Number(value.toPrecision(6)));
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function settingCommands(analyzer: VnaModel): Commands {
  const { minHz, maxHz } = ratedRange(analyzer);
  const number = (
    header: string,
    key: 'startHz' | 'stopHz' | 'points',
    read: (parameters: Parameters) => number,
  ): Commands =>
    setting(
      header,
      (parameters) => analyzer.setStimulus({ [key]: read(parameters) }),
      () => String(analyzer.settings[key]),
    );
  const bounded = (header: string, key: 'ifBandwidthHz' | 'powerDbm', min: number, max: number): Commands =>
    setting(
      header,
      (parameters) => void (analyzer.settings[key] = clamped(parameters, min, max)),
      () => String(analyzer.settings[key]),
    );
  return {
    ...setting(
      'VNA:SWEEP',
      (parameters) => {
        const isOverFrequency = parameters.choice(0, ['FREQUENCY', 'POWER']) === 'FREQUENCY';
        analyzer.setStimulus({ sweepType: isOverFrequency ? 'LIN' : 'CW' });
      },
      () => (analyzer.settings.sweepType === 'LIN' ? 'FREQUENCY' : 'POWER'),
    ),
    ...number('VNA:FREQuency:START', 'startHz', (parameters) => parameters.number(0)),
    ...number('VNA:FREQuency:STOP', 'stopHz', (parameters) => parameters.number(0)),
    ...number('VNA:ACQuisition:POINTS', 'points', (parameters) => Math.round(clamped(parameters, ...POINTS))),
    ...bounded('VNA:ACQuisition:IFBW', 'ifBandwidthHz', 10, 50_000),
    ...bounded('VNA:STIMulus:LVL', 'powerDbm', -40, 0),
    ...setting(
      'VNA:ACQuisition:AVG',
      (parameters) =>
        void (analyzer.settings.averageCount = Math.round(clamped(parameters, 1, MOST_AVERAGES))),
      () => String(analyzer.settings.averageCount),
    ),
    ...leftoverCommands(analyzer, { 'VNA:SWEEPTYPE': ['logSweep', ['LIN', 'LOG']] }),
    'DEVice:INFo:LIMits:MAXPoints?': () => String(POINTS[1]),
    'DEVice:INFo:LIMits:MINFrequency?': () => String(minHz),
    'DEVice:INFo:LIMits:MAXFrequency?': () => String(maxHz),
  };
}

function traceCommands(analyzer: VnaModel): Commands {
  const { traces } = analyzer;
  /** A trace is named, or counted from 0. */
  const find = (key: string): Trace =>
    (/^\d+$/.test(key) ? traces.list.at(Number(key)) : undefined) ?? traces.get(key.toUpperCase());
  /** Only the points swept so far are there. */
  const rowsOf = ({ parameter, number }: Trace): string[][] => {
    const pairs = analyzer.read(parameter, number);
    return Array.from({ length: Math.min(analyzer.sweptPoints(parameter), pairs.length / 2) }, (_, point) =>
      [analyzer.frequenciesHz[point], pairs[2 * point], pairs[2 * point + 1]].map(sixDigits),
    );
  };
  const touchstone = ({ raw }: Parameters): string => {
    const columns = raw.join(' ').split(/\s+/).map(find).map(rowsOf);
    if (![1, 4].includes(columns.length)) throw new ScpiError(-224);
    const ordered = columns.length === 4 ? [0, 2, 1, 3].map((index) => columns[index]) : columns;
    const lines = ordered[0].map((_, point) =>
      [analyzer.frequenciesHz[point] / 1e9, ...ordered.flatMap((rows) => rows[point].slice(1))].join(' '),
    );
    return ['# GHZ S RI R 50', ...lines].join('\n');
  };
  return {
    ...traceStateCommands(analyzer, find),
    'VNA:TRACe:LIST?': () => traces.list.map(({ name }) => name).join(','),
    'VNA:TRACe:NEW name': ({ raw: [name] }) => void traces.add(name.toUpperCase(), S11),
    'VNA:TRACe:DELete name': ({ raw: [name] }) => traces.delete(find(name).name),
    'VNA:TRACe:PARAMeter words': ({ raw: [words] }) => {
      const [name, parameter = ''] = words.toUpperCase().split(/\s+/);
      find(name).parameter = traces.parse(parameter);
    },
    'VNA:TRACe:PARAMeter? name': ({ raw: [name] }) => nameOf(find(name).parameter),
    'VNA:TRACe:DATA? name': ({ raw: [name] }): Reply => {
      const rows = rowsOf(find(name)).map((row) => `[${row.join(',')}]`);
      return { ...textReply(rows.join(',') || 'EMPTY'), kind: 'data' };
    },
    'VNA:TRACe:TOUCHSTONE? names[,...]': touchstone,
  };
}

function commands(analyzer: VnaModel): Commands {
  const { status, timer, faults, options } = analyzer;
  let isAttached = true;
  /** Until then it still claims that the previous acquisition is the finished one. */
  let staleUntilMs = 0;
  const isDone = (): boolean => performance.now() < staleUntilMs || timer.isDone();
  const done = (): Promise<void> => (isDone() ? Promise.resolve() : timer.done());
  const serial = options.identity.split(',')[2];
  // From 1.6.2 it goes on running for one point after it reports the end, and until then drops `SINGLE TRUE`.
  const dropsEarlyTrigger = !/,1\.6\.[01]$/.test(options.identity);
  let runsUntilMs = 0;
  const run = (): void => {
    const { settings } = analyzer;
    if (!isAttached) throw new ScpiError(-240);
    settings.rfOn = true;
    if (settings.continuous) return;
    const stale = faults.take('stale-finished', 'vna');
    const delayMs = stale ? (stale.delayMs ?? STALE_MS) : 0;
    staleUntilMs = performance.now() + delayMs;
    runsUntilMs = staleUntilMs + settings.averageCount * options.sweepMs + 1000 / settings.ifBandwidthHz;
    analyzer.averaged = 0;
    analyzer.trigger(settings.averageCount, stale ? delayMs + 1 : 0);
  };
  const statusFlag = (kind: 'overload' | 'unlocked' | 'unleveled') => (): string =>
    formatBoolean(faults.take(kind, 'vna') !== undefined);
  const load = (parameters: Parameters, withState: boolean): string => {
    const sent = parameters.raw.join(',');
    const path = /,1\.6\.5$/.test(options.identity) ? sent.replaceAll('\\', '') : sent;
    // A .setup file holds no calibration, so the one that was active stays.
    const { correction } = analyzer.settings;
    if (analyzer.hasStored(path)) analyzer.recall(path, withState);
    if (withState) analyzer.settings.correction = correction;
    return formatBoolean(analyzer.hasStored(path));
  };
  return {
    ...status.commonCommands(options.identity, PLAIN_STYLE, { isDone, done }),
    ...settingCommands(analyzer),
    ...traceCommands(analyzer),
    '*IDN?': () => (isAttached ? options.identity : options.identity.replace(serial, 'Not connected')),
    // A pending *OPC? does not hold back later queries.
    '*OPC?': (_, { client }) => {
      if (faults.take('early-opc', 'vna') || isDone()) return '1';
      return void done().then(() => client.send(textReply('1')));
    },
    '*RST': () => {
      analyzer.counts.presets++;
      analyzer.reset();
    },
    'DEVice:CONNect [serial]': () => void (isAttached = true),
    'DEVice:CONNect?': () => (isAttached ? serial : 'Not connected'),
    'DEVice:DISConnect': () => void (isAttached = false),
    ...setting(
      'DEVice:MODE',
      (parameters) => void parameters.choice(0, ['VNA']),
      () => 'VNA',
    ),
    ...setting(
      'VNA:ACQuisition:SINGLE',
      (parameters) => {
        const { settings } = analyzer;
        const isStillRunning = !settings.continuous && settings.rfOn && performance.now() < runsUntilMs;
        settings.continuous = !isTrue(parameters);
        if (!(dropsEarlyTrigger && isStillRunning)) run();
      },
      () => formatBoolean(!analyzer.settings.continuous),
    ),
    'VNA:ACQuisition:FINished?': () => formatBoolean(isDone()),
    'VNA:ACQuisition:RUN': run,
    'DEVice:STAtus:ADCOVERload?': statusFlag('overload'),
    'DEVice:STAtus:UNLOcked?': statusFlag('unlocked'),
    'DEVice:STAtus:UNLEVel?': statusFlag('unleveled'),
    'VNA:ACQuisition:RUN?': () => formatBoolean(analyzer.settings.rfOn),
    'VNA:ACQuisition:STOP': () => {
      if (!timer.isDone()) timer.abort();
      analyzer.settings.rfOn = false;
    },
    'VNA:CALibration:ACTIVE?': () =>
      analyzer.settings.correction === 'on' ? CALIBRATION_NAMES[analyzer.settings.calibrationKind] : 'None',
    'VNA:CALibration:LOAD? path[,...]': (parameters) => load(parameters, false),
    'DEVice:SETUP:LOAD? path[,...]': (parameters) => load(parameters, true),
  };
}

/** LibreVNA-GUI 1.6. It has no error queue: a failure only sets a bit in `*ESR?`. */
export const LIBREVNA: Dialect = {
  identity: (serial) => `LibreVNA,LibreVNA-GUI,${serial},1.6.0`,
  style: PLAIN_STYLE,
  portCounts: [2],
  hasHislip: false,
  lacksVxi11: true,
  points: POINTS,
  mostAverages: MOST_AVERAGES,
  presetTraces: { S11: 'S11', S12: 'S12', S21: 'S21', S22: 'S22' },
  presetSettings: { points: 501, ifBandwidthHz: 1000, powerDbm: -10, averaging: true },
  wire: { separator: '\n', link: { servesOneClient: true } },
  commands,
};
