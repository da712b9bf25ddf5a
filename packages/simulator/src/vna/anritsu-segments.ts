// An Anritsu's frequency-based segments. A lab's MS4644B driver shows the settings of a row; no source shows CLEar and ADD.
import { setting } from '../scpi/command-table';
import type { Call, Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { untilPreset } from './held-source';
import type { Segment } from './settings';
import type { VnaModel } from './vna-model';

export function anritsuSegmentCommands(analyzer: VnaModel): Commands {
  const { style } = analyzer.dialect;
  const { minHz, maxHz } = analyzer.chamber.parts.network;
  const newRow: Segment = { startHz: minHz, stopHz: maxHz, points: 15 };
  /** By name and suffixes. A new row does not take them from the channel. */
  const levels = untilPreset(analyzer, () => new Map<string, number>());
  const rowOf = ({ suffixes: [number] }: Call): Segment => {
    const row = analyzer.settings.segments.at(number - 1);
    if (!row) throw new ScpiError(-114, `there is no segment ${number}`);
    return row;
  };
  const stimulus = (header: string, key: keyof Segment): Commands =>
    setting(
      `SENSe1:FSEGMent#:${header}`,
      (parameters, call) => {
        const changed = { ...rowOf(call), [key]: parameters.number(0) };
        const { segments } = analyzer.settings;
        analyzer.setSegments(segments.map((row, index) => (index + 1 === call.suffixes[0] ? changed : row)));
      },
      (_, call) => style.real(rowOf(call)[key]),
    );
  const level = (header: string, preset: number): Commands => {
    const keyOf = (call: Call): string => rowOf(call) && `${header} ${call.suffixes.join()}`;
    return setting(
      `SENSe1:FSEGMent#:${header}`,
      (parameters, call) => void levels().set(keyOf(call), parameters.number(0)),
      (_, call) => style.real(levels().get(keyOf(call)) ?? preset),
    );
  };
  return {
    'SENSe1:FSEGMent:CLEar': () => {
      levels().clear();
      analyzer.setSegments([newRow]);
    },
    'SENSe1:FSEGMent:ADD': () => analyzer.setSegments([...analyzer.settings.segments, newRow]),
    'SENSe1:FSEGMent:COUNt?': () => style.integer(analyzer.settings.segments.length),
    ...stimulus('FREQuency:FSTArt', 'startHz'),
    ...stimulus('FREQuency:FSTOp', 'stopHz'),
    ...stimulus('SWEep:POINt', 'points'),
    ...level('BWIDth[:RESolution]', 100_000),
    ...level('AVERage:COUNt', 1),
    ...level('POWer:PORT#', 0),
  };
}
