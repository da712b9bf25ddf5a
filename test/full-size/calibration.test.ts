import { expect, it } from 'vitest';
import { describeNeeding, shared } from '../support/needs';
import { benchArray } from '../support/virtual-run';
import { expectRecovery } from '../support/recovery';

describeNeeding(['../shared'], 'a calibrated run of the 8x8', () => {
  it.each([2, 4])('is recovered with %i VNA ports', async (vnaPorts) => {
    const { result } = await expectRecovery(await benchArray(shared('arrays/dipole-8x8-dual')), {
      vnaPorts,
    });
    expect(result.record.plan.steps).toBe(vnaPorts === 2 ? 8128 : 1376);
  });
});
