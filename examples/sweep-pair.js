// Joins two elements to the analyzer, sweeps them, and saves a two-port Touchstone file.
//   node sweep-pair.js 1 3
import { uniformReference } from '@arraylab/core';
import { connectSwitch } from '@arraylab/switch';
import { writeTouchstone } from '@arraylab/touchstone';
import { connectVna } from '@arraylab/vna';

const ports = [Number(process.argv[2] ?? 1), Number(process.argv[3] ?? 3)];

const vna = await connectVna(process.env.VNA_ADDRESS ?? '127.0.0.1:5025');
const matrix = await connectSwitch({
  type: 'channel-list',
  address: process.env.SWITCH_ADDRESS ?? '127.0.0.1:5026',
  inputs: [{ channels: '1001:1008' }, { channels: '2001:2008' }],
});
try {
  await vna.configure({ startHz: 2.7e9, stopHz: 3.1e9, points: 21, ifBandwidthHz: 1000 });
  await matrix.route(ports);
  const { frequenciesHz, s } = await vna.sweep();
  const points = Array.from(frequenciesHz, (frequencyHz, point) => ({
    frequencyHz,
    s: { size: 2, data: s.subarray(8 * point, 8 * point + 8) },
    referenceOhms: uniformReference(2, 50),
  }));
  const path = `m_${ports.join('_')}.s2p`;
  await writeTouchstone(path, points, { comments: [vna.identity] });
  console.log(`Saved ${path}`);
} finally {
  await vna.rfOff().finally(() => vna.close());
  await matrix.park().finally(() => matrix.close());
}
