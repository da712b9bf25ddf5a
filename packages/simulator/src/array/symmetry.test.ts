import { gridPortMap, identityMatrix, multiply } from '@arraylab/core';
import { expect, it } from 'vitest';
import { worstDifference } from '../testing/benches';
import { dipoleGeometry, impedanceMatrix } from './dipole-array';
import { invertSymmetric, symmetricParts } from './symmetry';

it.each([
  [{ columns: 4, rows: 4 }, 4],
  [{ columns: 4, rows: 3, polarizations: ['V', 'H'] }, 2],
  [{ columns: 1, rows: 4, polarizations: ['V'] }, 2],
  [
    {
      columns: 4,
      rows: 4,
      missing: [
        [1, 2],
        [4, 2],
      ],
    },
    2,
  ],
  [{ columns: 3, rows: 3 }, 1],
  [{ columns: 4, rows: 4, lattice: 'triangular' }, 1],
])('inverts the impedance matrix of %j in %d parts', (grid, partCount) => {
  const map = gridPortMap({ pitchXM: 0.0508, pitchYM: 0.055, ...grid });
  const z = impedanceMatrix(map.ports, dipoleGeometry(map, 2.9e9), 3e9);
  const parts = symmetricParts(map.ports);
  expect(parts).toHaveLength(partCount);
  const product = multiply(z, invertSymmetric(z, parts));
  expect(worstDifference([...product.data], identityMatrix(z.size).data)).toBeLessThan(1e-12);
});
