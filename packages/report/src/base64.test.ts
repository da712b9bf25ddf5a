import { expect, it } from 'vitest';
import { sliceOfBase64 } from './base64';

it.each([9, 10, 11])('decodes every slice of %i bytes', (length) => {
  const bytes = Uint8Array.from({ length }, (_, index) => 255 - 23 * index);
  const text = Buffer.from(bytes).toString('base64');
  for (let start = 0; start <= length; start++) {
    for (let end = start; end <= length; end++)
      expect(sliceOfBase64(text, start, end)).toEqual(bytes.slice(start, end));
  }
});
