import { describe, expect, it } from 'vitest';
import { pnaBench } from '../testing/benches';
import { openClient } from '../testing/client';

describe('the SCPI parser', () => {
  it('takes short and long forms in any case, optional nodes and suffixes, and units', async () => {
    const { vna } = await pnaBench();
    const forms = [
      'SENS1:FREQ:STAR 2.81e9',
      'sense:frequency:start 2820MHz',
      ':FREQ:STAR\t+2.83 GHZ\r',
      'FREQ:STAR MIN',
    ];
    const read = [];
    for (const form of forms) read.push(...(await vna.numbers(`${form}\nSENS:FREQ:STAR?`)));
    expect(read).toEqual([2.81e9, 2.82e9, 2.83e9, 2.8e9]);
    expect(await vna.ask('SENS:SWE:POIN #H1F;POIN?')).toBe('+31');
    expect(await vna.ask('SYST:ERR?')).toBe('+0,"No error"');
  });

  it('keeps the branch after a semicolon, through common commands, until a colon', async () => {
    const { vna } = await pnaBench();
    expect(await vna.ask('SENS:FREQ:STAR 2.85e9;*CLS;STOP 2.95e9;STOP?;:SENS:SWE:TYPE?')).toBe(
      '+2.95000000000E+009;LIN',
    );
    vna.send('SENS:FREQ:STAR 2.8e9;SENS:FREQ:STOP 3e9');
    expect(await vna.errorCode()).toBe(-113);
  });

  it.each([
    ['SENS:FREQuen:STAR?', -113, 32],
    ['SENS2:FREQ:STAR?', -114, 32],
    ['SENS:SWE:POIN', -109, 32],
    ['SENS:SWE:POIN 3,4', -108, 32],
    ['SENS:SWE:POIN many', -104, 32],
    ['SENS:FREQ:STAR 3 V', -131, 32],
    ["CALC:PAR:SEL 'open", -102, 32],
    ['SENS:SWE:POIN 0', -222, 16],
    ['SENS:SWE:MODE SINGL', -224, 16],
    ['CALC:MEAS9:DEF "s21"', -224, 16],
    ['CALC:MEAS1:DEF "S21"', -221, 16],
  ])('answers %s with silence and error %d', async (message, code, eventBit) => {
    const { vna } = await pnaBench();
    vna.send(message);
    expect(await vna.numbers('*ESR?')).toEqual([eventBit]);
    expect([await vna.errorCode(), await vna.errorCode()]).toEqual([code, 0]);
  });

  it('keeps separators and doubled quotes inside a string', async () => {
    const { vna } = await pnaBench();
    expect(await vna.ask(`CALC:PAR:DEF:EXT 'a;*RST,''b"',S21;:CALC:PAR:SEL "a;*RST,'b""";SEL?`)).toBe(
      `"a;*RST,'b"""`,
    );
  });

  it('signals completion through *ESR?, unless *CLS cancels it', async () => {
    const { vna } = await pnaBench();
    expect(await vna.ask('SENS:SWE:MODE SING;*OPC;*ESR?;*ESR?')).toBe('+1;+0');
    expect(await vna.ask('SENS:SWE:MODE SING;*OPC;*CLS;*ESR?')).toBe('+0');
  });

  it('bounds its error queue and its input', async () => {
    const { vna } = await pnaBench();
    vna.send('X'.repeat(3e6), ...Array(150).fill('NOPE'));
    const codes = [];
    while (codes.at(-1) !== 0) codes.push(await vna.errorCode());
    expect(codes).toEqual([-363, ...Array(98).fill(-113), -350, 0]);
  });

  it('serves the next client after one dies in mid-command and mid-sweep', async () => {
    const { bench, vna } = await pnaBench({ sweepMs: 30 });
    await vna.ask('*IDN?');
    vna.socket.write('SENS:SWE:MODE SING;*OPC?\nSENS:SWE:POIN 7', () => vna.socket.resetAndDestroy());
    const next = await openClient(bench.vna.address);
    expect(await next.ask('SENS:SWE:MODE SING;*OPC?;POIN?;:SYST:ERR?')).toBe('+1;+3;+0,"No error"');
  });

  it('answers a client that has closed its sending side', async () => {
    const { vna } = await pnaBench({ sweepMs: 5 });
    vna.socket.end('SENS:SWE:MODE SING;*OPC?\n');
    expect(await vna.line()).toBe('+1');
  });
});
