import { createServer } from 'node:net';
import { expect, it } from 'vitest';
import { connectForTest, listen, scriptedInstrument } from '../testing/scripted-switch';

const HELLO = `*IDN? -> MS-1U18S-4/6-ENET
  SYST:ERR? -> -4,SYNTAX ERROR
  SYST:ERR? -> 0,NO ERROR
  ROUTE:SWITCH2? -> 0`;
const OPTIONS = { type: 'dow-key', inputs: [{ id: 2, ports: '1:6' }] };

it('polls *OPC? while the switch is busy, and ends commands in CR LF', async () => {
  const instrument = await scriptedInstrument(`${HELLO}
    ROUTE:SWITCH2 3
    *OPC? -> 0
    *OPC? -> 0
    *OPC? -> 1
    SYST:ERR? -> 0,NO ERROR
    ROUTE:SWITCH2? -> 3`);
  const matrix = await connectForTest({ ...OPTIONS, address: instrument.address });
  await matrix.route([3]);
  expect(instrument.bytes).toContain('ROUTE:SWITCH2 3\r\n');
});

it('reports an unquoted error', async () => {
  const { address } = await scriptedInstrument(`${HELLO}
    ROUTE:SWITCH2 6
    *OPC? -> 1
    SYST:ERR? -> -4,SYNTAX ERROR
    SYST:ERR? -> 0`);
  const matrix = await connectForTest({ ...OPTIONS, address });
  await expect(matrix.route([6])).rejects.toThrow('-4 "SYNTAX ERROR"');
});

it('gives up on a switch that stays busy', async () => {
  const answer = (socket) =>
    socket.on(
      'data',
      (text) => text.includes('?') && socket.write(text.includes('IDN') ? 'MS-1\r\n' : '0\r\n'),
    );
  const matrix = await connectForTest({
    ...OPTIONS,
    address: await listen(createServer(answer)),
    timeoutMs: 1000,
  });
  await expect(matrix.route([1])).rejects.toMatchObject({ code: 'TIMEOUT' });
});
