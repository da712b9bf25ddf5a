import { describe, expect, it } from 'vitest';
import * as cx from '../complex';
import { getEntry, setEntry, zeroMatrix } from '../network/matrix';
import { assembleBlocks } from './assemble';
import { blockLayout, blocksToLoadedForm } from './blocks';
import { fitIdleLoads } from './fit-loads';
import { fromLoadedForm } from './idle-loads';
import { solveOnePort, thruImbalance } from './paths';
import { offsetLineResponse, standardReflection } from './standards';

const expectClose = (actual, expected, tolerance = 1e-12) =>
  expect(cx.abs(cx.sub(actual, expected))).toBeLessThan(tolerance);

describe('standards', () => {
  const flush = { delaySeconds: 0, lossOhmsPerSecond: 0, impedanceOhms: 50 };

  it('are ideal with no coefficients', () => {
    expectClose(standardReflection(flush, { kind: 'short', inductanceH: [] }, 1e9), cx.of(-1));
    expectClose(standardReflection(flush, { kind: 'open', capacitanceF: [] }, 1e9), cx.ONE);
    expectClose(standardReflection(flush, { kind: 'load', resistanceOhms: 50 }, 1e9), cx.ZERO);
  });

  it('turn a quarter when the reactance is 50 ohm', () => {
    const omega = 2 * Math.PI * 2e9;
    expectClose(
      standardReflection(flush, { kind: 'open', capacitanceF: [0, 1 / (50 * omega) / 2e9] }, 2e9),
      cx.of(0, -1),
    );
    expectClose(standardReflection(flush, { kind: 'short', inductanceH: [50 / omega] }, 2e9), cx.of(0, 1));
  });

  it('transform a load through a quarter-wave offset', () => {
    const line = { ...flush, delaySeconds: 250e-12, impedanceOhms: 100 };
    expectClose(standardReflection(line, { kind: 'load', resistanceOhms: 200 }, 1e9), cx.ZERO);
  });

  it('lose in proportion to the root of frequency', () => {
    const line = { ...flush, delaySeconds: 1e-9, lossOhmsPerSecond: 2e9 };
    expect(cx.abs(offsetLineResponse(line, 4e9).transmission)).toBeCloseTo(Math.exp(-0.04), 5);
  });
});

it('solves a one-port from any three standards', () => {
  const [directivity, match, tracking] = [cx.of(0.1, -0.05), cx.of(-0.2, 0.1), cx.polar(0.3, 2.5)];
  const read = (actual) =>
    cx.add(directivity, cx.div(cx.mul(tracking, actual), cx.sub(cx.ONE, cx.mul(match, actual))));
  const terms = solveOnePort(
    [cx.polar(0.99, 3), cx.polar(0.98, -0.3), cx.of(0.02)].map((actual) => ({
      actual,
      measured: read(actual),
    })),
  );
  expectClose(terms.directivity, directivity);
  expectClose(terms.match, match);
  expectClose(cx.mul(terms.outward, terms.inward), tracking);
});

it.each([0, 1, 2, 3, -2])("finds a path's imbalance, sign included, at %f rad", (phase) => {
  const imbalance = cx.polar(1.3, phase);
  const [defined, corrected] = [zeroMatrix(2), zeroMatrix(2)];
  // The real thru is 30 deg longer than its definition.
  const real = cx.polar(0.9, 1.5);
  for (const [row, column] of [
    [0, 1],
    [1, 0],
  ])
    setEntry(defined, row, column, cx.polar(1, 2));
  setEntry(corrected, 1, 0, cx.div(real, imbalance));
  setEntry(corrected, 0, 1, cx.mul(real, imbalance));
  expectClose(thruImbalance(corrected, defined), imbalance);
});

describe('idle loads', () => {
  const PORTS = 6;
  const truth = zeroMatrix(PORTS);
  truth.data.forEach((_, at) => (truth.data[at] = 0.18 * Math.sin(at * at + 1)));

  /** Sums the echoes off the idle ports one bounce at a time, which shares nothing with the code under test. */
  function measureBlock(indices, loads) {
    const leaving = indices.map((source) => {
      let waves = loads.map(() => cx.ZERO);
      for (let bounce = 0; bounce < 200; bounce++) {
        const incident = waves.map((wave, port) =>
          indices.includes(port) ? cx.of(+(port === source)) : cx.mul(wave, loads[port]),
        );
        waves = waves.map((_, row) =>
          incident.reduce(
            (sum, wave, column) => cx.add(sum, cx.mul(getEntry(truth, row, column), wave)),
            cx.ZERO,
          ),
        );
      }
      return waves;
    });
    return indices.flatMap((row) => leaving.flatMap((waves) => [waves[row].re, waves[row].im]));
  }

  const singles = [1, 2, 3, 4, 5, 6].map((port) => [port]);
  const pairs = singles.flatMap(([a]) => singles.slice(a).map(([b]) => [a, b]));
  const fours = [
    [1, 2, 3, 4],
    [6, 5, 2, 1],
    [3, 5, 4, 6],
  ];

  it.each([
    ['pairs', pairs, 0.13],
    ['pairs, between open ports', pairs, 1],
    ['blocks of four', fours, 0.13],
  ])('are fitted and removed from %s', (_, blocks, magnitude) => {
    const loads = singles.map(([port]) => cx.polar(magnitude, port));
    const routes = [...singles, ...blocks];
    const layout = blockLayout(routes, PORTS);
    const values = Float64Array.from(
      routes.flatMap((route) =>
        measureBlock(
          route.map((port) => port - 1),
          loads,
        ),
      ),
    );
    const worstError = (blocks, g) =>
      Math.max(
        ...fromLoadedForm(assembleBlocks(layout, blocks), g).data.map((value, at) =>
          Math.abs(value - truth.data[at]),
        ),
      );

    const known = Float64Array.from(loads.flatMap(({ re, im }) => [re, im]));
    const loaded = values.slice();
    blocksToLoadedForm(layout, loaded, known);
    expect(worstError(loaded, known)).toBeLessThan(1e-12);

    const fitted = fitIdleLoads(layout, values, new Float64Array(2 * PORTS));
    loads.forEach((load, port) => expectClose(cx.at(fitted, port), load, 1e-4));
    expect(worstError(values, fitted)).toBeLessThan(1e-5);
  });
});
