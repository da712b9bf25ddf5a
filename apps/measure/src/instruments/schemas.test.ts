import { readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { sensorsSchema } from '../config/sensor-schema';
import { switchSchema } from '../config/switch-schema';
import { sensorAccess } from './sensors';
import { openSwitch, switchWiring } from './switch';

const SIZE = { vnaPorts: 2, arrayPorts: 30 };
const page = readFileSync(new URL('../../../../docs/switches-and-sensors.md', import.meta.url), 'utf8');
const examples = [...page.matchAll(/```yaml\s([^`]*)```/g)].map(([, text]) => parse(text));

afterEach(() => vi.unstubAllEnvs());

it('has a working example of every kind of switch in the manual, and plans with no secret set', () => {
  const configs = examples
    .filter((example) => example.switch)
    .map((example) => switchSchema.parse(example.switch));
  expect(new Set(configs.map(({ type }) => type))).toEqual(
    new Set(switchSchema.options.map(({ shape }) => shape.type.value)),
  );
  for (const config of configs) expect(switchWiring(config, SIZE).canRoute([1, null])).toBe(true);
});

it("opens the manual's sensors once their keys are set", () => {
  const configs = sensorsSchema.parse(examples.find((example) => example.sensors).sensors);
  const openSensors = () => sensorAccess(configs).map((sensor) => ({ ...sensor, ...sensor.open({}) }));
  expect(openSensors).toThrow('Sensor "humidity": The environment variable SENSOR_AUTH_KEY is not set');
  vi.stubEnv('SENSOR_AUTH_KEY', 'long enough').stubEnv('SENSOR_PRIV_KEY', 'long enough');
  expect(openSensors()).toMatchObject([
    { unit: '°C', min: 20, max: 26 },
    { unit: '%RH', max: 60 },
    { name: 'panel' },
  ]);
});

it.each([
  [{ communityEnv: 'hush-hush' }, 'not the secret itself'],
  [{ version: 2 }, '1, 2c or 3'],
  [{ max: '77F' }, 'not in °C'],
  [{ min: 25, max: 20 }, 'below max'],
  [{ index: 1.1 }, 'needs quotes'],
])('refuses a sensor with %j', (keys, reason) => {
  const { error } = sensorsSchema.safeParse([{ name: 'air', address: 'localhost', ...keys }]);
  expect(error.issues[0].message).toContain(reason);
});

it("names a switch's missing password before it connects", async () => {
  const inputs = ['A', 'B'].map((id) => ({ model: 'sp4t', id }));
  const config = switchSchema.parse({
    type: 'mini-circuits',
    address: 'localhost',
    passwordEnv: 'ARRAYLAB_UNSET',
    inputs,
  });
  await expect(openSwitch(config, SIZE)).rejects.toMatchObject({ code: 'MISSING_SECRET' });
});
