import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { inspect } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { createSnmpClient } from './client';
import { decodeValue } from './values';

const OID = '1.3.6.1.2.1.1.1.0';
const [GET, GET_NEXT, RESPONSE] = [0xa0, 0xa1, 0xa2];

/** A client, and an agent that sends back whatever `answer` makes of each datagram. */
async function clientOf(answer, options) {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  socket.on('message', (request, { port }) => answer && socket.send(answer(request), port, '127.0.0.1'));
  const client = createSnmpClient({
    address: `127.0.0.1:${socket.address().port}`,
    community: 'hush',
    timeoutMs: 20_000,
    ...options,
  });
  onTestFinished(() => client.close().finally(() => socket.close()));
  return { client, socket };
}

/** The request as its own response: the same OID, with a null value. */
function echo(request) {
  const pduAt = request.indexOf('hush') + 4;
  expect(request[pduAt]).toBe(GET);
  return Buffer.from(request).fill(RESPONSE, pduAt, pduAt + 1);
}

it('takes a null value for a missing OID, never for zero', async () => {
  const { client } = await clientOf(echo);
  await expect(client.get([OID])).rejects.toMatchObject({ code: 'NO_SUCH_OID' });
});

it('ends a walk that does not advance', async () => {
  const { client } = await clientOf((request) => {
    const tagged = (tag, ...parts) =>
      Buffer.concat([Buffer.from([tag, Buffer.concat(parts).length]), ...parts]);
    const idAt = request.indexOf(GET_NEXT) + 2;
    const id = request.subarray(idAt, idAt + 2 + request[idAt + 1]);
    // No error, and 1.3.6.1 = 7.
    const rest = Buffer.from('020100020100300a300806032b0601020107', 'hex');
    return tagged(0x30, request.subarray(2, idAt - 2), tagged(RESPONSE, id, rest));
  });
  await expect(client.walk('1.3.6')).rejects.toThrow('does not end');
});

it('survives an undecodable datagram', async () => {
  const { client } = await clientOf(() => 'not SNMP', { timeoutMs: 30 });
  await expect(client.get([OID])).rejects.toMatchObject({ code: 'TIMEOUT' });
});

it('does not quote the community when a reply has another', async () => {
  const { client } = await clientOf((request) =>
    Buffer.from(echo(request).toString('latin1').replace('hush', 'loud'), 'latin1'),
  );
  const error = await client.get([OID]).catch((failure) => failure);
  expect(error.code).toBe('BAD_REPLY');
  expect(inspect(error)).not.toContain('hush');
});

it('ends a pending request when it is cancelled or the client closes', async () => {
  const { client, socket } = await clientOf();
  const controller = new AbortController();
  const first = client.get([OID], controller.signal).catch(({ code }) => code);
  await once(socket, 'message');
  controller.abort();
  expect(await first).toBe('CANCELLED');
  const second = client.get([OID]).catch(({ code }) => code);
  await once(socket, 'message');
  await client.close();
  expect(await second).toBe('CANCELLED');
});

it.each([
  ['localhost', 'localhost:161'],
  ['udp:127.0.0.1:1161', '127.0.0.1:1161'],
  ['::1', '[::1]:161'],
  ['[::1]:1161', '[::1]:1161'],
])('reads the address %s', (address, expected) => {
  expect(createSnmpClient({ address }).address).toBe(expected);
});

it.each([
  [{ address: 'hush@localhost' }, /^"...@localhost" is not an SNMP address/],
  [{ address: 'localhost:70000' }, 'not an SNMP address'],
  [{ version: '3' }, 'needs a user'],
  [{ version: '2c', user: 'lab' }, 'belong to SNMP version 3'],
  [{ user: 'lab', privKey: 'long enough' }, 'needs an authentication key'],
  [{ user: 'lab', authKey: 'short' }, 'at least 8'],
])('refuses %j', (options, reason) => {
  expect(() => createSnmpClient({ address: 'localhost', ...options })).toThrow(reason);
});

it.each([
  [68, '9f780441bc0000', 23.5],
  [70, '0100000000000001', 2n ** 56n + 1n],
  [4, '32332e3500', '23.5'],
])('decodes type %i', (type, hex, value) => {
  expect(decodeValue({ oid: OID, type, value: Buffer.from(hex, 'hex') })).toBe(value);
});
