import * as Plot from '@observablehq/plot';
import type { Range } from './ranges';

export const INK = '#1c2430';
export const GAP_COLOUR = '#e3e5e8';
/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
export const CURVE_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#555555'];
/** Colours that viridis does not hold. */
export const OVERLAY_COLOURS = ['#ff5c4d', '#ffb3f0', '#ffa630', '#9fdcff'];

export const COLOUR_LEVELS = 240;

const viridis = Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, COLOUR_LEVELS - 1] } });

/** Viridis, which is perceptually uniform and keeps its order in grey print. */
export const COLOUR_RAMP = Array.from(
  { length: COLOUR_LEVELS },
  (_, level) => viridis.apply(level) as string,
);

export const levelWithin = (value: number, low: number, high: number): number =>
  Math.round(Math.min(1, Math.max(0, (value - low) / (high - low))) * (COLOUR_LEVELS - 1));

export const levelOf = (value: number, [low, high]: Range): number => levelWithin(value, low, high);

export const toRgb = (hex: string): number[] => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
