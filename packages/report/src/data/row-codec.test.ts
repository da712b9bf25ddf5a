import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packRows, unpackRow } from './row-codec';

const roundTrip = (row) => unpackRow(packRows([row.map(() => 1), row], row.length / 2), 1, row.length / 2);

it('keeps every entry within 0.1 % of the largest, and within 0.05 dB down to 80 dB below it', () => {
  const entry = fc.tuple(fc.integer({ min: -800, max: 0 }), fc.integer({ min: -3142, max: 3142 }));
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 30 }), (entries) => {
      const pairs = entries.map(([tenthsDb, phase]) =>
        [Math.cos, Math.sin].map((part) => 0.3 * 10 ** (tenthsDb / 200) * part(phase / 1e3)),
      );
      const back = roundTrip(Float64Array.from([...pairs.flat(), 0.3, 0]));
      pairs.forEach(([re, im], index) => {
        const [backRe, backIm] = back.subarray(2 * index);
        expect(Math.hypot(backRe - re, backIm - im)).toBeLessThan(0.3e-3);
        expect(Math.abs(20 * Math.log10(Math.hypot(backRe, backIm) / Math.hypot(re, im)))).toBeLessThan(0.05);
      });
    }),
  );
});

it('keeps zero and not measured apart, even in a row with nothing else', () => {
  expect([...roundTrip(Float64Array.of(NaN, NaN, 0, 0, 0.5, 0))]).toEqual([NaN, NaN, 0, 0, 0.5, 0]);
  expect([...roundTrip(Float64Array.of(NaN, NaN, 0, 0))]).toEqual([NaN, NaN, 0, 0]);
});
