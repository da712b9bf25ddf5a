import fc from 'fast-check';
import { expect, test } from 'vitest';
import { upperMedian } from './select';

test('the upper median is that of sorting, with ties, infinities and NaN', () => {
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double());
  fc.assert(
    fc.property(fc.array(value, { maxLength: 40 }), (values) => {
      const expected = Float64Array.from(values).sort()[values.length >> 1] ?? 0;
      expect(upperMedian(Float64Array.from(values)) + 0).toBe(expected + 0);
    }),
  );
});
