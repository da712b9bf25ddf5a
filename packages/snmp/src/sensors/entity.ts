// ENTITY-SENSOR-MIB, RFC 3433.
import { SnmpError } from '../errors';
import type { SnmpClient } from '../types';
import { noReading, toCount } from './probe';
import type { Probe } from './probe';
import type { SensorOptions, SensorQuantity } from './types';

const TABLE = '1.3.6.1.2.1.99.1.1.1';
const COLUMNS = { type: 1, scale: 2, precision: 3, value: 4, status: 5, timeStamp: 7 } as const;
const TYPES: Record<SensorQuantity, number> = { temperature: 8, humidity: 9 };
const UPTIME = '1.3.6.1.2.1.1.3.0';
const UNIT_SCALE = 9;
const OUT_OF_RANGE = 1e9;

/** Several sensors are never chosen among: the first is as likely to be a processor as the chamber. */
async function findIndex(
  client: SnmpClient,
  quantity: SensorQuantity,
  signal?: AbortSignal,
): Promise<string> {
  const column = `${TABLE}.${COLUMNS.type}`;
  const indexes = (await client.walk(column, signal))
    .filter(({ value }) => value === TYPES[quantity])
    .map(({ oid }) => oid.slice(column.length + 1));
  if (indexes.length === 1) return indexes[0];
  const agent = `The SNMP agent at ${client.address}`;
  throw indexes.length === 0
    ? new SnmpError(
        'NO_SUCH_OID',
        `${agent} lists no ${quantity} sensor in ENTITY-SENSOR-MIB. Name its vendor's profile or an OID.`,
      )
    : new SnmpError(
        'BAD_SETTING',
        `${agent} has ${indexes.length} ${quantity} sensors. Choose one by its index: ${indexes.join(', ')}.`,
      );
}

export function entityProbe(client: SnmpClient, quantity: SensorQuantity, options: SensorOptions): Probe {
  let index = options.index;
  return async (signal) => {
    index ??= await findIndex(client, quantity, signal);
    const cell = (column: number): string => `${TABLE}.${column}.${index}`;
    const readCounts = async (oids: string[]): Promise<number[]> =>
      (await client.get(oids, signal)).map((value) => toCount(client, value));

    const [type, prefix, precision, count, status] = await readCounts(
      [COLUMNS.type, COLUMNS.scale, COLUMNS.precision, COLUMNS.value, COLUMNS.status].map(cell),
    );
    if (type !== TYPES[quantity]) {
      throw new SnmpError(
        'BAD_SETTING',
        `Sensor ${index} at ${client.address} is of type ${type}, which is not ${quantity}. Correct the index, or leave it out.`,
      );
    }
    if (status !== 1)
      throw noReading(client, `it reports that it is ${status === 3 ? 'broken' : 'unavailable'}`);
    if (Math.abs(count) >= OUT_OF_RANGE) throw noReading(client, 'it is outside its range');
    if (prefix < 1 || prefix > 17) throw noReading(client, `its scale, ${prefix}, is not a valid one`);
    if (options.maxAgeMs !== undefined) {
      const [nowTicks, takenTicks] = await readCounts([UPTIME, cell(COLUMNS.timeStamp)]);
      // Ticks are hundredths of a second and wrap at 32 bits. An agent may stamp the value just after its uptime.
      const ageMs = ((nowTicks - takenTicks) | 0) * 10;
      if (ageMs > options.maxAgeMs) throw noReading(client, `its value is ${Math.round(ageMs / 1000)} s old`);
    }
    // A negative precision counts accurate digits, and does not move the decimal point.
    return { count, scale: 10 ** (3 * (prefix - UNIT_SCALE) - Math.max(0, precision)) };
  };
}
