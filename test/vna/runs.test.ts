import { gridPortMap } from '@arraylab/core';
import { VNA_FAMILIES } from '@arraylab/vna';
import { expect, it } from 'vitest';
import { describeNeeding } from '../support/needs';
import { serialCableTo } from '../support/pty';
import { virtualRun } from '../support/virtual-run';
import { ARRAY_PORTS, lopsidedNetwork } from './rig';

const portMap = gridPortMap({ columns: ARRAY_PORTS, rows: 1, pitchXM: 0.05, polarizations: ['H'] });
const EVEN_HZ = [2_700_000_123, 2_900_000_123, 3_100_000_123];
const UNEVEN_HZ = [...EVEN_HZ, 3_150_000_000, 3_333_333_333, 4e9];

async function expectRun(frequenciesHz, options, addressOf = (bench) => bench.vna.address) {
  const run = await virtualRun({ network: lopsidedNetwork(frequenciesHz), portMap }, options);
  const { points, error } = await run.measure({
    vna: { ...run.config.vna, address: await addressOf(run.virtual) },
  });
  expect(points.map(({ frequencyHz }) => frequencyHz)).toEqual(frequenciesHz);
  expect(points.every(({ s }) => s.data.every(Number.isFinite))).toBe(true);
  expect(error).toBeLessThan(1e-5);
  expect(run.virtual.vnaState.rfOn).toBe(false);
}

it.each(VNA_FAMILIES)('recovers a non-reciprocal network at uneven frequencies through a %s', (vna) =>
  expectRun(UNEVEN_HZ, { vna }),
);

it.each(['pna', 'znb', 'cmt'])('recovers it through four ports of a %s over HiSLIP', (vna) =>
  expectRun(EVEN_HZ, { vna, vnaPorts: 4 }, (bench) => bench.vna.hislipAddress),
);

it.each(VNA_FAMILIES)('recovers it although a %s is preset in the middle of the run', async (vna) => {
  const faults = [{ kind: 'preset', atSweep: 7 }];
  const run = await virtualRun({ network: lopsidedNetwork(UNEVEN_HZ), portMap }, { vna, faults });
  const { error } = await run.measure({ vna: { ...run.config.vna, recall: 'bench', timeout: '400ms' } });
  expect(run.virtual.statistics.faultsStruck).toBe(1);
  expect(error).toBeLessThan(1e-5);
});

describeNeeding(['socat'], 'a run over a serial link', () => {
  it('recovers it too', () =>
    expectRun(EVEN_HZ, {}, async (bench) => (await serialCableTo(bench.vna.address)).address));
});
