// Prints the chamber's temperature beside the phase of a cable's reflection, as CSV. Leave it running over a
// day to learn how much your cables drift, and so what drift.limit to set.
//   node log-drift.js READINGS SECONDS_BETWEEN
import { setTimeout as sleep } from 'node:timers/promises';
import { createSensor, createSnmpClient } from '@arraylab/snmp';
import { connectVna, sParameter } from '@arraylab/vna';

const [readings = 3, secondsBetween = 0.1] = process.argv.slice(2).map(Number);

const vna = await connectVna(process.env.VNA_ADDRESS ?? '127.0.0.1:5025');
const agent = createSnmpClient({
  address: process.env.SNMP_ADDRESS ?? '127.0.0.1:161',
  community: process.env.SNMP_COMMUNITY,
});
try {
  const thermometer = createSensor(agent, { profile: 'entity', quantity: 'temperature' });
  await vna.configure({ startHz: 2.9e9, stopHz: 2.9e9, points: 1 });
  console.log('time,celsius,s11_phase_deg');
  for (let reading = 0; reading < readings; reading++) {
    const [{ re, im }] = sParameter(await vna.sweep(), 1, 1);
    const phaseDeg = (Math.atan2(im, re) * 180) / Math.PI;
    console.log(`${new Date().toISOString()},${await thermometer.read()},${phaseDeg.toFixed(3)}`);
    await sleep(1000 * secondsBetween);
  }
} finally {
  await agent.close();
  await vna.rfOff().finally(() => vna.close());
}
