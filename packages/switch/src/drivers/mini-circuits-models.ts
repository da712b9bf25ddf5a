// The commands of each kind of Mini-Circuits switch.
import { badSetting } from '../errors';
import type { MiniCircuitsRelay } from '../options';
import { OPEN } from '../positions';

export interface Model {
  readonly positionCount?: number;
  readonly canOpen: boolean;
  readonly ids: RegExp;
  /** `mask` is the unit's present state, for a model whose command sets all its switches at once. */
  set(id: string, position: number, mask: number): string;
  readonly setsMask?: boolean;
  query(id: string): string;
  /** The position, from the number in the query's reply. By default, that number. */
  decode?(id: string, value: number): number;
}

export const MASK_QUERY = 'SWPORT?';
const letterIndex = (id: string): number => id.charCodeAt(0) - 'A'.charCodeAt(0);

const multiThrow = (positionCount: number): Model => ({
  positionCount,
  canOpen: true,
  ids: /^[A-H]$/,
  set: (id, position) => `SP${positionCount}T${id}:STATE:${position}`,
  query: (id) => `SP${positionCount}T${id}:STATE?`,
});

const TWO_STATES: Model = {
  positionCount: 2,
  canOpen: false,
  ids: /^[A-H]$/,
  set: (id, position) => `SET${id}=${position - 1}`,
  query: () => MASK_QUERY,
  decode: (id, mask) => ((mask >> letterIndex(id)) & 1) + 1,
};

/** Switch boxes and matrices. */
const BOXES: Partial<Record<MiniCircuitsRelay['model'], Model>> = {
  spdt: TWO_STATES,
  mts: TWO_STATES,
  sp4t: multiThrow(4),
  sp6t: multiThrow(6),
  // Firmware before C8 has four bits for each switch, of which at most one is set.
  'early-sp4t': {
    positionCount: 4,
    canOpen: true,
    ids: /^[AB]$/,
    setsMask: true,
    set(id, position, mask) {
      const shift = 4 * letterIndex(id);
      return `SETP=${(mask & ~(0b1111 << shift)) | (position === OPEN ? 0 : 1 << (shift + position - 1))}`;
    },
    query: () => MASK_QUERY,
    decode: (id, mask) => [0, 1, 2, 4, 8].indexOf((mask >> (4 * letterIndex(id))) & 0b1111),
  },
  ztvx: {
    canOpen: false,
    ids: /^A\d+$/,
    set: (id, position) => `:PATH:${id}:N${position}`,
    query: (id) => `:PATH:${id}?`,
  },
  'zt-20x6nb': {
    canOpen: false,
    ids: /^A\d+$/,
    set: (id, position) => `PATH:${id}:B${position}`,
    query: (id) => `PATH:${id}?`,
  },
};

/** A module in a ZTM or RCM rack is named by its slot. Two-state switches come two to a slot, as 1A and 1B. */
const inRack = (kind: string, positionCount: number): Model => ({
  positionCount,
  canOpen: positionCount > 2,
  ids: positionCount > 2 ? /^[1-9]\d?$/ : /^[1-9]\d?[AB]?$/,
  set: (id, position) => `:${kind}:${id}:STATE:${position}`,
  query: (id) => `:${kind}:${id}:STATE?`,
});

const RACKS: typeof BOXES = {
  spdt: inRack('SPDT', 2),
  mts: inRack('MTS', 2),
  sp4t: inRack('SP4T', 4),
  sp6t: inRack('SP6T', 6),
  sp8t: inRack('SP8T', 8),
};

export const isSlot = (id: string): boolean => /^\d/.test(id);

/** The commands of a relay, which its id, in capitals, chooses between a box's and a rack's. */
export function modelOf(name: MiniCircuitsRelay['model'], id: string): Model {
  const names = Object.keys({ ...BOXES, ...RACKS });
  if (!names.includes(name)) throw badSetting(`its model must be one of ${names.join(', ')}.`);
  const [box, rack] = [BOXES[name], RACKS[name]];
  const model = isSlot(id) ? rack : box;
  if (model?.ids.test(id)) return model;
  const examples = [
    box && (box.ids.test('A') ? 'A' : 'A1'),
    rack && `${rack.ids.test('1A') ? '1 or 1A' : '1'} for a slot of a ZTM or RCM rack`,
  ];
  throw badSetting(
    `"${id}" is not the id of a ${name}. Write it like ${examples.filter(Boolean).join(', or like ')}.`,
  );
}
