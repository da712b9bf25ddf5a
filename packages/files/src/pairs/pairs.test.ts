import { join } from 'node:path';
import { cx, getEntry, renormalize, setEntry, submatrix, uniformReference, zeroMatrix } from '@arraylab/core';
import { describeSource } from '@arraylab/core/internal';
import { formatTouchstone } from '@arraylab/touchstone';
import { expect, it } from 'vitest';
import { openInput } from '../input/open-input';
import { allPoints, folder, largestError, randomNetwork, save } from '../testing/scratch';
import { CouplingStore } from './coupling-store';

const TRUTH = randomNetwork({ ports: 4, ohms: 75 });
const ALL_PAIRS = [
  [1, 2],
  [3, 1],
  [1, 4],
  [3, 2],
  [2, 4],
  [4, 3],
];

/** Puts a load on one port: S'ij = Sij + Sik G Skj / (1 - G Skk). */
function terminate(s, k, load) {
  const echo = cx.div(load, cx.sub(cx.ONE, cx.mul(load, getEntry(s, k, k))));
  const result = zeroMatrix(s.size);
  for (let at = 0; at < s.size ** 2; at++) {
    const [i, j] = [Math.floor(at / s.size), at % s.size];
    setEntry(
      result,
      i,
      j,
      cx.add(getEntry(s, i, j), cx.mul(cx.mul(getEntry(s, i, k), echo), getEntry(s, k, j))),
    );
  }
  return result;
}

/** Saves what an analyzer would see on each pair. `change` may alter each point first. */
async function measure(name, pairs, { loads = [], change = (point) => point, comments = {} } = {}) {
  const rows = ['file,port1,port2'];
  for (const pair of pairs) {
    const points = TRUTH.map(({ frequencyHz, s }) => {
      const loaded = loads.reduce(
        (matrix, load, k) => (pair.includes(k + 1) ? matrix : terminate(matrix, k, load)),
        s,
      );
      const point = {
        frequencyHz,
        s: submatrix(
          loaded,
          pair.map((port) => port - 1),
        ),
        referenceOhms: uniformReference(2, 75),
      };
      return change(point, pair.join());
    });
    save(
      `${name}/my data/m_${pair.join('_')}.S2P`,
      await formatTouchstone(points, { comments: comments[pair] }),
    );
    rows.push(`my data\\m_${pair.join('_')}.s2p,${pair}`);
  }
  return save(`${name}/pairs.csv`, rows.join('\n'));
}

async function open(path, options = {}) {
  const warnings = [];
  const input = await openInput(path, { ...options, warn: (message) => warnings.push(message) });
  return { ...input, points: await allPoints(input), warnings: warnings.join('\n') };
}

it('assembles a non-reciprocal network from a list, its folder or a pattern', async () => {
  const list = await measure('plain', ALL_PAIRS);
  for (const path of [list, join(folder, 'plain'), join(folder, 'plain/my data/M_{port1}_{port2}.s2p')]) {
    expect(await open(path)).toMatchObject({ portCount: 4, points: TRUTH, warnings: '' });
  }
});

it.each([
  ['Keysight N5222B, 10:15 CST', { simulated: false, canPass: true }],
  ['Exported from HFSS 2023', { simulated: true, canPass: true }],
  ['Correction of paths: none; of idle loads: none; of drift: none', { simulated: false, canPass: false }],
  ['Unfinished run: 3 sweeps are missing.', { simulated: false, canPass: false }],
])('labels the whole matrix by one file that says "%s"', async (line, labels) => {
  const comments = { '1,2': ['Panel 7'], '3,2': ['Panel 7', line] };
  const input = await open(await measure(`label-${line.slice(0, 6)}`, ALL_PAIRS, { comments }));
  expect(describeSource(input, {})).toMatchObject(labels);
  expect(input.comments).not.toContain('Panel 7');
});

it('averages repeated reflections and reports their spread', async () => {
  const change = (point, pair) => {
    point.s.data[0] += { '1,2': 0.06, '1,4': -0.06 }[pair] ?? 0;
    return point;
  };
  const { points, reflectionSpread, warnings } = await open(await measure('spread', ALL_PAIRS, { change }));
  expect(largestError(points, TRUTH)).toBeLessThan(1e-15);
  expect(reflectionSpread.map(({ spread }) => spread)).toEqual([
    expect.closeTo(0.06 * Math.sqrt(2 / 3), 12),
    0,
    0,
    0,
  ]);
  expect(warnings).toMatch(/0.049 rms, at port 1/);
});

it("keeps one element's row, and leaves the rest not measured", async () => {
  const { points, warnings, portCount } = await open(
    await measure('row', [
      [2, 1],
      [3, 2],
    ]),
    { leastPortCount: 4 },
  );
  const row = (point) => [0, 1, 2].map((column) => getEntry(point.s, 1, column));
  expect(row(points[2])).toEqual(row(TRUTH[2]));
  expect([portCount, getEntry(points[2].s, 0, 2).re, getEntry(points[2].s, 3, 3).re]).toEqual([4, NaN, NaN]);
  expect(warnings).toMatch(/8 of the 12 couplings/);
});

it('corrects for open ports', async () => {
  const list = await measure('open', ALL_PAIRS, { loads: Array(4).fill(cx.ONE) });
  expect(largestError((await open(list)).points, TRUTH)).toBeGreaterThan(1e-3);
  expect(largestError((await open(list, { idleLoads: 'Open' })).points, TRUTH)).toBeLessThan(1e-14);
});

it('corrects for a different load on each port', async () => {
  // 50 + 50j ohm, saved against 50 ohm and met at 75 ohm.
  const loads = [cx.of(-1), cx.of(-0.2), cx.ZERO, cx.div(cx.of(-25, 50), cx.of(125, 50))];
  const list = await measure('loads', ALL_PAIRS, { loads });
  save('loads/four.s1p', '# GHz S RI R 50\n1 0.2 0.4\n4 0.2 0.4\n');
  const idleLoads = save('loads/loads.csv', 'port,load\n1,short\n2,50 ohm\n4,four.s1p\n');
  expect(largestError((await open(list, { idleLoads })).points, TRUTH)).toBeLessThan(1e-14);
});

it("does not take a forward-only file's zeros for data", async () => {
  const change = (point) => (point.s.data.fill(0, 2, 4).fill(0, 6), point);
  const oneWay = await measure('forward', ALL_PAIRS, { change });
  const { points, warnings } = await open(oneWay);
  expect([getEntry(points[0].s, 1, 0), getEntry(points[0].s, 0, 1).re]).toEqual([
    getEntry(TRUTH[0].s, 1, 0),
    NaN,
  ]);
  expect(warnings).toMatch(/only port 1 was driven.*5 more/);
  await expect(open(oneWay, { idleLoads: 'open' })).rejects.toThrow(/other way round/);

  const both = [...ALL_PAIRS, ...ALL_PAIRS.map((pair) => pair.toReversed())];
  const bothWays = await measure('both', both, { change, loads: Array(4).fill(cx.ONE) });
  expect(largestError((await open(bothWays, { idleLoads: 'open' })).points, TRUTH)).toBeLessThan(1e-14);
});

it('names the file on another grid, even when it comes first', async () => {
  const change = (point, pair) =>
    pair === '1,2' ? { ...point, frequencyHz: point.frequencyHz + 1e6 } : point;
  await expect(open(await measure('grid', ALL_PAIRS, { change }))).rejects.toThrow(
    /5 files have 3 points.*\n.*m_1_2.S2P: .*\nMeasure/i,
  );
});

it('names the file in another reference, and renormalizes it when asked', async () => {
  const list = await measure('ohms', ALL_PAIRS, {
    change: (point, pair) => renormalize(point, pair === '1,2' ? 50 : 75),
  });
  await expect(open(list)).rejects.toThrow(/m_1_2.S2P: a reference of 50 ohm\n.*`z0`/i);
  const { points } = await open(list, { z0: '100' });
  expect(
    largestError(
      points,
      TRUTH.map((point) => renormalize(point, 100)),
    ),
  ).toBeLessThan(1e-14);
});

it.each([
  ['a.s2p,1,1', /line 2: .*port 1 twice/],
  ['a.s2p,0,1', /line 2: port1 "0"/],
  ['a.s2p,1,1000000000', /limit/],
  ['a.s2p,1,2\na.s2p,1,3', /line 3: .*already listed/],
  ['absent.s2p,1,2', /absent.s2p: there is no such file/],
  ['one.s1p,1,2', /has 1 ports/],
])('refuses the list %j', async (rows, message) => {
  save('bad/one.s1p', '# Hz S RI\n1 0 0\n');
  await expect(open(save('bad/pairs.csv', `file,port1,port2\n${rows}`))).rejects.toThrow(message);
});

it('returns couplings by frequency from a store that spilled to disk', () => {
  const store = new CouplingStore(5, 3, 192);
  const coupling = (pair, point) => [1, 2, 3, 4].map((part) => 100 * pair + 10 * point + part);
  const pairs = [0, 1, 2, 3, 4];
  for (const pair of pairs)
    store.add([0, 1, 2].map((point) => Float64Array.of(0, 0, ...coupling(pair, point), 0, 0)));
  for (const point of [2, 0, 1]) {
    expect([...store.read(point).subarray(0, 20)]).toEqual(pairs.flatMap((pair) => coupling(pair, point)));
  }
});
