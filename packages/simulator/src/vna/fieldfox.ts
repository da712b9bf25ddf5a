// From the FieldFox drivers of pyHegel, scikit-rf and QTLab, and from published scripts.
import { setting } from '../scpi/command-table';
import type { Commands, Handler } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag, PLAIN_STYLE } from '../scpi/reply-style';
import { HERTZ } from '../scpi/syntax';
import type { Dialect } from './dialect';
import { borrow, nearestStep, sweepWithSourceOn, untilPreset } from './held-source';
import { leftoverCommands } from './leftover-commands';
import { numberedTraceCommands } from './numbered-traces';
import { choiceSetting, sizedFormatCommands } from './shared-commands';
import type { VnaModel } from './vna-model';

const MODES = ['CAT', 'NA', 'SA'];
const MOST_TRACES = 4;
const BANDWIDTHS_HZ = [10, 30, 100, 300, 1000, 10_000, 30_000, 100_000];
const LIKE_AN_ENA = /FREQuency|SWEep:POINts|AVERage:(COUNt|CLEar)|PARameter|DATA:[SF]DATa/;

/** The commands of network analyzer mode. The other modes do not know them. */
function networkCommands(analyzer: VnaModel, ena: Commands): Commands {
  const { style } = analyzer.dialect;
  const own = untilPreset(analyzer, () => ({
    powerMode: 'HIGH',
    isCalReadyOn: analyzer.options.isCalibrated,
  }));
  const setTraceCount = Object.entries(ena).find(([pattern]) => /PARameter:COUNt /.test(pattern))?.[1];
  return {
    ...borrow(ena, LIKE_AN_ENA),
    'CALCulate1:PARameter:COUNt value': (parameters, call) => {
      parameters.integer(0, 1, MOST_TRACES);
      return setTraceCount?.(parameters, call);
    },
    // There is no switch for averaging: a count of 1 turns it off.
    '[SENSe1:]AVERage:COUNt value': (parameters) => {
      analyzer.settings.averageCount = parameters.integer(0, 1, analyzer.dialect.mostAverages);
      analyzer.settings.averaging = analyzer.settings.averageCount > 1;
    },
    ...choiceSetting(analyzer, '[SENSe1:]AVERage:MODE', 'averageMode', ['SWEep', 'POINt']),
    ...choiceSetting(analyzer, 'TRIGger:SOURce', 'triggerSource', ['INTernal', 'EXTernal']),
    ...setting(
      '[SENSe1:]BWID',
      (parameters) =>
        void (analyzer.settings.ifBandwidthHz = nearestStep(
          BANDWIDTHS_HZ,
          parameters.number(0, { min: 1, units: HERTZ }),
        )),
      () => style.real(analyzer.settings.ifBandwidthHz),
    ),
    // TIME is a minimum that the user may set. MTIMe is what a sweep takes.
    '[SENSe1:]SWEep:TIME?': () => style.real(0),
    '[SENSe1:]SWEep:MTIMe?': () => style.real(analyzer.options.sweepMs / 1000),
    ...setting(
      'SOURce1:POWer',
      (parameters) => {
        analyzer.settings.powerDbm = analyzer.settings.otherPortsDbm = parameters.number(0, {
          min: -45,
          max: 3,
        });
        own().powerMode = 'MAN';
      },
      () => style.real(analyzer.settings.powerDbm),
    ),
    ...setting(
      'SOURce1:POWer:ALC[:MODE]',
      (parameters) => void (own().powerMode = parameters.choice(0, ['HIGH', 'LOW', 'MAN'])),
      () => own().powerMode,
    ),
    // With no calibration of the user's, the factory's CalReady keeps correction on.
    ...setting(
      '[SENSe1:]CORRection[:STATe]',
      (parameters) => {
        own().isCalReadyOn = parameters.boolean(0);
        if (analyzer.settings.correction !== 'none')
          analyzer.settings.correction = own().isCalReadyOn ? 'on' : 'off';
      },
      () => flag(analyzer.settings.correction === 'on' || own().isCalReadyOn),
    ),
    '[SENSe1:]CORRection:USER[:STATe]?': () => flag(analyzer.settings.correction === 'on'),
    // No source gives these names.
    '[SENSe1:]CORRection:COLLect:METHod:TYPE?': () =>
      style.string(
        { full: 'SOLT2', 'one-port': 'SOLT1', response: 'THRU' }[analyzer.settings.calibrationKind],
      ),
    ...leftoverCommands(analyzer, {
      '[SENSe1:]CORRection:IMPedance': ['impedance', 50],
      '[SENSe1:]CORRection:EXTension[:STATe]': ['extension', false],
    }),
    ...borrow(ena, /\]:(MATH|SMOothing|FILTer|TRANsform|CORRection:(EDELay|OFFSet))/),
    ...leftoverCommands(
      analyzer,
      {
        'CALCulate1[:SELected]:CONVersion:FUNCtion': ['conversion', ['OFF', 'ZAUTo', 'YAUTo']],
        'CALCulate1[:SELected]:OFFSet[:MAGNitude]': ['magnitude', 0],
        'CALCulate1[:SELected]:OFFSet:SLOPe': ['magnitudeSlope', 0],
      },
      true,
    ),
  };
}

function commands(analyzer: VnaModel): Commands {
  const ena = numberedTraceCommands(analyzer);
  const { status, dialect, options, timer } = analyzer;
  const own = untilPreset(analyzer, () => ({ mode: 'NA' }));
  const inNetworkMode =
    (pattern: string, handler: Handler): Handler =>
    (parameters, call) => {
      if (own().mode !== 'NA' && !pattern.startsWith('*')) throw new ScpiError(-113, pattern.split(' ')[0]);
      return handler(parameters, call);
    };
  const network = Object.entries(networkCommands(analyzer, ena));
  const all: Commands = {
    ...Object.fromEntries(network.map(([pattern, handler]) => [pattern, inNetworkMode(pattern, handler)])),
    ...borrow(ena, /^SYSTem:(ERRor|PRESet)|^MMEMory:LOAD/),
    ...status.commonCommands(options.identity, dialect.style, timer),
    ...sizedFormatCommands(analyzer),
    // NORMal is little-endian here, unlike on Keysight's bench analyzers.
    ...setting(
      'FORMat:BORDer',
      (parameters) =>
        void (analyzer.format.littleEndian = parameters.choice(0, ['NORMal', 'SWAPped']) === 'NORM'),
      () => (analyzer.format.littleEndian ? 'NORM' : 'SWAP'),
    ),
    'INSTrument:CATalog?': () => MODES.map((mode) => dialect.style.string(mode)).join(','),
    ...setting(
      'INSTrument[:SELect]',
      (parameters) => {
        // Quoted, and in capitals only.
        const mode = parameters.string(0);
        if (!MODES.includes(mode)) throw new ScpiError(-224, mode);
        own().mode = mode;
      },
      () => dialect.style.string(own().mode),
    ),
    // The source is off in hold.
    ...setting(
      'INITiate1:CONTinuous',
      (parameters) => void (analyzer.settings.continuous = analyzer.settings.rfOn = parameters.boolean(0)),
      () => flag(analyzer.settings.continuous),
    ),
    // One sweep, and so one average. It is ignored without a word unless the analyzer holds.
    'INITiate1[:IMMediate]': () => {
      const { continuous, triggerSource } = analyzer.settings;
      if (!continuous && triggerSource === 'INT' && own().mode === 'NA') sweepWithSourceOn(analyzer);
    },
  };
  delete all['*TRG'];
  return all;
}

/** Keysight FieldFox N9918A, with the option for all four S-parameters. */
export const FIELDFOX: Dialect = {
  identity: (serial) => `Keysight Technologies,N9918A,${serial},A.10.17`,
  style: PLAIN_STYLE,
  portCounts: [2],
  hasHislip: false,
  points: [2, 10_001],
  mostAverages: 100,
  presetTraces: { Tr1: 'S11' },
  presetSettings: { triggerSource: 'INT', powerDbm: -15 },
  littleEndian: true,
  commands,
};
