import type { Reply } from '../links/instrument';
import { portsUpTo } from '../ports';
import { setting } from '../scpi/command-table';
import type { Call, Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { ROHDE_SCHWARZ_STYLE as style } from '../scpi/reply-style';
import type { Parameters } from '../scpi/syntax';
import type { VnaModel } from './vna-model';
import { dataReply, traceReply } from './data-reply';
import type { Dialect } from './dialect';
import { leftoverCommands } from './leftover-commands';
import { isModel, without } from './models';
import { znbSegmentCommands } from './segment-commands';
import {
  choiceSetting,
  countSetting,
  sharedCommands,
  sizedFormatCommands,
  switchSetting,
} from './shared-commands';
import { matrixOf, nameOf } from './traces';
import type { Parameter, Trace } from './traces';

const MOST_CHANNELS = 1000;
const isInGroup = (trace: Trace): boolean => /^CH\d+_SG_/.test(trace.name);
/** Trace names are the same in either case, and come back in capitals. */
const nameIn = (parameters: Parameters): string => parameters.string(0).toUpperCase();

function traceCommands({ traces, portCount, number }: VnaModel): Commands {
  const parameterIn = (parameters: Parameters): Parameter => traces.parse(parameters.string(1).toUpperCase());
  return {
    'CALCulate1:PARameter:SDEFine name,parameter': (parameters) => {
      const [name, parameter] = [nameIn(parameters), parameterIn(parameters)];
      traces.remove((trace) => trace.name === name);
      traces.select(traces.add(name, parameter));
    },
    'CALCulate1:PARameter:SELect name': (parameters) => traces.select(traces.get(nameIn(parameters))),
    'CALCulate1:PARameter:SELect?': () => style.string(traces.selected.name),
    'CALCulate1:PARameter:DELete name': (parameters) => traces.delete(nameIn(parameters)),
    'CALCulate1:PARameter:DELete:ALL': () => traces.remove(() => true),
    'CALCulate1:PARameter:CATalog?': () => style.string(traces.catalog),
    'CALCulate1:PARameter:DEFine:SGRoup port[,...]': (parameters) => {
      const ports = new Set(parameters.raw.map((_, index) => parameters.integer(index, 1, portCount)));
      traces.remove(isInGroup);
      for (const parameter of matrixOf([...ports].sort((a, b) => a - b)))
        traces.add(`CH${number}_SG_${nameOf(parameter)}`, parameter);
    },
    'CALCulate1:PARameter:DEFine:SGRoup?': () =>
      [...new Set(traces.list.filter(isInGroup).map((trace) => trace.parameter.source))].join(',') || 'NONE',
    'CALCulate1:PARameter:DELete:SGRoup': () => traces.remove(isInGroup),
  };
}

function dataCommands(analyzer: VnaModel): Commands {
  const { traces } = analyzer;
  const read = (parameters: Parameters, call: Call, wanted: readonly Pick<Trace, 'parameter'>[]): Reply => {
    const kind = parameters.choice(parameters.raw.length - 1, ['SDATa', 'FDATa']);
    if (wanted.length === 0) throw new ScpiError(-221, 'there are no such traces');
    return traceReply(analyzer, call, kind === 'SDAT', wanted);
  };
  /** Under a full calibration, the whole matrix, whatever traces exist. */
  const all = (): Pick<Trace, 'parameter'>[] =>
    analyzer.settings.correction === 'on'
      ? matrixOf(portsUpTo(analyzer.portCount)).map((parameter) => ({ parameter }))
      : traces.list;
  return {
    ...sizedFormatCommands(analyzer),
    'CALCulate1:DATA? kind': (parameters, call) => read(parameters, call, [traces.selected]),
    'CALCulate1:DATA:TRACe? name,kind': (parameters, call) =>
      read(parameters, call, [traces.get(nameIn(parameters))]),
    'CALCulate1:DATA:SGRoup? kind': (parameters, call) =>
      read(parameters, call, traces.list.filter(isInGroup)),
    'CALCulate1:DATA:CALL? kind': (parameters, call) => read(parameters, call, all()),
    'CALCulate1:DATA:CALL:CATalog?': () =>
      style.string(
        all()
          .map(({ parameter }) => nameOf(parameter))
          .join(','),
      ),
    'CALCulate1:DATA:STIMulus?': (_, call) => dataReply(analyzer, call, analyzer.frequenciesHz),
  };
}

/** The calibration was made at the network's own frequencies, and is interpolated for any others. */
function correctionLabel(analyzer: VnaModel): string {
  const { settings, frequenciesHz, chamber, traces } = analyzer;
  if (settings.correction !== 'on') return settings.correction === 'off' ? 'CAL OFF' : '';
  if (settings.calibrationKind === 'one-port' && !analyzer.corrects(traces.selected.parameter)) return '';
  return frequenciesHz.every((hz) => chamber.parts.network.locate(hz).weight === 0) ? 'CAL' : 'CAI';
}

function commands(analyzer: VnaModel): Commands {
  const { minHz, maxHz } = analyzer.chamber.analyzerRange;
  let language = 'SCPI';
  const initiate = (): void => {
    if (analyzer.settings.continuous) throw new ScpiError(-213, 'the channel is sweeping continuously');
    if (analyzer.settings.triggerSource === 'IMM') analyzer.trigger(analyzer.settings.sweepsPerTrigger);
  };
  const load = (parameters: Parameters, withState: boolean): void => {
    const channel = analyzer.channels.get(parameters.integer(0, 1, withState ? 1 : MOST_CHANNELS));
    const name = parameters.string(1);
    if (!channel) throw new ScpiError(-224, 'there is no such channel');
    if (!withState && /\.(znx|zvx)/i.test(name)) throw new ScpiError(-256, name);
    channel.recall(name, withState);
  };
  return {
    ...znbSegmentCommands(analyzer),
    ...leftoverCommands(analyzer, { 'INITiate1[:IMMediate]:SCOPe': ['scope', ['ALL', 'SINGle']] }),
    'CONFigure:CHANnel:CATalog?': () =>
      style.string([...analyzer.channels.keys()].map((number) => `${number},Ch${number}`).join(',')),
    'CONFigure:CHANnel#[:STATe] on': (parameters, { suffixes: [number] }) => {
      if (parameters.boolean(0)) analyzer.open(number);
      else if (number > 1) analyzer.channels.delete(number);
    },
    ...sharedCommands(analyzer),
    ...traceCommands(analyzer),
    ...dataCommands(analyzer),
    ...switchSetting(analyzer, 'INITiate1:CONTinuous[:ALL]', 'continuous'),
    ...countSetting(analyzer, '[SENSe1:]SWEep:COUNt', 'sweepsPerTrigger', 100_000),
    ...choiceSetting(analyzer, 'TRIGger1[:SEQuence]:SOURce', 'triggerSource', [
      'IMMediate',
      'EXTernal',
      'MANual',
    ]),
    ...choiceSetting(analyzer, '[SENSe1:]AVERage:MODE', 'averageMode', [
      'AUTO',
      'FLATten',
      'REDuce',
      'MOVing',
    ]),
    ...leftoverCommands(analyzer, {
      '[SENSe1:]FREQuency:CONVersion': ['frequencyOffset', ['FUNDamental', 'ARBitrary', 'MIXer']],
      'SOURce1:POWer[:LEVel][:IMMediate]:SLOPe': ['slope', 0],
      'SOURce1:POWer#:STATe': ['sourceOff', true],
      '[SENSe1:]PORT#:ZREFerence': ['impedance', 50],
      '[SENSe1:]CORRection:OFFSet#[:STATe]': ['extension', false],
      'CALCulate1:TRANsform:VNETworks:SENDed:DEEMbedding#[:STATe]': ['fixture', false],
      'CALCulate1:TRANsform:VNETworks:SENDed:EMBedding#[:STATe]': ['embedding', false],
    }),
    ...leftoverCommands(
      analyzer,
      {
        'CALCulate1:FILTer[:GATE]:TIME:STATe': ['gate', false],
        'CALCulate1:TRANsform:TIME:STATe': ['transform', false],
      },
      true,
    ),
    'SOURce1:POWer#[:LEVel][:IMMediate]:OFFSet level,mode': (parameters, { suffixes: [port] }) => {
      const offset = `${style.real(parameters.number(0))},${parameters.choice(1, ['ONLY', 'CPADd'])}`;
      analyzer.leftovers.set('powerOffset', port, offset);
    },
    'SOURce1:POWer#[:LEVel][:IMMediate]:OFFSet?': (_, { suffixes: [port] }) =>
      String(analyzer.leftovers.get('powerOffset', port) ?? '0,CPAD'),
    '[SENSe1:]CORRection:DATA:PARameter? what': (parameters) => {
      parameters.choice(0, ['TYPE']);
      return { full: 'TOSM', 'one-port': 'FOP', response: 'FRTR' }[analyzer.settings.calibrationKind];
    },
    'INITiate1[:IMMediate][:ALL]': initiate,
    'INSTrument:PORT:COUNt?': () => style.integer(analyzer.portCount),
    'SYSTem:FREQuency? limit': (parameters) =>
      style.real(parameters.choice(0, ['MINimum', 'MAXimum']) === 'MIN' ? minHz : maxHz),
    ...setting(
      'SYSTem:LANGuage',
      (parameters) => {
        const wanted = nameIn(parameters);
        if (wanted !== language) analyzer.format.littleEndian = !/^(PNA|HP)/.test(wanted);
        language = wanted;
      },
      () => style.string(language),
    ),
    '[SENSe1:]CORRection:SSTate?': () => style.string(correctionLabel(analyzer)),
    'MMEMory:LOAD:CORRection channel,name': (parameters) => load(parameters, false),
    'MMEMory:LOAD:STATe one,name': (parameters) => load(parameters, true),
  };
}

/** Rohde & Schwarz ZNB, ZNA, ZNL and ZVA. */
export const ZNB: Dialect = {
  identity: (serial, ports) => `Rohde-Schwarz,ZNB${ports > 4 ? 'T' : ''}8-${ports}Port,${serial},2.86`,
  style,
  portCounts: portsUpTo(24).slice(1),
  hasHislip: true,
  points: [1, 100_001],
  mostAverages: 1000,
  presetTraces: { TRC1: 'S21' },
  presetSettings: { averageCount: 10, powerDbm: -10, averageMode: 'AUTO' },
  littleEndian: true,
  channels: {
    most: MOST_CHANNELS,
    startsEmpty: true,
    roots: /^(SENS|CALC|SOUR|INIT|TRIG)/,
    madeBy: /^CALC.*:(SDEF|DEF.*:SGR)[A-Z]*$/,
  },
  commands: (analyzer) =>
    isModel(analyzer, /^ZV/) ? without(commands(analyzer), /AVERage:MODE/) : commands(analyzer),
};
