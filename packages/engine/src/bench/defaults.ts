import { inspect } from 'node:util';
import { ArraylabError, completeParts, ORDINARY_PARTS } from '@arraylab/core';
import { isRecord } from '@arraylab/core/internal';
import type { RunSettings } from './settings';

const IDEAL_LINE = { delay: 0, loss: 0, z0: 50 };

/** Every setting. One with no default is listed as undefined, so that a misspelt name can be told from it. */
const DEFAULTS: RunSettings = {
  sweep: {
    start: undefined,
    stop: undefined,
    points: undefined,
    frequencies: undefined,
    ifBandwidth: 1e3,
    power: -10,
    averages: 1,
  },
  calibration: {
    method: 'none',
    file: undefined,
    pathFiles: undefined,
    thrus: undefined,
    fringing: undefined,
    switchTerms: undefined,
    commonPort: 1,
    repeats: 2,
    kit: {
      short: { file: undefined, ...IDEAL_LINE, l0: 0, l1: 0, l2: 0, l3: 0 },
      open: { file: undefined, ...IDEAL_LINE, c0: 0, c1: 0, c2: 0, c3: 0 },
      load: { file: undefined, ...IDEAL_LINE, resistance: 50 },
      thru: { file: undefined, ...IDEAL_LINE },
    },
  },
  idleLoads: { method: 'auto', load: undefined, ports: undefined, files: undefined },
  drift: { reference: 'auto', every: undefined, limit: 10 },
  plan: { type: 'full', radius: undefined, polarization: undefined, elements: undefined },
  specification: { limit: undefined, cone: undefined, band: undefined },
  uncertainty: Object.fromEntries(Object.keys(ORDINARY_PARTS).map((name) => [name, undefined])),
  retries: 3,
  contactLimit: 0.02,
  longestPause: 1800,
  onFault: undefined,
};

type Rule = readonly [isValid: (value: unknown) => boolean, expected: string];

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isPositive = (value: unknown): boolean => isNumber(value) && value > 0;
const isCount = (value: unknown): boolean => Number.isInteger(value) && isPositive(value);
const oneOf = (...choices: unknown[]): Rule => [
  (value) => choices.includes(value),
  `one of ${choices.join(', ')}`,
];
const POSITIVE: Rule = [isPositive, 'a number above zero, in SI units'];
const COUNT: Rule = [isCount, 'a whole number from 1'];
const SIZE: Rule = [
  (value) => isNumber(value) && value >= 0,
  'a number from 0, and a linear ratio if it is a level',
];
const NUMBER: Rule = [isNumber, 'a number, in SI units'];

/** What a setting has to be, where that is more than a number like its default. */
const RULES: Readonly<Record<string, Rule>> = {
  'sweep.start': POSITIVE,
  'sweep.stop': POSITIVE,
  'sweep.points': COUNT,
  'sweep.frequencies': [
    (value) => Array.isArray(value) && value.length > 0 && value.every(isPositive),
    'a list of frequencies in Hz',
  ],
  'sweep.ifBandwidth': POSITIVE,
  'sweep.averages': COUNT,
  'calibration.method': oneOf('paths', 'open-ends', 'files', 'vna', 'none'),
  'calibration.thrus': oneOf('all', 'none'),
  'calibration.fringing': [
    (fF) => fF === 0 || (isNumber(fF) && fF >= 0.01 && fF <= 500),
    'a capacitance in fF, up to 500',
  ],
  'calibration.switchTerms': oneOf('refuse', 'ignore'),
  'calibration.commonPort': COUNT,
  'calibration.repeats': COUNT,
  'idleLoads.method': oneOf('auto', 'fit', 'given', 'none'),
  'drift.reference': [
    (value) => isCount(value) || oneOf('auto', 'parked', 'none')[0](value),
    'auto, parked, none or the number of an output',
  ],
  'drift.every': COUNT,
  'drift.limit': POSITIVE,
  'plan.type': oneOf('full', 'reference', 'neighbours'),
  'plan.radius': POSITIVE,
  'plan.polarization': oneOf('H', 'V'),
  'specification.limit': [(db) => isNumber(db) && db >= -100 && db <= 0, 'a level from -100 to 0 dB'],
  'specification.cone': [(deg) => isNumber(deg) && deg >= 0 && deg <= 90, 'an angle from 0 to 90 deg'],
  'specification.band': [
    (band) => Array.isArray(band) && band.length === 2 && band.every(isPositive) && band[0] <= band[1],
    'two frequencies in Hz, the lower first',
  ],
  ...Object.fromEntries(Object.keys(ORDINARY_PARTS).map((name) => [`uncertainty.${name}`, SIZE])),
  contactLimit: POSITIVE,
  onFault: oneOf('continue', 'pause'),
};

/** The same shape with every key optional, at every depth. */
export type Optional<Settings> = {
  [Key in keyof Settings]?: Settings[Key] extends object
    ? Settings[Key] extends unknown[]
      ? Settings[Key]
      : Optional<Settings[Key]>
    : Settings[Key];
};

function merge(defaults: unknown, given: unknown, where: string): unknown {
  const refuse = (problem: string): ArraylabError => new ArraylabError('BAD_CONFIG', problem);
  if (!isRecord(defaults)) {
    const rule = RULES[where] ?? (typeof defaults === 'number' ? NUMBER : undefined);
    if (given === undefined || !rule || rule[0](given)) return given ?? defaults;
    throw refuse(`${where} has to be ${rule[1]}, not ${inspect(given)}.`);
  }
  if (given !== undefined && !isRecord(given)) throw refuse(`${where} has to be an object of settings.`);
  const nameOf = (key: string): string => (where ? `${where}.${key}` : key);
  const unknown = Object.keys(given ?? {}).find((key) => !Object.hasOwn(defaults, key));
  if (unknown !== undefined)
    throw refuse(`"${nameOf(unknown)}" is not a setting. Choose from: ${Object.keys(defaults).join(', ')}.`);
  const entries = Object.entries(defaults).map(([key, value]) => [
    key,
    merge(value, given?.[key], nameOf(key)),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Fills in the defaults, and refuses a setting that is misspelt or cannot be. */
export function completeSettings(given: Optional<RunSettings>): RunSettings {
  const settings = merge(DEFAULTS, given, '') as RunSettings;
  // Its defaults are the analysis's, and none at all leaves a run with the one that it has.
  if (given.specification === undefined) delete settings.specification;
  if (given.uncertainty === undefined) delete settings.uncertainty;
  // A size in the wrong unit is refused now, and not when the sweeps are over.
  completeParts(settings.uncertainty);
  return settings;
}
