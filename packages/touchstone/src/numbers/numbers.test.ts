import { expect, it } from 'vitest';
import { randomStream } from '../testing/networks';
import { formatShifted, parseDecimal } from './decimal-text';
import { polarToRectangular } from './polar';
import { printNumber } from './printer';
import { NumberScanner } from './scanner';

const COUNT = Number(process.env.NUMBER_TRIALS ?? 20_000);
const random = randomStream(7);
const digits = (count) => Array.from({ length: count }, () => Math.floor(random() * 10)).join('');
const buffer = new Uint8Array(32);

const print = (value, precision = 0) =>
  String.fromCharCode(...buffer.subarray(0, printNumber(new DataView(buffer.buffer), 0, value, precision)));

function scan(words) {
  const scanner = new NumberScanner();
  scanner.load(new TextEncoder().encode(`${words.join(' ')}\n\n\n\n\n`));
  scanner.scan(0);
  return { values: [...scanner.values.subarray(0, scanner.count)], badWord: scanner.badWord };
}

function doubles() {
  const edges = [5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 0.5, 2.5, 0.125, 9.5, 1e23, 0.3];
  for (let power = -110; power <= 110; power++) {
    for (const base of [Number(`1e${power}`), 2 ** power, Number(`9.9999999995e${power}`)]) {
      edges.push(base, base * (1 - 2 ** -53), base * (1 + 2 ** -52));
    }
  }
  const wide = Array.from(
    { length: COUNT },
    () => (random() - 0.5 + random() * 1e-9) * 10 ** (random() * 60 - 40),
  );
  return [...edges, ...wide, ...wide.map((value, at) => +value.toPrecision(1 + (at % 16)))];
}

it('reads every decimal as the nearest double', () => {
  const words = [
    '9007199254740993',
    '9007199254740992.5',
    '1e23',
    '8.41e21',
    '4.9e-324',
    '1e-400',
    '-0',
    '+.95',
    '7.',
  ];
  // Exactly between two doubles, and a hair to each side.
  words.push(...['', '0001'].map((hair) => `1.00000000000000011102230246251565404236316680908203125${hair}`));
  words.push(
    '1.000000000000000111022302462',
    '1.000000000000000111022302463',
    '4503599627370496.5',
    '4503599627370497.5',
  );
  for (let count = 0; count < 3 * COUNT; count++) {
    const exponent = random() < 0.7 ? `e${Math.round((random() - 0.5) * (count % 9 ? 60 : 560))}` : '';
    words.push(
      `${random() < 0.5 ? '-' : ''}${digits(1 + (count % 4))}.${digits(Math.floor(random() * 33))}${exponent}`,
    );
  }
  const { values } = scan(words);
  expect(words.filter((word, at) => !Object.is(values[at], Number(word)))).toEqual([]);
});

it.each(['1e', '1e+', '-', '.', '1.2.3', '1-2', '0x10', '1e999', 'inf', '1,2,3', '1.5,2.5', '12abc'])(
  'refuses %s',
  (word) => {
    expect(scan([word]).badWord).toBe(word);
  },
);

it('prints the shortest digits that read back exactly', () => {
  const mantissa = (text) => text.split('e')[0];
  const isWrong = (value) =>
    Number(print(value)) !== value || mantissa(print(value)) !== mantissa(value.toExponential());
  expect(doubles().filter(isWrong)).toEqual([]);
  expect([0, NaN, -0.25, 180].map((value) => print(value))).toEqual(['0', 'nan', '-2.5e-01', '1.8e+02']);
});

it('rounds correctly to any number of digits', () => {
  const isWrong = (value, at) =>
    Number(print(value, 1 + (at % 17))) !== Number(value.toPrecision(1 + (at % 17)));
  expect(doubles().filter(isWrong)).toEqual([]);
});

it('changes the unit of a frequency without rounding', () => {
  expect(parseDecimal('2.9', 9)).toBe(2.9e9);
  expect(parseDecimal('1.001', 9)).toBe(1_001_000_000);
  for (const hz of [0, 1e-3, 12.5, 2.9e9, 1e22, 2_700_000_000.123_456]) {
    expect(parseDecimal(formatShifted(hz, 9), 9)).toBe(hz);
  }
});

it('turns degrees into sines and cosines to the last bits', () => {
  const angles = Array.from({ length: 5000 }, () => (random() - 0.5) * 1500);
  const values = Float64Array.from(angles.flatMap((degrees) => [1, degrees]));
  polarToRectangular(values, false);
  const errors = angles.map((degrees, at) => {
    const radians = ((degrees % 360) * Math.PI) / 180;
    return Math.hypot(values[2 * at] - Math.cos(radians), values[2 * at + 1] - Math.sin(radians));
  });
  expect(Math.max(...errors)).toBeLessThan(1.5e-15);
});
