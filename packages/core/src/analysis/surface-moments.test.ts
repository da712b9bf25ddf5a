import { expect, test } from 'vitest';
import { compileScanKernel } from '../../../../tooling/scan-kernel';
import { KERNEL_BYTES } from './kernel-bytes';
import { SurfaceMoments } from './surface-moments';

const excitation = Array.from({ length: 15 }, (_, index) => ({
  port: index + 1,
  xM: [-0.5, -0.25, 0, 0.25, 0.5][index % 5],
  yM: [0.1, 0.2, 0.7][index % 3],
  wave: { re: Math.cos(index), im: 0.5 },
}));
const rowOf = (seed) => Float64Array.from({ length: 30 }, (_, at) => Math.sin(seed * at * at + 1));

test('the checked-in kernel is that of its source', async () => {
  expect(KERNEL_BYTES, 'Run `npx tsx tooling/scan-kernel.ts`.').toBe(await compileScanKernel('analysis'));
});

test('surfaces that take turns give the direct sums, and the same bits with and without SIMD', () => {
  const surfaces = [1, 2].map((seed) => {
    const [simd, plain] = [true, false].map((allowsSimd) => new SurfaceMoments(excitation, allowsSimd));
    for (const surface of [simd, plain]) surface.load(rowOf(seed));
    return { simd, plain, row: rowOf(seed) };
  });
  for (const { simd, plain, row } of [...surfaces, ...surfaces]) {
    const sums = simd.at(3, -7).slice(0, 12);
    expect(plain.at(3, -7).slice(0, 12)).toEqual(sums);
    const direct = new Float64Array(12);
    for (const { port, xM: x, yM, wave } of excitation) {
      const [y, re, im] = [yM - 0.4, row[2 * port - 2], row[2 * port - 1]];
      const size = Math.hypot(re, im) * Math.hypot(wave.re, wave.im);
      const phase = Math.atan2(im, re) + Math.atan2(wave.im, wave.re) - 3 * x + 7 * y;
      [1, x, y, x * x, x * y, y * y].forEach((weight, moment) => {
        direct[2 * moment] += weight * size * Math.cos(phase);
        direct[2 * moment + 1] += weight * size * Math.sin(phase);
      });
    }
    direct.forEach((value, at) => expect(sums[at]).toBeCloseTo(value, 12));
  }
});
