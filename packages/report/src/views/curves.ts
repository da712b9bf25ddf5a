import type { Specification } from '@arraylab/core';
import { extentOf } from '../draw/ranges';
import type { Axis, Curve, Figure, Values } from '../figure';
import { decibels, frequencyAxis } from '../words';

export const MAX_CURVE_POINTS = 1000;

type Guides = NonNullable<Figure['guides']>;

/** A curve of bounded size. A long one keeps the lowest and highest value of each stretch, and its gaps. */
export function boundedCurve(name: string, x: readonly number[], y: readonly (number | null)[]): Curve {
  const stretch = x.length <= MAX_CURVE_POINTS ? 1 : Math.ceil((3 * x.length) / MAX_CURVE_POINTS);
  const kept: number[] = [];
  for (let start = 0; start < x.length; start += stretch) {
    const indices = x.slice(start, start + stretch).map((_, offset) => start + offset);
    const rising = indices.filter((index) => y[index] !== null).sort((a, b) => Number(y[a]) - Number(y[b]));
    const notable = [rising[0], rising.at(-1), indices.find((index) => y[index] === null)];
    kept.push(...indices.filter((index) => notable.includes(index)));
  }
  const rounded = (value: number | null): number | null => value && Number(value.toPrecision(7));
  return { name, x: kept.map((index) => x[index]), y: kept.map((index) => rounded(y[index])) };
}

export const limitGuide = ({ maxArcDb }: Specification): Guides[number] => ({
  axis: 'y',
  at: maxArcDb,
  label: `limit ${decibels(maxArcDb)}`,
});

/** The edges of the specified band, where the data goes beyond them. */
export function bandGuides(
  { bandHz }: Specification,
  frequenciesHz: readonly number[],
  axis: 'x' | 'y' = 'x',
): Guides {
  const { place } = frequencyAxis(frequenciesHz);
  const inside = bandHz.filter((hz) => hz > frequenciesHz[0] && hz < Number(frequenciesHz.at(-1)));
  return inside.map((hz) => ({ axis, at: place(hz), label: 'band edge' }));
}

/** An axis in whole steps of 5 dB, which ignores nulls deeper than `depthDb` below the highest value. */
export function levelAxis(label: string, lists: readonly Values[], depthDb: number): Axis {
  const [low, high] = extentOf(lists);
  const top = 5 * Math.ceil(high / 5);
  return { label, range: [Math.max(top - depthDb, 5 * Math.floor(low / 5)), top] };
}
