import { createSocket } from 'node:dgram';
import { EventEmitter, once } from 'node:events';
import { isIPv6 } from 'node:net';
import type * as NetSnmp from 'net-snmp';
import type { InstrumentName } from '../faults/fault';
import type { Faults } from '../faults/faults';
import { cannotListen } from '../links/listen';
import type { Listener } from '../links/listen';
import type { Agent, MibRequest } from './net-snmp-agent';

/** A table's column. Its cells have the OID `<entry>.<number>.<row>`. */
export interface SnmpColumn {
  readonly number: number;
  readonly type: 'Integer' | 'OctetString' | 'TimeTicks' | 'Gauge';
  read(row: number): number | string;
  /** A column without it is read-only. */
  readonly writing?: { accepts(value: number): boolean; apply(row: number, value: number): void };
}

export interface SnmpTable {
  readonly entryOid: string;
  readonly rows: readonly number[];
  readonly columns: readonly SnmpColumn[];
}

export interface SnmpDevice {
  readonly name: InstrumentName;
  readonly description: string;
  readonly table: SnmpTable;
}

const INDEX_COLUMN = 99;

/** Hundredths of a second since the process began. */
export const upTimeTicks = (): number => Math.floor(performance.now() / 10) % 2 ** 32;

function register(snmp: typeof NetSnmp, agent: Agent, { entryOid, rows, columns }: SnmpTable): void {
  const access = (name: string): number => (snmp.MaxAccess as unknown as Record<string, number>)[name];
  const handler = (request: MibRequest): void => {
    const [number, row] = request.address.slice(-2).map(Number);
    const column = columns.find((candidate) => candidate.number === number);
    const value = Number(request.setValue);
    if (request.setValue === undefined) request.instanceNode.value = column?.read(row);
    else if (!column?.writing?.accepts(value))
      return request.done({ errorStatus: snmp.ErrorStatus.WrongValue });
    else if (request.commitSet) column.writing.apply(row, value);
    request.done();
  };
  agent.registerProvider({
    name: entryOid,
    type: snmp.MibProviderType.Table,
    oid: entryOid,
    maxAccess: access('not-accessible'),
    tableIndex: [INDEX_COLUMN],
    tableColumns: [
      {
        number: INDEX_COLUMN,
        name: 'index',
        type: snmp.ObjectType.Integer,
        maxAccess: access('not-accessible'),
      },
      ...columns.map(({ number, type, writing }) => ({
        number,
        name: `column${number}`,
        type: snmp.ObjectType[type],
        maxAccess: access(writing ? 'read-write' : 'read-only'),
      })),
    ],
    handler,
  });
  // The handler reads the true values, each time they are asked for.
  const placeholders = columns.map(({ type }) => (type === 'OctetString' ? '' : 0));
  for (const row of rows) agent.getMib().addTableRow(entryOid, [row, ...placeholders]);
}

/** Serves a device by SNMP v1 and v2c. The community `public` can read, and `private` can write too. */
export async function serveSnmp(device: SnmpDevice, faults: Faults, host: string): Promise<Listener> {
  const { default: snmp } = await import('net-snmp');
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  await once(socket.bind(0, host), 'listening').catch((cause: Error) => {
    socket.close();
    throw cannotListen(host, cause);
  });

  // net-snmp cannot bind a free port, so it is given a stand-in for the socket that is bound already.
  const standIn = Object.assign(new EventEmitter(), { bind: () => {}, send: socket.send.bind(socket) });
  socket.on('error', () => {});
  socket.on('message', (datagram, sender) => {
    if (!faults.take('quiet', device.name)) standIn.emit('message', datagram, sender);
  });
  const options = {
    dgramModule: { createSocket: () => standIn },
    accessControlModelType: snmp.AccessControlModelType.Simple,
  };
  const agent = snmp.createAgent(options, () => {}) as Agent;
  const authorizer = agent.getAuthorizer();
  authorizer.addCommunity('public');
  authorizer.addCommunity('private');
  authorizer.getAccessControlModel().setCommunityAccess('private', snmp.AccessLevel.ReadWrite);

  // The system group's scalars have the OIDs of a table whose only row is 0.
  register(snmp, agent, {
    entryOid: '1.3.6.1.2.1.1',
    rows: [0],
    columns: [
      { number: 1, type: 'OctetString', read: () => device.description },
      { number: 3, type: 'TimeTicks', read: upTimeTicks },
    ],
  });
  register(snmp, agent, device.table);
  return { port: socket.address().port, close: () => new Promise((resolve) => socket.close(resolve)) };
}
