import { badOption, messageOf, parseQuantity } from '@arraylab/core/internal';
import { z } from 'zod';
import { quantity } from './fields';

type Band = [low: number, high: number];

/** Reads a band such as `2.7GHz:3.1GHz` or `2.7-3.1 GHz`. `name` is what an error calls it. */
export function parseBand(text: string, name: string): Band {
  const ends = text.split(/\s*(?::|\.\.|–|\bto\b|(?<!e)-)\s*/i);
  if (ends.length !== 2) throw badOption(name, text, 'is not two frequencies. Write it like 2.7GHz:3.1GHz');
  const unit = /[a-z]*hz$/i.exec(ends[1].trim())?.[0] ?? '';
  const [low, high] = ends.map((end) => parseQuantity(/hz/i.test(end) ? end : end + unit, 'frequency', name));
  if (low <= high) return [low, high];
  throw badOption(name, text, 'has to give the lower frequency first');
}

const amount = z.union([z.string(), z.number()]);

const band = z.union([z.string(), z.tuple([amount, amount])]).transform((written, context): Band => {
  try {
    const ends =
      typeof written === 'string'
        ? [written]
        : written.map((end) => (typeof end === 'number' ? `${end}Hz` : end));
    return parseBand(ends.join(':'), '');
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error).replace(/^:? /, '') });
    return z.NEVER;
  }
});

export const specificationSchema = z.strictObject({
  limit: quantity('ratio')
    .refine((db) => db >= -100 && db <= 0, 'must be from -100dB to 0dB, such as -10dB.')
    .optional()
    .describe('The highest ARC that passes. By default -10dB.'),
  cone: quantity('angle')
    .refine((deg) => deg >= 0 && deg <= 90, 'must be from 0 to 90 deg.')
    .optional()
    .describe('The half angle of the scan cone that must pass. By default 45 deg.'),
  band: band
    .optional()
    .describe('The band that must pass, as 2.7GHz:3.1GHz or [2.7GHz, 3.1GHz]. By default the whole sweep.'),
});
