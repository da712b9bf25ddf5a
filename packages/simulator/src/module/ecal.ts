// The commands that a PNA gains from a two-port ECal with four unnamed reflection states, as its help gives them.
import { cx, toDegrees } from '@arraylab/core';
import type { Complex } from '@arraylab/core';
import type { Termination } from '../physics/module-states';
import type { Call, Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import type { Parameters } from '../scpi/syntax';
import { dataReply, logMagnitude } from '../vna/data-reply';
import type { VnaModel } from '../vna/vna-model';
import type { VirtualModule } from './virtual-module';

const PORTS = ['A', 'B'];
const STATES: readonly Termination[] = ['mismatch', 'open', 'load', 'short'];
const [MIN_HZ, MAX_HZ] = [300e3, 26.5e9];
const ROOT = 'SENSe1:CORRection:CKIT:ECAL#';

export function ecalCommands(analyzer: VnaModel, module: VirtualModule): Commands {
  const { style } = analyzer.dialect;
  const portOf = (parameters: Parameters): number => PORTS.indexOf(parameters.choice(0, PORTS));
  const stateOf = (parameters: Parameters): Termination =>
    STATES[parameters.integer(1, 1, STATES.length) - 1];
  const requireFactoryData = (parameters: Parameters, index: number): void => {
    if (parameters.has(index) && !/^CHAR0$/i.test(parameters.raw[index]))
      throw new ScpiError(-224, 'no such characterization');
  };
  const countStates = (parameters: Parameters): string => {
    portOf(parameters);
    return style.integer(STATES.length);
  };
  const degrees = (value: Complex): number => toDegrees(cx.arg(value));
  const columnsIn = (format: string): ((value: Complex) => number)[] =>
    format === 'RI'
      ? [({ re }) => re, ({ im }) => im]
      : [format === 'MA' ? cx.abs : ({ re, im }) => logMagnitude(re, im), degrees];

  const ofModule: Commands = {
    [`${ROOT}:CLISt?`]: () => '0',
    [`${ROOT}:INFormation? [characterization]`]: (parameters) => {
      requireFactoryData(parameters, 0);
      return style.string(
        `ModelNumber: N4691B, SerialNumber: ${module.serial}, ConnectorType: 35F35F, PortAConnector: APC 3.5 female, ` +
          `PortBConnector: APC 3.5 female, MinFreq: ${MIN_HZ}, MaxFreq: ${MAX_HZ}, NumberOfPoints: 336, Calibrated: July 4 2024`,
      );
    },
    [`${ROOT}:TEMPerature:CONDition?`]: () => (module.askIsWarm() ? 'NOM' : 'COLD'),
    [`${ROOT}:PATH:COUNt? path`]: countStates,
    'CONTrol:ECAL:MODule#:PATH:COUNt? path': countStates,
    'CONTrol:ECAL:MODule#:PATH:STATe path,state': (parameters) =>
      module.select(portOf(parameters), stateOf(parameters)),
    [`${ROOT}:PATH:DATA? path,state[,characterization]`]: (parameters, call) => {
      requireFactoryData(parameters, 2);
      const { frequenciesHz, first } = analyzer;
      const values = Array.from(frequenciesHz, module.states.stored(portOf(parameters), stateOf(parameters)));
      const columns = columnsIn(first.settings.snpFormat).map((convert) =>
        Float64Array.from(values, convert),
      );
      return dataReply(analyzer, call, frequenciesHz, ...columns);
    },
  };
  const guarded = Object.entries(ofModule).map(([pattern, handler]) => [
    pattern,
    (parameters: Parameters, call: Call) => {
      if (call.suffixes[0] !== 1) throw new ScpiError(-114, 'no ECal module has that number');
      return handler(parameters, call);
    },
  ]);
  return { ...(Object.fromEntries(guarded) as Commands), [`${ROOT}:LIST?`]: () => style.integer(1) };
}
