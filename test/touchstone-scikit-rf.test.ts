import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { writeTouchstone } from '@arraylab/touchstone';
import { expect, it } from 'vitest';
import { largestError, randomNetwork, temporaryFolder } from '../packages/touchstone/src/testing/networks';
import { describeNeeding, PYTHON } from './support/needs';

const READ_BACK = `
import json, sys, skrf
def read(path):
    is_old = skrf.__version__.startswith('0.')
    if is_old:
        # These releases fail on a keyword that the specification requires, and assume the order that we state.
        text = open(path).read().replace('[Two-Port Data Order] 21_12', '')
        open(path, 'w').write(text)
    network = skrf.Network(path)
    # They also parse [Reference] without passing it on to the network.
    ohms = skrf.io.Touchstone(path).reference if is_old else network.z0[0].real
    return dict(hz=network.f.tolist(), ohms=[float(value) for value in ohms], s=[s.flatten().view(float).tolist() for s in network.s])
print(json.dumps([read(path) for path in sys.argv[1:]]))`;

const folder = temporaryFolder();

describeNeeding(['python3-scikit-rf'], 'scikit-rf', () => {
  // It does not know version 2.1 or per-port references in 1.1, and misreads normalised Y, H and G.
  it('reads back the S-parameters that we write', async () => {
    const cases = [];
    for (const ports of [1, 2, 3, 4, 5, 12]) {
      for (const [format, frequencyUnit] of [
        ['RI', 'Hz'],
        ['MA', 'MHz'],
        ['DB', 'GHz'],
      ]) {
        for (const version of ['1.0', '2.0']) {
          const ohms = Array.from({ length: ports }, (_, at) => (version === '1.0' ? 75 : 25 * (at + 1)));
          const points = randomNetwork({ ports, ohms, seed: cases.length });
          const path = join(folder, `${cases.length}.${version === '1.0' ? `s${ports}p` : 'ts'}`);
          await writeTouchstone(path, points, {
            version,
            format,
            frequencyUnit,
            comments: ['A test'],
            portNames: ['feed'],
          });
          cases.push({ path, points, ohms });
        }
      }
    }
    const output = execFileSync(PYTHON, ['-c', READ_BACK, ...cases.map(({ path }) => path)], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
    const results = JSON.parse(output.trim().split('\n').at(-1));
    for (const [at, { path, points, ohms }] of cases.entries()) {
      expect(results[at].ohms, path).toEqual(ohms);
      expect(results[at].hz, path).toEqual(points.map(({ frequencyHz }) => expect.closeTo(frequencyHz, 5)));
      expect(
        largestError(
          results[at].s.map((data) => ({ s: { data } })),
          points,
        ),
        path,
      ).toBeLessThan(1e-14);
    }
  });
});
