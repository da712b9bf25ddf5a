import { expect, test } from 'vitest';
import { compileScanKernel } from '../../../../tooling/scan-kernel';
import { KERNEL_BYTES } from './kernel-bytes';
import { multiply, solve, solveByRows } from './matrix';
import { plainProducts, productsOf } from './products';
import { solveByPanels } from './solve-panels';

const irregular = (length, seed) => Float64Array.from({ length }, (_, at) => Math.sin(seed * at * at + 1));

test('the checked-in kernel is that of its source', async () => {
  expect(KERNEL_BYTES, 'Run `npx tsx tooling/scan-kernel.ts`.').toBe(await compileScanKernel('network'));
});

test.each([
  [24, 24, 1],
  [37, 1, 1],
  [61, 13, 1],
  [50, 50, 0.15],
])(
  '%i unknowns and %i columns, filled to %d, agree with plain elimination to the last bit',
  (size, columns, fill) => {
    const a = irregular(2 * size * size, 1).map((value, at) =>
      (at >> 1) % (size + 1) === 0 || Math.abs(Math.sin(7 * (at >> 1) ** 2)) <= fill ? value : 0,
    );
    const [b, expected] = [0, 1].map(() => irregular(2 * size * columns, 3));
    expect(solveByPanels(size, a.slice(), b)).toBe(true);
    solveByRows({ size, data: a }, expected);
    expect(expected.every(Number.isFinite)).toBe(true);
    expect(b).toEqual(expected);
  },
);

test('a known solution is recovered', () => {
  const [a, x] = [1, 5].map((seed) => ({ size: 43, data: irregular(2 * 43 * 43, seed) }));
  solve(a, multiply(a, x)).data.forEach((value, at) => expect(value).toBeCloseTo(x.data[at], 10));
});

test.each([0, NaN])('a column of %d is refused', (value) => {
  const a = irregular(2 * 30 * 30, 1).map((own, at) => ((at >> 1) % 30 === 17 ? value : own));
  expect(() => solveByPanels(30, a, irregular(60, 3))).toThrow(/singular/);
});

test.each([24, 37, 50])('products with %i ports agree with plain sums to the last bit', (size) => {
  const s = { size, data: irregular(2 * size * size, 1) };
  const x = irregular(2 * size, 3);
  // What an earlier matrix left in the kernel's memory must not show.
  productsOf({ size: 60, data: new Float64Array(7200).fill(NaN) }).gramTimes(new Float64Array(120).fill(NaN));
  const [fast, plain] = [productsOf(s), plainProducts(s)];
  expect(plain.gramTimes(x).every(Number.isFinite)).toBe(true);
  expect([fast.gramTimes(x), fast.times(x)]).toEqual([plain.gramTimes(x), plain.times(x)]);
});
