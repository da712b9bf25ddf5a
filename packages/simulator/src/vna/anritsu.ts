// From Anritsu's example programs, PyMeasure's MS464xB driver, and labs' drivers for the MS4644B and MS46522B.
import type { Reply } from '../links/instrument';
import { setting } from '../scpi/command-table';
import type { Call, Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag, PLAIN_STYLE } from '../scpi/reply-style';
import { HERTZ } from '../scpi/syntax';
import { anritsuStimulusCommands } from './anritsu-stimulus';
import { dataReply } from './data-reply';
import type { Dialect } from './dialect';
import { borrow, nearestStep, sweepWithSourceOn, untilPreset } from './held-source';
import { leftoverCommands } from './leftover-commands';
import { numberedTraceCommands } from './numbered-traces';
import { allSweeps, choiceSetting } from './shared-commands';
import type { Trace } from './traces';
import type { VnaModel } from './vna-model';

const LIKE_AN_ENA = /AVERage(\[|:COUNt|:CLEar)|\]CORRection\[|PARameter|^FORMat|^SYSTem:PRESet/;
const BANDWIDTHS_HZ = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((decade) => [decade, 3 * decade]).concat(1e6);
/** `#9` and nine digits. */
const FIXED_HEADER_BYTES = 11;
const MOST_CHANNELS = 16;
/** The channels of an analyzer share one form of block header. */
const headerForms = new WeakMap<VnaModel, number>();

/** Every list comes as a block, even in ASCII, where it has a line for each point. */
function dataCommands(analyzer: VnaModel): Commands {
  const { traces, dialect } = analyzer;
  const headerForm = (): number => headerForms.get(analyzer.first) ?? 1;
  const block = (call: Call, values: Float64Array, perLine: number): Reply => {
    const separator = (at: number): string => (at === 0 ? '' : at % perLine ? ',' : '\n');
    const payload =
      analyzer.format.bits === 'ascii'
        ? Buffer.from(Array.from(values, (value, at) => separator(at) + dialect.style.real(value)).join(''))
        : dataReply(analyzer, call, values).bytes.subarray(FIXED_HEADER_BYTES);
    const count = String(payload.length).padStart(headerForm() === 1 ? 9 : 1, '0');
    const header = headerForm() === 2 ? '' : `#${count.length}${count}`;
    return { bytes: Buffer.concat([Buffer.from(header), payload]), kind: 'block' };
  };
  const complex = (call: Call, { parameter, number }: Trace): Reply =>
    block(call, analyzer.read(parameter, number), 2);
  return {
    'SENSe1:FREQuency:DATA?': (_, call) => block(call, analyzer.frequenciesHz, 1),
    'CALCulate1[:SELected]:DATA:SDATa?': (_, call) => complex(call, traces.selected),
    'CALCulate1:PARameter#:DATA:SDATa?': (_, call) => complex(call, traces.get(call.suffixes[0])),
    // The header is as short as it can be, 11 characters long, or left out.
    FDH0: () => void headerForms.set(analyzer.first, 0),
    'FDH#': (_, { suffixes: [form] }) => {
      if (form > 2) throw new ScpiError(-114);
      headerForms.set(analyzer.first, form);
    },
    'FDHX?': () => String(headerForm()),
  };
}

/** There is no OUTPut command. The source is on while the analyzer sweeps, and in hold if SYSTem:HOLD:RF is. */
function triggerCommands(analyzer: VnaModel): Commands {
  const { first, channels, dialect } = analyzer;
  // Kept with channel 1, since all channels hold together here.
  const hold = (): string => String(first.leftovers.get('holdFunction') ?? 'CONT');
  const displayed = (): number => Number(first.leftovers.get('displayedChannels') ?? 1);
  const settle = (): void => {
    first.settings.continuous = hold() === 'CONT';
    first.settings.rfOn = first.settings.continuous || first.leftovers.has('rfInHold');
  };
  const sweep = (): void => {
    if (!['AUTO', 'REM'].includes(first.settings.triggerSource)) return;
    for (const channel of channels.values()) if (channel.number <= displayed()) sweepWithSourceOn(channel);
  };
  return {
    ...setting(
      'SENSe1:HOLD:FUNCtion',
      (parameters) => {
        first.leftovers.set('holdFunction', 0, parameters.choice(0, ['CONTinuous', 'HOLD', 'SINGle']));
        settle();
        if (hold() === 'SING') sweep();
        else channels.forEach(({ timer }) => timer.abort());
      },
      hold,
    ),
    ...setting(
      'SYSTem:HOLD:RF[:STATe]',
      (parameters) => {
        first.leftovers.set('rfInHold', 0, parameters.boolean(0) || undefined);
        settle();
      },
      () => flag(first.leftovers.has('rfInHold')),
    ),
    ...setting(
      'DISPlay:COUNt',
      (parameters) => first.leftovers.set('displayedChannels', 0, parameters.integer(0, 1, MOST_CHANNELS)),
      () => dialect.style.integer(displayed()),
    ),
    'DISPlay:WINDow#:ACTivate': (_, { suffixes: [channel] }) => {
      if (channel > displayed()) throw new ScpiError(-221, 'the channel is not displayed');
      first.leftovers.set('activeChannel', 0, channel);
    },
    'DISPlay:WINDow:ACTivate?': () =>
      dialect.style.integer(Number(first.leftovers.get('activeChannel') ?? 1)),
    ...choiceSetting(analyzer, 'TRIGger[:SEQuence]:SOURce', 'triggerSource', [
      'AUTO',
      'MANual',
      'EXTTogpib',
      'EXTernal',
      'REMote',
    ]),
    // One sweep, and so one sweep-by-sweep average. No later command is read until it ends.
    'TRIGger[:SEQuence]:SINGle': () => {
      sweep();
      return allSweeps(analyzer).done();
    },
    'TRIGger[:SEQuence][:IMMediate]': sweep,
  };
}

function levelCommands(analyzer: VnaModel): Commands {
  const { style } = analyzer.dialect;
  const powersDbm = untilPreset(analyzer, () => new Array<number>(analyzer.portCount).fill(0));
  const indexOf = ({ suffixes: [port] }: Call): number => {
    if (port > analyzer.portCount) throw new ScpiError(-114);
    return port - 1;
  };
  const bandwidth = (mnemonic: string): Commands =>
    setting(
      `SENSe1:${mnemonic}[:RESolution]`,
      (parameters) =>
        void (analyzer.settings.ifBandwidthHz = nearestStep(
          BANDWIDTHS_HZ,
          parameters.number(0, { min: 1, units: HERTZ }),
        )),
      () => style.real(analyzer.settings.ifBandwidthHz),
    );
  return {
    ...bandwidth('BANDwidth'),
    ...bandwidth('BWIDth'),
    ...choiceSetting(analyzer, 'SENSe1:AVERage:TYPe', 'averageMode', ['POINtbypoint', 'SWEepbysweep']),
    'SENSe1:AVERage:SWEep?': () => style.integer(analyzer.averaged),
    // The time of one driven port.
    'SENSe1:SWEep:TIMe?': () => style.real(analyzer.options.sweepMs / 1000 / analyzer.portCount),
    // Each port has a power of its own.
    ...setting(
      'SOURce1:POWer:PORT#',
      (parameters, call) => {
        powersDbm()[indexOf(call)] = parameters.number(0, { min: -30, max: 30 });
        [analyzer.settings.powerDbm, analyzer.settings.otherPortsDbm] = powersDbm();
      },
      (_, call) => style.real(powersDbm()[indexOf(call)]),
    ),
  };
}

/** The sources show the query for the type of calibration, but not its replies. */
const stateCommands = (analyzer: VnaModel): Commands => ({
  ...leftoverCommands(analyzer, {
    'CALCulate1:APPLication:MEASurement:TYPe': ['application', ['TRANsmission', 'NFIGure', 'PULSeview']],
    'CALCulate1:PARameter#:REFerence:EXTension:TIMe': ['delay', 0],
  }),
  'SENSe1:CORRection:COLLect:TYPe?': () =>
    ({ full: `FULL${analyzer.portCount}`, 'one-port': 'FULL1', response: 'TFRF' })[
      analyzer.settings.calibrationKind
    ],
});

function commands(analyzer: VnaModel): Commands {
  const { status, dialect, options } = analyzer;
  const all: Commands = {
    ...borrow(numberedTraceCommands(analyzer), LIKE_AN_ENA),
    ...status.commonCommands(options.identity, dialect.style),
    ...anritsuStimulusCommands(analyzer),
    ...dataCommands(analyzer),
    ...triggerCommands(analyzer),
    ...levelCommands(analyzer),
    ...stateCommands(analyzer),
    // Words alone, with no number and no quotes.
    'SYSTem:ERRor[:NEXT]?': () => {
      const { code, message } = status.nextError();
      return code === 0 ? 'No Error' : message;
    },
    'SYSTem:PORT:COUNt?': () => dialect.style.integer(analyzer.portCount),
    'SYSTem:POINt:MAXimum?': () => dialect.style.integer(dialect.points[1]),
    'MMEMory:LOAD path': (parameters) => analyzer.recall(parameters.string(0), true),
  };
  return { ...all, '*TRG': all['TRIGger[:SEQuence][:IMMediate]'] };
}

/** Anritsu VectorStar MS4644B, whose commands the ShockLine shares. */
export const ANRITSU: Dialect = {
  identity: (serial) => `ANRITSU,MS4644B,${serial},V2023.9.1`,
  style: PLAIN_STYLE,
  portCounts: [2, 4],
  hasHislip: false,
  points: [2, 25_000],
  mostAverages: 1024,
  presetTraces: { Tr1: 'S11', Tr2: 'S12', Tr3: 'S21', Tr4: 'S22' },
  presetSettings: { triggerSource: 'AUTO', ifBandwidthHz: 1000 },
  channels: { most: MOST_CHANNELS, roots: /^(SENS|CALC|SOUR)/, madeBy: /./ },
  littleEndian: true,
  blockDigits: 9,
  wire: { link: { greeting: '100 Connection accepted ' } },
  commands,
};
