import { describe, expect, it } from 'vitest';
import { FREQUENCIES_HZ, testBench, trueTrace, worstDifference } from '../testing/benches';
import { openClient } from '../testing/client';

/** An analyzer whose ports 1 and 2 are on array ports 2 and 5. */
async function analyzerOf(family, options = {}) {
  const bench = await testBench({ vna: family, switch: 'manual', ...options });
  bench.moveCable(1, 2);
  bench.moveCable(2, 5);
  const errorIn = (values, ...names) =>
    worstDifference(
      values,
      names.flatMap((name) => trueTrace(bench, [2, 5][name[1] - 1], [2, 5][name[2] - 1])),
    );
  return { bench, vna: await openClient(bench.vna.address), errorIn };
}

const doubles = (bytes, order) =>
  Array.from({ length: bytes.length / 8 }, (_, at) => bytes[`readDouble${order}`](8 * at));

describe('the ENA', () => {
  const SETUP = [
    'SENS1:SWE:POIN 3',
    'CALC1:PAR:COUN 4',
    'CALC1:PAR2:DEF S21',
    'CALC1:PAR2:SEL',
    'TRIG:SOUR BUS',
  ];

  it('sends 64 big-endian bits for a bare REAL, under a six-digit header', async () => {
    const { vna, errorIn } = await analyzerOf('ena');
    vna.send(...SETUP, 'INIT1:CONT ON', 'TRIG:SING');
    expect(await vna.ask('*OPC?')).toBe('+1');
    expect(await vna.ask('SENS1:FREQ:DATA?')).toBe(
      '+2.80000000000E+09,+2.90000000000E+09,+3.00000000000E+09',
    );
    expect((await vna.numbers('CALC1:DATA:FDAT?')).filter((value) => value === 0)).toHaveLength(3);
    vna.send('FORM:DATA REAL', 'CALC1:DATA:SDAT?');
    expect((await vna.bytes(8)).toString()).toBe('#6000048');
    expect(errorIn(doubles(await vna.bytes(48), 'BE'), 'S21')).toBe(0);
  });

  it('must be armed, and holds *OPC? only for TRIG:SING', async () => {
    const { bench, vna } = await analyzerOf('ena', { sweepMs: 600_000 });
    vna.send(...SETUP, 'INIT1:CONT OFF', 'TRIG:SING');
    expect(await vna.errorCode()).toBe(-211);
    expect(await vna.ask('INIT1;*TRG;*OPC?')).toBe('+1');
    expect(await vna.ask('INIT1;:TRIG:SING;*OPC;*ESR?')).toBe('+16');
    expect(bench.statistics.sweeps).toBe(0);
  });

  it('runs every average on one trigger only under TRIG:AVER', async () => {
    const { bench, vna } = await analyzerOf('ena');
    vna.send(...SETUP, 'SENS1:AVER:STAT ON', 'SENS1:AVER:COUN 8');
    await vna.ask('SENS1:AVER:CLE;:TRIG:SING;*OPC?');
    expect(bench.vnaState.averaged).toBe(1);
    await vna.ask('TRIG:AVER ON;:SENS1:AVER:CLE;:TRIG:SING;*OPC?');
    expect(bench.vnaState.averaged).toBe(8);
  });
});

describe('the ZNB', () => {
  it('sends a group row by row, little-endian unless it emulates a PNA', async () => {
    const { vna, errorIn } = await analyzerOf('znb');
    expect(await vna.ask('CALC1:PAR:DEF:SGR?')).toBe('NONE');
    vna.send('SENS1:SWE:POIN 3', 'CALC1:PAR:DEF:SGR 1,2', 'FORM REAL,64', 'INIT1:CONT OFF', 'INIT1:IMM');
    expect(await vna.ask('*OPC?;:CALC1:PAR:DEF:SGR?')).toBe('1;1,2');
    expect(errorIn(doubles(await vna.block('CALC1:DATA:SGR? SDAT'), 'LE'), 'S11', 'S12', 'S21', 'S22')).toBe(
      0,
    );
    vna.send("SYST:LANG 'PNA'");
    expect(doubles(await vna.block('CALC1:DATA:STIM?'), 'BE')).toEqual(FREQUENCIES_HZ);
  });

  it('names traces in capitals, and gives the whole calibrated matrix whatever they are', async () => {
    const { vna, errorIn } = await analyzerOf('znb');
    vna.send(
      'SENS1:SWE:POIN 3',
      "CALC1:PAR:SDEF 'Trc2','S12'",
      "CALC1:PAR:DEL 'Trc1'",
      'INIT1:CONT OFF;IMM;*WAI',
    );
    expect(await vna.ask('CALC1:PAR:CAT?')).toBe("'TRC2,S12'");
    expect(errorIn(await vna.numbers("CALC:DATA:TRAC? 'Trc2',SDAT"), 'S12')).toBeLessThan(1e-11);
    expect(await vna.ask('CALC1:DATA:CALL:CAT?')).toBe("'S11,S12,S21,S22'");
    expect(await vna.numbers('CALC1:DATA:CALL? SDAT')).toHaveLength(24);
  });

  it('snaps its bandwidth, labels its correction, and is silent on the start frequency in CW', async () => {
    const { vna } = await analyzerOf('znb', { vnaPorts: 4 });
    expect(await vna.ask('*IDN?')).toMatch(/^Rohde-Schwarz,ZNB8-4Port,SIMULATED/);
    expect(await vna.ask('INST:PORT:COUN?;:SYST:FREQ? MAX;:SENS1:BAND 1200;BAND?')).toBe('4;3000000000;1500');
    expect(await vna.ask('SENS1:CORR:SST?;STAT OFF;SST?;*RST;SST?')).toBe("'CAI';'CAL OFF';''");
    expect(await vna.ask("MMEM:LOAD:CORR 1,'bench.cal';:SENS1:SWE:POIN 3;:SENS1:CORR:SST?")).toBe("'CAL'");
    vna.send('SENS1:SWE:TYPE CW', 'SENS1:FREQ:STAR?');
    expect(await vna.errorCode()).toBe(-221);
  });
});

describe('the Copper Mountain', () => {
  it('stays in ASCII on the raw socket, and reads a trace without selecting it', async () => {
    const { vna, errorIn } = await analyzerOf('cmt');
    expect(await vna.ask('*IDN?')).toMatch(/^CMT, M5180, SIMULATED/);
    vna.send(
      'SENS1:SWE:POIN 3',
      'CALC1:PAR:COUN 2',
      'CALC1:PAR2:DEF S12',
      'FORM:DATA REAL',
      'TRIG:SOUR BUS;SING;*WAI',
    );
    expect(errorIn(await vna.numbers('CALC1:TRAC2:DATA:SDAT?'), 'S12')).toBeLessThan(1e-11);
  });
});

describe('the Siglent', () => {
  it('greets, sends NULs, and drives only the ports that its traces need', async () => {
    const { vna, errorIn } = await analyzerOf('siglent');
    const numbers = async (query) => (await vna.ask(query)).slice(1).split(',').map(Number);
    expect(await vna.line()).toMatch(/^Welcome to the SCPI instrument 'Siglent SNA5/);
    expect(await vna.ask('SERVICE:PORT:COUNT?')).toBe('\x002');
    vna.send('SENS1:SWE:POIN 3', 'TRIG:SOUR BUS', 'INIT1:IMM', 'TRIG:SING;*WAI');
    expect(errorIn(await numbers('SENS:DATA:CORR? S21'), 'S21')).toBeLessThan(1e-11);
    expect(errorIn(await numbers('SENS:DATA:RAWD? S21'), 'S21')).toBeGreaterThan(0.01);
    expect(Math.hypot(...(await numbers('SENS:DATA:CORR? S12')))).toBeLessThan(10 ** (-196 / 20));
    vna.send('DISP:WIND:TRAC2 1', 'CALC:PAR2:DEF S22', 'TRIG:SOUR MAN', 'INIT:CONT 1', 'TRIG:SING;*WAI');
    expect(errorIn(await numbers('SENS:DATA:CORR? S12'), 'S12')).toBeLessThan(1e-11);
    expect(await numbers('CALC:DATA:XAXIS?')).toEqual(FREQUENCIES_HZ);
  });
});

describe('the LibreVNA', () => {
  it('sends bracketed points of six digits, or EMPTY', async () => {
    const { vna, errorIn } = await analyzerOf('librevna');
    vna.send(
      'DEV:CONN',
      'DEV:MODE VNA',
      'VNA:SWEEP FREQUENCY',
      'VNA:ACQ:POINTS 3',
      'VNA:TRAC:NEW mine',
      'VNA:TRAC:PARAM mine S12',
    );
    expect(await vna.ask('VNA:TRAC:DATA? S21')).toBe('EMPTY');
    expect(await vna.ask('VNA:ACQ:SINGLE TRUE;FIN?')).toBe('TRUE');
    const text = await vna.ask('VNA:TRAC:DATA? mine');
    expect(text).toMatch(/^\[2\.8e\+09,/);
    const error = errorIn(
      JSON.parse(`[${text}]`).flatMap((point) => point.slice(1)),
      'S12',
    );
    expect(error > 1e-9 && error < 5e-7).toBe(true);
    expect(await vna.ask('VNA:TRAC:TOUCHSTONE? S11 S12 S21 S22')).toMatch(/^# GHZ/);
    expect((await vna.line()).split(' ')).toHaveLength(9);
  });

  it('has no error queue, short forms or units, clamps silently, and answers each query on its own line', async () => {
    const { vna } = await analyzerOf('librevna');
    for (const message of ['SYST:ERR?', 'VNA:FREQ:STAR?', 'VNA:FREQ:START 2.9GHz', 'SENS1:SWE:POIN?']) {
      expect(await vna.ask(`${message}\n*ESR?`)).toBe('32');
    }
    expect([await vna.ask('VNA:ACQ:POINTS 5000;POINTS?;*ESR?'), await vna.line()]).toEqual(['4501', '0']);
    expect([await vna.ask('VNA:CAL:LOAD? other.cal'), await vna.ask('VNA:CAL:LOAD? bench.cal')]).toEqual([
      'FALSE',
      'TRUE',
    ]);
  });

  it('lets a query overtake *OPC?, and drops a client for the next', async () => {
    const { bench, vna } = await analyzerOf('librevna', { sweepMs: 600_000 });
    expect(await vna.ask('VNA:ACQ:SINGLE TRUE\n*OPC?\nVNA:ACQ:FIN?')).toBe('FALSE');
    expect(await vna.ask('VNA:ACQ:STOP')).toBe('1');
    await openClient(bench.vna.address);
    await expect(vna.line()).rejects.toThrow('closed');
  });

  it('can claim to have finished before it has begun', async () => {
    const { vna } = await analyzerOf('librevna', { faults: [{ kind: 'stale-finished', delayMs: 600_000 }] });
    expect(await vna.ask('VNA:ACQ:SINGLE TRUE;FIN?')).toBe('TRUE');
    expect(await vna.ask('VNA:TRAC:DATA? S21')).toBe('EMPTY');
  });
});
