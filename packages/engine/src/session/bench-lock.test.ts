import { expect, it, onTestFinished } from 'vitest';
import { lockBench } from './bench-lock';

// Only locks are taken: nothing is sent to these addresses.
async function lock(address) {
  const held = await lockBench({ vna: { address }, matrix: {} });
  onTestFinished(() => held[Symbol.dispose]());
  return held;
}

it.each([
  ['TCPIP::127.0.0.1::INSTR', 'TCPIP0::localhost::inst0::INSTR'],
  ['TCPIP::127.0.0.1::INSTR', '127.0.0.1:5025'],
  ['TCPIP::127.0.0.1::INSTR', 'TCPIP::127.0.0.1::gpib0,16::INSTR'],
  ['TCPIP::192.0.2.1::INSTR', '192.0.2.1:5001'],
  ['TCPIP::127.0.0.1::gpib0,9::INSTR', 'TCPIP0::127.0.0.1::GPIB,9'],
])('takes %s and %s for one instrument', async (first, second) => {
  await lock(first);
  await expect(lock(second)).rejects.toMatchObject({ code: 'LOCKED' });
});

it.each([
  ['TCPIP::127.0.0.1::gpib0,16::INSTR', 'TCPIP::127.0.0.1::gpib0,9::INSTR'],
  ['TCPIP::127.0.0.1,9010::INSTR', 'TCPIP::127.0.0.1,9011::INSTR'],
])('tells %s from %s', async (first, second) => {
  await lock(first);
  await expect(lock(second)).resolves.toBeDefined();
});
