// What the Anritsu and FieldFox dialects share: neither has an OUTPut command, and each has only part of the usual tree.
import type { Commands } from '../scpi/command-table';
import type { VnaModel } from './vna-model';

/** The commands whose patterns match, and the common commands of IEEE 488.2. */
export const borrow = (commands: Commands, wanted: RegExp): Commands =>
  Object.fromEntries(
    Object.entries(commands).filter(([pattern]) => pattern.startsWith('*') || wanted.test(pattern)),
  );

/** Settings of one family alone. They are made afresh after each preset. */
export function untilPreset<State>(analyzer: VnaModel, create: () => State): () => State {
  let state = create();
  let { leftovers } = analyzer;
  return () => {
    if (leftovers !== analyzer.leftovers) [state, leftovers] = [create(), analyzer.leftovers];
    return state;
  };
}

/** Starts one sweep with the source on, even if it is off in hold. */
export function sweepWithSourceOn(analyzer: VnaModel): void {
  const { settings } = analyzer.first;
  const { rfOn } = settings;
  settings.rfOn = true;
  analyzer.trigger(1);
  settings.rfOn = rfOn;
}

/** The step nearest to a value, by ratio. */
export const nearestStep = (steps: readonly number[], value: number): number =>
  steps.reduce((best, step) =>
    Math.abs(Math.log(step / value)) < Math.abs(Math.log(best / value)) ? step : best,
  );
