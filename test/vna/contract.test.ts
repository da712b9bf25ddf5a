import { VNA_FAMILIES } from '@arraylab/vna';
import { describe, expect, it } from 'vitest';
import { vnaContract } from './contract';
import { startRig } from './rig';

const BENCHES = [
  ...VNA_FAMILIES.map((family) => ({ family, ports: 2, link: 'tcp' })),
  ...['ena', 'siglent', 'anritsu'].map((family) => ({ family, ports: 4, link: 'tcp' })),
  ...['pna', 'znb', 'cmt'].map((family) => ({ family, ports: 4, link: 'hislip' })),
  { family: 'pna', ports: 2, link: 'hislip-overlapped' },
  ...VNA_FAMILIES.filter((family) => !['cmt', 'librevna'].includes(family)).map((family) => ({
    family,
    ports: 2,
    link: 'vxi11',
  })),
];

it('runs all eight families over each link that the simulator serves for them', async () => {
  expect(VNA_FAMILIES).toHaveLength(8);
  for (const family of VNA_FAMILIES) {
    const { address, hislipAddress, vxi11Address } = (await startRig({ family })).bench.vna;
    const served = Object.entries({ tcp: address, hislip: hislipAddress, vxi11: vxi11Address })
      .filter(([, where]) => where)
      .map(([link]) => link);
    const tested = BENCHES.filter((bench) => bench.family === family).map(({ link }) => link);
    expect(tested, family).toEqual(expect.arrayContaining(served));
  }
});

describe.each(BENCHES)('a simulated $family with $ports ports over $link', (bench) => {
  vnaContract(() => startRig(bench));
});

const { env } = process;

describe.skipIf(!env.ARRAYLAB_TEST_VNA)('real hardware (needs ARRAYLAB_TEST_VNA)', () => {
  vnaContract(() => ({
    address: env.ARRAYLAB_TEST_VNA,
    options: { family: env.ARRAYLAB_TEST_VNA_FAMILY },
    settings: {
      startHz: Number(env.ARRAYLAB_TEST_VNA_START_HZ ?? 2.7e9),
      stopHz: Number(env.ARRAYLAB_TEST_VNA_STOP_HZ ?? 3.1e9),
      points: 21,
      powerDbm: -15,
      ports: Number(env.ARRAYLAB_TEST_VNA_PORTS ?? 2),
    },
  }));
});
