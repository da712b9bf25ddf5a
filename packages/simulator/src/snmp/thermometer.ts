import type { Faults } from '../faults/faults';
import type { Climate } from '../physics/climate';
import { upTimeTicks } from './agent';
import type { SnmpDevice } from './agent';

/** The table is sparse on real devices, so the rows are not 1 and 2. */
const TEMPERATURE_ROW = 1001;
const HUMIDITY_ROW = 1004;
const HUMIDITY_PERCENT = 41.5;
const TYPE = { celsius: 8, percentHumidity: 9 };
const STATUS = { ok: 1, broken: 3 };
const SCALE_UNITS = 9;
const DECIMALS = 2;

/** A chamber monitor with ENTITY-SENSOR-MIB (RFC 3433). */
export function thermometer(climate: Climate, faults: Faults, serial: string): SnmpDevice {
  const byRow =
    <T>(temperature: () => T, humidity: T) =>
    (row: number): T =>
      row === TEMPERATURE_ROW ? temperature() : humidity;
  const counts = (value: number): number => Math.round(value * 10 ** DECIMALS);
  const status = (): number => (faults.take('broken-sensor', 'thermometer') ? STATUS.broken : STATUS.ok);
  return {
    name: 'thermometer',
    description: `arraylab chamber monitor, ${serial}`,
    table: {
      entryOid: '1.3.6.1.2.1.99.1.1.1',
      rows: [TEMPERATURE_ROW, HUMIDITY_ROW],
      columns: [
        { number: 1, type: 'Integer', read: byRow(() => TYPE.celsius, TYPE.percentHumidity) },
        { number: 2, type: 'Integer', read: () => SCALE_UNITS },
        { number: 3, type: 'Integer', read: () => DECIMALS },
        { number: 4, type: 'Integer', read: byRow(() => counts(climate.celsius), counts(HUMIDITY_PERCENT)) },
        { number: 5, type: 'Integer', read: byRow(status, STATUS.ok) },
        { number: 6, type: 'OctetString', read: byRow(() => 'degrees C', '%RH') },
        { number: 7, type: 'TimeTicks', read: upTimeTicks },
        { number: 8, type: 'Gauge', read: () => 0 },
      ],
    },
  };
}
