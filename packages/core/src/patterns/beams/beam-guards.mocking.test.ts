import { afterEach, expect, it, vi } from 'vitest';
import { compileScanKernel } from '../../../../../tooling/scan-kernel';
import { gridPortMap } from '../../array/port-map';
import * as cx from '../../complex';
import { powerToDb, toRadians, wavelengthM } from '../../constants';
import { setEntry, zeroMatrix } from '../../network/matrix';
import { radarBias } from '../../polarization/radar-bias';
import { evenGrid, uncoupledPatterns } from '../../testing/dipole-patterns';
import { KERNEL_BYTES } from './kernel-bytes';
import { scanBeams } from './scanned-beams';
import { judgeSector } from './sector-verdict';
import { steerBeam } from './steered-beam';

const HZ = 3e9;
const GRID = evenGrid(5, 5);
const lattice = (pitch) => gridPortMap({ columns: 4, rows: 3, pitchXM: pitch * wavelengthM(HZ) });
const map = lattice(0.5);
/** Purely polarized in Ludwig 3, with the same field everywhere. */
const pure =
  (turnDeg, field = cx.ONE) =>
  ({ phiRad }) => ({
    eTheta: cx.scale(field, Math.cos(phiRad - toRadians(turnDeg))),
    ePhi: cx.scale(field, -Math.sin(phiRad - toRadians(turnDeg))),
  });
const patternsOf = (array, V = pure(90)) => uncoupledPatterns(array, HZ, GRID, { H: pure(0), V });
const weightsOf = (weight) => ({ weights: map.ports.map((port) => ({ port: port.port, ...weight(port) })) });
const ON_AXIS = { overBeam: false };

afterEach(() => vi.unstubAllGlobals());

it('sums scattered elements alike with the kernel, which is its source, and without WebAssembly', async () => {
  expect(KERNEL_BYTES).toBe(await compileScanKernel('patterns/beams'));
  const scattered = {
    ports: map.ports.map((port) => ({
      ...port,
      xM: port.xM + 0.01 * Math.sin(port.port),
      yM: port.yM - 0.3 + 0.01 * Math.cos(port.port),
    })),
  };
  const weighting = weightsOf(({ port }) => cx.polar(1, port / 20));
  const polarimetry = async () =>
    (await scanBeams(patternsOf(scattered), scattered, { weighting })).polarimetry({ u: 0.51, v: -0.77 });
  const { Instance } = WebAssembly;
  const started = [];
  vi.stubGlobal(
    'WebAssembly',
    Object.create(WebAssembly, {
      Instance: {
        value: function (...args) {
          return (started[0] = new Instance(...args));
        },
      },
    }),
  );
  const fast = await polarimetry();
  expect(started).toHaveLength(1);
  // Twelve unit waves, each 0.1 rad on from the last.
  expect(fast.V.gainDbi).toBeCloseTo(powerToDb((Math.sin(0.6) / Math.sin(0.05)) ** 2 / 12), 8);
  vi.stubGlobal('WebAssembly', undefined);
  expect(await polarimetry()).toEqual(fast);
});

it('warns of a grating lobe, and of weights that take the beam away from its aim', async () => {
  const wide = lattice(0.9);
  expect((await steerBeam(patternsOf(wide), wide, { u: 0.5, v: 0 })).warnings.join()).toMatch(
    /^Another lobe is at -?0.0 dB/,
  );
  const weighting = weightsOf(({ column }) => cx.polar(1, column));
  expect((await steerBeam(patternsOf(map), map, { u: 0, v: 0 }, { weighting })).warnings.join()).toMatch(
    /6.5 dB below the nearest peak/,
  );
  expect((await scanBeams(patternsOf(map), map, { weighting, ...ON_AXIS })).warnings.join()).toMatch(
    /turn the beam away/,
  );
  const mirrored = gridPortMap({ columns: 4, rows: 3, pitchXM: 0.05, mirrorHEveryColumns: 1 });
  expect((await scanBeams(patternsOf(mirrored), mirrored, ON_AXIS)).warnings).toEqual([]);
});

it("calibrates a channel's gain and phase at broadside, and judges its mismatch of either sign", async () => {
  const beams = await scanBeams(patternsOf(map, pure(90, cx.polar(1.1, 0.4))), map, ON_AXIS);
  const { biasOnAxis, correction } = beams.polarimetry({ u: 0.4, v: 0 });
  expect(biasOnAxis.uncorrected.alternate).toMatchObject({ zdrDb: 0, phiDpDeg: 0 });
  expect(cx.abs(cx.sub(correction[1][1], cx.ONE))).toBeLessThan(1e-9);
  const { mismatch, calibratedMismatch } = judgeSector(beams, { coneDeg: 10 });
  expect(mismatch).toMatchObject({ outcome: 'fail', worstDb: expect.closeTo(powerToDb(1.21), 6) });
  expect(calibratedMismatch.db).toBeLessThan(1e-6);
});

it("judges the V beam's cross-polarization as well as the H beam's", async () => {
  const { crossPol } = judgeSector(await scanBeams(patternsOf(map, pure(91)), map, ON_AXIS), { coneDeg: 10 });
  expect(crossPol).toMatchObject({
    outcome: 'fail',
    worstDb: expect.closeTo(2 * powerToDb(Math.tan(toRadians(1))), 6),
  });
});

it("takes a balanced feed's isolation between its differential modes, and passes none from uncorrected data", async () => {
  const beams = await scanBeams(patternsOf(map), map, ON_AXIS);
  const feeds = ['H', 'H', 'V', 'V'].map((polarization, at) => ({
    ...map.ports[0],
    port: at + 1,
    polarization,
    polarity: at % 2 ? -1 : 1,
  }));
  const s = zeroMatrix(4);
  for (const to of [2, 3])
    for (const from of [0, 1]) setEntry(s, to, from, cx.of(to + from === 2 ? 0.102 : 0.1));
  const judge = (canPass) =>
    judgeSector(beams, { coneDeg: 5, coupling: { s, map: { ports: feeds }, canPass } });
  expect(judge()).toMatchObject({ outcome: 'pass', isolation: { worstDb: expect.closeTo(60, 6) } });
  expect(judge(false).outcome).toBe('incomplete');
});

it('gives LDR against the weaker channel, and lets the transmit phase decide what leaks into ZDR', () => {
  const samples = [
    {
      weight: 1,
      jones: [
        [cx.ONE, cx.of(0.1)],
        [cx.ZERO, cx.of(0.5)],
      ],
    },
  ];
  // The voltages are 1.01 and 0.25 in each channel's own polarization, and 0.05 across.
  expect(radarBias(samples, { phiDpDeg: 0 }).alternate.ldrDb).toBeCloseTo(2 * powerToDb(0.05 / 0.25), 9);
  const { zdrDb } = radarBias(samples, { phiDpDeg: 0, transmitPhaseDeg: 180 }).simultaneous;
  expect(zdrDb).toBeCloseTo(2 * powerToDb(0.96 / 0.2), 9);
});
