// The commands that reach the states of `leftovers.ts`.
import { setting } from '../scpi/command-table';
import type { Call, Commands } from '../scpi/command-table';
import { flag } from '../scpi/reply-style';
import { shortForm } from '../scpi/syntax';
import type { Leftover } from './leftovers';
import type { VnaModel } from './vna-model';

/** A preset value: a flag, a number, or the choices with the preset first. */
type Preset = boolean | number | readonly string[];

/**
 * Settings by header, each with its name and its preset value. One with a `#` in its header is kept for each port or trace.
 * With `ofTrace`, all belong to the selected trace.
 */
export function leftoverCommands(
  analyzer: VnaModel,
  settings: Readonly<Record<string, readonly [Leftover, Preset]>>,
  ofTrace = false,
): Commands {
  const { style } = analyzer.dialect;
  const ownerOf = ({ suffixes }: Call): number =>
    ofTrace ? analyzer.traces.selected.number : (suffixes[0] ?? 0);
  const commands: Commands = {};
  for (const [header, [name, preset]] of Object.entries(settings)) {
    const presetValue = typeof preset === 'object' ? shortForm(preset[0]) : preset;
    const pair = setting(
      header,
      (parameters, call) => {
        const value =
          typeof preset === 'object'
            ? parameters.choice(0, preset)
            : parameters[typeof preset === 'number' ? 'number' : 'boolean'](0);
        analyzer.leftovers.set(name, ownerOf(call), value === presetValue ? undefined : value);
      },
      (_, call) => {
        const value = analyzer.leftovers.get(name, ownerOf(call)) ?? presetValue;
        return typeof value === 'string'
          ? value
          : typeof value === 'number'
            ? style.real(value)
            : flag(value);
      },
    );
    Object.assign(commands, pair);
  }
  return commands;
}
