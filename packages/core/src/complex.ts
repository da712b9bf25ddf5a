// Scalar complex arithmetic, exported as the namespace `cx`. Hot loops work on typed arrays instead.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const of = (re: number, im = 0): Complex => ({ re, im });
export const polar = (magnitude: number, phaseRad: number): Complex =>
  of(magnitude * Math.cos(phaseRad), magnitude * Math.sin(phaseRad));

export const ZERO = of(0);
export const ONE = of(1);

export const add = (a: Complex, b: Complex): Complex => of(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => of(a.re - b.re, a.im - b.im);
export const mul = (a: Complex, b: Complex): Complex =>
  of(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (a: Complex, factor: number): Complex => of(a.re * factor, a.im * factor);
export const conj = (a: Complex): Complex => of(a.re, -a.im);
export const abs2 = (a: Complex): number => a.re * a.re + a.im * a.im;
export const abs = (a: Complex): number => Math.sqrt(abs2(a));
export const arg = (a: Complex): number => Math.atan2(a.im, a.re);
export const div = (a: Complex, b: Complex): Complex => scale(mul(a, conj(b)), 1 / abs2(b));
export const exp = (a: Complex): Complex => polar(Math.exp(a.re), a.im);
/** The principal root: its real part is never negative. */
export const sqrt = (a: Complex): Complex => polar(Math.sqrt(abs(a)), arg(a) / 2);

/** Element `index` of an array of interleaved (re, im) pairs. */
export const at = (values: ArrayLike<number>, index: number): Complex =>
  of(values[2 * index], values[2 * index + 1]);

export function put(values: Float64Array, index: number, value: Complex): void {
  values[2 * index] = value.re;
  values[2 * index + 1] = value.im;
}
