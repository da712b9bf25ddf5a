import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { writeTouchstone } from '@arraylab/touchstone';
import { expect, it } from 'vitest';
import { largestError, randomNetwork, temporaryFolder } from '../packages/touchstone/src/testing/networks';
import { describeNeeding, PYTHON } from './support/needs';

const READ_BACK = `
import json, sys, numpy, skrf
def read_with_old_release(path):
    numpy.complex = complex  # Their conversions use this alias, which numpy has dropped.
    # These fail on a keyword that the specification requires, and assume the order that we state.
    text = open(path).read().replace('[Two-Port Data Order] 21_12', '')
    open(path, 'w').write(text)
    # Their Network also ignores [Reference] and takes everything for S, so their parser is used directly.
    file = skrf.io.Touchstone(path)
    hz, data = file.get_sparameter_arrays()
    ohms = numpy.array(file.reference, float)
    scale = ohms[0] if file.parameter == 'z' and file.version == '1.0' else 1
    to_s = dict(s=lambda s, _: s, z=skrf.z2s, y=skrf.y2s)[file.parameter]
    return hz, ohms, to_s(data * scale, numpy.tile(ohms, (len(hz), 1)))
def read(path):
    if skrf.__version__.startswith('0.'):
        return read_with_old_release(path)
    network = skrf.Network(path)
    return network.f, network.z0[0].real, network.s
results = map(read, sys.argv[1:])
print(json.dumps([dict(hz=hz.tolist(), ohms=ohms.tolist(), s=[m.flatten().view(float).tolist() for m in s]) for hz, ohms, s in results]))`;

// It does not know version 2.1 or per-port references in 1.1, and misreads normalised Y, H and G.
const TRUSTED = ['1.0 S', '1.0 Z', '2.0 S', '2.0 Z', '2.0 Y'].map((pair) => pair.split(' '));

const folder = temporaryFolder();

describeNeeding(['python3-scikit-rf'], 'scikit-rf', () => {
  it('reads back what we write', async () => {
    const cases = [];
    for (const ports of [1, 2, 3, 4, 5, 12]) {
      for (const [format, frequencyUnit] of [
        ['RI', 'Hz'],
        ['MA', 'MHz'],
        ['DB', 'GHz'],
      ]) {
        for (const [version, parameter] of TRUSTED) {
          const ohms = Array.from({ length: ports }, (_, at) => (version === '1.0' ? 75 : 25 * (at + 1)));
          const points = randomNetwork({ ports, ohms, seed: cases.length });
          const path = join(folder, `${cases.length}.${version === '1.0' ? `s${ports}p` : 'ts'}`);
          await writeTouchstone(path, points, {
            version,
            parameter,
            format,
            frequencyUnit,
            comments: ['A test'],
            portNames: ['feed'],
          });
          cases.push({ path, points, ohms, parameter });
        }
      }
    }
    const output = execFileSync(PYTHON, ['-c', READ_BACK, ...cases.map(({ path }) => path)], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
    const results = JSON.parse(output.trim().split('\n').at(-1));
    for (const [at, { path, points, ohms, parameter }] of cases.entries()) {
      expect(results[at].ohms, path).toEqual(ohms);
      expect(results[at].hz, path).toEqual(points.map(({ frequencyHz }) => expect.closeTo(frequencyHz, 5)));
      expect(
        largestError(
          results[at].s.map((data) => ({ s: { data } })),
          points,
        ),
        path,
      ).toBeLessThan(parameter === 'S' ? 1e-14 : 1e-12);
    }
  });
});
