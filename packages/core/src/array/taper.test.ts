import { describe, expect, it } from 'vitest';
import { formatTaper, parseTaper, taperWeights } from './taper';

/** The peaks of the array factor between its main beam and psi = pi, in dB against the beam. */
function sidelobesDb(weights) {
  const level = (psi) =>
    Math.abs(weights.reduce((sum, w, n) => sum + w * Math.cos(psi * (n - (weights.length - 1) / 2)), 0));
  const levels = Array.from({ length: 4001 }, (_, step) => level((Math.PI * step) / 4000) / level(0));
  return levels.filter((x, at) => x > levels[at - 1] && x > levels[at + 1]).map((x) => 20 * Math.log10(x));
}

describe('taperWeights', () => {
  it.each([
    [8, -20],
    [15, -30],
    [32, -45],
  ])('puts every sidelobe of a %i-element Chebyshev array at %i dB', (count, sidelobeDb) => {
    const lobes = sidelobesDb(taperWeights({ kind: 'chebyshev', sidelobeDb }, count));
    expect(lobes).toHaveLength(Math.floor(count / 2) - 1);
    for (const lobe of lobes) expect(lobe).toBeCloseTo(sidelobeDb, 2);
  });

  it("starts Taylor's sidelobes near the design level and lets the far ones fall", () => {
    const lobes = sidelobesDb(taperWeights({ kind: 'taylor', sidelobeDb: -30, nBar: 5 }, 64));
    expect(Math.abs(lobes[0] + 30)).toBeLessThan(0.5);
    expect(lobes.at(-1)).toBeLessThan(-40);
  });

  it('gives the textbook first sidelobes of uniform and cosine apertures', () => {
    expect(sidelobesDb(taperWeights({ kind: 'uniform' }, 64))[0]).toBeCloseTo(-13.26, 1);
    expect(sidelobesDb(taperWeights({ kind: 'cosine' }, 64))[0]).toBeCloseTo(-23.0, 1);
  });

  it('drives one or two elements fully', () => {
    for (const text of ['cosine', 'chebyshev', 'taylor']) {
      expect([...taperWeights(parseTaper(text), 1)]).toEqual([1]);
      for (const weight of taperWeights(parseTaper(text), 2)) expect(weight).toBeCloseTo(1, 12);
    }
  });
});

describe('parseTaper', () => {
  it('reads the level with either sign, and fills in defaults', () => {
    expect(parseTaper('Chebyshev:-25dB')).toEqual({ kind: 'chebyshev', sidelobeDb: -25 });
    expect(formatTaper(parseTaper('taylor'))).toBe('taylor:30:5');
  });

  it.each(['hann', 'cosine:30', 'chebyshev:30:5', 'taylor:0'])('refuses %s', (text) => {
    expect(() => parseTaper(text)).toThrow(/taper/);
  });
});
