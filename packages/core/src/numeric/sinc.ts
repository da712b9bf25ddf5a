/** sin(x) / x: the pattern of a uniform line source. */
export const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** cos(x) / (1 - (2x / pi)^2): the pattern of a half-cosine line source, in a form with no 0 / 0 at pi / 2. */
export const cosineSourcePattern = (x: number): number =>
  (Math.PI / 4) * (sinc(x + Math.PI / 2) + sinc(x - Math.PI / 2));
