import { describe, expect, it } from 'vitest';
import { cellAreaM2Of, findLattice, gridPortMap } from '../index';
import { movePorts, rotated, scattered } from '../testing/random-network';

const grid = (more) => gridPortMap({ columns: 6, rows: 5, pitchXM: 0.027, pitchYM: 0.031, ...more });
const toTenthMm = (map) => movePorts(map, ({ xM, yM }) => ({ xM: +xM.toFixed(4), yM: +yM.toFixed(4) }));

describe('findLattice', () => {
  it.each([
    ['rectangular', grid()],
    [
      'rectangular',
      grid({
        missing: [
          [1, 1],
          [2, 1],
          [3, 3],
          [1, 2],
        ],
      }),
    ],
    ['rectangular', rotated(grid(), 0.4)],
    [
      'rectangular',
      movePorts(grid(), ({ xM, polarization }) => ({ xM: xM + (polarization === 'V' ? 0.0135 : 0) })),
    ],
    ['rectangular', movePorts(grid(), ({ port }) => ({ column: port, row: 1 }))],
    ['triangular', grid({ lattice: 'triangular' })],
    ['triangular', rotated(grid({ lattice: 'triangular', rows: 2, missing: [[2, 2]] }), -1)],
  ])('finds the cell of a %s lattice (%#)', (kind, map) => {
    expect(findLattice(map).kind).toBe(kind);
    expect(cellAreaM2Of(map)).toBeCloseTo(0.027 * 0.031, 12);
  });

  it('sees through rounding to 0.1 mm on a large, fine, rotated lattice', () => {
    const fine = grid({ columns: 24, rows: 24, pitchXM: 0.00535, pitchYM: 0.004633, lattice: 'triangular' });
    expect(cellAreaM2Of(toTenthMm(rotated(fine, 0.3))) / (0.00535 * 0.004633)).toBeCloseTo(1, 3);
  });

  it('gives a row, a lone element and an irregular array no area but the one given', () => {
    for (const map of [
      grid({ rows: 1 }),
      toTenthMm(rotated(grid({ rows: 1 }), 0.7)),
      grid({ rows: 1, columns: 1 }),
      scattered(grid()),
    ]) {
      expect(cellAreaM2Of(map)).toBeUndefined();
      expect(cellAreaM2Of({ ...map, cellAreaM2: 1e-3 })).toBe(1e-3);
    }
  });
});
