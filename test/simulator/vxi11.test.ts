// Every test that uses port 111 is in this file, so that no two want it at once.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { connectScpi } from '@arraylab/scpi';
import { expect, it, onTestFinished } from 'vitest';
import { startVirtualBench } from '../../apps/measure/src/virtual/start';
import {
  sampleNetwork,
  testBench,
  trueTrace,
  worstDifference,
} from '../../packages/simulator/src/testing/benches';
import { scratchFolder } from '../support/cli';
import { describeNeeding, PYTHON } from '../support/needs';

const run = async (...command) => (await promisify(execFile)(command[0], command.slice(1))).stdout;

/** A bench that holds port 111. Where it cannot, the test skips, or fails under CI. Whoever has that port is left alone. */
async function portmappedBench({ skip }) {
  const bench = await testBench({ portmapper: true, switch: 'manual' });
  const problem = bench.vna.portmapperProblem;
  if (problem && process.env.CI) throw new Error(`CI must let the tests listen on port 111. ${problem}`);
  if (problem) skip(problem);
  bench.moveCable(1, 2);
  bench.moveCable(2, 3);
  return bench;
}

it('is found through the portmapper, at the addresses that people paste', async (context) => {
  const bench = await portmappedBench(context);
  expect(bench.vna.vxi11Address).toBe('TCPIP::127.0.0.1::inst0::INSTR');
  for (const address of [
    'TCPIP::127.0.0.1::INSTR',
    'TCPIP0::127.0.0.1::inst0::INSTR',
    'TCPIP0::127.0.0.1::gpib0,16::INSTR',
  ]) {
    await using client = await connectScpi(address);
    expect(client.identity).toContain('SIMULATED');
  }
});

it('writes an address with a port, and says why, when port 111 cannot be had', async () => {
  await testBench({ portmapper: true });
  const warnings = [];
  const started = await startVirtualBench({
    configPath: join(scratchFolder(), 'bench.yaml'),
    network: sampleNetwork(4),
    links: ['vxi11'],
    warn: (text) => warnings.push(text),
  });
  onTestFinished(() => started.close());
  expect(warnings[0]).toMatch(/cannot listen on port 111 of 127.0.0.1: (another program|this user)/);
  expect(started.config.vna.address).toMatch(/^TCPIP::127.0.0.1,\d+::inst0::INSTR$/);
  await using client = await connectScpi(started.config.vna.address);
  expect(client.identity).toContain('SIMULATED');
});

describeNeeding(['python3-pyvisa-py'], "PyVISA as a client of the simulator's VXI-11", () => {
  it('measures, reads a long block, polls, clears and locks', async (context) => {
    const bench = await portmappedBench(context);
    const script = join(import.meta.dirname, 'vxi11_client.py');
    const { s21, ...found } = JSON.parse(await run(PYTHON, script, 'TCPIP::127.0.0.1::INSTR'));
    expect(worstDifference(s21, trueTrace(bench, 3, 2))).toBeLessThan(1e-6);
    expect(found).toEqual({
      identity: expect.stringContaining('SIMULATED'),
      axis: [10_001, 2.8e9, 2.9e9, 3e9],
      replyWaits: true,
      readAfterClearFails: true,
      writePastLockFails: true,
      // The read after the clear had nothing to fetch.
      error: expect.stringContaining('-420'),
    });
  });
});

describeNeeding(['lxi-tools'], "lxi-tools as a client of the simulator's VXI-11", () => {
  it('identifies it and measures, with a new link for each command', async (context) => {
    const bench = await portmappedBench(context);
    const lxi = (command) => run('lxi', 'scpi', '--address', '127.0.0.1', '--timeout', '20', command);
    expect(await lxi('*IDN?')).toContain('SIMULATED');
    await lxi("SENS1:SWE:POIN 3;:CALC1:PAR:DEF:EXT 'm21',S21;:CALC1:PAR:SEL 'm21'");
    await lxi('SENS1:SWE:MODE SING;*OPC?');
    const s21 = (await lxi('CALC1:DATA? SDATA')).split(',').map(Number);
    expect(worstDifference(s21, trueTrace(bench, 3, 2))).toBeLessThan(1e-6);
    expect(await lxi('SYST:ERR?')).toContain('No error');
  });
});
