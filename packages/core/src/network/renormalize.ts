import * as cx from '../complex';
import type { Complex } from '../complex';
import { ArraylabError } from '../errors';
import { isMeasured, setEntry, solveInPlace, submatrix, transpose, zeroMatrix } from './matrix';
import type { ComplexMatrix } from './matrix';
import { uniformReference } from './network';
import type { NetworkPoint, WaveDefinition } from './network';

/** A port's waves are a = scale (V + forward I) and b = scale (V - backward I). */
interface PortWaves {
  readonly scale: Complex;
  readonly forward: Complex;
  readonly backward: Complex;
}

function portWaves(ohms: Complex, waves: WaveDefinition, port: number): PortWaves {
  const size = cx.abs(ohms);
  if (!(size > 0 && size < Infinity && (ohms.re > 0 || (waves === 'traveling' && ohms.im !== 0)))) {
    throw new ArraylabError(
      'BAD_REFERENCE',
      `Port ${port} cannot be referred to ${ohms.re}${ohms.im ? ` + j(${ohms.im})` : ''} ohm: ` +
        'a reference needs a resistance above zero.',
    );
  }
  const scale =
    waves === 'traveling'
      ? cx.div(cx.ONE, cx.sqrt(ohms))
      : cx.of(waves === 'pseudo' ? Math.sqrt(ohms.re) / size : 1 / Math.sqrt(ohms.re));
  return { scale, forward: ohms, backward: waves === 'power' ? cx.conj(ohms) : ohms };
}

/** A new wave as `ofIncident` a + `ofLeaving` b of the old ones. */
interface Mix {
  readonly ofIncident: Complex;
  readonly ofLeaving: Complex;
}

function waveChange(from: PortWaves, to: PortWaves): { incident: Mix; leaving: Mix } {
  const factor = cx.div(to.scale, cx.mul(from.scale, cx.add(from.forward, from.backward)));
  const mix = (ohms: Complex): Mix => ({
    ofIncident: cx.mul(factor, cx.add(from.backward, ohms)),
    ofLeaving: cx.mul(factor, cx.sub(from.forward, ohms)),
  });
  return { incident: mix(to.forward), leaving: mix(cx.scale(to.backward, -1)) };
}

/** (diag(ofIncident) + diag(ofLeaving) S) transposed, with unmeasured entries taken as zero. */
function mixTransposed({ size, data }: ComplexMatrix, mixes: readonly Mix[]): ComplexMatrix {
  const result = zeroMatrix(size);
  for (const [row, { ofIncident, ofLeaving }] of mixes.entries()) {
    const { re, im } = ofLeaving;
    for (let column = 0; column < size; column++) {
      const from = 2 * (row * size + column);
      if (Number.isNaN(data[from])) continue;
      result.data[2 * (column * size + row)] = re * data[from] - im * data[from + 1];
      result.data[2 * (column * size + row) + 1] = re * data[from + 1] + im * data[from];
    }
    result.data[2 * row * (size + 1)] += ofIncident.re;
    result.data[2 * row * (size + 1) + 1] += ofIncident.im;
  }
  return result;
}

/** An entry is known only if it was measured, and so were its row and column at every changed port. */
function markUnknown(result: ComplexMatrix, s: ComplexMatrix, changed: readonly number[]): void {
  const indices = [...Array(s.size).keys()];
  const rowKnown = indices.map((row) => changed.every((column) => isMeasured(s, row, column)));
  const columnKnown = indices.map((column) => changed.every((row) => isMeasured(s, row, column)));
  for (const row of indices) {
    for (const column of indices) {
      if (!(rowKnown[row] && columnKnown[column] && isMeasured(s, row, column))) {
        setEntry(result, row, column, cx.of(NaN, NaN));
      }
    }
  }
}

/**
 * The same network in other references: one resistance, or an (re, im) pair per port. With the new waves
 * a' = A a + B b and b' = C a + D b, it is S' = (C + D S)(A + B S)^-1. The point's wave definition is kept.
 * An entry that depends on one that was not measured is not measured; if all do, this throws.
 */
export function renormalize(point: NetworkPoint, referenceOhms: number | Float64Array): NetworkPoint {
  const { s, waves = 'traveling' } = point;
  const target = typeof referenceOhms === 'number' ? uniformReference(s.size, referenceOhms) : referenceOhms;
  if (target.length !== 2 * s.size) {
    throw new ArraylabError('BAD_REFERENCE', `${s.size} ports need ${s.size} (re, im) pairs of references.`);
  }
  const indices = [...Array(s.size).keys()];
  const changed = indices.filter((index) =>
    [2 * index, 2 * index + 1].some((at) => target[at] !== point.referenceOhms[at]),
  );
  if (changed.length === 0) return point;

  const hasGaps = s.data.some(Number.isNaN);
  if (hasGaps && submatrix(s, changed).data.some(Number.isNaN)) {
    throw new ArraylabError(
      'INCOMPLETE_NETWORK',
      'A change of reference impedance needs every pair of the ports it changes, and some were not measured. ' +
        'Keep the reference of the data, or measure the remaining pairs.',
    );
  }
  const changes = indices.map((index) =>
    waveChange(
      portWaves(cx.at(point.referenceOhms, index), waves, index + 1),
      portWaves(cx.at(target, index), waves, index + 1),
    ),
  );
  const [incident, leaving] = (['incident', 'leaving'] as const).map((wave) =>
    mixTransposed(
      s,
      changes.map((change) => change[wave]),
    ),
  );
  solveInPlace(incident, leaving.data);
  const result = transpose(leaving);
  if (hasGaps) markUnknown(result, s, changed);
  return { ...point, s: result, referenceOhms: target };
}
