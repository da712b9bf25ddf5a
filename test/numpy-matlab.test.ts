import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getEntry } from '@arraylab/core';
import { describeSource } from '@arraylab/core/internal';
import { openInput } from '@arraylab/files';
import { writeMat, writeNpz } from '@arraylab/files/internal';
import { formatTouchstone, readTouchstone } from '@arraylab/touchstone';
import { beforeAll, describe, expect, it } from 'vitest';
import { convert } from '../apps/measure/src/actions/convert';
import { allPoints, folder, randomNetwork, save } from '../packages/files/src/testing/scratch';
import { describeNeeding, PYTHON, ROOT } from './support/needs';

const at = (name) => join(folder, name);
const python = (...args) => execFileSync(PYTHON, args, { cwd: folder, encoding: 'utf8' });
const read = async (name, options = {}) => allPoints(await openInput(at(name), options));
async function run(from, to, options = {}) {
  const warnings = [];
  await convert(at(from), at(to), options, (message) => warnings.push(message));
  return warnings;
}

const NETWORK = randomNetwork({ ports: 3, points: 4, ohms: [50, 60, 75] });
NETWORK[1].s.data.fill(NaN, 2, 4);
const LABELS = ['Coupling matrix from arraylab, simulated on a virtual bench', 'Correction of paths: none'];
save('in.ts', await formatTouchstone(NETWORK, { comments: LABELS, portNames: ['a', 'bb', 'c'] }));
save(
  'hfss.s1p',
  '!Data is not renormalized\n# GHZ S RI\n1 .1 .2\n! Port Impedance 60 5\n2 .3 0\n! Port Impedance 70 -8\n',
);

describe('convert to .npz and .mat', () => {
  it('keeps every bit, the names and the labels through .npz and back', async () => {
    await run('in.ts', 'trip.npz');
    await run('trip.npz', 'trip.npz');
    await run('trip.npz', 'back.ts');
    const [before, after] = await Promise.all(['in.ts', 'back.ts'].map((name) => readTouchstone(at(name))));
    expect(after.points).toEqual(before.points);
    expect(after.header.portNames).toEqual(['a', 'bb', 'c']);
    for (const name of ['trip.npz', 'back.ts'])
      expect(describeSource(await openInput(at(name)), {})).toMatchObject({
        simulated: true,
        canPass: false,
      });
  });

  it('reads its own file back however low the frequencies, and says that noise is left out', async () => {
    save('amp.s2p', '# Hz S RI R 50\n2 .1 0 3 0 .01 0 .2 0\n1 0.7 0.5 0 0.4\n');
    expect(await run('amp.s2p', 'amp.NPZ')).toEqual([expect.stringMatching(/noise data/)]);
    expect(await read('amp.NPZ')).toEqual(await read('amp.s2p'));
  });

  it('writes mixed modes as single-ended ports', async () => {
    save(
      'mixed.ts',
      '[Version] 2.0\n# GHz S RI\n[Number of Ports] 2\n[Mixed-Mode Order] D1,2 C1,2\n1 -1 0 0 0 0 0 1 0\n',
    );
    expect((await run('mixed.ts', 'mixed.npz')).join()).toMatch(/single-ended/);
    expect(getEntry((await read('mixed.npz'))[0].s, 1, 0).re).toBeCloseTo(1, 14);
  });

  it.each(['npz', 'mat'])("keeps somebody's .%s, and its own after a failure", async (extension) => {
    const foreign = save(`work.${extension}`, 'precious');
    await expect(run('in.ts', `work.${extension}`)).rejects.toThrow(/is kept/);
    expect(readFileSync(foreign, 'utf8')).toBe('precious');

    const own = `new/own.${extension}`;
    await run('in.ts', own);
    const bytes = readFileSync(at(own));
    await expect(run('in.ts', own, { format: 'DB' })).rejects.toThrow(/--format is for Touchstone/);
    await expect(run('in.ts', own, { from: '90GHz' })).rejects.toThrow(/no point between/);
    const write = extension === 'npz' ? writeNpz : writeMat;
    const stopped = { comments: [], signal: AbortSignal.abort(new Error('stopped')) };
    await expect(write(at(own), NETWORK, stopped)).rejects.toThrow('stopped');
    expect(readFileSync(at(own))).toEqual(bytes);
    expect(readdirSync(at('new')).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  it("refuses a matrix beyond MATLAB's 2 GiB, and a .mat as input", async () => {
    const huge = { ...NETWORK[0], s: { size: 3, data: { byteLength: 2 ** 31 } } };
    await expect(writeMat(at('huge.mat'), [huge], { comments: [] })).rejects.toThrow(/2 GiB.*\.npz/);
    await expect(read('any.mat')).rejects.toThrow(/not read/);
  });
});

describeNeeding(['python3-scikit-rf'], 'NumPy, SciPy and scikit-rf', () => {
  beforeAll(() => void python(join(ROOT, 'test/fixtures/save-npz.py')), 60_000);

  it('find in our files what scikit-rf finds in the Touchstone file', async () => {
    for (const name of ['in.ts', 'hfss.s1p'])
      for (const to of ['npz', 'mat']) await run(name, `${name}.${to}`);
    await run('labelled.npz', 'labelled.mat');
    const manual = /```python\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/files.md'), 'utf8'))[1];
    await run('in.ts', 'monday.npz');
    save(
      'flat.s3p',
      await formatTouchstone(
        NETWORK.map((point) => ({ ...point, referenceOhms: Float64Array.of(1, 0, 1, 0, 1, 0) })),
      ),
    );
    const script = `
${manual}
from scipy.io import loadmat
from numpy.testing import assert_allclose, assert_array_equal
theirs = skrf.Network("flat.s3p")
assert np.isnan(theirs.s[1, 0, 1]) and abs(theirs.s[0] - theirs.s[0].T).max() > 0.01
assert_array_equal(network.s, theirs.s)
for ours in (np.load("in.ts.npz"), loadmat("in.ts.mat")):
    assert_allclose(ours["f"].ravel(), theirs.f, rtol=1e-15)
    assert_array_equal(ours["s"], theirs.s)
    assert_array_equal(ours["z0"], [[50, 60, 75]] * 4)
    assert [np.ravel(name)[0].item() if name.ndim == 0 else name[0] for name in ours["port_names"].ravel()] == ["a", "bb", "c"]
    assert ours["comments"].item().splitlines() == ${JSON.stringify(LABELS)}
for ours in (np.load("hfss.s1p.npz"), loadmat("hfss.s1p.mat")):
    assert_array_equal(ours["s"], [[[0.1 + 0.2j]], [[0.3]]])
    assert_array_equal(ours["z0"], [[60 + 5j], [70 - 8j]])
    assert ours["s_def"].item() == "traveling"
print(ascii(loadmat("labelled.mat")["comments"][0][:9]))`;
    expect(python('-c', script)).toContain("'HFSS, 45\\xb0'");
    expect(await read('changed.npz')).toEqual(await read('in.ts'));
    expect((await openInput(at('changed.npz'))).comments).toEqual(LABELS);
  }, 60_000);

  const expected = (ohmsOf) =>
    [0, 1, 2, 3, 4].map((point) => ({
      frequencyHz: 2.7e9 + 1e8 * point,
      s: {
        size: 3,
        data: Float64Array.from({ length: 18 }, (_, index) => {
          const [row, column] = [Math.floor(index / 6), (index >> 1) % 3];
          return (index % 2 ? 0 - point - 2 * row - 7 * column : 16 * point + 4 * row + column + 1) / 256;
        }),
      },
      referenceOhms: Float64Array.from([0, 1, 2].flatMap((port) => [ohmsOf(point, port), 0])),
    }));

  it('save in every order, width, byte order and compression, and all are read', async () => {
    const names = readdirSync(folder).filter((name) => name.startsWith('form-'));
    expect(names).toHaveLength(16);
    for (const name of names)
      expect(await read(name), name).toEqual(expected((point, port) => 40 + 3 * point + port));
  });

  it.each([
    ['scalar', () => 50],
    ['per-port', (_, port) => [50, 60, 75][port]],
    ['per-point', (point) => 40 + 3 * point],
    ['capitals', () => 75],
    ['descending', () => 50],
  ])('save %s.npz, which is read', async (name, ohmsOf) => {
    expect(await read(`${name}.npz`)).toEqual(expected(ohmsOf));
  });

  it('save as many frequencies as ports, which is read with the frequency first', async () => {
    expect(await read('cube.npz')).toEqual(expected(() => 50).slice(0, 3));
  });

  it('leave NaN and columns of zeros, which count as not measured', async () => {
    const [{ s }] = await read('holes.npz');
    for (const column of [1, 2]) expect(getEntry(s, 0, column)).toEqual({ re: NaN, im: NaN });
    expect(getEntry(s, 2, 0).re).toBe(9 / 256);
  });

  it.each([['power'], ['pseudo'], ['traveling'], ['unsaid', 'power']])(
    'agree on complex references with %s waves',
    async (name, waves = name) => {
      const [ours, theirs] = [await read(`${name}.npz`, { z0Ohms: 50 }), await read(`${waves}-50.npz`)];
      const errors = theirs.flatMap(({ s }, point) =>
        [...s.data].map((value, index) => Math.abs(value - ours[point].s.data[index])),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    },
  );

  it.each([
    ['pickled', /"s" holds pickled/],
    ['no-z0', /no array named "z0"; it holds "f", "s"/],
    ['unnamed', /"f" or "s" or "z0"; it holds "arr_0"/],
    ['ghz', /3.1, which looks like GHz/],
    ['mhz', /looks like MHz/],
    ['khz', /has to be in Hz, but f_unit is "kHz"/],
    ['frequency-last', /\(3, 3, 5\).*moveaxis/],
    ['cube-frequency-last', /reciprocal in its first two axes.*moveaxis/],
    ['magnitudes', /real numbers/],
    ['short-z0', /"z0" has the shape \(2,\)/],
    ['zero-z0', /above 0 ohm/],
    ['nan-f', /not a frequency/],
    ['infinite', /infinite at s\[4, 1, 2\]/],
    ['absent', /no such file/],
  ])('save %s.npz, which is refused', async (name, message) => {
    await expect(read(`${name}.npz`)).rejects.toThrow(message);
  });

  it.each(['savez', 'savez_compressed'])(
    '%s: damage is found on opening, or changes nothing',
    async (how) => {
      const name = `form-${how}-C-c16-little.npz`;
      const [bytes, whole] = [readFileSync(at(name)), await read(name)];
      let refused = 0;
      for (let place = 0; place < bytes.length; place += 23) {
        await expect(openInput(save('cut.npz', bytes.subarray(0, place)))).rejects.toThrow(
          /damaged, cut short/,
        );
        const flipped = save(
          'flipped.npz',
          bytes.map((byte, index) => (index === place ? byte ^ 4 : byte)),
        );
        const opened = await openInput(flipped).catch((error) => error);
        if (opened instanceof Error) expect(opened.code, `${++refused}`).toMatch(/DAMAGED_FILE|BAD_NPZ/);
        else expect(await allPoints(opened)).toEqual(whole);
      }
      expect(refused).toBeGreaterThan(15);
    },
  );
});
