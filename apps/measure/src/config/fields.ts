import { z } from 'zod';
import { messageOf } from '../terminal/output';
import { parseQuantity } from '../units';
import type { Quantity } from '../units';

export type QuantityField = z.ZodType<number, string | number>;

/**
 * A value such as `2.9GHz`, parsed to the unit that `parseQuantity` returns. Give a default with
 * `.prefault('20ms')`, and a bound with `minimum` or `.refine()`.
 */
export function quantity(kind: Quantity, minimum?: 'positive' | 'nonnegative'): QuantityField {
  return z.union([z.string(), z.number()]).transform((text, context) => {
    let problem: string;
    try {
      const value = parseQuantity(text, kind, '');
      if (minimum === undefined || value > 0 || (minimum === 'nonnegative' && value === 0)) return value;
      problem = `"${text}" must be ${minimum === 'positive' ? 'above zero' : 'zero or more'}.`;
    } catch (error) {
      problem = messageOf(error).replace(/^: /, '');
    }
    context.addIssue({ code: 'custom', message: problem });
    return z.NEVER;
  });
}

/** A whole number counted from 1. */
export const count = (): z.ZodNumber => z.number().int().min(1);
