import { expect, it } from 'vitest';
import { wiringOf } from '../layout';
import { connectForTest, scriptedInstrument } from '../testing/scripted-switch';

const INPUTS = { type: 'template', inputs: [{ id: 1 }], outputCount: 16 };

async function connect(templates, script) {
  const { address } = await scriptedInstrument(script);
  return connectForTest({ ...INPUTS, address, ...templates });
}

it('fills, pads and matches its templates', async () => {
  const matrix = await connect(
    {
      identify: 'VER',
      set: 'X {id},{position:3}',
      open: 'OFF {id}',
      acknowledge: 'OK*',
      wait: 'IDLE?',
      query: 'GET {id}',
      reply: '*[{id}] = {position}',
    },
    `VER -> Matrix 9
    GET 1 -> input [1]=000
    X 1,012 -> ok 12
    IDLE? -> 1
    GET 1 -> input [1] = 012
    OFF 1 -> OK
    IDLE? -> 1
    GET 1 -> input [1] = 0`,
  );
  expect(matrix.identity).toBe('Matrix 9');
  await matrix.route([12]);
  await matrix.park();
});

it('reads back with a query that confirms one position, as on the R&S OSP', async () => {
  const list = '(@F01A11({position:2}{id:2}))';
  const matrix = await connect(
    { set: `ROUT:CLOS ${list}`, query: `ROUT:CLOS? ${list}` },
    `ROUT:CLOS (@F01A11(0301))
    ROUT:CLOS? (@F01A11(0301)) -> 1
    ROUT:CLOS (@F01A11(0401))
    ROUT:CLOS? (@F01A11(0401)) -> 0`,
  );
  await matrix.route([3]);
  await expect(matrix.route([4])).rejects.toMatchObject({ code: 'ROUTE_MISMATCH' });
});

it('rejects a reply that is not the acknowledgement, and does not repeat the move', async () => {
  const matrix = await connect({ set: 'S{position}', acknowledge: '1', timeoutMs: 500 }, 'S2 -> 10');
  await expect(matrix.route([2])).rejects.toThrow(/answered S2 with "10".*give startup/);
});

it.each([
  [{ set: 'S {id}' }, 'needs {position}'],
  [{ set: 'S {input} {position}' }, 'has {input}'],
  [{ set: 'S {position}\n*RST' }, 'one line'],
  [{ set: 'S {position}', query: 'Q', reply: 'OK' }, 'its query or its reply'],
  [{ set: 'S {position}', inputs: [{ id: 1 }, { id: 2 }] }, 'both use'],
  [{ set: 'S {id} {position}', inputs: [{ id: '1;*RST' }] }, 'plain word'],
  [{ set: 'S {position}', inputs: [{ id: 1, values: '01, 2' }] }, 'give each value 2 digits'],
])('refuses %j', (templates, reason) => {
  expect(() => wiringOf({ ...INPUTS, address: 'localhost', ...templates })).toThrow(reason);
});

it("sends each position's own value, as for the SPDTs of an OSP, whose states are 0 and 1", async () => {
  const matrix = await connect(
    {
      set: 'ROUT:CLOS (@F01A11({position:2}{id:2}))',
      open: 'ROUT:CLOS (@F01A11(00{id:2}))',
      query: 'ROUT:CLOS? (@F01A11({position:2}{id:2}))',
      inputs: [{ id: 3, values: '0, 1' }],
      outputCount: 2,
    },
    `ROUT:CLOS (@F01A11(0003))
    ROUT:CLOS? (@F01A11(0003)) -> 1
    ROUT:CLOS (@F01A11(0103))
    ROUT:CLOS? (@F01A11(0103)) -> 1`,
  );
  expect(matrix.wiring.canPark).toBe(false);
  await matrix.route([1]);
  await matrix.route([2]);
});

it('reads a value back as its position', async () => {
  const matrix = await connect(
    { set: 'S {position}', query: 'S?', inputs: [{ id: 1, values: [4, 0] }], outputCount: 2 },
    `S? -> 4
    S 0
    S? -> 0
    S 4
    S? -> 1`,
  );
  await matrix.route([2]);
  await expect(matrix.route([1])).rejects.toMatchObject({ code: 'ROUTE_MISMATCH' });
});

it('sends the leading zeros of a value', async () => {
  const matrix = await connect(
    { set: 'BITS {position}', query: 'BITS?', inputs: [{ id: 1, values: '00, 01, 10, 11' }], outputCount: 4 },
    `BITS? -> 10
    BITS 01
    BITS? -> 01
    BITS 00
    BITS? -> 0`,
  );
  await matrix.route([2]);
  await matrix.route([1]);
});

it('sends the whole route each time where nothing is read back', async () => {
  const matrix = await connect(
    { set: 'S {id} {position}', open: 'O {id}', inputs: [{ id: 1 }, { id: 2 }] },
    `O 1
    O 2
    S 1 1
    S 1 2
    O 2
    S 2 3
    S 1 2
    S 1 2
    S 2 3`,
  );
  for (const route of [
    [1, null],
    [2, null],
    [2, 3],
    [2, 3],
  ])
    await matrix.route(route);
});

it('gives a relay its own templates, and words as values', async () => {
  const matrix = await connect(
    {
      set: 'MUX {id} {position}',
      query: 'MUX? {id}',
      inputs: [
        { id: 1, ports: '1:4' },
        {
          id: 1,
          values: 'NC, NO',
          ports: '5, 6',
          set: 'K{id}={position}',
          query: 'K{id}?',
          reply: '* is {position}',
        },
      ],
    },
    `MUX? 1 -> 2
    K1? -> K1 is nc
    MUX 1 3
    K1=NO
    MUX? 1 -> 3
    K1? -> K1 is NO`,
  );
  await matrix.route([3, 6]);
});
