import { inspect } from 'node:util';
import { createOutlet, createSensor, createSnmpClient } from '@arraylab/snmp';
import { connectSwitch } from '@arraylab/switch';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { describeNeeding } from '../support/needs';
import { startSnmpd } from '../support/snmpd';

const ENTITY = '1.3.6.1.2.1.99.1.1.1';
const LAB = '1.3.6.1.4.1.8072.9999.9999';
const APC_OUTLET = '1.3.6.1.4.1.318.1.1.4.4.2.1.3.2';
const SECRETS = { read: 'hush-read', write: 'hush-write', auth: 'hush-auth-key', priv: 'hush-priv-key' };

const entityRow = (index, columns) =>
  columns.map((value, column) => `override .${ENTITY}.${column + 1}.${index} integer ${value}`);

const CONFIG = [
  `rocommunity ${SECRETS.read} 127.0.0.1`,
  `rwcommunity ${SECRETS.write} 127.0.0.1`,
  `createUser sha SHA ${SECRETS.auth} AES ${SECRETS.priv}`,
  `createUser sha256 SHA-256 ${SECRETS.auth} AES ${SECRETS.priv}`,
  `createUser md5 MD5 ${SECRETS.auth}`,
  'rwuser sha priv',
  'rwuser sha256 priv',
  'rwuser md5 auth',
  'sysDescr Chamber monitor',
  ...entityRow(3, [4, 9, 0, 12, 1]),
  ...entityRow(17, [8, 9, 1, 235, 1]),
  ...entityRow(40, [9, 8, 0, 41500, 1]),
  ...entityRow(41, [9, 9, 0, 0, 3]),
  ...[1, 2, 3].map((leaf) => `override -rw .${LAB}.${leaf}.0 integer 0`),
  `override -rw .${LAB}.4.0 octet_str idle`,
  `override -rw .${LAB}.5.0 uinteger 1`,
  `override .${LAB}.6.0 integer -40`,
  `override -rw .${APC_OUTLET} integer 2`,
];

const v3 = { authKey: SECRETS.auth, privKey: SECRETS.priv };
const ACCESS = {
  v1: { version: '1', community: SECRETS.write },
  v2c: { community: SECRETS.write },
  'v3 with SHA and AES': { user: 'sha', ...v3 },
  'v3 with SHA-256 and AES': { user: 'sha256', authProtocol: 'sha256', ...v3 },
  'v3 with MD5 and no privacy': { user: 'md5', authProtocol: 'md5', authKey: SECRETS.auth },
};

describeNeeding(['snmpd'], "against Net-SNMP's agent", () => {
  let snmpd;
  beforeAll(async () => void (snmpd = await startSnmpd(CONFIG)));
  afterAll(() => snmpd.stop());

  function connect(options) {
    const client = createSnmpClient({ address: snmpd.address, timeoutMs: 10_000, ...options });
    onTestFinished(() => client.close());
    return client;
  }

  it.each(Object.keys(ACCESS))('gets, walks and sets with %s', async (name) => {
    const client = connect(ACCESS[name]);
    expect(await client.identify()).toBe('Chamber monitor');
    expect(await client.get([`.${LAB}.6.0`, `${ENTITY}.4.17`])).toEqual([-40, 235]);
    expect(await client.walk(`${ENTITY}.1`)).toEqual(
      [
        [3, 4],
        [17, 8],
        [40, 9],
        [41, 9],
      ].map(([index, value]) => ({ oid: `${ENTITY}.1.${index}`, value })),
    );
    await client.set([
      { oid: `${LAB}.3.0`, value: -name.length },
      { oid: `${LAB}.4.0`, value: name },
      { oid: `${LAB}.5.0`, value: name.length, type: 'unsigned' },
    ]);
    expect(await client.get([3, 4, 5].map((leaf) => `${LAB}.${leaf}.0`))).toEqual([
      -name.length,
      name,
      name.length,
    ]);
    await expect(client.get([`${LAB}.6.0`, `${LAB}.99.0`])).rejects.toMatchObject({
      code: 'NO_SUCH_OID',
      message: expect.stringContaining(`has no ${LAB}.99.0`),
    });
    expect(await client.getOptional(`${LAB}.99.0`)).toBeUndefined();
    expect(await client.walk('2.9')).toEqual([]);
    await expect(client.set([{ oid: `${LAB}.6.0`, value: 1 }])).rejects.toMatchObject({ code: 'REFUSED' });
  });

  it('reads ENTITY-SENSOR-MIB, and takes no broken or missing sensor for zero', async () => {
    const client = connect({ community: SECRETS.read });
    const read = (options) => createSensor(client, options).read();
    expect(await read({})).toBe(23.5);
    expect(await read({ quantity: 'humidity', index: 40 })).toBe(41.5);
    await expect(read({ quantity: 'humidity' })).rejects.toThrow('index: 40, 41');
    await expect(read({ quantity: 'humidity', index: 41 })).rejects.toThrow('broken');
    await expect(read({ index: 3 })).rejects.toThrow('not temperature');
    await expect(read({ index: 18 })).rejects.toMatchObject({ code: 'NO_SUCH_OID' });
  });

  it('switches an outlet', async () => {
    const outlet = createOutlet(connect(ACCESS.v2c), { profile: 'apc', outlet: 2 });
    expect(await outlet.isOn()).toBe(false);
    await outlet.turnOn();
    expect(await outlet.isOn()).toBe(true);
  });

  it('routes and parks a switch over version 3', async () => {
    const inputs = [1, 2].map((leaf) => ({ oid: `${LAB}.${leaf}.0`, values: '101:108', openValue: 0 }));
    const matrix = await connectSwitch({
      type: 'snmp',
      address: snmpd.address,
      user: 'sha',
      ...v3,
      inputs,
      settleMs: 0,
    });
    onTestFinished(() => matrix.close());
    const state = () => connect(ACCESS.v2c).get(inputs.map(({ oid }) => oid));
    await matrix.route([3, 8]);
    expect(await state()).toEqual([103, 108]);
    await matrix.park();
    expect(await state()).toEqual([0, 0]);
    expect(inspect(matrix, { depth: null, showHidden: true })).not.toContain('hush');
  });

  it.each([
    ['a wrong community', { community: 'hush-wrong', timeoutMs: 50 }, 'TIMEOUT'],
    ['a community that may only read', { community: SECRETS.read }, 'REFUSED'],
    ['an unknown user', { user: 'nobody', ...v3 }, 'AUTHENTICATION_FAILED'],
    ['a wrong authentication key', { user: 'sha', ...v3, authKey: 'hush-wrong' }, 'AUTHENTICATION_FAILED'],
    ['too low a security level', { user: 'sha', authKey: SECRETS.auth }, 'REFUSED'],
  ])('names the fault, and no secret, with %s', async (_, options, code) => {
    const entries = [];
    const client = connect({ ...options, transcript: (entry) => entries.push(entry) });
    const error = await client.set([{ oid: `${LAB}.3.0`, value: 1 }]).catch((failure) => failure);
    expect(error.code).toBe(code);
    expect(entries).toHaveLength(2);
    expect(inspect([error, entries, client], { depth: null, showHidden: true })).not.toContain('hush');
  });

  it('goes on with version 3 after the agent restarts', async () => {
    const client = connect(ACCESS['v3 with SHA and AES']);
    await client.identify();
    await snmpd.stop();
    snmpd = await startSnmpd(CONFIG, snmpd.port);
    expect(await client.identify()).toBe('Chamber monitor');
  });
});
