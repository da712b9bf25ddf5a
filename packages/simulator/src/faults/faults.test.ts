import { cx, toDegrees } from '@arraylab/core';
import { describe, expect, it } from 'vitest';
import { parseFault } from '../index';
import { pnaBench, trueTrace, worstDifference } from '../testing/benches';
import { openClient } from '../testing/client';

const DATA = 'CALC:DATA? SDATA';

/** A bench that has measured once, and is set to send 64-bit blocks. */
async function sweptBench() {
  const rig = await pnaBench();
  await rig.measure('S21', 1, 2);
  return { ...rig, block: await rig.vna.block(`FORM REAL,64;:${DATA}`) };
}

describe('naming a fault', () => {
  it('reads the text form', () => {
    expect(parseFault('Late, on=switch, at=10, times=always, ms=5, command=*OPC?')).toEqual({
      kind: 'late',
      instrument: 'switch',
      atSweep: 10,
      times: Infinity,
      delayMs: 5,
      command: '*OPC?',
    });
  });

  it.each([
    ['melt', 'There is no fault "melt"'],
    ['drop,when=3', 'setting "when=3"'],
    ['drop,at=', 'setting "at="'],
    ['drop,times=0', 'from 1, not 0'],
    ['stuck-relay,port=6', 'from 1 to 5, not 6'],
    ['restart,on=switch', 'is for the vna'],
  ])('refuses %s', async (text, message) => {
    const { bench, control } = await pnaBench();
    expect(() => bench.inject(text)).toThrow(message);
    expect(await control.ask(`FAULT:INJ "${text}";:SYST:ERR?`)).toContain(message.replaceAll('"', '""'));
  });
});

describe('faults of a link', () => {
  it('waits for its sweep count and its port, and passes', async () => {
    const { bench, control, measure } = await pnaBench();
    await control.ask("FAULT:INJ 'drop,at=2,port=4';*OPC?");
    await measure('S21', 1, 4);
    await measure('S21', 1, 3);
    await expect(measure('S21', 1, 4)).rejects.toThrow('closed');
    expect(await (await openClient(bench.vna.address)).ask('*OPC?')).toBe('+1');
    expect(JSON.parse(await control.ask('STAT?'))).toMatchObject({ sweeps: 2, faultsStruck: 1 });
  });

  it('sends a late reply ahead of the next one, and none at all when quiet', async () => {
    const { bench, vna } = await pnaBench();
    bench.inject({ kind: 'quiet', command: /^\*IDN/ });
    bench.inject({ kind: 'late', delayMs: 30 });
    const startMs = performance.now();
    expect(await vna.ask('*IDN?\n*OPC?\nSENS:SWE:POIN?')).toBe('+1');
    expect(performance.now() - startMs).toBeGreaterThan(28);
    expect(await vna.line()).toBe('+3');
  });

  it('corrupts a payload inside a valid frame, garbles a frame, or cuts one short', async () => {
    const { bench, vna, block } = await sweptBench();
    bench.inject('corrupt');
    expect(await vna.ask('*OPC?')).toBe('+1');
    const corrupted = await vna.block(DATA);
    expect(corrupted).toHaveLength(block.length);
    expect(corrupted.readDoubleBE(0)).toBeGreaterThan(1e6);
    bench.inject('garbled');
    expect([await vna.ask('*OPC?'), await vna.line()]).toEqual(['#\xff~', '\xfe1']);
    bench.inject('truncated');
    await expect(vna.block(DATA)).rejects.toThrow('closed');
  });

  it.each([
    ['padded-block', '#9000000048', '\n'],
    ['indefinite-block', '#0', '\n'],
    ['long-block', '#(48)', '\n'],
    ['no-block-terminator', '#248', ''],
    ['small-chunks', '#248', '\n'],
  ])('frames a block with %s', async (fault, header, end) => {
    const { bench, vna, block } = await sweptBench();
    bench.inject(fault);
    vna.send(DATA, '*OPC?');
    const expected = Buffer.concat([Buffer.from(header), block, Buffer.from(`${end}+1\n`)]);
    expect(await vna.bytes(expected.length)).toEqual(expected);
    expect(bench.statistics.faultsStruck).toBe(1);
  });

  it('rejects a command with an instrument error, or as unknown', async () => {
    const { bench, vna } = await pnaBench();
    bench.inject('error,times=always');
    vna.send('SENS:SWE:POIN 9');
    expect(await vna.errorCode()).toBe(-240);
    bench.clearFaults();
    bench.inject('missing-command,command=TIME');
    expect(await vna.ask('SENS:SWE:TIME?\nSENS:SWE:POIN?')).toBe('+3');
    expect(await vna.errorCode()).toBe(-113);
  });
});

describe('faults of the analyzer', () => {
  it('restarts without its settings or its correction', async () => {
    const { bench, vna } = await pnaBench();
    bench.inject('restart');
    await expect(vna.ask('*IDN?')).rejects.toThrow('closed');
    const again = await openClient(bench.vna.address);
    expect(await again.ask('*ESR?;:SENS:SWE:POIN?;:SENS:CORR?')).toBe('+128;+201;0');
    expect(bench.statistics.presets).toBe(0);
  });

  it.each([
    ['preset', 'SENS:SWE:POIN?', '+201'],
    ['correction-lost', 'SENS:CORR?;SWE:POIN?', '0;+3'],
    ['cw-mode', 'SENS:SWE:TYPE?', 'CW'],
    ['endless-sweep', 'SENS:SWE:MODE SING;MODE?', 'SING'],
  ])('changes quietly with %s', async (fault, query, reply) => {
    const { bench, vna } = await pnaBench();
    bench.inject(fault);
    expect(await vna.ask(query)).toBe(reply);
  });

  it.each([
    ['nan', [false, false, true, true, false, false]],
    ['unswept', [false, false, true, true, true, true]],
    ['short-trace', [false, false, false, false]],
  ])('spoils a trace with %s', async (fault, isMarker) => {
    const { bench, measure } = await pnaBench();
    bench.inject(fault);
    expect((await measure('S21', 1, 2)).map((value) => value > 9e37)).toEqual(isMarker);
  });

  it('answers *OPC? too early', async () => {
    const { bench, sweep } = await pnaBench({
      sweepMs: 600_000,
      faults: [{ kind: 'early-opc', command: 'SING' }],
    });
    expect(await sweep()).toBe('+1');
    expect(bench.statistics.sweeps).toBe(0);
  });
});

describe('faults beyond the analyzer', () => {
  it('shows a stuck relay in the read-back, unless it is silent', async () => {
    const { bench, matrix, route } = await pnaBench();
    for (const [fault, readBack] of [
      ['stuck-relay', '1,0'],
      ['silent-stuck-relay', '1,1'],
    ]) {
      bench.inject(`${fault},port=3`);
      await route(1, 3);
      expect([await matrix.ask('ROUT:CLOS? (@1001,2003)'), bench.route]).toEqual([readBack, [1, null]]);
    }
    await route(1, 3);
    expect(bench.route).toEqual([1, 3]);
  });

  it('gives a loose connector a different loss each time, at its own port only', async () => {
    const { bench, measure } = await pnaBench({ faults: [{ kind: 'loose-connector', port: 2, times: 2 }] });
    expect(worstDifference(await measure('S21', 1, 3), trueTrace(bench, 3, 1))).toBeLessThan(1e-8);
    const [first, second, third] = [
      await measure('S21', 1, 2),
      await measure('S21', 1, 2),
      await measure('S21', 1, 2),
    ];
    expect(worstDifference(first, second)).toBeGreaterThan(1e-3);
    expect(Math.hypot(...first)).toBeLessThan(0.96 * Math.hypot(...third));
    expect(worstDifference(third, trueTrace(bench, 2, 1))).toBeLessThan(1e-8);
  });

  it('jumps the phase of one cable for good', async () => {
    const { measure, read } = await pnaBench({ faults: [{ kind: 'drift-jump', degrees: 10, vnaPort: 2 }] });
    await measure('S22', 0, 0);
    expect(toDegrees(cx.arg(cx.at(await measure('S22', 0, 0), 1)))).toBeCloseTo(-20, 4);
    expect(await read('S11')).toEqual([1, 0, 1, 0, 1, 0]);
  });
});
