import { afterEach, describe, expect, it, vi } from 'vitest';
import { compileScanKernel } from '../../../../tooling/scan-kernel';
import {
  BeamScanner,
  arcOfBeam,
  azElToDirection,
  createExcitation,
  cx,
  directionToUv,
  gridPortMap,
  matrixRow,
  setEntry,
} from '../index';
import { randomPoint, scattered, seededRandom } from '../testing/random-network';
import { Workspace } from './kernel';
import { KERNEL_BYTES } from './kernel-bytes';

const HZ = 3e9;
const STEPS = [-0.7, -0.35, 0, 0.35, 0.7];
const random = seededRandom(1);
const BEAM_LISTS = [
  STEPS.flatMap((v) => STEPS.map((u) => ({ u, v }))),
  STEPS.flatMap((elevationRad) =>
    STEPS.map((azimuthRad) => directionToUv(azElToDirection({ azimuthRad, elevationRad }))),
  ),
  Array.from({ length: 9 }, () => ({ u: random() - 0.5, v: random() - 0.5 })),
  [0.2, -0.2, 0.2, 0.2, -0.2].map((u) => ({ u, v: -0.1 })),
  [],
];
const grid = (more) => gridPortMap({ columns: 5, rows: 4, pitchXM: 0.05, mirrorHEveryColumns: 2, ...more });
const WEIGHTS = grid()
  .ports.slice(5)
  .map(({ port }) => ({ port, ...cx.polar(0.5 + random(), 6 * random()) }));

/** The scanner as a program loads it where compiling is forbidden, and the spy that refuses. */
async function loadWithoutWebAssembly() {
  const refuse = vi.fn(function () {
    throw new Error('Forbidden by the security policy.');
  });
  vi.stubGlobal('WebAssembly', { Module: refuse });
  vi.resetModules();
  const { BeamScanner: PlainScanner } = await import('./scanner');
  new PlainScanner(createExcitation(grid(), 'H'), []).leavingPower(new Float64Array(80), HZ);
  vi.unstubAllGlobals();
  return { PlainScanner, refuse };
}

afterEach(() => vi.unstubAllGlobals());

it('has the bytes that kernel.wat compiles to', async () => {
  expect(KERNEL_BYTES, 'Run `npx tsx tooling/scan-kernel.ts`.').toBe(await compileScanKernel());
});

it('uses WebAssembly for a scan that fits in its memory, and plain code for a larger one', () => {
  const isPlain = (workspace) => workspace.open().numbers === workspace.edit();
  expect([2 ** 25, 2 ** 25 + 64].map((bytes) => isPlain(new Workspace(64, bytes)))).toEqual([false, true]);
});

describe('the SIMD kernel, the plain kernel and the sum term by term', () => {
  it.each([
    { name: 'rectangular', map: grid() },
    { name: 'one element', map: grid({ columns: 1, rows: 1 }) },
    { name: 'triangular', map: grid({ lattice: 'triangular' }) },
    {
      name: 'missing elements',
      map: grid({
        missing: [
          [1, 1],
          [3, 2],
        ],
      }),
    },
    { name: 'weighted, both polarizations', map: grid(), drive: 'rhcp', weights: WEIGHTS },
    { name: 'a long row, whose phases are stepped', map: grid({ columns: 24, rows: 1 }) },
    {
      name: 'one column a micrometre off the lattice',
      map: { ports: grid().ports.map((port) => ({ ...port, xM: port.xM + (port.column === 2 ? 1e-6 : 0) })) },
    },
    { name: 'irregular', map: scattered(grid()) },
    {
      name: 'partly measured',
      map: grid(),
      unmeasured: [
        [0, 1],
        [2, 8],
      ],
      undefinedPorts: [3],
    },
  ])('agree: $name', async ({ map, drive = 'H', weights, unmeasured = [], undefinedPorts = [] }) => {
    const { PlainScanner, refuse } = await loadWithoutWebAssembly();
    const { s } = randomPoint(map, HZ, 1);
    for (const [row, column] of unmeasured) setEntry(s, row, column, cx.of(NaN, NaN));
    const excitation = createExcitation(map, drive, { weights });
    for (const beams of BEAM_LISTS) {
      const [fast, plain] = [new BeamScanner(excitation, beams), new PlainScanner(excitation, beams)];
      const direct = beams.map((beam) => arcOfBeam(s, excitation, HZ, beam));
      excitation.forEach(({ port, wave }, index) => {
        const row = matrixRow(s, port);
        const [arcs, powers] = [fast.arc(row, port, HZ), fast.leavingPower(row, HZ)];
        expect([plain.arc(row, port, HZ), plain.leavingPower(row, HZ)]).toEqual([arcs, powers]);
        const errors = direct.flatMap((all, beam) => [
          cx.abs(cx.sub(all[index], cx.at(arcs, beam))),
          Math.abs(cx.abs2(cx.mul(all[index], wave)) - powers[beam]),
        ]);
        if (undefinedPorts.includes(port)) expect([...arcs, ...powers].every(Number.isNaN)).toBe(true);
        else expect(Math.max(0, ...errors)).toBeLessThan(1e-11);
      });
    }
    expect(refuse).toHaveBeenCalledOnce();
  });
});

it('keeps apart scanners and frequencies that take turns', () => {
  const map = grid();
  const row = matrixRow(randomPoint(map, HZ, 2).s, 1);
  const makers = ['H', 'rhcp'].map(
    (drive, index) => () => new BeamScanner(createExcitation(map, drive), BEAM_LISTS[index]),
  );
  const turns = [
    [0, HZ],
    [1, HZ],
    [0, HZ],
    [0, 2e9],
    [1, HZ],
    [1, 2e9],
    [0, 2e9],
  ];
  const kept = makers.map((make) => make());
  const together = turns.map(([index, hz]) => kept[index].arc(row, 1, hz));
  expect(together).toEqual(turns.map(([index, hz]) => makers[index]().arc(row, 1, hz)));
});
