import { describe, expect, it } from 'vitest';
import { FREQUENCIES_HZ, pnaBench, trueTrace, worstDifference } from '../testing/benches';

describe('the PNA', () => {
  it('measures a network that is not reciprocal', async () => {
    const { bench, measure, read } = await pnaBench();
    expect(worstDifference(await measure('S21', 2, 5), trueTrace(bench, 5, 2))).toBeLessThan(1e-8);
    expect(worstDifference(await read('S12'), trueTrace(bench, 2, 5))).toBeLessThan(1e-8);
  });

  it('gives old data to a client that does not trigger, or does not wait', async () => {
    const { bench, vna, route, measure, read } = await pnaBench();
    expect((await read('S21'))[0]).toBeGreaterThan(9.9e37);
    const old = await measure('S21', 1, 2);
    await route(3, 4);
    expect(await read('S21')).toEqual(old);
    expect(await vna.numbers('SENS:SWE:MODE SING;:CALC:DATA? SDATA')).toEqual(old);
    expect(await vna.ask('SENS:SWE:MODE?')).toBe('HOLD');
    expect(worstDifference(await read('S21'), trueTrace(bench, 4, 3))).toBeLessThan(1e-8);
  });

  it('leaks the previous pair into an average that was not cleared', async () => {
    const { bench, vna, route, read } = await pnaBench();
    vna.send('SENS:AVER ON;AVER:COUN 4', 'SENS:SWE:GRO:COUN 4');
    await route(1, 2);
    await vna.ask('SENS:SWE:MODE GRO;*OPC?');
    await route(3, 4);
    await vna.ask('SENS:SWE:MODE GRO;*OPC?');
    const [old, fresh] = [trueTrace(bench, 2, 1), trueTrace(bench, 4, 3)];
    const mixed = fresh.map((value, at) => value + 0.75 ** 4 * (old[at] - value));
    expect(worstDifference(await read('S21'), mixed)).toBeLessThan(1e-8);
    await vna.ask('SENS:AVER:CLE;:SENS:SWE:MODE GRO;*OPC?');
    expect(worstDifference(await read('S21'), fresh)).toBeLessThan(1e-8);
    expect(bench.vnaState.averaged).toBe(4);
  });

  it('sends big-endian blocks, 32 bits wide unless told, and keeps the format through a preset', async () => {
    const { vna } = await pnaBench();
    vna.send('FORM REAL');
    expect((await vna.block('CALC:X?')).readFloatBE(4)).toBe(Math.fround(FREQUENCIES_HZ[1]));
    vna.send('FORM:DATA REAL,64;BORD SWAP');
    expect((await vna.block('CALC:MEAS2:X?')).readDoubleLE(8)).toBe(FREQUENCIES_HZ[1]);
    expect(await vna.ask('SYST:PRES;:FORM?;*RST;:FORM?')).toBe('REAL,+64;ASC,+0');
  });

  it('lists an SnP reply in Touchstone order, in dB until told otherwise', async () => {
    const { bench, vna, measure } = await pnaBench();
    await measure('S21', 1, 2);
    const [re, im] = trueTrace(bench, 2, 1);
    expect((await vna.numbers("CALC:DATA:SNP:PORTS? '1,2'"))[9]).toBeCloseTo(
      20 * Math.log10(Math.hypot(re, im)),
      5,
    );
    const values = await vna.numbers("MMEM:STOR:TRAC:FORM:SNP RI;:CALC:DATA:SNP:PORTS? '1,2'");
    expect(values).toHaveLength(27);
    expect(worstDifference([values[9], values[12]], [re, im])).toBeLessThan(1e-8);
  });

  it('loses its correction in a preset, reads wrong, and gets it back from a cal set', async () => {
    const { bench, vna, measure } = await pnaBench();
    vna.send('*RST', 'SENS:SWE:POIN 3', "CALC:PAR:DEF:EXT 'S21',S21");
    expect(await vna.ask('SENS:CORR:STAT?')).toBe('0');
    expect(bench.statistics.presets).toBe(1);
    expect(worstDifference(await measure('S21', 1, 2), trueTrace(bench, 2, 1))).toBeGreaterThan(0.01);
    vna.send('SENS:CORR:CSET:ACT "other",0', 'SENS:CORR:CSET:ACT "bench",0');
    expect(await vna.errorCode()).toBe(-256);
    expect(worstDifference(await measure('S21', 1, 2), trueTrace(bench, 2, 1))).toBeLessThan(1e-8);
    expect(await vna.ask("MMEM:LOAD 'D:/bench.sta';:SENS:CORR?")).toBe('0');
    expect(await vna.ask("MMEM:LOAD 'D:/bench.csa';:SENS:CORR?")).toBe('1');
  });

  it('takes at least the sweep time for each average, and reports it for one port', async () => {
    const { bench, vna } = await pnaBench({ sweepMs: 10 });
    expect(await vna.numbers('SENS:SWE:TIME?')).toEqual([0.005]);
    const startMs = performance.now();
    await vna.ask('SENS:SWE:GRO:COUN 3;:SENS:SWE:MODE GRO;*OPC?');
    expect(performance.now() - startMs).toBeGreaterThan(29.9);
    expect(bench.statistics).toMatchObject({ sweeps: 1, sweepSeconds: 0.03 });
  });
});
