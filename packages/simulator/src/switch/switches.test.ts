import snmp from 'net-snmp';
import { describe, expect, it, onTestFinished } from 'vitest';
import { pnaBench, sampleNetwork, testBench, trueTrace, worstDifference } from '../testing/benches';
import { openClient } from '../testing/client';

/** Sends each command in turn, and returns the replies without their line ends. */
async function talk(address, ...commands) {
  const client = await openClient(address);
  const replies = [];
  for (const command of commands) {
    client.socket.write(`${command}\r\n`);
    let reply = '';
    while (!reply) reply = (await client.line()).trim();
    replies.push(reply);
  }
  return replies;
}

function snmpSession(address, community) {
  const [host, port] = address.split(':');
  const session = snmp.createSession(host, community, { port: Number(port), version: snmp.Version2c });
  onTestFinished(() => void session.close());
  return (method, request) =>
    new Promise((resolve, reject) =>
      session[method](request, (error, varbinds) =>
        error ? reject(error) : resolve(varbinds.map(({ value }) => value)),
      ),
    );
}

describe('the channel-list switch', () => {
  it('closes lists and ranges, and lets nothing through an input with two channels closed', async () => {
    const { bench, matrix } = await pnaBench();
    expect(await matrix.ask('ROUT:CLOS (@1002:1003, 2005);CLOS? (@1001:1003,2005)')).toBe('0,1,1,1');
    expect(bench.route).toEqual([null, 5]);
    await matrix.ask('ROUTE:OPEN (@1002);OPEN:ALL 2;*OPC?');
    expect(bench.route).toEqual([3, null]);
    expect(Object.fromEntries(bench.relayCycles)).toEqual({ 'input 1': 2, 'input 2': 2 });
  });

  it('moves nothing for a list with a channel that it lacks', async () => {
    const { bench, matrix } = await pnaBench();
    matrix.send('ROUT:CLOS (@1001,2006)', 'ROUT:CLOS 1001');
    expect([await matrix.errorCode(), await matrix.errorCode(), bench.route]).toEqual([
      -222,
      -102,
      [null, null],
    ]);
    expect((await matrix.ask('SYST:CTYP? 3')).split(',')[1]).toBe('0');
  });

  it('lets nothing through until the relays have settled', async () => {
    const { bench, matrix } = await pnaBench({ switchMs: 600_000 });
    expect(await matrix.ask('ROUT:CLOS (@1001);CLOS? (@1001);*OPC;*ESR?')).toBe('1;+0');
    expect(bench.route).toEqual([null, null]);
  });

  it('spoils a sweep during which a connection changes', async () => {
    const { bench, vna, route, read } = await pnaBench({ sweepMs: 1000 });
    await route(1, 2);
    await vna.ask('SENS:SWE:MODE SING;*IDN?');
    bench.connect({ kind: 'thru', ports: [1, 2] });
    await vna.ask('*OPC?');
    expect(
      worstDifference(await read('S21'), [...trueTrace(bench, 2, 1).slice(0, 2), 1, 0, 1, 0]),
    ).toBeLessThan(1e-8);
  });
});

describe('Mini-Circuits switches', () => {
  it('greet with a blank line, end replies with LF CR, and answer everything', async () => {
    const bench = await testBench({ switch: 'mini-circuits' });
    const client = await openClient(bench.switch.address);
    client.socket.write(':PATH:A1:N2\r\n');
    expect((await client.bytes(5)).toString()).toBe('\r\n1\n\r');
    expect(
      await talk(bench.switch.address, 'MN?', 'PATH:A2:B4', ':PATH:A1?', ':PATH:A1:N6', '*IDN?'),
    ).toEqual(['MN=ZTVX-5-18', '1 - Success', '2', '0', expect.stringMatching(/^-99 Unrecognized Command/)]);
    expect(bench.route).toEqual([2, 4]);
  });

  it('take the path as the command over HTTP, after the password', async () => {
    const bench = await testBench({ switch: 'mini-circuits', switchHttp: true, switchPassword: 'Sesame' });
    const get = async (path) => (await fetch(`${bench.switch.address}/${path}`)).text();
    expect([await get(':PATH:A1:N3'), await get('PWD=sesame;:PATH:A1:N3'), bench.route[0]]).toEqual([
      '0',
      '0',
      null,
    ]);
    expect([await get('PWD=Sesame;:PATH:A1:N3'), bench.route[0]]).toEqual(['1', 3]);
  });

  it('make a tree in which a signal needs every switch on its way', async () => {
    const bench = await testBench({ switch: 'tree', network: sampleNetwork(8) });
    const [fans, selectors] = bench.switch.boxes;
    expect(fans.switches.slice(3)).toEqual([
      { name: 'S4', model: 'sp6t', id: 'D', throws: ['P1.2', 'P2.2', 'P3.2', 'P4.2', 'P5.2', 'P6.2'] },
      { name: 'S5', model: 'sp6t', id: 'E', throws: ['P7.2', 'P8.2'] },
      { name: 'S6', model: 'sp6t', id: 'F', common: 'vna2', throws: ['S4', 'S5'] },
    ]);
    expect(
      await talk(fans.address, 'SP6TF:STATE:2', 'SP6TE:STATE:2', 'SP6TE:STATE?', 'SP4TE:STATE:1'),
    ).toEqual(['1', '1', '2', '0']);
    expect(bench.route).toEqual([null, null]);
    expect(await talk(selectors.address, 'SETH=1', 'SWPORT?')).toEqual(['1', '128']);
    expect(bench.route).toEqual([null, 8]);
    expect(await talk(selectors.address, 'SETP=5', 'SWPORT?')).toEqual(['1', '5']);
    expect(bench.route).toEqual([null, null]);
  });

  it('ignore an SP4T mask with two bits in one switch', async () => {
    const { address } = (await testBench({ switch: 'tree', vnaPorts: 4 })).switch.boxes[1];
    expect(await talk(address, 'SETP=132', 'SETP=3', 'SP4TA:STATE?', 'SP4TB:STATE?')).toEqual([
      '1',
      '0',
      '3',
      '4',
    ]);
  });
});

describe('the other switches', () => {
  it('Dow-Key answers 0 while busy, and its errors are unquoted', async () => {
    const bench = await testBench({ switch: 'dow-key' });
    const commands = ['ROUTE:SWITCH2 3\r\n*OPC?', '*OPC?', 'ROUTE:SWITCH2?', 'ROUTE:SWATCH1 1\r\nSYST:ERR?'];
    expect(await talk(bench.switch.address, ...commands)).toEqual(['0', '1', '3', '-4,SYNTAX ERROR']);
    expect(bench.route).toEqual([null, 3]);
  });

  it('a close-only module rejects ROUT:OPEN, and parks on its spare channel', async () => {
    const { bench, matrix } = await pnaBench({ switch: 'close-only' });
    matrix.send('ROUT:CLOS (@1001,2002)', 'ROUT:CLOS (@1003)', 'ROUT:OPEN (@2002)');
    expect([await matrix.errorCode(), bench.route]).toEqual([-221, [3, 2]]);
    expect(await matrix.ask(`ROUT:CLOS (@${bench.switch.inputs[0].parkChannel});CLOS? (@1003,1006)`)).toBe(
      '0,1',
    );
    expect(bench.route).toEqual([null, 2]);
  });

  it('the OSP reads the state before the switch number', async () => {
    const bench = await testBench({ switch: 'osp' });
    const message = 'ROUT:CLOS (@F01A11(0301,0502));CLOS? (@F01A11(0301,0402))';
    expect([await talk(bench.switch.address, message), bench.route]).toEqual([['1,0'], [3, 5]]);
  });

  it('the relay board speaks the templates that it describes', async () => {
    const bench = await testBench({ switch: 'template' });
    const replies = await talk(
      bench.switch.address,
      'SET 1 4',
      'SET 2 5',
      'OFF 1',
      'GET 2',
      'SET 1 6',
      'SET 3 1',
    );
    expect(replies).toEqual(['OK', 'OK', 'OK', 'POS=5', 'ERR RANGE', 'ERR SYNTAX']);
    expect(bench.route).toEqual([null, 5]);
  });

  it('the SNMP matrix takes a SET in range from the private community only', async () => {
    const bench = await testBench({ switch: 'snmp' });
    const oids = bench.switch.inputs.map(({ oid }) => oid);
    const values = (...ports) =>
      ports.map((value, index) => ({ oid: oids[index], type: snmp.ObjectType.Integer, value }));
    const [reader, writer] = ['public', 'private'].map((community) =>
      snmpSession(bench.switch.address, community),
    );
    await writer('set', values(4, 2));
    await expect(writer('set', values(1, 6))).rejects.toThrow('WrongValue');
    await expect(reader('set', values(1, 3))).rejects.toThrow('NoAccess');
    expect([await reader('get', oids), bench.route]).toEqual([
      [4, 2],
      [4, 2],
    ]);
  });

  it('cables move through the control socket on a manual bench only', async () => {
    const manual = await testBench({ switch: 'manual' });
    expect(await talk(manual.controlAddress, 'CONN:CABL 1,3;CABL 2,4;CABL 1,0;:STAT:ROUT?')).toEqual(['0,4']);
    expect((await talk(manual.controlAddress, 'CONN:CABL 1,9;:SYST:ERR?'))[0]).toContain('no array port 9');
    expect((await talk((await testBench()).controlAddress, 'CONN:CABL 1,3;:SYST:ERR?'))[0]).toContain(
      'manual switch',
    );
  });
});

describe('the thermometer', () => {
  it('reads the chamber by ENTITY-SENSOR-MIB, and can break', async () => {
    const bench = await testBench({ bench: 'realistic' });
    const request = snmpSession(bench.thermometerAddress, 'public');
    const firstRow = [1, 2, 3, 4, 5].map((column) => `1.3.6.1.2.1.99.1.1.1.${column}`);
    expect(await request('getNext', firstRow)).toEqual([8, 9, 2, 2300, 1]);
    bench.setTemperature(-5.25);
    bench.inject('broken-sensor');
    expect(await request('getNext', firstRow)).toEqual([8, 9, 2, -525, 3]);
    expect(String((await request('get', ['1.3.6.1.2.1.1.1.0']))[0])).toContain('SIMULATED-REALISTIC-1');
  });
});
