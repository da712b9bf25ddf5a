import { cx } from '@arraylab/core';
import type { Random } from './random';
import type { PathTerms } from './sweep-grid';

/** A path that ends in a poor contact: a series impedance that is different every time. */
export function throughLooseContact(path: PathTerms, random: Random): PathTerms {
  const normalizedImpedance = cx.of(random.between(0.1, 0.5), -random.between(0.1, 0.6));
  const reflection = cx.div(normalizedImpedance, cx.add(cx.of(2), normalizedImpedance));
  const through = cx.sub(cx.ONE, reflection);
  const [vnaMatch, arrayMatch, transmission] = [0, 1, 2].map(() => new Float64Array(path.vnaMatch.length));
  for (let point = 0; 2 * point < vnaMatch.length; point++) {
    const match = cx.at(path.arrayMatch, point);
    const line = cx.at(path.transmission, point);
    const bounces = cx.div(cx.ONE, cx.sub(cx.ONE, cx.mul(match, reflection)));
    const returned = cx.mul(cx.mul(line, line), cx.mul(reflection, bounces));
    cx.put(vnaMatch, point, cx.add(cx.at(path.vnaMatch, point), returned));
    cx.put(arrayMatch, point, cx.add(reflection, cx.mul(cx.mul(through, through), cx.mul(match, bounces))));
    cx.put(transmission, point, cx.mul(cx.mul(line, through), bounces));
  }
  return { vnaMatch, arrayMatch, transmission };
}
