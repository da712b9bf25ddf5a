import { SnmpError } from '../errors';
import type { SnmpClient } from '../types';
import { normalizeOid } from '../values';
import { entityProbe } from './entity';
import { searchingProbe } from './find-probe';
import { noReading, toReading } from './probe';
import type { Probe } from './probe';
import { SENSOR_PROFILES } from './types';
import type { Sensor, SensorOptions, SensorQuantity } from './types';
import { checkStatus, layoutProbe, VENDORS } from './vendors';

/** A value outside these bounds is a device's marker for a fault, or the result of a wrong scale. */
const QUANTITIES = {
  temperature: { unit: '°C', lowest: -100, highest: 200 },
  humidity: { unit: '%RH', lowest: 0, highest: 100 },
} as const;

const badSetting = (message: string): SnmpError => new SnmpError('BAD_SETTING', message);

function customProbe(client: SnmpClient, { oid, status, fahrenheit }: SensorOptions): Probe {
  if (oid === undefined) throw badSetting('A custom sensor needs an oid.');
  const oids = (status ? [oid, status.oid] : [oid]).map(normalizeOid);
  return async (signal) => {
    const [value, state] = await client.get(oids, signal);
    if (status) checkStatus(client, status, state);
    return toReading(client, value, { scale: 1, fahrenheit });
  };
}

function chooseProbe(
  client: SnmpClient,
  quantity: SensorQuantity,
  options: SensorOptions,
): { probe: Probe; invalidValues?: readonly number[] } {
  const { profile = options.oid === undefined ? 'entity' : 'custom', index } = options;
  if (!SENSOR_PROFILES.includes(profile)) {
    throw badSetting(`There is no sensor profile "${profile}". Use one of ${SENSOR_PROFILES.join(', ')}.`);
  }
  const owners = { oid: 'custom', status: 'custom', fahrenheit: 'custom', maxAgeMs: 'entity' } as const;
  for (const [key, owner] of Object.entries(owners)) {
    if (options[key as keyof typeof owners] !== undefined && profile !== owner) {
      throw badSetting(
        `${key.replace(/Ms$/, '')} belongs to the ${owner} profile, not to ${profile}. Remove one.`,
      );
    }
  }
  if (index !== undefined && (profile === 'custom' || !/^\d+(\.\d+)*$/.test(String(index)))) {
    throw badSetting(
      `"${index}" is not an index for the ${profile} profile. An index is the end of an OID, like 1 or 1.2.`,
    );
  }
  if (profile === 'entity') return { probe: entityProbe(client, quantity, options) };
  if (profile === 'custom') return { probe: customProbe(client, options) };
  const vendor = VENDORS[profile];
  const given = index?.toString();
  const layoutAt = vendor[quantity];
  const usual = layoutAt ? (given === undefined ? vendor.firstIndexes : [given]).map(layoutAt) : [];
  const tables = vendor.tables?.[quantity];
  if (tables) return { probe: searchingProbe(client, { quantity, index: given, usual, tables }) };
  const [layout] = usual;
  return { probe: layoutProbe(client, layout), invalidValues: layout.invalidValues };
}

/** A thermometer or hygrometer on an agent. Checks the options; nothing is sent until the first `read`. */
export function createSensor(client: SnmpClient, options: SensorOptions = {}): Sensor {
  const { quantity = 'temperature', offset = 0 } = options;
  if (!Object.hasOwn(QUANTITIES, quantity)) throw badSetting('A sensor measures temperature or humidity.');
  if (options.scale === 0) throw badSetting("A sensor's scale cannot be zero.");
  const { unit, lowest, highest } = QUANTITIES[quantity];
  const { probe, invalidValues } = chooseProbe(client, quantity, options);
  return {
    unit,
    async read(signal) {
      const { count, scale, fahrenheit, quantity: stated = quantity } = await probe(signal);
      if (stated !== quantity) {
        throw badSetting(
          `The sensor at ${client.address} gives a ${stated}, not a ${quantity}. Correct its quantity or its OID.`,
        );
      }
      if (invalidValues?.includes(count) || options.invalidValues?.includes(count)) {
        throw noReading(client, `it reports ${count}, which marks a missing probe`);
      }
      const scaled = count * (options.scale ?? scale);
      // Rounding turns 235 * 0.1 into 23.5 exactly, so that a reading at a limit is not past it.
      const value = Number(((fahrenheit ? (scaled - 32) / 1.8 : scaled) + offset).toFixed(6));
      if (!(value >= lowest && value <= highest)) {
        throw noReading(client, `${value} ${unit} is not plausible, so the probe or the scale is wrong`);
      }
      return value;
    },
  };
}
