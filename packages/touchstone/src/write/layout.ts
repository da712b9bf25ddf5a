import type { NetworkPoint } from '@arraylab/core';
import { cannotWrite, needsRenormalizing } from '../errors';
import { portReferences } from '../mixed-mode';
import { portCountOfName, UNIT_EXPONENTS } from '../types';
import type { WriteOptions } from './options';

/** The write options, checked against the first point and with every default filled in. */
export interface Layout extends Required<
  Pick<WriteOptions, 'version' | 'format' | 'parameter' | 'frequencyUnit' | 'matrixFormat'>
> {
  readonly isVersion1: boolean;
  readonly portCount: number;
  /** 0 for as many as are needed. */
  readonly digits: number;
  /** Of each single-ended port. */
  readonly resistancesOhms: readonly number[];
}

const CHOICES = {
  version: ['1.0', '1.1', '2.0', '2.1'],
  format: ['RI', 'MA', 'DB'],
  parameter: ['S', 'Y', 'Z', 'H', 'G'],
  frequencyUnit: Object.keys(UNIT_EXPONENTS),
  matrixFormat: ['Full', 'Lower', 'Upper'],
};

function checkOptions(options: WriteOptions, portCount: number, name: string): void {
  for (const [key, choices] of Object.entries(CHOICES)) {
    const value = options[key as keyof typeof CHOICES];
    if (value !== undefined && !choices.includes(value)) {
      throw cannotWrite(`The ${key} has to be one of ${choices.join(', ')}, not "${value}"`);
    }
  }
  const { digits = 1, parameter, noise = [], mixedModeOrder } = options;
  if (!Number.isInteger(digits) || digits < 1 || digits > 17)
    throw cannotWrite('Digits have to be from 1 to 17');
  if ((parameter === 'H' || parameter === 'G' || noise.length > 0) && (portCount !== 2 || mixedModeOrder)) {
    throw cannotWrite('H-parameters, G-parameters and noise data exist only for two single-ended ports');
  }
  if ((portCountOfName(name) ?? portCount) !== portCount) {
    throw cannotWrite(`${name} would hold ${portCount} ports; end its name in .s${portCount}p or .ts`);
  }
}

export function planLayout(first: NetworkPoint, options: WriteOptions, name: string): Layout {
  const portCount = first.s.size;
  checkOptions(options, portCount, name);
  const {
    format = 'RI',
    parameter = 'S',
    frequencyUnit = 'Hz',
    matrixFormat = 'Full',
    mixedModeOrder,
  } = options;
  const ohms = mixedModeOrder ? portReferences(mixedModeOrder, first.referenceOhms) : first.referenceOhms;
  const isResistive = ohms.every((value, at) => (at % 2 === 0 ? value > 0 && value < Infinity : value === 0));
  if (!isResistive || ohms.length !== 2 * portCount) {
    throw needsRenormalizing('Touchstone needs a real, positive reference at each port');
  }
  const resistancesOhms = [...ohms].filter((_, at) => at % 2 === 0);
  const isUniform = resistancesOhms.every((value) => value === resistancesOhms[0]);
  const needsVersion2 = mixedModeOrder !== undefined || matrixFormat !== 'Full';
  const version =
    options.version ?? (needsVersion2 || !isUniform || /\.ts(?:\.gz)?$/i.test(name) ? '2.0' : '1.0');
  const isVersion1 = version[0] === '1';
  if (isVersion1 && needsVersion2)
    throw cannotWrite('Mixed modes and triangular matrices need version 2.0 or 2.1');
  if (version === '1.0' && !isUniform) {
    throw needsRenormalizing('Unlike the later versions, 1.0 has one reference for all ports');
  }
  const digits = options.digits ?? 0;
  return {
    version,
    format,
    parameter,
    frequencyUnit,
    matrixFormat,
    isVersion1,
    portCount,
    digits,
    resistancesOhms,
  };
}
