import fc from 'fast-check';
import { expect, it } from 'vitest';
import { excerpt, isQuery, parseIdentity, parseNumber, quote, unquote } from './text';

it('keeps any text inside one string', () => {
  const text = fc.string({ unit: fc.constantFrom(...`a"';:?*\\ é$&`) });
  fc.assert(
    fc.property(text, fc.constantFrom('"', "'"), (name, mark) => {
      const quoted = quote(name, mark);
      expect(quoted).toMatch(new RegExp(`^${mark}([^${mark}]|${mark}${mark})*${mark}$`));
      expect(unquote(quoted)).toBe(name);
      expect(isQuery(`MMEM:LOAD ${quoted}`)).toBe(false);
    }),
  );
});

it.each(['a\n*RST', 'a\r*RST', 'a\0'])('refuses to quote %j', (name) => {
  expect(() => quote(name)).toThrow(/control character/);
});

it('reads the forms of a number, and nothing else as one', () => {
  expect(['+1', '-0.5E+01', ' 0 ', '#H1F', '#B101', '#Q17'].map(parseNumber)).toEqual([1, -5, 0, 31, 5, 15]);
  for (const text of ['', ' ', '1,2', 'ON', '#HZ', '1e']) expect(parseNumber(text)).toBeNaN();
});

it('tells an identity from a banner or a late reply', () => {
  expect(parseIdentity('CMT, M5180, 23047001, 25.3.1/2')).toEqual({
    maker: 'CMT',
    model: 'M5180',
    serial: '23047001',
    version: '25.3.1/2',
  });
  for (const text of ['1', '+0,"No error"', '1.0,2.0,3.0,4.0', 'Welcome, user', 'S11,S12,S21,S22']) {
    expect(parseIdentity(text)).toBeUndefined();
  }
});

it('shows no terminal escapes from a device', () => {
  expect(excerpt('a\x1b[2Jb')).toBe('a\\x1b[2Jb');
  expect(excerpt('x'.repeat(500), 3)).toBe('xxx... (500 characters)');
});
