import type { Transcript } from '@arraylab/scpi';
import { openSensors } from '../instruments/sensors';
import type { SensorConfig } from '../instruments/sensors';
import type { Operator } from '../run/operator';
import { Findings } from './findings';

export async function checkSensor(
  config: SensorConfig,
  operator: Operator,
  transcript?: Transcript,
): Promise<Findings> {
  const findings = new Findings(`sensor ${config.name}`, operator);
  await findings.attempt('reading', async () => {
    const [sensor] = await openSensors([config], { transcript });
    try {
      findings.add('identity', {
        status: 'ok',
        message: `${await sensor.identify(operator.signal)} at ${config.address}`,
      });
      const { min = -Infinity, max = Infinity, unit } = sensor;
      const value = await sensor.read(operator.signal);
      const message = `${Number(value.toFixed(2))} ${unit}`;
      if (value >= min && value <= max) return { status: 'ok', message, value };
      const limit = value < min ? `below its min of ${min}` : `above its max of ${max}`;
      return { status: 'warning', message: `${message} is ${limit} ${unit}, so a run would pause`, value };
    } finally {
      await sensor.close();
    }
  });
  return findings;
}
