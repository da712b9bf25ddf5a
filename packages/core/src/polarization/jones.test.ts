import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as cx from '../complex';
import {
  calibrationErrorGrowth,
  coPolarMismatchDb,
  correctionMatrix,
  ixr,
  ixrDb,
  jonesMatrix,
} from './jones';
import { ludwigComponents } from './ludwig';

const real = (rows) => rows.map((row) => row.map((value) => cx.of(value)));
const within = (limit) => fc.integer({ min: -1000 * limit, max: 1000 * limit }).map((value) => value / 1000);
const complex = fc.record({ re: within(1), im: within(1) });
const field = fc.record({ eTheta: complex, ePhi: complex });
const direction = fc.record({ thetaRad: within(1.5), phiRad: within(7) });
const product = (left, right) =>
  left.map(([a, b]) =>
    [0, 1].map((column) => cx.add(cx.mul(a, right[0][column]), cx.mul(b, right[1][column]))),
  );

describe('IXR', () => {
  it('is 20 dB for a symmetric leak of 0.1, and infinite for a rotation', () => {
    expect(
      ixrDb(
        real([
          [1, 0.1],
          [0.1, 1],
        ]),
      ),
    ).toBeCloseTo(20, 12);
    expect(
      ixrDb(
        real([
          [1, 0.1],
          [-0.1, 1],
        ]),
      ),
    ).toBe(Infinity);
  });

  it('follows the condition number, whatever unitary matrices stand either side', () => {
    const unitary = fc.tuple(within(3), within(3), within(3)).map(([turn, first, second]) => [
      [cx.polar(Math.cos(turn), first), cx.polar(Math.sin(turn), second)],
      [cx.polar(-Math.sin(turn), -second), cx.polar(Math.cos(turn), -first)],
    ]);
    fc.assert(
      fc.property(unitary, unitary, fc.constantFrom(1.000001, 1.2, 3, 1e4), (left, right, kappa) => {
        const jones = product(
          product(
            left,
            real([
              [kappa, 0],
              [0, 1],
            ]),
          ),
          right,
        );
        expect(ixrDb(jones)).toBeCloseTo(20 * Math.log10((kappa + 1) / (kappa - 1)), 6);
        expect(calibrationErrorGrowth(ixr(jones)).bound / (kappa - 1)).toBeCloseTo(1, 6);
      }),
    );
  });

  it('does not depend on the Ludwig basis', () => {
    fc.assert(
      fc.property(field, field, direction, (h, v, at) => {
        const [third, ...others] = ['3', '2-I', '2-II'].map((basis) => 1 / ixr(jonesMatrix(h, v, at, basis)));
        fc.pre(!Number.isNaN(third));
        for (const other of others) expect(other).toBeCloseTo(third, 9);
      }),
    );
  });

  it('amplifies calibration error by 63, 20, 6.3 and 2 % at 10 to 40 dB', () => {
    const percent = [10, 100, 1000, 10_000].map((ratio) => 100 * calibrationErrorGrowth(ratio).firstOrder);
    expect(percent.map((value) => +value.toPrecision(2))).toEqual([63, 20, 6.3, 2]);
  });
});

it('corrects a Jones matrix to the identity, and refuses a singular one', () => {
  const jones = [
    [cx.of(1, 0.2), cx.of(0.1, -0.3)],
    [cx.of(0, 0.2), cx.of(0.7, 0.1)],
  ];
  product(correctionMatrix(jones), jones)
    .flat()
    .forEach((entry, index) => expect(cx.abs(cx.sub(entry, cx.of(index % 3 ? 0 : 1)))).toBeLessThan(1e-14));
  expect(() =>
    correctionMatrix(
      real([
        [1, 2],
        [2, 4],
      ]),
    ),
  ).toThrow(/no correction/);
  expect(
    coPolarMismatchDb(
      real([
        [1, 0.3],
        [0, 0.5],
      ]),
    ),
  ).toBeCloseTo(6.0206, 4);
});

it('finds no cross-polarization in the source that defines each Ludwig basis', () => {
  fc.assert(
    fc.property(direction, (at) => {
      const [cosTheta, cos, sin] = [Math.cos(at.thetaRad), Math.cos(at.phiRad), Math.sin(at.phiRad)];
      const of = (eTheta, ePhi, basis) =>
        ludwigComponents({ eTheta: cx.of(eTheta), ePhi: cx.of(ePhi) }, at, basis);
      const [u, v] = [cos, sin].map((part) => part * Math.sin(at.thetaRad));
      expect(of(cosTheta * sin, cos, '2-I').H.re).toBeCloseTo(0, 12);
      expect(of(cosTheta * sin, cos, '2-I').V.re).toBeCloseTo(Math.sqrt(1 - v * v), 12);
      expect(of(cosTheta * cos, -sin, '2-II').V.re).toBeCloseTo(0, 12);
      expect(of(cos, -sin, '3').V.re).toBeCloseTo(0, 12);
      // An x dipole's field is x less its radial part.
      expect(of(cosTheta * cos, -sin, '1').H.re).toBeCloseTo(1 - u * u, 12);
      expect(of(cosTheta * cos, -sin, '1').V.re).toBeCloseTo(-u * v, 12);
    }),
  );
});
