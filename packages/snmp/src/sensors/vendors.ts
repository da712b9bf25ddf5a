import { SnmpError } from '../errors';
import type { SnmpClient, SnmpValue } from '../types';
import { noReading, toCount, toReading } from './probe';
import type { Probe } from './probe';
import type { SensorProfile, SensorQuantity } from './types';

/** Where a device keeps one reading. */
export interface ProbeLayout {
  readonly oid: string;
  readonly scale: number;
  /** Where the device says which degrees it is set to. */
  readonly degrees?: { readonly oid: string; readonly celsius: SnmpValue; readonly fahrenheit: SnmpValue };
  /** Each is heeded if the device has it. */
  readonly statuses?: readonly { readonly oid: string; readonly ok: readonly number[] }[];
  readonly invalidValues?: readonly number[];
}

/** A column of readings, with a row for each probe that is plugged in. */
export interface ProbeTable {
  readonly column: string;
  /** The index by which a user chooses that row. */
  indexOf(row: string): string;
  layoutOf(row: string): ProbeLayout;
}

interface VendorProfile extends Partial<Record<SensorQuantity, (index: string) => ProbeLayout>> {
  /** The probe that is read when none is named: the first of these that the device has. */
  readonly firstIndexes: readonly string[];
  /** Where to look for a probe that is not in its usual place. */
  readonly tables?: Readonly<Record<SensorQuantity, readonly ProbeTable[]>>;
}

const APC_IEM = '1.3.6.1.4.1.318.1.1.10.2.3.2.1';
const APC_UIO = '1.3.6.1.4.1.318.1.1.25.1.2.1';
const AKCP = '1.3.6.1.4.1.3854.1.2.2.1';
const AKCP_PLUS = '1.3.6.1.4.1.3854.3.5';
const AVTECH = '1.3.6.1.4.1.20916.1.9.1.1';
const GEIST = '1.3.6.1.4.1.21239.5.1';

const apcConnected = (index: string): ProbeLayout['statuses'] => [{ oid: `${APC_IEM}.3.${index}`, ok: [2] }];

/** Column 10 says whether the unit can reach the probe. */
const apcUio = (column: number, index: string): ProbeLayout => ({
  oid: `${APC_UIO}.${column}.${index}`,
  scale: 1,
  statuses: [{ oid: `${APC_UIO}.10.${index}`, ok: [2] }],
  invalidValues: [-1],
});

/** 3 to 6 are threshold alarms, under which the value is still true. */
const akcpStatuses = (statusOid: string, onlineOid: string): ProbeLayout['statuses'] => [
  { oid: statusOid, ok: [2, 3, 4, 5, 6] },
  { oid: onlineOid, ok: [1] },
];

const akcpPlusTemperature = (index: string): ProbeLayout => ({
  oid: `${AKCP_PLUS}.2.1.20.${index}`,
  scale: 0.1,
  degrees: { oid: `${AKCP_PLUS}.2.1.5.${index}`, celsius: 'C', fahrenheit: 'F' },
  statuses: akcpStatuses(`${AKCP_PLUS}.2.1.6.${index}`, `${AKCP_PLUS}.2.1.8.${index}`),
});

const akcpPlusHumidity = (index: string): ProbeLayout => ({
  oid: `${AKCP_PLUS}.3.1.4.${index}`,
  scale: 1,
  statuses: akcpStatuses(`${AKCP_PLUS}.3.1.6.${index}`, `${AKCP_PLUS}.3.1.8.${index}`),
});

const GEIST_UNITS = {
  temperature: { scale: 0.1, degrees: { oid: `${GEIST}.1.7.0`, celsius: 1, fahrenheit: 0 } },
  humidity: { scale: 1 },
};

/** A table of GEIST-V4-MIB. Its probes' indexes are "table.row", and column 4 says whether each is available. */
const geistTable = (quantity: SensorQuantity, table: number, column: number): ProbeTable => ({
  column: `${GEIST}.${table}.1.${column}`,
  indexOf: (row) => `${table}.${row}`,
  layoutOf: (row) => ({
    oid: `${GEIST}.${table}.1.${column}.${row}`,
    ...GEIST_UNITS[quantity],
    statuses: [{ oid: `${GEIST}.${table}.1.4.${row}`, ok: [1] }],
  }),
});

/** Tables 4 to 9 are for the temperature, airflow, dew point, T3HD and THD probes. */
const GEIST_PROBES = {
  temperature: [
    [4, 5],
    [5, 5],
    [6, 5],
    [8, 6],
    [9, 5],
  ].map(([table, column]) => geistTable('temperature', table, column)),
  humidity: [
    [5, 7],
    [6, 6],
    [8, 7],
    [9, 6],
  ].map(([table, column]) => geistTable('humidity', table, column)),
};

function geist(columnShift: number): VendorProfile {
  const cell = (column: number, index: string): string => `${GEIST}.2.1.${column + columnShift}.${index}`;
  const statuses = (index: string): ProbeLayout['statuses'] => [{ oid: cell(4, index), ok: [1] }];
  return {
    firstIndexes: ['1'],
    temperature: (index) => ({
      oid: cell(5, index),
      ...GEIST_UNITS.temperature,
      statuses: statuses(index),
    }),
    humidity: (index) => ({ oid: cell(6, index), scale: 1, statuses: statuses(index) }),
  };
}

export const VENDORS: Record<Exclude<SensorProfile, 'entity' | 'custom'>, VendorProfile> = {
  'apc-iem': {
    firstIndexes: ['1'],
    temperature: (index) => ({
      oid: `${APC_IEM}.4.${index}`,
      scale: 1,
      degrees: { oid: `${APC_IEM}.5.${index}`, celsius: 1, fahrenheit: 2 },
      statuses: apcConnected(index),
    }),
    // A probe that measures only temperature leaves this column at zero.
    humidity: (index) => ({
      oid: `${APC_IEM}.6.${index}`,
      scale: 1,
      statuses: apcConnected(index),
      invalidValues: [0],
    }),
  },
  'apc-uio': {
    firstIndexes: ['1.1'],
    temperature: (index) => apcUio(6, index),
    humidity: (index) => apcUio(7, index),
  },
  akcp: {
    firstIndexes: ['0'],
    temperature: (index) => ({
      oid: `${AKCP}.16.1.14.${index}`,
      scale: 0.1,
      degrees: { oid: `${AKCP}.16.1.12.${index}`, celsius: 1, fahrenheit: 0 },
      statuses: akcpStatuses(`${AKCP}.16.1.4.${index}`, `${AKCP}.16.1.5.${index}`),
    }),
    humidity: (index) => ({
      oid: `${AKCP}.17.1.3.${index}`,
      scale: 1,
      statuses: akcpStatuses(`${AKCP}.17.1.4.${index}`, `${AKCP}.17.1.5.${index}`),
    }),
  },
  // A combined probe has its humidity at 0.0.0.0.0, and its temperature at 0.0.0.0.1.
  'akcp-plus': {
    firstIndexes: ['0.0.0.0.0', '0.0.0.0.1'],
    temperature: akcpPlusTemperature,
    humidity: akcpPlusHumidity,
    tables: {
      temperature: [{ column: `${AKCP_PLUS}.2.1.20`, indexOf: String, layoutOf: akcpPlusTemperature }],
      humidity: [{ column: `${AKCP_PLUS}.3.1.4`, indexOf: String, layoutOf: akcpPlusHumidity }],
    },
  },
  // Index 1 is the internal sensor and 2 the external one. With no status, exactly 0.00 is taken for no probe.
  avtech: {
    firstIndexes: ['1'],
    temperature: (index) => ({ oid: `${AVTECH}.${index}.1.0`, scale: 0.01, invalidValues: [0] }),
    humidity: () => ({ oid: `${AVTECH}.2.3.0`, scale: 0.01, invalidValues: [0] }),
  },
  geist: { ...geist(0), tables: GEIST_PROBES },
  'geist-3.0.0': geist(1),
  'geist-probe': { firstIndexes: [], tables: GEIST_PROBES },
};

export function layoutProbe(client: SnmpClient, { oid, scale, degrees, statuses = [] }: ProbeLayout): Probe {
  return async (signal) => {
    const [value, unit] = await client.get(degrees ? [oid, degrees.oid] : [oid], signal);
    for (const status of statuses) {
      const state = await client.getOptional(status.oid, signal);
      if (state !== undefined) checkStatus(client, status, state);
    }
    if (degrees && unit !== degrees.celsius && unit !== degrees.fahrenheit) {
      throw new SnmpError(
        'BAD_REPLY',
        `The sensor at ${client.address} gives its unit as "${unit}". Check its profile.`,
      );
    }
    return toReading(client, value, { scale, fahrenheit: degrees && unit === degrees.fahrenheit });
  };
}

export function checkStatus(
  client: SnmpClient,
  { oid, ok }: { readonly oid: string; readonly ok: readonly number[] },
  state: SnmpValue,
): void {
  if (!ok.includes(toCount(client, state))) throw noReading(client, `its status, ${oid}, is ${state}`);
}
