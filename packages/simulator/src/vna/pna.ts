import { toDegrees } from '@arraylab/core';
import type { Reply } from '../links/instrument';
import { portsUpTo } from '../ports';
import { setting } from '../scpi/command-table';
import type { Call, Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { keysightStyle } from '../scpi/reply-style';
import type { Parameters } from '../scpi/syntax';
import type { VnaModel } from './vna-model';
import { dataReply, eachPoint, logMagnitude, traceReply } from './data-reply';
import type { Dialect } from './dialect';
import { leftoverCommands } from './leftover-commands';
import { isModel, ratedRange, without } from './models';
import { pnaSegmentCommands } from './segment-commands';
import {
  choiceSetting,
  countSetting,
  portPowerQuery,
  sharedCommands,
  sizedFormatCommands,
} from './shared-commands';
import { matrixOf, nameOf } from './traces';
import type { Parameter, Trace } from './traces';

const style = keysightStyle(3);
const degrees = (re: number, im: number): number => toDegrees(Math.atan2(im, re));

const MOST_CHANNELS = 200;
/** The models that the help lists for `CALC:X?`, and their forerunners. */
const HAS_SELECTED_AXIS = /^(N52|E836|[MP]937)/;

/** Measurements are named and numbered across all channels. */
function traceCommands({ traces, channels, number: channel }: VnaModel): Commands {
  const define = (name: string, parameter: Parameter, number?: number): void => {
    const all = [...channels.values()].flatMap((other) => other.traces.list);
    if (all.some((trace) => trace.name === name || trace.number === number))
      throw new ScpiError(-221, `measurement ${name} exists already`);
    let free = 1;
    while (all.some((trace) => trace.number === free)) free++;
    traces.add(name, parameter, number ?? free);
  };
  const windowTraces = new Map<string, Trace>();
  const catalog = (): string => style.string(traces.catalog || 'NO CATALOG');
  return {
    'CALCulate1:PARameter[:DEFine]:EXTended name,parameter': (parameters) =>
      define(parameters.string(0), traces.parse(parameters.text(1))),
    'CALCulate1:PARameter:SELect name[,fast]': (parameters) =>
      traces.select(traces.get(parameters.string(0))),
    'CALCulate1:PARameter:SELect?': () => style.string(traces.selected.name),
    'CALCulate1:PARameter:MNUMber[:SELect]?': () => style.integer(traces.selected.number),
    'CALCulate1:PARameter:DELete[:NAME] name': (parameters) => traces.delete(parameters.string(0)),
    'CALCulate1:PARameter:DELete:ALL': () => traces.remove(() => true),
    'CALCulate1:PARameter:CATalog[:EXTended]? [kind]': catalog,
    'CALCulate1:MEASure#:DEFine parameter': (parameters, { suffixes: [number] }) => {
      const parameter = traces.parse(parameters.string(0));
      define(`CH${channel}_${nameOf(parameter)}_${number}`, parameter, number);
    },
    'DISPlay:WINDow#[:STATe] on': (parameters) => void parameters.boolean(0),
    'DISPlay:WINDow#:TRACe#:FEED name': (parameters, { suffixes }) => {
      const shown = windowTraces.get(suffixes.join());
      if (shown && traces.list.includes(shown)) throw new ScpiError(-221, 'duplicate trace number');
      windowTraces.set(suffixes.join(), traces.get(parameters.string(0)));
    },
  };
}

function triggerCommands(analyzer: VnaModel): Commands {
  let mode = 'HOLD';
  let sweepsLeft = 0;
  const start = (): void => {
    if (!analyzer.leftovers.swallowsTrigger(analyzer.number)) analyzer.trigger(sweepsLeft || 1);
    sweepsLeft = 0;
  };
  return {
    ...choiceSetting(analyzer, 'TRIGger[:SEQuence]:SOURce', 'triggerSource', [
      'IMMediate',
      'MANual',
      'EXTernal',
    ]),
    ...choiceSetting(analyzer, '[SENSe1:]AVERage:MODE', 'averageMode', ['SWEep', 'POINt']),
    ...countSetting(analyzer, '[SENSe1:]SWEep:GROups:COUNt', 'sweepsPerTrigger', 2_000_000),
    ...setting(
      '[SENSe1:]SWEep:MODE',
      (parameters) => {
        const { settings, timer } = analyzer;
        mode = parameters.choice(0, ['HOLD', 'CONTinuous', 'GROups', 'SINGle']);
        settings.continuous = mode === 'CONT';
        sweepsLeft = { SING: 1, GRO: settings.sweepsPerTrigger }[mode] ?? 0;
        if (sweepsLeft > 0 && analyzer.first.settings.triggerSource === 'IMM') start();
        else if (!timer.isDone()) timer.abort();
      },
      () =>
        analyzer.settings.continuous ? 'CONT' : sweepsLeft === 0 && analyzer.timer.isDone() ? 'HOLD' : mode,
    ),
    'INITiate:CONTinuous on': (parameters) =>
      void (analyzer.settings.triggerSource = parameters.boolean(0) ? 'IMM' : 'MAN'),
    'INITiate1[:IMMediate]': () => {
      const [{ triggerSource }, { continuous }] = [analyzer.first.settings, analyzer.settings];
      if (triggerSource !== 'MAN' || !(continuous || sweepsLeft > 0)) throw new ScpiError(-213);
      start();
    },
  };
}

/** The frequencies, then each parameter's first values and its second values, in Touchstone's order. */
function snpReply(analyzer: VnaModel, parameters: Parameters, call: Call): Reply {
  const ports = parameters
    .string(0)
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  const order = matrixOf(ports).map(({ receiver, source }) =>
    analyzer.traces.parse(ports.length === 2 ? `S${source}_${receiver}` : `S${receiver}_${source}`),
  );
  const columns = {
    RI: [(re: number) => re, (_: number, im: number) => im],
    MA: [Math.hypot, degrees],
  }[analyzer.first.settings.snpFormat] ?? [logMagnitude, degrees];
  const lists = order.flatMap((parameter) => {
    if (analyzer.sweptPoints(parameter) === 0)
      return columns.map(() => new Float64Array(analyzer.frequenciesHz.length));
    const pairs = analyzer.read(parameter);
    return columns.map((convert) => eachPoint(pairs, convert));
  });
  return dataReply(analyzer, call, analyzer.frequenciesHz, ...lists);
}

function dataCommands(analyzer: VnaModel): Commands {
  const { traces } = analyzer;
  const read = (trace: Trace, kind: string, call: Call): Reply =>
    traceReply(analyzer, call, kind === 'SDATA', [trace]);
  const axis = (call: Call): Reply => dataReply(analyzer, call, analyzer.frequenciesHz);
  return {
    ...sizedFormatCommands(analyzer),
    'CALCulate1:DATA? kind': (parameters, call) =>
      read(traces.selected, parameters.choice(0, ['SDATA', 'FDATA']), call),
    'CALCulate1:MEASure#:DATA:SDATA?': (_, call) => read(traces.get(call.suffixes[0]), 'SDATA', call),
    'CALCulate1:MEASure#:DATA:FDATA?': (_, call) => read(traces.get(call.suffixes[0]), 'FDATA', call),
    'CALCulate1:MEASure#:X[:VALues]?': (_, call) => traces.get(call.suffixes[0]) && axis(call),
    'CALCulate1:X[:VALues]?': (_, call) => traces.selected && axis(call),
    'SENSe1:X[:VALues]?': (_, call) => axis(call),
    'CALCulate1:DATA:SNP:PORTs? ports': (parameters, call) => snpReply(analyzer, parameters, call),
    ...choiceSetting(analyzer, 'MMEMory:STORe:TRACe:FORMat:SNP', 'snpFormat', ['RI', 'MA', 'DB', 'AUTO']),
  };
}

function stateCommands(analyzer: VnaModel): Commands {
  const isCorrected = (): boolean => analyzer.corrects(analyzer.traces.selected.parameter);
  return {
    ...leftoverCommands(analyzer, {
      'TRIGger[:SEQuence]:SCOPe': ['scope', ['ALL', 'CURRent']],
      'SENSe1:SWEep:TRIGger:MODE': ['pointTrigger', ['CHANnel', 'SWEep', 'POINt', 'TRACe']],
      'SOURce1:POWer:COUPle': ['uncoupled', true],
      'SOURce1:POWer#:MODE': ['sourceOff', ['AUTO', 'ON', 'OFF']],
      'SOURce1:POWer[:LEVel]:SLOPe:STATe': ['slope', false],
      'SOURce1:POWer#:ATTenuation': ['attenuator', 0],
      'SENSe1:FOM[:STATe]': ['frequencyOffset', false],
      'SENSe:CORRection:IMPedance:INPut:MAGNitude': ['impedance', 50],
      'SENSe1:CORRection:EXTension[:STATe]': ['extension', false],
      'CALCulate1:FSIMulator:STATe': ['fixture', false],
    }),
    ...portPowerQuery(analyzer, 'SOURce1:POWer#?'),
    'CALCulate1:CORRection[:STATe]:INDicator?': () => (isCorrected() ? 'MAST' : 'NONE'),
    'CALCulate1:CORRection:TYPE?': () => {
      const names = {
        full: `Full ${analyzer.portCount} Port(${portsUpTo(analyzer.portCount).join(',')})`,
        'one-port': 'Full 1 Port(1)',
        response: `Response(${nameOf(analyzer.traces.selected.parameter)})`,
      };
      return style.string(isCorrected() ? names[analyzer.settings.calibrationKind] : '');
    },
  };
}

/** Keysight PNA, E5080 and Streamline. */
export const PNA: Dialect = {
  identity: (serial) => `Keysight Technologies,N5245A,${serial},A.10.49.08`,
  style,
  portCounts: portsUpTo(24).slice(1),
  hasHislip: true,
  points: [1, 100_001],
  mostAverages: 65_536,
  presetTraces: { CH1_S11_1: 'S11' },
  channels: {
    most: MOST_CHANNELS,
    startsEmpty: true,
    roots: /^(SENS|CALC|SOUR|INIT)/,
    madeBy: /^CALC.*:PAR.*(?<!CAT(ALOG)?):EXT[A-Z]*$|^CALC.*:MEAS.*:DEF/,
  },
  timesOnePort: true,
  holdsFloat32: true,
  commands: (analyzer) => ({
    ...stateCommands(analyzer),
    ...sharedCommands(analyzer),
    ...traceCommands(analyzer),
    ...triggerCommands(analyzer),
    ...(isModel(analyzer, HAS_SELECTED_AXIS)
      ? dataCommands(analyzer)
      : without(dataCommands(analyzer), /^(CALCulate|SENSe)1:X/)),
    ...pnaSegmentCommands(analyzer),
    'SYSTem:CHANnels:CATalog?': () => style.string([...analyzer.channels.keys()].join(',')),
    'SYSTem:CAPability:CHANnels:MAXimum[:COUNt]?': () => style.integer(MOST_CHANNELS),
    'SYSTem:CAPability:FREQuency:MINimum?': () => style.real(ratedRange(analyzer).minHz),
    'SYSTem:CAPability:FREQuency:MAXimum?': () => style.real(ratedRange(analyzer).maxHz),
    'SYSTem:CAPability:POINts:MAXimum?': () => style.integer(analyzer.dialect.points[1]),
    'SYSTem:CAPability:HARDware:PORTs:COUNt?': () => style.integer(analyzer.portCount),
    'SYSTem:FPReset': () => {
      analyzer.counts.presets++;
      analyzer.preset();
      analyzer.traces.remove(() => true);
    },
    '[SENSe1:]CORRection:CSET:ACTivate name,stimulus': (parameters) => {
      const { minHz, maxHz, frequenciesHz } = analyzer.chamber.parts.network;
      const appliesStimulus = parameters.boolean(1);
      analyzer.recall(parameters.string(0), false);
      if (appliesStimulus)
        analyzer.setStimulus({ startHz: minHz, stopHz: maxHz, points: frequenciesHz.length });
    },
    '[SENSe1:]CORRection:CSET:CATalog? [kind]': () => style.string(analyzer.options.storedNames.join(',')),
    'MMEMory:LOAD[:FILE] path': (parameters) => {
      const path = parameters.string(0);
      analyzer.recall(path, true);
      if (/\.sta$/i.test(path)) analyzer.saved.settings.correction = 'none';
    },
  }),
};
