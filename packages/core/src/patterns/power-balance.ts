// What a network does not return, it radiates or loses. For lossless elements, 1 - S^H S is the overlap of the
// embedded patterns: entry (m, n) is the integral of E_m^H E_n over the sphere, divided by 4 pi.
import type { ArrayPort } from '../array/port-map';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { toRadians } from '../constants';
import type { ComplexMatrix } from '../network/matrix';
import type { PatternGrid } from './embedded-pattern';

/** Entry (m, n) of 1 - S^H S. With m = n it is the power that the array accepts. NaN if a coupling was not measured. */
export function keptPower({ size, data }: ComplexMatrix, m: ArrayPort, n: ArrayPort): Complex {
  let re = m.port === n.port ? 1 : 0;
  let im = 0;
  for (let row = 0; row < size; row++) {
    const a = 2 * (row * size + m.port - 1);
    const b = 2 * (row * size + n.port - 1);
    re -= data[a] * data[b] + data[a + 1] * data[b + 1];
    im -= data[a] * data[b + 1] - data[a + 1] * data[b];
  }
  return cx.of(re, im);
}

/** The gaps in phi that follow each angle, round the circle. */
export const phiGapsDeg = ({ phiDeg }: PatternGrid): number[] =>
  phiDeg.map((phi, index) => (phiDeg[index + 1] ?? phiDeg[0] + 360) - phi);

/** Each direction's share of the whole sphere, by the trapezoidal rule with its correction at the pole. */
export function sphereWeights(grid: PatternGrid): Float64Array {
  const thetas = grid.thetaDeg.map(toRadians);
  const gaps = phiGapsDeg(grid);
  const last = thetas.length - 1;
  const rings = thetas.map((theta, row) => {
    const below = theta - (thetas[row - 1] ?? 0);
    // A grid that stops short of the horizon is taken to fall to zero over one more step.
    const above = row < last ? thetas[row + 1] - theta : Math.min(below, Math.max(0, Math.PI / 2 - theta));
    return theta === 0 ? above ** 2 / 12 : (Math.sin(theta) * (below + above)) / 2;
  });
  return Float64Array.from(
    rings.flatMap((ring) => gaps.map((gap, column) => (ring * (gap + (gaps.at(column - 1) ?? 0))) / 1440)),
  );
}
