// Tippet and Speciale's correction (IEEE T-MTT 30(5), 1982), in terms of R = S (I - G S)^-1, where G holds the
// loads' reflection coefficients on its diagonal. Any block of R follows from the measurement of those ports
// alone, so: take each measured block to R with `toLoadedForm`, assemble R, and return with `fromLoadedForm`.
import { copyMatrix, solveInPlace, zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';

/** (I + sign * M G)^-1 M. `loads` holds one (re, im) pair per row. */
function applyLoads(matrix: ComplexMatrix, loads: Float64Array, sign: 1 | -1): ComplexMatrix {
  const { size, data } = matrix;
  const result = copyMatrix(matrix);
  if (loads.every((value) => value === 0)) return result;
  const system = zeroMatrix(size);
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column < size; column++, at += 2) {
      const loadRe = sign * loads[2 * column];
      const loadIm = sign * loads[2 * column + 1];
      system.data[at] = data[at] * loadRe - data[at + 1] * loadIm + (row === column ? 1 : 0);
      system.data[at + 1] = data[at] * loadIm + data[at + 1] * loadRe;
    }
  }
  solveInPlace(system, result.data);
  return result;
}

/** R = M (I - G M)^-1, for a block M measured with every other port on its idle load. */
export const toLoadedForm = (measured: ComplexMatrix, loads: Float64Array): ComplexMatrix =>
  applyLoads(measured, loads, -1);

/**
 * S = (I + R G)^-1 R. It is exact for a complete R. Entries that were not measured stay so, and the echoes
 * that travel through them cannot be removed from the rest.
 */
export function fromLoadedForm(loaded: ComplexMatrix, loads: Float64Array): ComplexMatrix {
  if (!loaded.data.includes(NaN)) return applyLoads(loaded, loads, 1);
  const known = { size: loaded.size, data: loaded.data.map((value) => (Number.isNaN(value) ? 0 : value)) };
  const s = applyLoads(known, loads, 1);
  loaded.data.forEach((value, at) => {
    if (Number.isNaN(value)) s.data[at] = NaN;
  });
  return s;
}
