/**
 * The sensors whose OIDs are built in. `entity` is the standard ENTITY-SENSOR-MIB, and `custom` reads an OID that
 * you give.
 */
export const SENSOR_PROFILES = [
  'entity',
  'apc-iem',
  'apc-uio',
  'akcp',
  'akcp-plus',
  'avtech',
  'geist',
  'geist-3.0.0',
  'geist-probe',
  'custom',
] as const;

/** One of `SENSOR_PROFILES`. It says which OIDs hold a reading, and how they are scaled. */
export type SensorProfile = (typeof SENSOR_PROFILES)[number];
/** What a sensor measures: temperature in degrees Celsius, or relative humidity in percent. */
export type SensorQuantity = 'temperature' | 'humidity';

/** Which probe of an SNMP agent `createSensor` reads, and how its raw value is scaled. */
export interface SensorOptions {
  /** Defaults to `custom` when there is an `oid`, and otherwise to `entity` (ENTITY-SENSOR-MIB). */
  readonly profile?: SensorProfile;
  /** Defaults to `temperature`. */
  readonly quantity?: SensorQuantity;
  /** Which probe, as the last part of its OID. By default the first; for `entity` and `geist-probe`, the only one. */
  readonly index?: number | string;
  /** The size of one count of the raw value, in place of the profile's. */
  readonly scale?: number;
  /** Added to the reading, in °C or %RH. */
  readonly offset?: number;
  /** Raw values that mean "no reading". They are added to the profile's. */
  readonly invalidValues?: readonly number[];
  /** For `entity`: refuses a value that the agent took longer ago than this. */
  readonly maxAgeMs?: number;
  /** For `custom`: the value's OID, and whether it is in degrees Fahrenheit. Text such as `70 F` gives its own unit. */
  readonly oid?: string;
  readonly fahrenheit?: boolean;
  /** For `custom`: the value counts only while this OID holds one of the `ok` values. */
  readonly status?: { readonly oid: string; readonly ok: readonly number[] };
}

/** A thermometer or hygrometer. Each `read` asks it afresh, and gives a value in `unit`. */
export interface Sensor {
  readonly unit: '°C' | '%RH';
  /** Rejects with an `SnmpError` when there is no valid reading. */
  read(signal?: AbortSignal): Promise<number>;
}
