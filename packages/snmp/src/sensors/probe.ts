import { SnmpError } from '../errors';
import type { SnmpClient, SnmpValue } from '../types';

/** A value as the agent holds it, and how to read it. */
export interface RawReading {
  readonly count: number;
  readonly scale: number;
  readonly fahrenheit?: boolean;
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
