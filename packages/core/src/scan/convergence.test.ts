import { expect, it } from 'vitest';
import { createExcitation, gridPortMap, matrixRow, ringConvergence } from '../index';
import { randomPoint, scattered } from '../testing/random-network';
import { RingScanner } from './convergence';

const lattice = gridPortMap({ columns: 7, rows: 5, pitchXM: 0.05, lattice: 'triangular' });
const BEAMS = [0, 0.3, 0.8, 0.95].flatMap((u) => [0, -0.3].map((v) => ({ u, v })));

it.each([
  ['lattice', lattice],
  ['irregular array', scattered(lattice)],
])('judges a %s from its outer rings as from all, whatever was scanned before', (_, map) => {
  const excitation = createExcitation(map, 'H');
  const kept = new RingScanner(excitation, BEAMS);
  for (const [index, hz] of [
    [0, 3e9],
    [17, 2e9],
    [9, 3e9],
  ]) {
    const { port } = excitation[index];
    const row = matrixRow(randomPoint(map, hz, index).s, port);
    const all = ringConvergence(row, port, excitation, hz, BEAMS);
    const outerRings = all.rings.slice(Math.floor((all.rings.length - 1) / 2));
    expect(outerRings.length).toBeLessThan(all.rings.length);
    expect(all.change.every(Number.isFinite)).toBe(true);
    expect(kept.convergence(row, port, hz, 'outer')).toEqual({ ...all, rings: outerRings });
  }
});
