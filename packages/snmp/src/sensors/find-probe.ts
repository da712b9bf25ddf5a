// For devices whose probes plug in, so that the place of a reading must be looked up.
import { SnmpError } from '../errors';
import type { SnmpClient } from '../types';
import type { Probe } from './probe';
import type { SensorQuantity } from './types';
import { layoutProbe } from './vendors';
import type { ProbeLayout, ProbeTable } from './vendors';

export interface ProbeSearch {
  readonly quantity: SensorQuantity;
  readonly index: string | undefined;
  /** The first of these that the device has is taken, with no search. */
  readonly usual: readonly ProbeLayout[];
  readonly tables: readonly ProbeTable[];
}

/** Several probes are never chosen among, and one that has failed still counts, so that no other stands in for it. */
async function findLayout(
  client: SnmpClient,
  { quantity, index, usual, tables }: ProbeSearch,
  signal?: AbortSignal,
): Promise<ProbeLayout> {
  for (const layout of usual) if ((await client.getOptional(layout.oid, signal)) !== undefined) return layout;
  const probes = [];
  for (const table of tables) {
    for (const { oid } of await client.walk(table.column, signal)) {
      const row = oid.slice(table.column.length + 1);
      probes.push({ row, index: table.indexOf(row), layout: table.layoutOf(row) });
    }
  }
  const matching = probes.filter((probe) => index === undefined || [probe.index, probe.row].includes(index));
  if (matching.length === 1) return matching[0].layout;
  const agent = `The SNMP agent at ${client.address}`;
  const choices = `Choose one by its index: ${probes.map((probe) => `"${probe.index}"`).join(', ')}.`;
  if (matching.length > 1)
    throw new SnmpError('BAD_SETTING', `${agent} has ${probes.length} ${quantity} probes. ${choices}`);
  const advice = probes.length > 0 ? choices : 'Check its profile, and that the probe is plugged in.';
  const which = index === undefined ? '' : ` with the index ${index}`;
  throw new SnmpError('NO_SUCH_OID', `${agent} lists no ${quantity} probe${which}. ${advice}`);
}

/** Finds the probe at the first reading, and keeps to it. */
export function searchingProbe(client: SnmpClient, search: ProbeSearch): Probe {
  let probe: Probe | undefined;
  return async (signal) => {
    probe ??= layoutProbe(client, await findLayout(client, search, signal));
    return probe(signal);
  };
}
