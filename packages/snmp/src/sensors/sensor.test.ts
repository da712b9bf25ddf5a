import { describe, expect, it } from 'vitest';
import { tableClient, under } from '../testing/table-client';
import { createSensor } from './sensor';

const read = (options, table) => createSensor(tableClient(table), options).read();
const vendor = (branch, table) => under(`1.3.6.1.4.1.${branch}`, table);
const entity = (scale, precision, value, status = 1) =>
  under('1.3.6.1.2.1.99.1.1.1', { '1.7': 8, '2.7': scale, '3.7': precision, '4.7': value, '5.7': status });
const humidity = { quantity: 'humidity' };

const IEM = '318.1.1.10.2.3.2.1';
const UIO = '318.1.1.25.1.2.1';
const AKCP = '3854.1.2.2.1';
const AVTECH = '20916.1.9.1.1';
const GEIST = '21239.5.1';
const CUSTOM = { oid: '.1.3.6.1.4.1.9.1.0' };
const STATUS = { status: { oid: '1.3.6.1.4.1.9.2.0', ok: [1] } };

describe('a sensor', () => {
  it.each([
    [{}, entity(9, 1, 235), 23.5],
    [{}, entity(8, 0, -4250), -4.25],
    [{}, entity(9, -2, 23), 23],
    [{}, entity(9, 1, 0), 0],
    [{ profile: 'apc-iem' }, vendor(IEM, { '4.1': 77, '5.1': 2 }), 25],
    [{ profile: 'apc-iem', ...humidity, index: 2 }, vendor(IEM, { '3.2': 2, '6.2': 44 }), 44],
    [{ profile: 'apc-uio', index: '2.1' }, vendor(UIO, { '6.2.1': 21, '10.2.1': 2 }), 21],
    [{ profile: 'apc-uio', ...humidity }, vendor(UIO, { '7.1.1': 38 }), 38],
    [{ profile: 'akcp' }, vendor(AKCP, { '16.1.14.0': 716, '16.1.12.0': 0 }), 22],
    [{ profile: 'akcp', ...humidity }, vendor(AKCP, { '17.1.3.0': 81, '17.1.4.0': 4, '17.1.5.0': 1 }), 81],
    [
      { profile: 'akcp-plus', index: '0.0.0.0.1' },
      vendor('3854.3.5.2.1', { '20.0.0.0.0.1': 218, '5.0.0.0.0.1': 'C' }),
      21.8,
    ],
    [{ profile: 'avtech' }, vendor(AVTECH, { '1.1.0': 2312 }), 23.12],
    [{ profile: 'avtech', index: 2, scale: 0.1 }, vendor(AVTECH, { '2.1.0': 231 }), 23.1],
    [{ profile: 'avtech', ...humidity }, vendor(AVTECH, { '2.3.0': 4550 }), 45.5],
    [{ profile: 'geist' }, vendor(GEIST, { '2.1.4.1': 1, '2.1.5.1': 680, '1.7.0': 0 }), 20],
    [{ profile: 'geist', ...humidity }, vendor(GEIST, { '2.1.4.1': 1, '2.1.6.1': 35 }), 35],
    [{ profile: 'geist-3.0.0' }, vendor(GEIST, { '2.1.5.1': 1, '2.1.6.1': 204, '1.7.0': 1 }), 20.4],
    [{ ...CUSTOM, offset: -0.5 }, vendor(9, { '1.0': ' 23,5' }), 23],
    [{ ...CUSTOM, ...STATUS, scale: 0.1, fahrenheit: true }, vendor(9, { '1.0': 500n, '2.0': 1 }), 10],
  ])('reads %j from %o', async (options, table, value) => {
    expect(await read(options, table)).toBe(value);
  });

  it.each([
    [{}, {}, 'lists no temperature sensor'],
    [{}, entity(9, 1, 0, 2), 'unavailable'],
    [{}, entity(1, 9, 1e9), 'outside its range'],
    [{}, entity(0, 0, 0), 'scale'],
    [
      { maxAgeMs: 60_000 },
      { ...entity(9, 0, 20), '1.3.6.1.2.1.1.3.0': 9000, '1.3.6.1.2.1.99.1.1.1.7.7': 2 ** 32 - 1000 },
      '100 s old',
    ],
    [{ profile: 'apc-iem' }, vendor(IEM, { '3.1': 1, '4.1': 0, '5.1': 1 }), 'status'],
    [{ profile: 'apc-iem' }, vendor(IEM, { '4.1': 20, '5.1': 9 }), 'unit'],
    [{ profile: 'apc-uio' }, vendor(UIO, { '6.1.1': -1 }), 'missing probe'],
    [{ profile: 'apc-uio', invalidValues: [-999] }, vendor(UIO, { '6.1.1': -1 }), 'missing probe'],
    [{ profile: 'apc-uio', invalidValues: [99] }, vendor(UIO, { '6.1.1': 99 }), 'missing probe'],
    [{ profile: 'apc-uio' }, vendor(UIO, { '6.1.1': 21, '10.1.1': 3 }), 'its status'],
    [{ profile: 'akcp', ...humidity }, vendor(AKCP, { '17.1.3.0': 0, '17.1.4.0': 7, '17.1.5.0': 1 }), 'is 7'],
    [{ profile: 'akcp', ...humidity }, vendor(AKCP, { '17.1.3.0': 0, '17.1.4.0': 2, '17.1.5.0': 2 }), 'is 2'],
    [{ profile: 'avtech', index: 2 }, vendor(AVTECH, { '2.1.0': 0 }), 'missing probe'],
    [{ profile: 'geist' }, vendor(GEIST, { '2.1.4.1': 0, '2.1.5.1': 0, '1.7.0': 1 }), 'status'],
    [CUSTOM, {}, 'no 1.3.6.1.4.1.9.1.0'],
    [CUSTOM, vendor(9, { '1.0': '' }), 'not a number'],
    [CUSTOM, vendor(9, { '1.0': 2350 }), 'not plausible'],
    [{ ...CUSTOM, ...STATUS }, vendor(9, { '1.0': 0, '2.0': 2 }), 'status'],
  ])('has no reading for %j from %o', async (options, table, reason) => {
    await expect(read(options, table)).rejects.toThrow(reason);
  });

  it.each([
    [{ profile: 'acme' }, 'no sensor profile'],
    [{ profile: 'custom' }, 'needs an oid'],
    [{ profile: 'geist', ...CUSTOM }, 'belongs to the custom profile'],
    [{ oid: 'sysUpTime.0' }, 'not a numeric OID'],
    [{ index: 'first' }, 'not an index'],
  ])('refuses %j before any request', (options, reason) => {
    expect(() => createSensor(tableClient({}), options)).toThrow(reason);
  });
});

describe('text with a unit', () => {
  it.each([
    ['28.5 C', {}, 28.5],
    ['70 F', {}, 21.111111],
    ['-4,5°C', {}, -4.5],
    ['72,5 °F', { offset: -0.5 }, 22],
    ['77.0 \uFFFDF\n', {}, 25],
    ['23 deg C', {}, 23],
    ['68 degrees Fahrenheit', {}, 20],
    ['68F', { fahrenheit: true }, 20],
    ['20 C', { fahrenheit: true }, 20],
    ['45.5 %RH', humidity, 45.5],
    ['45%', humidity, 45],
  ])('reads %j with %j', async (text, options, value) => {
    expect(await read({ ...CUSTOM, ...options }, vendor(9, { '1.0': text }))).toBe(value);
  });

  it("is not scaled by a profile's hundredths", async () => {
    expect(await read({ profile: 'avtech' }, vendor(AVTECH, { '1.1.0': '23.12 C' }))).toBe(23.12);
  });

  it.each([
    ['45 %', {}, 'gives a humidity, not a temperature'],
    ['28.5 C', humidity, 'gives a temperature, not a humidity'],
    ['12 V', {}, 'not a number'],
    ['28.5 C / 83.3 F', {}, 'not a number'],
    ['-99 C', { invalidValues: [-99] }, 'missing probe'],
  ])('refuses %j with %j', async (text, options, reason) => {
    await expect(read({ ...CUSTOM, ...options }, vendor(9, { '1.0': text }))).rejects.toThrow(reason);
  });
});

describe('a plug-in probe', () => {
  const akcp = (index, tenths, status = 2) =>
    vendor('3854.3.5.2.1', { [`20.${index}`]: tenths, [`5.${index}`]: 'C', [`6.${index}`]: status });
  const COMBINED = { ...akcp('0.0.0.0.1', 218), ...vendor('3854.3.5.3.1', { '4.0.0.0.0.0': 44 }) };
  const geist = (table) => vendor(GEIST, { '1.7.0': 1, '2.1.4.1': 1, '2.1.5.1': 310, ...table });
  const SEVERAL = geist({ '4.1.5.1': 201, '4.1.5.2': 202, '9.1.5.1': 209, '9.1.6.1': 41 });
  const [plus, probe] = [{ profile: 'akcp-plus' }, { profile: 'geist-probe' }];

  it.each([
    [plus, COMBINED, 21.8],
    [{ ...plus, ...humidity }, COMBINED, 44],
    [plus, { ...akcp('0.0.1.0.0', 190), ...akcp('0.0.0.0.0', 230) }, 23],
    [plus, akcp('0.0.2.0.1', 190), 19],
    [{ profile: 'geist' }, SEVERAL, 31],
    [{ profile: 'geist', index: 2 }, SEVERAL, 20.2],
    [probe, geist({ '4.1.4.1': 1, '4.1.5.1': 680, '1.7.0': 0 }), 20],
    [{ ...probe, index: '9.1' }, SEVERAL, 20.9],
    [{ ...probe, ...humidity }, SEVERAL, 41],
    [probe, geist({ '8.1.5.1': 'Rack', '8.1.6.1': 225, '8.1.7.1': 39 }), 22.5],
    [{ ...probe, ...humidity }, geist({ '5.1.5.1': 225, '5.1.6.1': 12, '5.1.7.1': 39 }), 39],
  ])('is found for %j (%#)', async (options, table, value) => {
    expect(await read(options, table)).toBe(value);
  });

  it.each([
    [plus, { ...akcp('0.0.0.0.0', 0, 7), ...COMBINED }, 'is 7'],
    [plus, { ...akcp('0.0.1.0.0', 190), ...akcp('0.0.2.0.1', 200) }, '"0.0.1.0.0", "0.0.2.0.1"'],
    [{ ...plus, index: '0.0.0.0.0' }, COMBINED, 'no temperature probe with the index 0.0.0.0.0'],
    [probe, SEVERAL, 'has 3 temperature probes. Choose one by its index: "4.1", "4.2", "9.1"'],
    [{ ...probe, index: 1 }, SEVERAL, 'Choose one'],
    [probe, geist({}), 'lists no temperature probe'],
    [probe, geist({ '4.1.4.1': 0, '4.1.5.1': 0 }), 'status'],
  ])('is not guessed for %j (%#)', async (options, table, reason) => {
    await expect(read(options, table)).rejects.toThrow(reason);
  });

  it('is not replaced by another once it has been unplugged', async () => {
    const table = geist({ '4.1.5.1': 201 });
    const sensor = createSensor(tableClient(table), probe);
    expect(await sensor.read()).toBe(20.1);
    delete table[`1.3.6.1.4.1.${GEIST}.4.1.5.1`];
    Object.assign(table, geist({ '9.1.5.1': 300 }));
    await expect(sensor.read()).rejects.toMatchObject({ code: 'NO_SUCH_OID' });
  });
});
