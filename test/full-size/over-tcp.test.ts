import { expect, it } from 'vitest';
import { describeNeeding, shared } from '../support/needs';
import { readPoints, worstError } from '../support/virtual-run';
import { measureOverTcp } from '../support/measure-over-tcp';

describeNeeding(['../shared'], 'the 8x8 over TCP', () => {
  it('takes 8,128 pairs and matches its source', async () => {
    const source = shared('arrays/dipole-8x8-dual/coupling.s128p');
    const { pairs, steps, points } = await measureOverTcp(source, shared('arrays/dipole-8x8-dual/ports.csv'));
    expect([pairs, steps]).toEqual([8128, 8128]);
    expect(worstError(await readPoints(source), points)).toBeLessThan(1e-6);
  });
});
