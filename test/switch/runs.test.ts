import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Operator } from '@arraylab/measure';
import { expect, it, onTestFinished, vi } from 'vitest';
import { describeNeeding } from '../support/needs';
import { serialCableTo } from '../support/pty';
import { startSnmpd } from '../support/snmpd';
import { nonReciprocal, outsideRowsOf, smallArray, virtualRun } from '../support/virtual-run';
import { SWITCHES, tinyArray } from './benches';

/** Scaling the entries above the diagonal makes it non-reciprocal, so that swapped inputs would show. */
function oneWayArray() {
  const array = tinyArray();
  for (const { s } of array.network) {
    s.data.forEach((value, at) => (s.data[at] = at >> 4 < (at >> 1) % 8 ? value / 2 : value));
  }
  return array;
}

async function expectRight(run, changes) {
  expect((await run.measure(changes)).error).toBeLessThan(1e-6);
}

it.each(Object.keys(SWITCHES))('a run completes through the %s switch', async (name) => {
  await expectRight(await virtualRun(oneWayArray(), SWITCHES[name]));
});

it.each(['tree', 'manual'])('a four-port run completes through the %s switch', async (name) => {
  await expectRight(await virtualRun(oneWayArray(), { switch: name, vnaPorts: 4 }));
});

it('a run completes through a switch that cannot park', async () => {
  const run = await virtualRun(oneWayArray(), { switch: 'mini-circuits' });
  const inputs = run.config.switch.inputs.map((input) => ({ ...input, canOpen: false }));
  await expectRight(run, { switch: { ...run.config.switch, inputs } });
});

describeNeeding(['socat'], 'over a serial link', () => {
  it.each(['dow-key', 'channel-list', 'template'])('a run completes through the %s switch', async (name) => {
    const run = await virtualRun(oneWayArray(), { switch: name });
    const { address } = await serialCableTo(run.config.switch.address);
    const link = { address, serial: { baudRate: 19_200 }, ...(name === 'template' && { startup: '0s' }) };
    await expectRight(run, { switch: { ...run.config.switch, ...link } });
  });
});

it.each(['ideal', 'realistic'])(
  'on the %s bench, a forgetful operator is caught and a careful one is never doubted',
  async (bench) => {
    // Mirror elements of a perfectly symmetric array read alike to the last digit, as an unmoved cable does.
    const run = await virtualRun(nonReciprocal(await smallArray()), { switch: 'manual', bench });
    const operator = new Operator();
    const doubts = [];
    let moves = 0;
    operator.subscribe(({ type, message }) => {
      if (type !== 'prompt') return;
      const [, cable, verb, port] = /VNA port (\d) (to|off) port (\d+)/.exec(message) ?? [];
      if (message.includes('confirm again')) doubts.push([moves, message.split('.')[0]]);
      else moves++;
      const slip = message.includes('confirm again') ? undefined : { 20: 'unmoved', 30: 'loose' }[moves];
      if (!cable) for (const each of [1, 2]) run.virtual.moveCable(each, 0);
      else if (slip !== 'unmoved')
        run.virtual.moveCable(Number(cable), verb === 'to' && !slip ? Number(port) : 0);
      operator.proceed();
    });
    // The cable check reads raw sweeps, so it needs no calibration.
    const changes = {
      virtualBench: undefined,
      calibration: { method: 'none' },
      plan: { type: 'reference' },
    };
    const { error } = await run.measure(changes, { operator, unmeasured: outsideRowsOf(15, 16) });
    expect(doubts).toEqual([
      [20, expect.stringContaining('has not changed')],
      [30, expect.stringContaining('connected to nothing')],
    ]);
    if (bench === 'ideal') expect(error).toBeLessThan(1e-6);
  },
);

describeNeeding(['snmpd'], 'with a sensor that needs keys', () => {
  it('a run records its readings, and stores no secret', async () => {
    const oid = '1.3.6.1.4.1.8072.9999.9999.1.0';
    const snmpd = await startSnmpd([
      'createUser lab SHA hush-auth AES hush-priv',
      'rouser lab priv',
      `override .${oid} integer 215`,
    ]);
    onTestFinished(() => snmpd.stop().then(() => void vi.unstubAllEnvs()));
    vi.stubEnv('AUTH_KEY', 'hush-auth').stubEnv('PRIV_KEY', 'hush-priv');
    const sensor = {
      name: 'wall',
      address: snmpd.address,
      user: 'lab',
      authKeyEnv: 'AUTH_KEY',
      privKeyEnv: 'PRIV_KEY',
      oid,
      scale: 0.1,
    };
    const run = await virtualRun(tinyArray());
    const { record } = await run.measure({ sensors: [sensor] });
    expect(record.sensorReadings[0]).toMatchObject({ sensor: 'wall', value: 21.5, unit: '°C' });
    for (const name of readdirSync(run.out))
      expect(readFileSync(join(run.out, name), 'latin1')).not.toContain('hush');
  });
});
