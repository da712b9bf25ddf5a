import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { parseTouchstone } from '../index';

/** A seeded stream of numbers between 0 and 1. */
export function randomStream(seed) {
  let state = (seed % 2_147_483_646) + 1;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** A passive network, which is not reciprocal unless asked to be. `ohms` is one resistance or one per port. */
export function randomNetwork({ ports, points = 3, seed = 1, ohms = 50, symmetric = false }) {
  const random = randomStream(seed);
  return Array.from({ length: points }, (_, point) => {
    const data = Float64Array.from({ length: 2 * ports ** 2 }, () => (random() - 0.5) / ports);
    for (let row = 0; symmetric && row < ports; row++) {
      for (let column = 0; column < row; column++) {
        data.copyWithin(
          2 * (row * ports + column),
          2 * (column * ports + row),
          2 * (column * ports + row) + 2,
        );
      }
    }
    return {
      frequencyHz: 2.7e9 + point * 1e8 + random(),
      s: { size: ports, data },
      referenceOhms: Float64Array.from({ length: 2 * ports }, (_, at) =>
        at % 2 ? 0 : (ohms[at / 2] ?? ohms),
      ),
    };
  });
}

/** The largest difference between the S-parameters of two lists of points. NaN if their shapes differ. */
export function largestError(points, expected) {
  const [a, b] = [points, expected].map((list) => list.flatMap(({ s }) => [...s.data]));
  return a.length === b.length
    ? a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0)
    : NaN;
}

/** Parses lines, and keeps the warnings. `s(row, column)` counts from 1. */
export function parse(name, ...lines) {
  const warnings = [];
  const data = parseTouchstone(`${lines.join('\n')}\n`, { name, warn: (message) => warnings.push(message) });
  const s = (row, column, point = 0) => {
    const { size, data: values } = data.points[point].s;
    return [0, 1].map((part) => +values[2 * ((row - 1) * size + column - 1) + part].toFixed(12) + 0);
  };
  return { ...data, s, warnings, ohms: (point = 0) => [...data.points[point].referenceOhms] };
}

/** A folder that is removed after the test file. Call it outside any test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'arraylab-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
