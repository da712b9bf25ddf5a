// Amplitude weights across an array: the V0,n of the dissertation's equation 2.8.
import { dbToAmplitude } from '../constants';
import { badDesign, requireCount, requireWithin } from '../numeric/require';

/** `sidelobeDb` is the design level against the main beam; -30 and 30 mean the same. */
export type Taper =
  | { readonly kind: 'uniform' }
  | { readonly kind: 'cosine' }
  | { readonly kind: 'chebyshev'; readonly sidelobeDb: number }
  /** `nBar` - 1 sidelobes on each side lie near the design level, and the rest fall away. */
  | { readonly kind: 'taylor'; readonly sidelobeDb: number; readonly nBar?: number };

const DEFAULT_SIDELOBE_DB = -30;
const DEFAULT_N_BAR = 5;
const MAX_ELEMENTS = 4096;

function sidelobeRatio(sidelobeDb: number): number {
  requireWithin("A taper's sidelobe level", Math.abs(sidelobeDb), 5, 150, 'dB below the beam');
  return dbToAmplitude(Math.abs(sidelobeDb));
}

function chebyshevPolynomial(order: number, x: number): number {
  if (Math.abs(x) <= 1) return Math.cos(order * Math.acos(x));
  return Math.sign(x) ** order * Math.cosh(order * Math.acosh(Math.abs(x)));
}

/** Dolph's pattern T(x0 cos(psi / 2)), sampled at `count` phases and transformed back to the elements. */
function chebyshevWeight(count: number, ratio: number): (position: number) => number {
  const x0 = Math.cosh(Math.acosh(ratio) / (count - 1));
  const pattern = Array.from({ length: count }, (_, k) =>
    chebyshevPolynomial(count - 1, x0 * Math.cos((Math.PI * k) / count)),
  );
  return (position) =>
    pattern.reduce((sum, value, k) => sum + value * Math.cos(2 * Math.PI * k * position), 0);
}

/** Taylor's line source, as a cosine series whose pattern has its first nBar - 1 zeros moved. */
function taylorWeight(ratio: number, nBar: number): (position: number) => number {
  requireCount("A Taylor taper's n-bar", nBar, 1, 100);
  const a = Math.acosh(ratio) / Math.PI;
  const zeroSquared = (n: number): number =>
    (nBar ** 2 * (a ** 2 + (n - 0.5) ** 2)) / (a ** 2 + (nBar - 0.5) ** 2);
  const orders = Array.from({ length: nBar - 1 }, (_, index) => index + 1);
  const terms = orders.map((m) =>
    orders.reduce(
      (product, n) => (product * (1 - m ** 2 / zeroSquared(n))) / (n === m ? 1 : 1 - (m / n) ** 2),
      (-1) ** (m + 1),
    ),
  );
  return (position) =>
    orders.reduce((sum, m) => sum + terms[m - 1] * Math.cos(2 * Math.PI * m * position), 1);
}

function weightFunction(taper: Taper, count: number): (position: number) => number {
  switch (taper.kind) {
    case 'uniform':
      return () => 1;
    case 'cosine':
      return (position) => Math.cos(Math.PI * position);
    case 'chebyshev':
      return chebyshevWeight(count, sidelobeRatio(taper.sidelobeDb));
    case 'taylor':
      return taylorWeight(sidelobeRatio(taper.sidelobeDb), taper.nBar ?? DEFAULT_N_BAR);
  }
}

/**
 * The weights of `count` evenly spaced elements, the largest being 1. The aperture ends half a pitch beyond
 * the outer elements, so a cosine taper leaves none of them undriven.
 */
export function taperWeights(taper: Taper, count: number): Float64Array {
  requireCount('The number of elements under a taper', count, 1, MAX_ELEMENTS);
  if (count === 1) return Float64Array.of(1);
  const weightAt = weightFunction(taper, count);
  const weights = Float64Array.from({ length: count }, (_, index) =>
    weightAt((index - (count - 1) / 2) / count),
  );
  const peak = Math.max(...weights);
  return weights.map((weight) => weight / peak);
}

const TAPER_TEXT = /^(?:(uniform|cosine)|(chebyshev|taylor)(?::([+-]?\d+(?:\.\d+)?)(?:db)?(?::(\d+))?)?)$/;

/** Reads `uniform`, `cosine`, `chebyshev[:DB]` or `taylor[:DB[:NBAR]]`. The defaults are 30 dB and 5. */
export function parseTaper(text: string): Taper {
  const [match, plain, shaped, level, nBar] = TAPER_TEXT.exec(text.toLowerCase().replace(/\s/g, '')) ?? [];
  if (!match || (shaped === 'chebyshev' && nBar)) {
    throw badDesign(
      `"${text}" is not a taper. Write uniform, cosine, chebyshev:30, taylor:30 or taylor:30:5.`,
    );
  }
  if (plain) return { kind: plain === 'uniform' ? 'uniform' : 'cosine' };
  const sidelobeDb = level ? -Math.abs(Number(level)) : DEFAULT_SIDELOBE_DB;
  sidelobeRatio(sidelobeDb);
  return shaped === 'chebyshev'
    ? { kind: 'chebyshev', sidelobeDb }
    : { kind: 'taylor', sidelobeDb, nBar: nBar ? Number(nBar) : DEFAULT_N_BAR };
}

/** The text that `parseTaper` reads back. */
export function formatTaper(taper: Taper): string {
  if (taper.kind === 'uniform' || taper.kind === 'cosine') return taper.kind;
  const nBar = taper.kind === 'taylor' ? `:${taper.nBar ?? DEFAULT_N_BAR}` : '';
  return `${taper.kind}:${Math.abs(taper.sidelobeDb)}${nBar}`;
}
