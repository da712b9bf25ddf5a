import { SnmpError } from '../errors';
import type { SnmpClient, SnmpValue } from '../types';
import type { SensorQuantity } from './types';

/** A value as the agent holds it, and how to read it. */
export interface RawReading {
  readonly count: number;
  readonly scale: number;
  readonly fahrenheit?: boolean;
  /** What the value says that it measures, if it came as text with a unit. */
  readonly quantity?: SensorQuantity;
}

export type Probe = (signal?: AbortSignal) => Promise<RawReading>;

export const noReading = (client: SnmpClient, reason: string): SnmpError =>
  new SnmpError(
    'NO_READING',
    `The sensor at ${client.address} has no reading: ${reason}. Check its probe and cable.`,
  );

/** Some agents send numbers as text. Anything else, an empty string included, is not a reading. */
export function toCount(client: SnmpClient, value: SnmpValue): number {
  if (typeof value === 'string' && !/^\s*[+-]?\d+([.,]\d+)?\s*$/.test(value)) {
    throw noReading(client, `it reports "${value}", which is not a number`);
  }
  return Number(typeof value === 'string' ? value.replace(',', '.') : value);
}

/** A degree sign in Latin-1 is not UTF-8, and arrives as the replacement character. */
const WITH_UNIT =
  /^\s*([+-]?\d+(?:[.,]\d+)?)\s*(?:(?:[°º\uFFFD]|deg(?:rees?|\.)?)?\s*(?:(C|Celsius|℃)|(F|Fahrenheit|℉))|(%\s*(?:RH)?|RH))\s*$/i;

/** Text with a unit, such as "28.5 C" or "70 F", means what it says, whatever scale and degrees were `assumed`. */
export function toReading(
  client: SnmpClient,
  value: SnmpValue,
  assumed: Pick<RawReading, 'scale' | 'fahrenheit'>,
): RawReading {
  const match = typeof value === 'string' ? WITH_UNIT.exec(value) : null;
  if (!match) return { count: toCount(client, value), ...assumed };
  const [, digits, , fahrenheit, percent] = match;
  const quantity = percent ? 'humidity' : 'temperature';
  return { count: toCount(client, digits), scale: 1, fahrenheit: Boolean(fahrenheit), quantity };
}
