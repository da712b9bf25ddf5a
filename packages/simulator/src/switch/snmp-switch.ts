import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

/** Under the enterprise number that RFC 5612 sets aside for examples, since no maker's OID is confirmed. */
const ENTRY_OID = '1.3.6.1.4.1.32473.1.1.1';

/** A matrix with an integer for each VNA port: the array port that it is joined to, or 0. */
export async function startSnmpSwitch(context: SwitchContext): Promise<VirtualSwitch> {
  const { relays, route } = directMatrix(context);
  const rows = relays.map((_, index) => index + 1);
  const writing = {
    accepts: (port: number) =>
      port >= 0 && port <= context.arrayPorts && !context.bank.faults.take('error', 'switch'),
    apply: (row: number, port: number) => relays[row - 1].moveTo(port),
  };
  const address = await context.servers.snmp({
    name: 'switch',
    description: `arraylab SNMP matrix, ${context.serial}`,
    table: {
      entryOid: ENTRY_OID,
      rows,
      columns: [{ number: 1, type: 'Integer', read: (row) => relays[row - 1].indicatedPosition, writing }],
    },
  });
  const inputs = rows.map((row) => ({ oid: `${ENTRY_OID}.1.${row}`, openValue: 0 }));
  return { route, description: { type: 'snmp', address, inputs } };
}
