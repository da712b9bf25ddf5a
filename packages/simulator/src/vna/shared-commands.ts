// The commands that the PNA, ENA, ZNB, Copper Mountain and Siglent families have in common.
import { setting } from '../scpi/command-table';
import type { Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { flag } from '../scpi/reply-style';
import { HERTZ } from '../scpi/syntax';
import type { Parameters } from '../scpi/syntax';
import type { Pending } from '../scpi/status';
import type { VnaModel } from './vna-model';
import type { VnaSettings } from './settings';

type KeyOf<T> = { [K in keyof VnaSettings]: T extends VnaSettings[K] ? K : never }[keyof VnaSettings];

const POWER_DBM = { min: -60, max: 20, units: { DBM: 1 } };
const BANDWIDTH_STEPS = [1, 1.5, 2, 3, 5, 7];
const MOST_BANDWIDTH_HZ = 1e6;

/** Rounds up to the next step, and clamps at the ends. */
function snapBandwidth(wantedHz: number): number {
  for (let decade = 1; decade < MOST_BANDWIDTH_HZ; decade *= 10) {
    const step = BANDWIDTH_STEPS.find((size) => size * decade >= wantedHz);
    if (step) return step * decade;
  }
  return MOST_BANDWIDTH_HZ;
}

export const switchSetting = (analyzer: VnaModel, header: string, key: KeyOf<boolean>): Commands =>
  setting(
    header,
    (parameters) => void (analyzer.settings[key] = parameters.boolean(0)),
    () => flag(analyzer.settings[key]),
  );

export const choiceSetting = (
  analyzer: VnaModel,
  header: string,
  key: KeyOf<string>,
  mnemonics: readonly string[],
): Commands =>
  setting(
    header,
    (parameters) => void (analyzer.settings[key] = parameters.choice(0, mnemonics)),
    () => analyzer.settings[key],
  );

export const countSetting = (
  analyzer: VnaModel,
  header: string,
  key: KeyOf<number>,
  most: number,
): Commands =>
  setting(
    header,
    (parameters) => void (analyzer.settings[key] = parameters.integer(0, 1, most)),
    () => analyzer.dialect.style.integer(analyzer.settings[key]),
  );

function stimulusCommands(analyzer: VnaModel): Commands {
  const { style, points, timesOnePort } = analyzer.dialect;
  const { minHz, maxHz } = analyzer.chamber.parts.network;
  const hertz = (parameters: Parameters): number =>
    parameters.unboundedNumber(0, { min: minHz, max: maxHz, units: HERTZ });
  const edge = (mnemonic: string, key: 'startHz' | 'stopHz'): Commands => ({
    [`[SENSe1:]FREQuency:${mnemonic} value`]: (parameters) =>
      analyzer.setStimulus({ [key]: hertz(parameters) }),
    [`[SENSe1:]FREQuency:${mnemonic}? [limit]`]: (parameters) => {
      if (parameters.has(0)) return style.real(hertz(parameters));
      if (analyzer.settings.sweepType === 'CW') throw new ScpiError(-221, 'not available in a CW sweep');
      return style.real(analyzer.settings[key]);
    },
  });
  const bandwidth = (mnemonic: string): Commands =>
    setting(
      `[SENSe1:]${mnemonic}[:RESolution]`,
      (parameters) => {
        const wantedHz = parameters.unboundedNumber(0, { min: 1, max: MOST_BANDWIDTH_HZ, units: HERTZ });
        analyzer.settings.ifBandwidthHz = snapBandwidth(wantedHz);
      },
      () => style.real(analyzer.settings.ifBandwidthHz),
    );
  return {
    ...edge('STARt', 'startHz'),
    ...edge('STOP', 'stopHz'),
    ...bandwidth('BANDwidth'),
    ...bandwidth('BWIDth'),
    ...setting(
      '[SENSe1:]SWEep:POINts',
      (parameters) => analyzer.setStimulus({ points: parameters.integer(0, ...points) }),
      () => style.integer(analyzer.frequenciesHz.length),
    ),
    ...setting(
      '[SENSe1:]SWEep:TYPE',
      (parameters) => analyzer.setStimulus({ sweepType: parameters.choice(0, ['LINear', 'CW', 'SEGMent']) }),
      () => analyzer.settings.sweepType,
    ),
    '[SENSe1:]SWEep:TIME?': () => {
      const share = timesOnePort ? Math.max(1, analyzer.drivenPorts.length) : 1;
      return style.real(Math.max(1e-6, analyzer.options.sweepMs / 1000 / share));
    },
    ...setting(
      'SOURce1:POWer1[:LEVel][:IMMediate][:AMPLitude]',
      (parameters) => {
        const { settings, leftovers } = analyzer;
        settings.powerDbm = parameters.number(0, POWER_DBM);
        if (!leftovers.has('uncoupled')) settings.otherPortsDbm = settings.powerDbm;
      },
      () => style.real(analyzer.settings.powerDbm),
    ),
    ...switchSetting(analyzer, 'OUTPut1[:STATe]', 'rfOn'),
  };
}

/** Reads the power of any port. */
export const portPowerQuery = (analyzer: VnaModel, header: string): Commands => ({
  [header]: (_, { suffixes: [port] }) => {
    const { powerDbm, otherPortsDbm } = analyzer.settings;
    return analyzer.dialect.style.real(port === 1 ? powerDbm : otherPortsDbm);
  },
});

/** The sweeps of all channels. */
export const allSweeps = ({ channels }: VnaModel): Pending => ({
  isDone: () => [...channels.values()].every(({ timer }) => timer.isDone()),
  done: async () => void (await Promise.all([...channels.values()].map(({ timer }) => timer.done()))),
});

/** `pending` is what `*OPC?` waits for, where that is not simply the sweep. */
export function sharedCommands(analyzer: VnaModel, pending: Pending = allSweeps(analyzer)): Commands {
  const { status, dialect, options, counts, faults } = analyzer;
  return {
    ...status.commonCommands(options.identity, dialect.style, {
      isDone: () => pending.isDone(),
      done: () => (faults.take('early-opc', 'vna') ? Promise.resolve() : pending.done()),
    }),
    ...status.errorQueueCommands(dialect.style),
    '*RST': () => {
      counts.presets++;
      analyzer.reset();
    },
    'SYSTem:PRESet': () => {
      counts.presets++;
      analyzer.preset();
    },
    ABORt: () => analyzer.channels.forEach(({ timer }) => timer.abort()),
    ...stimulusCommands(analyzer),
    ...switchSetting(analyzer, '[SENSe1:]AVERage[:STATe]', 'averaging'),
    ...countSetting(analyzer, '[SENSe1:]AVERage:COUNt', 'averageCount', dialect.mostAverages),
    '[SENSe1:]AVERage:CLEar': () => void (analyzer.averaged = 0),
    ...setting(
      '[SENSe1:]CORRection[:STATe]',
      (parameters) => {
        const isOn = parameters.boolean(0);
        if (analyzer.settings.correction !== 'none') analyzer.settings.correction = isOn ? 'on' : 'off';
        else if (isOn) throw new ScpiError(-221, 'no calibration is active');
      },
      () => flag(analyzer.settings.correction === 'on'),
    ),
    ...setting(
      'FORMat:BORDer',
      (parameters) =>
        void (analyzer.format.littleEndian = parameters.choice(0, ['NORMal', 'SWAPped']) === 'SWAP'),
      () => (analyzer.format.littleEndian ? 'SWAP' : 'NORM'),
    ),
  };
}

/** `FORM REAL,64`, where a bare `REAL` means 32 bits. */
export function sizedFormatCommands(analyzer: VnaModel): Commands {
  return {
    'FORMat[:DATA] type[,bits]': (parameters) => {
      const isAscii = parameters.choice(0, ['ASCii', 'REAL']) === 'ASC';
      const bits = parameters.has(1) ? parameters.number(1) : 32;
      if (isAscii) analyzer.format.bits = 'ascii';
      else if (bits === 32 || bits === 64) analyzer.format.bits = bits;
      else throw new ScpiError(-224, `REAL,${bits}`);
    },
    'FORMat[:DATA]?': () => {
      const { bits } = analyzer.format;
      return `${bits === 'ascii' ? 'ASC' : 'REAL'},${analyzer.dialect.style.integer(bits === 'ascii' ? 0 : bits)}`;
    },
  };
}
