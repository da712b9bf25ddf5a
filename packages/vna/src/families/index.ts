import type { Family } from '../driver';
import { MOST_SEGMENTS } from '../segments';
import type { VnaFamily } from '../vna';
import { anritsu } from './anritsu';
import { cmt } from './cmt';
import { ena } from './ena';
import { fieldfox } from './fieldfox';
import { librevna } from './librevna';
import { pna } from './pna';
import { siglent } from './siglent';
import { znb } from './znb';

export const FAMILIES: readonly Family[] = [pna, ena, znb, cmt, siglent, librevna, anritsu, fieldfox];

/** Every family that `connectVna` has a driver for. None has met real hardware. */
export const VNA_FAMILIES: readonly VnaFamily[] = FAMILIES.map(({ name }) => name);

/** The `maxSegments` that an analyzer of this family will report. With no family named, it is what most of them report. */
export const maxSegmentsOf = (family?: VnaFamily): number | undefined =>
  FAMILIES.find(({ name }) => name === family)?.lacksSegments ? undefined : MOST_SEGMENTS;
