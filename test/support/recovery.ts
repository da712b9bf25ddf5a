import { expect } from 'vitest';
import { errorAgainstTruth } from '../../apps/measure/src/virtual/truth';
import { virtualRun } from './virtual-run';

/** Calibrates and measures on the realistic bench, and expects the array back. */
export async function expectRecovery(array, options) {
  const run = await virtualRun(array, { bench: 'realistic', ...options });
  const calibration = await run.calibrate();
  const result = await run.measure();
  const error = await errorAgainstTruth(result.points, (point) => array.network[point], array.portMap);
  expect(result.error).toBeLessThan(1e-3);
  expect(error.arc).toBeLessThan(0.005);
  expect(result.record.correction).toEqual({ paths: 'calibration', idleLoads: 'fitted', drift: true });
  return { run, calibration, result };
}
