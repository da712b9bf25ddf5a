import { zeroMatrix } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { LONGEST_NUMBER_BYTES } from '../numbers/printer';
import { planLayout } from './layout';
import type { Layout } from './layout';
import { LONGEST_FREQUENCY_BYTES, PointPrinter } from './point-printer';
import { formatHeader } from './sections';
import { checkFollows } from './writer';

/** The bytes of `writeTouchstone`'s version 1.0 file in parts, so that each point can be printed in any thread. */
export class SeparatePoints {
  private readonly layout: Layout;
  private printer?: PointPrinter;

  constructor(
    private readonly referenceOhms: Float64Array,
    digits: number,
  ) {
    const first = { frequencyHz: 0, s: zeroMatrix(referenceOhms.length / 2), referenceOhms };
    this.layout = planLayout(first, { digits, version: '1.0' }, '');
  }

  /** The most bytes that one point takes. */
  get longestPoint(): number {
    return this.layout.portCount ** 2 * (2 * LONGEST_NUMBER_BYTES + 3) + LONGEST_FREQUENCY_BYTES;
  }

  header(comments: readonly string[]): Uint8Array {
    return new TextEncoder().encode(formatHeader(this.layout, { comments }, undefined));
  }

  /** Prints the point that follows `lastHz` into `target`, and returns the count of bytes. */
  print(frequencyHz: number, s: NetworkPoint['s'], lastHz: number, target: Uint8Array): number {
    const point = { frequencyHz, s, referenceOhms: this.referenceOhms };
    checkFollows(point, this.referenceOhms, lastHz);
    const printer = (this.printer ??= new PointPrinter(this.layout));
    let filled = 0;
    const append = (chunk: Uint8Array): void => {
      target.set(chunk, filled);
      filled += chunk.length;
    };
    // A point that could not be printed may have left a part of itself.
    printer.flush();
    for (const chunk of printer.print(point)) append(chunk);
    append(printer.flush());
    return filled;
  }
}
