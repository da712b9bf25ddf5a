import { expect, it } from 'vitest';
import * as cx from '../complex';
import { uniformReference } from './network';
import { renormalize } from './renormalize';

const point = (data, referenceOhms, waves?) => ({
  frequencyHz: 1e9,
  s: { size: Math.sqrt(data.length / 2), data: Float64Array.from(data) },
  referenceOhms: Float64Array.from(referenceOhms),
  waves,
});
const closeTo = (values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 13)));

it('turns a through line into the step between two references', () => {
  const { s } = renormalize(point([0, 0, 1, 0, 1, 0, 0, 0], [50, 0, 50, 0]), Float64Array.of(50, 0, 200, 0));
  expect([...s.data]).toEqual(closeTo([0.6, 0, 0.8, 0, 0.8, 0, -0.6, 0]));
});

it('keeps the direction of a one-way network', () => {
  // Matched at 50 ohm, each port reflects -0.5 against 150 ohm and passes 1 - 0.5^2 of the wave.
  const { s } = renormalize(point([0, 0, 0, 0, 1, 0, 0, 0], [50, 0, 50, 0]), 150);
  expect([...s.data]).toEqual(closeTo([-0.5, 0, 0, 0, 0.75, 0, -0.5, 0]));
});

it.each(['traveling', 'pseudo', 'power'])(
  'recovers a series impedance from %s waves in complex references',
  (waves) => {
    const [series, z1, z2] = [cx.of(20, 35), cx.of(30, -10), cx.of(80, 25)];
    const loop = cx.add(series, cx.add(z1, z2));
    const back = (z) => (waves === 'power' ? cx.conj(z) : z);
    const scale = (z) =>
      ({
        traveling: cx.div(cx.ONE, cx.sqrt(z)),
        pseudo: cx.of(Math.sqrt(z.re) / cx.abs(z)),
        power: cx.of(z.re ** -0.5),
      })[waves];
    const reflection = (own, other) => cx.div(cx.sub(cx.add(series, other), back(own)), loop);
    const transfer = (to, from) => cx.div(cx.mul(cx.div(scale(to), scale(from)), cx.add(to, back(to))), loop);
    const flat = (...values) => values.flatMap(({ re, im }) => [re, im]);

    const given = flat(reflection(z1, z2), transfer(z1, z2), transfer(z2, z1), reflection(z2, z1));
    const [s11, s21] = [series, cx.of(100)].map((z) => cx.div(z, cx.add(series, cx.of(100))));
    expect([...renormalize(point(given, flat(z1, z2), waves), 50).s.data]).toEqual(
      closeTo(flat(s11, s21, s21, s11)),
    );
  },
);

it('never invents what depends on an unmeasured entry', () => {
  const forwardOnly = point([0, 0, NaN, NaN, 0.5, 0, NaN, NaN], uniformReference(2, 50));
  expect(renormalize(forwardOnly, 50)).toBe(forwardOnly);
  expect(() => renormalize(forwardOnly, 75)).toThrow(/not measured/);
  const { s } = renormalize(forwardOnly, Float64Array.of(150, 0, 50, 0));
  expect([...s.data]).toEqual(closeTo([-0.5, 0, NaN, NaN, 0.5 * Math.sqrt(0.75), 0, NaN, NaN]));
});

it('refuses references that carry no wave', () => {
  expect(() => renormalize(point([0, 0], [50, 0]), 0)).toThrow(/above zero/);
  expect(() => renormalize(point([0, 0], [0, 30], 'power'), 50)).toThrow(/Port 1/);
});
