import { expect, it } from 'vitest';
import { connectForTest, scriptedInstrument } from '../testing/scripted-switch';

const HELLO = `*IDN? -> Agilent Technologies,34980A,MY1,2.4
  *CLS`;
const DONE = `*OPC? -> +1
  SYST:ERR? -> +0,"No error"`;
const TWO_BY_FOUR = { inputs: [{ firstChannel: 1001 }, { firstChannel: 2001 }], outputCount: 4 };
const statesOf = (first, second) => `${HELLO}
  ROUT:CLOS? (@1001:1004) -> ${first}
  ROUT:CLOS? (@2001:2004) -> ${second}`;

async function connect(options, script, connectOptions) {
  const { address } = await scriptedInstrument(script);
  return connectForTest({ type: 'channel-list', address, ...options }, connectOptions);
}

it('sends only what changes, opens before it closes, and reads the whole route back', async () => {
  const matrix = await connect(
    TWO_BY_FOUR,
    `${statesOf('1,0,0,0', '0,1,0,0')}
    ROUT:OPEN (@2002)
    ROUT:CLOS (@2004)
    ${DONE}
    ROUT:CLOS? (@2004,1001,2002) -> 1,1,0
    ROUT:CLOS? (@1001,2004) -> 1,1
    ROUT:OPEN (@1001,2004)
    ${DONE}
    ROUT:CLOS? (@1001,2004) -> 0,0`,
  );
  expect(matrix.identity).toContain('34980A');
  await matrix.route([1, 4]);
  await matrix.route([1, 4]);
  await matrix.park();
});

it('clears a bank that was left with several channels closed', async () => {
  const matrix = await connect(
    TWO_BY_FOUR,
    `${statesOf('1,0,1,0', '0,0,0,0')}
    ROUT:OPEN (@1001:1004)
    ${DONE}
    ROUT:CLOS? (@1001:1004) -> 0,0,0,0
    ROUT:CLOS (@2003)
    ${DONE}
    ROUT:CLOS? (@2003) -> 1`,
  );
  await matrix.route([null, 3]);
});

it('never sends ROUT:OPEN to a module that rejects it, and parks on its spare channel', async () => {
  const matrix = await connect(
    { inputs: [{ channels: '1101:1102, 1111', ports: '9, none, 5', parkChannel: 1112 }] },
    `${HELLO}
    SYST:CTYP? 1 -> Agilent Technologies,34941A,MY2,2.4
    ROUT:CLOS? (@1112,1101,1102,1111) -> 0,1,0,0
    ROUT:CLOS (@1111)
    ${DONE}
    ROUT:CLOS? (@1111,1101) -> 1,0
    ROUT:CLOS (@1112)
    ${DONE}
    ROUT:CLOS? (@1112,1111) -> 1,0`,
  );
  await matrix.route([5]);
  await matrix.park();
});

it('names the switch and both ports when a relay sticks, then parks from where it really is', async () => {
  const matrix = await connect(
    TWO_BY_FOUR,
    `${statesOf('0,0,0,0', '0,1,0,0')}
    ROUT:OPEN (@2002)
    ROUT:CLOS (@2003)
    ${DONE}
    ROUT:CLOS? (@2003,2002) -> 0,1
    ROUT:CLOS? (@2001:2004) -> 0,1,0,0
    ${statesOf('0,0,0,0', '0,1,0,0')}
    ROUT:OPEN (@2002)
    ${DONE}
    ROUT:CLOS? (@2002) -> 0`,
    { describeOutput: (output) => `element ${output}` },
  );
  await expect(matrix.route([null, 3])).rejects.toMatchObject({
    code: 'ROUTE_MISMATCH',
    message: expect.stringMatching(
      /switch at 127.* reports element 2 for input 2, but element 3 was requested/,
    ),
  });
  await matrix.park();
});

it('will not go on with another instrument at the same address', async () => {
  const matrix = await connect(
    TWO_BY_FOUR,
    `${statesOf('0,0,0,0', '0,0,0,0')}\n${HELLO.replace('MY1', 'MY2')}`,
  );
  await expect(matrix.reconnect()).rejects.toThrow(/was .*MY1.* but is now .*MY2/);
});

it('explains a rejected ROUT:OPEN', async () => {
  const matrix = await connect(
    TWO_BY_FOUR,
    `${statesOf('1,0,0,0', '0,0,0,0')}
    ROUT:OPEN (@1001)
    ROUT:CLOS (@1002)
    *OPC? -> 1
    SYST:ERR? -> -221,"Settings conflict"
    SYST:ERR? -> +0,"No error"`,
  );
  await expect(matrix.route([2, null])).rejects.toThrow(
    /input 1 to port 2.*-221 "Settings conflict".*canOpen/,
  );
});

it('waits for the relays to settle before it reads back', async () => {
  const times = [];
  const matrix = await connect(
    { ...TWO_BY_FOUR, settleMs: 40 },
    `${statesOf('0,0,0,0', '0,0,0,0')}
    ROUT:CLOS (@1002)
    ${DONE}
    ROUT:CLOS? (@1002) -> 1`,
    { transcript: () => times.push(performance.now()) },
  );
  await matrix.route([2, null]);
  expect(times.at(-2) - times.at(-3)).toBeGreaterThanOrEqual(40);
});

it("asks a 34945A how its channels are driven, and never for a stateless channel's state", async () => {
  const matrix = await connect(
    { inputs: [{ channels: '3111:3112', parkChannel: 3117 }] },
    `${HELLO}
    SYST:CTYP? 3 -> Agilent Technologies,34945A,MY2,2.4
    ROUT:CHAN:DRIV:PULS? (@3117,3111,3112) -> 1,1,1
    ROUT:CHAN:VER? (@3117,3111,3112) -> 0,0,0
    ROUT:CLOS (@3117)
    ${DONE}
    ROUT:CLOS (@3112)
    ${DONE}`,
  );
  expect(matrix.readsBack).toBe(false);
  await matrix.route([2]);
});
