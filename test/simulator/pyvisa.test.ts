import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { VNA_FAMILIES } from '@arraylab/simulator';
import { expect, it } from 'vitest';
import { testBench, trueTrace, worstDifference } from '../../packages/simulator/src/testing/benches';
import { describeNeeding, PYTHON } from '../support/needs';

const CLIENT = join(import.meta.dirname, 'pyvisa_client.py');

describeNeeding(['python3-pyvisa-py'], 'PyVISA as a client of the simulator', () => {
  it.each(VNA_FAMILIES)('measures through the switch with a %s', async (vna) => {
    const bench = await testBench({ vna, sweepMs: 5 });
    const { stdout } = await promisify(execFile)(PYTHON, [
      CLIENT,
      vna,
      bench.vna.address,
      bench.switch.address,
    ]);
    const { identity, events, s21 } = JSON.parse(stdout);
    expect(identity).toContain('SIMULATED');
    expect(events).toBe(0);
    expect(worstDifference(s21, trueTrace(bench, 3, 2))).toBeLessThan(1e-6);
  });
});
