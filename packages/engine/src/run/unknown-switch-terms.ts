// A switch term G scales a coupling by about G times the raw reflection at the receiving port.
import { ArraylabError, cx, ORDINARY_PARTS } from '@arraylab/core';
import { describeSwitchTerms } from '../calibration/raw-errors';
import { joinedPorts } from '../plan/pairs';
import type { Readings } from './readings';

/** As much as all the other errors of ordinary parts leave in ARC. */
const MATTERS_FROM = 0.01;
const SAMPLED_SWEEPS = 50;

function rmsRawReflection({ sweeps, journal }: Readings): number {
  const stride = Math.ceil(sweeps.length / SAMPLED_SWEEPS);
  let [power, count] = [0, 0];
  for (const sweep of sweeps.filter((_, index) => index % stride === 0)) {
    const [raw, size] = [journal.file.read(sweep), joinedPorts(sweep.head.route).length];
    for (let at = 0; at < raw.length / 2; at += size ** 2, count++) power += cx.abs2(cx.at(raw, at));
  }
  return Math.sqrt(power / count);
}

/**
 * A check of each matrix's `largestRowSum`, which refuses it if switch terms that were not found would matter to it. Path files
 * may include them, and a run of version 1 has to open as it did, so those get the warning alone.
 */
export function switchTermGuard(
  readings: Readings,
): ((rowSum: number) => ArraylabError | undefined) | undefined {
  const { rawErrors, correction, journal } = readings;
  const isUnknown = rawErrors !== undefined && describeSwitchTerms(rawErrors).length > 0;
  const isExempt = correction.ignoresSwitchTerms || journal.sessions[0].version < 2;
  if (!isUnknown || isExempt || correction.paths !== 'calibration') return undefined;
  const share = ORDINARY_PARTS.switchTerm * rmsRawReflection(readings);
  return (rowSum) => {
    const effect = share * rowSum;
    if (!(effect > MATTERS_FROM)) return undefined;
    return new ArraylabError(
      'CALIBRATION_MISMATCH',
      `The analyzer's own correction was off, and its switch terms could not be found from the calibration or the run. Ordinary ones would move ARC by up to ${effect.toPrecision(1)}, so no matrix was written. ` +
        'Calibrate the analyzer at its own ports, then calibrate the paths and measure again. The sweeps are kept: to accept that error, set calibration.switchTerms to ignore and correct the run with that config as `bench`.',
    );
  };
}
