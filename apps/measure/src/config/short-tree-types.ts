import type { IdleTermination } from '@arraylab/switch';
import type { SwitchKinds } from './instrument-types';
import type { Amount } from './types';

/** One value, or several: a list, or text with ranges and repeats such as `P1.1..P14.1, 2 x none`. */
export type Ranged = string | number | (string | number | null)[];

/** An entry of a tree, which stands for as many switches as its `name` does. */
export type ShortTreeSwitches<Relay> = { [Key in keyof Relay]: Relay[Key] | Ranged } & {
  name: Ranged;
  common?: Ranged | null;
  /** The throws of the first switch, then those of the next. */
  throws?: Ranged;
  /** How many positions each switch has. */
  positions?: number;
  transfer?: string[];
};

/** A tree as it may be written, with ranges, repeats or a cable list. */
export interface ShortTreeConfig {
  type: 'tree';
  boxes: {
    [Type in keyof SwitchKinds]: Omit<SwitchKinds<Amount>[Type]['box'], 'address'> & {
      type: Type;
      /** A range or a list stands for several boxes, which share out the switches. */
      address: string | string[];
      switches: ShortTreeSwitches<SwitchKinds<Amount>[Type]['relay']>[];
    };
  }[keyof SwitchKinds][];
  cables?: string[][];
  /** A CSV file with one row for each cable. */
  cableList?: string;
  settle?: Amount;
  idleTermination?: IdleTermination;
}
