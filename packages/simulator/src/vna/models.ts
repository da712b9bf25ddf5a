// What differs between the models of one family. The model is taken from the identity that the bench was given.
import type { Commands } from '../scpi/command-table';
import type { VnaModel } from './vna-model';

/** Whether the model in the analyzer's reply to `*IDN?` is one of these. */
export const isModel = ({ options }: VnaModel, models: RegExp): boolean =>
  models.test(options.identity.split(',')[1]?.trim() ?? '');

/** The commands, less those whose patterns match, which then get -113. */
export const without = (commands: Commands, lacking: RegExp): Commands =>
  Object.fromEntries(Object.entries(commands).filter(([pattern]) => !lacking.test(pattern)));

/** The range on its front panel. It is wider than the simulated array's band, since standards can be swept beyond that. */
export function ratedRange({ chamber }: VnaModel): { minHz: number; maxHz: number } {
  const { minHz, maxHz } = chamber.analyzerRange;
  return { minHz: Math.min(minHz, 9e3), maxHz: Math.max(4 * maxHz, 26.5e9) };
}
