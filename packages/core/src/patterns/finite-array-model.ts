// The finite-array model. If some reflection c on a port makes its element invisible, then with port m driven the
// elements carry the currents in column m of C = 1 - cS, and E_m(r) = sum over n of C_nm f_n(r) exp(+j k r . p_n),
// where f is the H or the V element's pattern. Not every array behaves so, and the model tests itself on the data.
import type { ModelSelfTests } from '../analysis/aep-summary';
import { finiteOrNull } from '../analysis/values';
import type { ArrayPort, PortMap } from '../array/port-map';
import * as cx from '../complex';
import { powerToDb, wavenumberRadPerM } from '../constants';
import { codeOf } from '../errors';
import { solve, zeroMatrix } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import type { NetworkPoint } from '../network/network';
import { DB_PER_FIELD_ERROR, DB_PER_POWER_ERROR, inFront } from './aep-source';
import type { AepSource } from './aep-source';
import { fitElementPower } from './element-power-fit';
import type { ElementPowerFit } from './element-power-fit';
import type { PatternGrid } from './embedded-pattern';
import { findInvisibleReflection } from './invisible-reflection';
import { anglesDeg, directionsOf, ERROR_GRID, steeredSums } from './steered-sums';
import { groupSteps, stepScatter } from './step-groups';

/** A model that has passed its self-tests. */
export interface FiniteArrayModel {
  /** For each direction, the sums over the H elements and over the V elements that multiply their patterns. */
  arrayFactors(grid: PatternGrid): (feed: ArrayPort) => [h: Float64Array, v: Float64Array];
  /** The error in gain that remains even if the element patterns are right. */
  readonly ownErrorDb: number;
  /** The elements seem to have no ground plane, so S alone cannot say how much of their power goes forward. */
  readonly radiatesBehind: boolean;
  readonly fromCouplingAlone: AepSource;
}

/** Dipoles give 0.02, or 0.12 with noise of -45 dB; patches on a finite board give 0.33. */
const MOST_SCATTER = 0.15;
/** The model has to take away at least this much of the scatter of S itself, or c is not determined. */
const LEAST_IMPROVEMENT = 0.25;
const SHARE_RANGE = [0.8, 1.15];
/** An element on its invisible load still scatters a little, even where S shows no sign of it. */
const RESIDUAL_SCATTERING_DB = 0.08;

/** Toward the horizon S says ever less of the pattern. Gain is withheld where the fit leaves more than this open. */
const MOST_FIT_ERROR_DB = 0.5;

/** The widest theta, in steps of 5 deg, out to which the fit determines the gain. The expected error covers 45 deg. */
function widestThetaDegOf(fit: ElementPowerFit): number {
  const phiDeg = anglesDeg(0, 330, 30);
  const isOpen = (thetaDeg: number): boolean =>
    !(
      DB_PER_POWER_ERROR * fit.relativeError(directionsOf({ thetaDeg: [thetaDeg], phiDeg })) <=
      MOST_FIT_ERROR_DB
    );
  return (anglesDeg(50, 85, 5).find(isOpen) ?? 90) - 5;
}

/** The mapped ports' S, made reciprocal, with each feed's polarity folded in. One of a pair's two entries is enough. */
function foldedMatrix({ size, data }: ComplexMatrix, ports: readonly ArrayPort[]): ComplexMatrix {
  const folded = zeroMatrix(ports.length);
  let at = 0;
  for (const m of ports) {
    for (const n of ports) {
      for (let part = 0; part < 2; part++) {
        const forward = data[2 * ((m.port - 1) * size + n.port - 1) + part];
        const back = data[2 * ((n.port - 1) * size + m.port - 1) + part];
        const value = Number.isNaN(forward) ? back : Number.isNaN(back) ? forward : (forward + back) / 2;
        folded.data[at++] = m.polarity * n.polarity * value;
      }
    }
  }
  return folded;
}

function modelOf(
  currents: ComplexMatrix,
  { ports }: PortMap,
  k: number,
  fit: ElementPowerFit,
  ownErrorDb: number,
): FiniteArrayModel {
  const arrayFactors: FiniteArrayModel['arrayFactors'] = (grid) => {
    const sum = steeredSums(ports, k, directionsOf(grid));
    return (feed) => {
      const start = 2 * ports.length * ports.indexOf(feed);
      const column = currents.data
        .slice(start, start + 2 * ports.length)
        .map((value) => value * feed.polarity);
      return [sum(column, 'H'), sum(column, 'V')];
    };
  };
  const fitErrorDb = DB_PER_POWER_ERROR * fit.relativeError(directionsOf(ERROR_GRID));
  const widestThetaDeg = widestThetaDegOf(fit);
  // A ground plane cancels the field along the horizon in an element's H-plane.
  const [block, u, v] = ports[0].polarization === 'H' ? [0, 0, 1] : [1, 1, 0];
  const horizon = (fit.productsAt({ u, v })[block] + fit.productsAt({ u: -u, v: -v })[block]) / 2;
  return {
    arrayFactors,
    radiatesBehind: fitErrorDb < 1 && horizon > 0.6 * fit.productsAt({ u: 0, v: 0 })[block],
    ownErrorDb,
    fromCouplingAlone: {
      method: 'finite-array-model',
      widestThetaDeg,
      errorDb: () => Math.hypot(ownErrorDb, fitErrorDb),
      on(grid) {
        const factorsOf = arrayFactors(grid);
        const products = directionsOf(grid).map((direction) => fit.productsAt(direction));
        return (feed) => {
          const [ofH, ofV] = factorsOf(feed);
          return inFront(
            grid,
            (at) => {
              const [h, v, [hh, vv, hvRe, hvIm]] = [cx.at(ofH, at), cx.at(ofV, at), products[at]];
              const cross = cx.mul(cx.mul(cx.conj(h), v), cx.of(hvRe, hvIm)).re;
              const gain = hh * cx.abs2(h) + vv * cx.abs2(v) + 2 * cross;
              return gain > 0 ? powerToDb(gain) : NaN;
            },
            widestThetaDeg,
          );
        };
      },
    },
  };
}

interface Attempt {
  readonly selfTests: ModelSelfTests;
  readonly model?: FiniteArrayModel;
}

const untested = (reason: string): Attempt => ({
  selfTests: {
    passed: false,
    reason,
    invisibleReflection: null,
    stepScatter: null,
    explainedShare: null,
    lineLossDb: null,
  },
});
const percent = (share: number): string => `${Math.round(100 * share)} %`;

function attempt({ s: whole, frequencyHz }: NetworkPoint, map: PortMap, efficiency: number): Attempt {
  const { ports } = map;
  const s = foldedMatrix(whole, ports);
  if (!s.data.every(Number.isFinite)) return untested('some couplings were not measured');
  const steps = groupSteps(map);
  const rows = ports.map((_, index) => index);
  const plain = stepScatter(steps, rows, s.data);
  if (steps.groups.length > 0.62 * ports.length ** 2 || !(plain.relative > 1e-3))
    return untested('the array is too small, too irregular or too weakly coupled to test it');

  const c = findInvisibleReflection(s, steps);
  const currents = zeroMatrix(s.size);
  for (let at = 0; at < s.size ** 2; at++)
    cx.put(currents.data, at, cx.sub(cx.of(at % (s.size + 1) === 0 ? 1 : 0), cx.mul(c, cx.at(s.data, at))));
  const r = solve(currents, s);
  const scatter = stepScatter(steps, rows, r.data);
  const k = wavenumberRadPerM(frequencyHz);
  const fit = fitElementPower(r, c, steps, ports, k);
  const share = 1 - fit.unexplainedShare;
  // Loss that the user has stated, and that the lines do not account for, is in the elements.
  const expectedShare = Math.min(1, efficiency / fit.lineTransmission);
  const unexplained = share > 1 ? share - 1 : Math.max(0, expectedShare - share);

  const reason = !(scatter.relative <= Math.min(MOST_SCATTER, (1 - LEAST_IMPROVEMENT) * plain.relative))
    ? `it needs equally spaced pairs of elements to couple alike, but in the model they differ by ${percent(scatter.relative)} (in S itself, by ${percent(plain.relative)}). ` +
      'Surface waves, the edges of a board, noise, unequal feed lines or a wrong polarity can cause this'
    : !(share >= SHARE_RANGE[0] * expectedShare && share <= SHARE_RANGE[1] && fit.lineTransmission < 1.15)
      ? `its element pattern explains ${percent(share)} of the power. The rest is lost, or radiated from elsewhere`
      : null;
  const selfTests: ModelSelfTests = {
    passed: reason === null,
    reason,
    invisibleReflection: [c.re, c.im],
    stepScatter: finiteOrNull(scatter.relative),
    explainedShare: finiteOrNull(share),
    lineLossDb: finiteOrNull(-powerToDb(fit.lineTransmission)),
  };
  if (reason) return { selfTests };

  // An invisible element absorbs nothing, so at the element |c| is 1. Any departure is an error of every coupled current.
  const coupled = Math.sqrt(
    s.data.reduce((sum, value, at) => ((at >> 1) % (s.size + 1) ? sum + value ** 2 : sum), 0) / s.size,
  );
  const departure = Math.abs(cx.abs(c) - 1 / fit.lineTransmission);
  const ownErrorDb = Math.hypot(
    RESIDUAL_SCATTERING_DB,
    (DB_PER_FIELD_ERROR * scatter.perRow) / fit.lineTransmission,
    // About half of that is the same at every port, and is taken up by the fitted pattern.
    (DB_PER_FIELD_ERROR * departure * coupled) / 2,
    // The power that is not explained is heat, which does no harm, or radiation that the model misses.
    (DB_PER_POWER_ERROR * unexplained) / 3,
  );
  return { selfTests, model: modelOf(currents, map, k, fit, ownErrorDb) };
}

/** The model of this matrix, if it passes its self-tests. */
export function fitFiniteArray(point: NetworkPoint, map: PortMap, efficiency = 1): Attempt {
  try {
    return attempt(point, map, efficiency);
  } catch (error) {
    if (codeOf(error) === 'SINGULAR_MATRIX')
      return untested('its equations have no solution for this matrix');
    throw error;
  }
}
