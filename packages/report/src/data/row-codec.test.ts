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

it('stores the step of phase that is nearest, all round the circle and on the axes', () => {
  const turns = Array.from({ length: 20_000 }, (_, index) => index * 0.618_034);
  const row = Float64Array.from([
    ...turns.flatMap((turn) => [Math.cos(2 * Math.PI * turn), Math.sin(2 * Math.PI * turn)]),
    ...[1, 0, 0, 1, -1, 0, -1, -0, 0, -1],
  ]);
  const back = roundTrip(row);
  let worstRad = 0;
  for (let at = 0; at < row.length; at += 2) {
    const [re, im] = [
      back[at] * row[at] + back[at + 1] * row[at + 1],
      back[at + 1] * row[at] - back[at] * row[at + 1],
    ];
    worstRad = Math.max(worstRad, Math.abs(Math.atan2(im, re)));
  }
  expect(worstRad).toBeLessThan(Math.PI / 4096 + 1e-12);
});
