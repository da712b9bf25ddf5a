// The command tree of the Keysight E5071C, which Copper Mountain and Siglent follow.
import type { Reply } from '../links/instrument';
import { setting } from '../scpi/command-table';
import type { Call, Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import type { VnaModel } from './vna-model';
import { dataReply, logMagnitude, traceReply } from './data-reply';
import { leftoverCommands } from './leftover-commands';
import { isModel, ratedRange } from './models';
import { numberedSegmentCommands } from './segment-commands';
import { allSweeps, choiceSetting, portPowerQuery, sharedCommands, switchSetting } from './shared-commands';
import { nameOf, S11 } from './traces';
import type { Trace } from './traces';

export const MOST_TRACES = 16;

const mostTraces = (analyzer: VnaModel): number => (isModel(analyzer, /^E506[123]A/) ? 4 : MOST_TRACES);

/** The two queries for a trace's data, under `header`. Formatted data has a 0 after each value. */
export function traceDataCommands(
  analyzer: VnaModel,
  header: string,
  traceOf: (call: Call) => Trace,
): Commands {
  const formatted = (call: Call): Reply => {
    const pairs = analyzer.read(traceOf(call).parameter);
    const values = pairs.map((re, at) => (at % 2 === 0 ? logMagnitude(re, pairs[at + 1]) : 0));
    return dataReply(analyzer, call, values);
  };
  return {
    [`${header}:DATA:SDATa?`]: (_, call) => traceReply(analyzer, call, true, [traceOf(call)]),
    [`${header}:DATA:FDATa?`]: (_, call) => formatted(call),
  };
}

function traceCommands(analyzer: VnaModel): Commands {
  const { traces, dialect } = analyzer;
  return {
    ...setting(
      'CALCulate1:PARameter:COUNt',
      (parameters) => {
        const count = parameters.integer(0, 1, mostTraces(analyzer));
        traces.remove((trace) => trace.number > count);
        while (traces.list.length < count) traces.add(`Tr${traces.freeNumber}`, S11);
      },
      () => dialect.style.integer(traces.list.length),
    ),
    ...setting(
      'CALCulate1:PARameter#:DEFine',
      (parameters, { suffixes: [number] }) =>
        void (traces.get(number).parameter = traces.parse(parameters.raw[0].toUpperCase())),
      (_, { suffixes: [number] }) => nameOf(traces.get(number).parameter),
    ),
    'CALCulate1:PARameter#:SELect': (_, { suffixes: [number] }) => traces.select(traces.get(number)),
    ...traceDataCommands(analyzer, 'CALCulate1[:SELected]', () => traces.selected),
    '[SENSe1:]FREQuency:DATA?': (_, call) => dataReply(analyzer, call, analyzer.frequenciesHz),
  };
}

const displayedChannels = ({ first }: VnaModel): number =>
  Number(first.leftovers.get('displayedChannels') ?? 1);

const isDisplayed = (analyzer: VnaModel, channel: number): boolean => channel <= displayedChannels(analyzer);

function stateCommands(analyzer: VnaModel): Commands {
  return {
    ...leftoverCommands(analyzer, {
      'TRIGger[:SEQuence]:SCOPe': ['scope', ['ALL', 'ACTive']],
      'TRIGger[:SEQuence]:POINt': ['pointTrigger', false],
      'SOURce1:POWer:PORT:COUPle': ['uncoupled', true],
      'SOURce1:POWer[:LEVel]:SLOPe:STATe': ['slope', false],
      'SENSe1:OFFSet[:STATe]': ['frequencyOffset', false],
      'SENSe1:CORRection:IMPedance[:INPut][:MAGNitude]': ['impedance', 50],
      'SENSe1:CORRection:EXTension[:STATe]': ['extension', false],
      'CALCulate1:FSIMulator:STATe': ['fixture', false],
    }),
    ...leftoverCommands(
      analyzer,
      {
        'CALCulate1[:SELected]:MATH:FUNCtion': ['math', ['NORMal', 'SUBTract', 'DIVide', 'ADD', 'MULTiply']],
        'CALCulate1[:SELected]:CORRection:EDELay:TIME': ['delay', 0],
        'CALCulate1[:SELected]:CORRection:OFFSet:PHASe': ['phase', 0],
        'CALCulate1[:SELected]:CONVersion[:STATe]': ['conversion', false],
        'CALCulate1[:SELected]:SMOothing[:STATe]': ['smoothing', false],
        'CALCulate1[:SELected]:FILTer[:GATE]:TIME:STATe': ['gate', false],
        'CALCulate1[:SELected]:TRANsform:TIME:STATe': ['transform', false],
      },
      true,
    ),
    ...portPowerQuery(analyzer, 'SOURce1:POWer:PORT#?'),
    // A layout such as D1_2 or D12_34 names the channels that have a window.
    'DISPlay:SPLit layout': ({ raw: [layout] }) =>
      analyzer.leftovers.set('displayedChannels', 0, Math.max(1, ...(layout.match(/\d/g) ?? []).map(Number))),
    'DISPlay:SPLit?': () =>
      `D${Array.from({ length: displayedChannels(analyzer) }, (_, index) => index + 1).join('_')}`,
    'SERVice:CHANnel:ACTive?': () =>
      analyzer.dialect.style.integer(Number(analyzer.leftovers.get('activeChannel') ?? 1)),
    'DISPlay:WINDow#:ACTivate': (_, { suffixes: [channel] }) => {
      if (!isDisplayed(analyzer, channel)) throw new ScpiError(-221, 'the channel is not displayed');
      analyzer.leftovers.set('activeChannel', 0, channel === 1 ? undefined : channel);
    },
    'SENSe1:CORRection:TYPE#?': (_, { suffixes: [number] }) => {
      const { parameter } = analyzer.traces.get(number);
      if (!analyzer.corrects(parameter)) return 'NONE,0,0,0,0';
      const { receiver, source } = parameter;
      return {
        full: analyzer.portCount === 2 ? 'SOLT2,1,2,0,0' : 'SOLT4,1,2,3,4',
        'one-port': 'SOLT1,1,0,0,0',
        response: receiver === source ? `RESPO,${source},0,0,0` : `RESPT,${receiver},${source},0,0`,
      }[analyzer.settings.calibrationKind];
    },
  };
}

/** A bare `REAL` means 64 bits here. */
function formatCommands(analyzer: VnaModel): Commands {
  const bitsByName = { ASC: 'ascii', REAL: 64, REAL32: 32 } as const;
  return setting(
    'FORMat:DATA',
    (parameters) => {
      const name = parameters.choice(0, ['ASCii', 'REAL', 'REAL32']) as keyof typeof bitsByName;
      analyzer.format.bits = bitsByName[name];
    },
    () => ({ ascii: 'ASC', 64: 'REAL', 32: 'REAL32' })[analyzer.format.bits],
  );
}

export function numberedTraceCommands(analyzer: VnaModel): Commands {
  const { dialect, first } = analyzer;
  const timer = allSweeps(analyzer);
  /** Only a sweep started by `TRIG:SING` makes `*OPC?` wait. */
  let isPending = false;
  const start = (channel: VnaModel, holdsOpc: boolean): void => {
    const { settings, number } = channel;
    settings.armed = false;
    isPending = holdsOpc;
    if (first.leftovers.swallowsTrigger(number) || !isDisplayed(first, number)) return;
    channel.trigger(settings.averaging && first.settings.triggerRunsAverages ? settings.averageCount : 1);
  };
  const trigger = (holdsOpc: boolean): void => {
    const waiting = [...analyzer.channels.values()].filter(
      ({ settings }) => settings.continuous || settings.armed,
    );
    if (!['BUS', 'MAN'].includes(first.settings.triggerSource) || waiting.length === 0)
      throw new ScpiError(-211);
    for (const channel of waiting) start(channel, holdsOpc);
  };
  return {
    ...sharedCommands(analyzer, {
      isDone: () => !isPending || timer.isDone(),
      done: () => (isPending ? timer.done() : Promise.resolve()),
    }),
    ...traceCommands(analyzer),
    ...formatCommands(analyzer),
    ...stateCommands(analyzer),
    ...numberedSegmentCommands(analyzer),
    ...choiceSetting(analyzer, 'TRIGger[:SEQuence]:SOURce', 'triggerSource', [
      'INTernal',
      'EXTernal',
      'MANual',
      'BUS',
    ]),
    ...switchSetting(analyzer, 'TRIGger[:SEQuence]:AVERage', 'triggerRunsAverages'),
    ...switchSetting(analyzer, 'INITiate1:CONTinuous', 'continuous'),
    'INITiate1[:IMMediate]': () => {
      analyzer.settings.armed = true;
      if (first.settings.triggerSource === 'INT') start(analyzer, false);
    },
    'TRIGger[:SEQuence]:SINGle': () => trigger(true),
    'TRIGger[:SEQuence][:IMMediate]': () => trigger(false),
    '*TRG': () => trigger(false),
    'SERVice:PORT:COUNt?': () => dialect.style.integer(analyzer.portCount),
    'SERVice:SWEep:POINts?': () => dialect.style.integer(dialect.points[1]),
    'SERVice:SWEep:FREQuency:MINimum?': () => dialect.style.real(ratedRange(analyzer).minHz),
    'SERVice:SWEep:FREQuency:MAXimum?': () => dialect.style.real(ratedRange(analyzer).maxHz),
    'SERVice:CHANnel:COUNt?': () => dialect.style.integer(dialect.channels?.most ?? 1),
    'SERVice:CHANnel:TRACe:COUNt?': () => dialect.style.integer(mostTraces(analyzer)),
    'MMEMory:LOAD[:STATe] path': (parameters) => analyzer.recall(parameters.string(0), true),
  };
}
