import type { NetworkPoint } from '@arraylab/core';
import { cannotWrite, needsRenormalizing } from '../errors';
import { planLayout } from './layout';
import type { WriteOptions } from './options';
import { PointPrinter } from './point-printer';
import { formatEnding, formatHeader } from './sections';

/** The points to write, in ascending frequency and all of one size. They are taken one at a time. */
export type PointSource = Iterable<NetworkPoint> | AsyncIterable<NetworkPoint>;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

async function* iterate(points: PointSource): AsyncGenerator<NetworkPoint, void> {
  yield* points;
}

export function checkFollows(point: NetworkPoint, referenceOhms: Float64Array, lastHz: number): void {
  const { frequencyHz, s } = point;
  if (!(frequencyHz > lastHz && frequencyHz >= 0 && frequencyHz < Infinity)) {
    throw cannotWrite(`Frequencies have to increase from 0, and ${frequencyHz} Hz is out of order`);
  }
  if (2 * s.size !== referenceOhms.length) throw cannotWrite(`The port count changes at ${frequencyHz} Hz`);
  if (referenceOhms.some((ohms, at) => ohms !== point.referenceOhms[at])) {
    throw needsRenormalizing(`The reference changes at ${frequencyHz} Hz, which Touchstone cannot state`);
  }
}

/** The file's bytes. A chunk is valid only until the next is asked for. `name` is the file's, if it has one. */
export async function* transientChunks(
  source: PointSource,
  options: WriteOptions,
  name = '',
): AsyncGenerator<Uint8Array, void> {
  const points = iterate(source);
  try {
    let next = await points.next();
    if (next.done) throw cannotWrite('There are no points to write');
    const layout = planLayout(next.value, options, name);
    const { pointCount: stated = Array.isArray(source) ? source.length : undefined } = options;
    const pointCount = typeof stated !== 'function' ? stated : layout.isVersion1 ? undefined : await stated();
    if (pointCount === undefined && !layout.isVersion1) {
      const all = [next.value];
      for await (const point of points) all.push(point);
      return yield* transientChunks(all, options, name);
    }

    yield encode(formatHeader(layout, options, pointCount));
    const printer = new PointPrinter(layout);
    const referenceOhms = next.value.referenceOhms.slice();
    let written = 0;
    let lastHz = -Infinity;
    for (; !next.done; next = await points.next(), written++) {
      checkFollows(next.value, referenceOhms, lastHz);
      lastHz = next.value.frequencyHz;
      for (const chunk of printer.print(next.value)) yield chunk;
    }
    if (written !== (pointCount ?? written))
      throw cannotWrite(`${written} points came, not the ${pointCount} announced`);
    yield printer.flush();
    yield encode(formatEnding(layout, options.noise ?? [], lastHz));
  } finally {
    await points.return();
  }
}

/** A strict Touchstone file as chunks of bytes. An entry that was not measured is written as `nan`. */
export async function* encodeTouchstone(
  points: PointSource,
  options: WriteOptions = {},
): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of transientChunks(points, options)) yield chunk.slice();
}

/** A strict Touchstone file as one string, for networks small enough to fit in one. */
export async function formatTouchstone(points: PointSource, options: WriteOptions = {}): Promise<string> {
  let text = '';
  for await (const chunk of transientChunks(points, options)) text += new TextDecoder().decode(chunk);
  return text;
}
