// Trees said in ranges or as a cable list, against the long form written out by loops.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  calibrate,
  checkBench,
  defineBench,
  estimateRun,
  loadBench,
  measure,
  Operator,
  recorrect,
  startVirtualBench,
} from '@arraylab/measure';
import { wiringTable } from '@arraylab/switch';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parse, stringify } from 'yaml';
import { describeWiring, writeWiringPicture } from '../apps/measure/src/actions/plan-wiring';
import { init } from '../apps/measure/src/init/init';
import { scratchFolder } from './support/cli';
import { ROOT } from './support/needs';
import { readPoints, watchingOperator, worstError } from './support/virtual-run';

const EXAMPLE = join(ROOT, 'examples/wiring/tree-2x128.yaml');
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const tableOf = ({ config }) => wiringTable(config.switch);

const SMALL = {
  vna: { address: '127.0.0.1:5025' },
  array: { grid: '2x1', pitch: '50.8mm' },
  sweep: { start: '2.9GHz', stop: '2.9GHz', points: 1 },
  calibration: { method: 'paths' },
};
const treeOf = (switches, more = {}, address = '127.0.0.1:5026') => ({
  type: 'tree',
  boxes: [{ type: 'dow-key', address, switches }],
  ...more,
});
const FANS = {
  name: 'A..B',
  id: '1..2',
  common: 'vna1..vna2',
  positions: 4,
  throws: 'P1.1..P4.1, P1.2..P4.2',
};
const SELECTORS = { name: 'P1..P4', id: '3..6', common: 'port1..4' };
const LONG = [
  ...['A', 'B'].map((name, at) => ({
    name,
    id: at + 1,
    common: `vna${at + 1}`,
    throws: upTo(4).map((n) => `P${n}.${at + 1}`),
  })),
  ...upTo(4).map((n) => ({ name: `P${n}`, id: n + 2, common: `port${n}` })),
];
const NAMED = [
  { name: 'A..B', id: '1..2' },
  { name: 'P1..P4', id: '3..6' },
];
const CABLES = readFileSync(join(ROOT, 'examples/wiring/cables.csv'), 'utf8');

function resorted(list) {
  const [header, ...rows] = list.trim().split('\n');
  return [header, ...rows.toReversed(), rows[3]].join('\n');
}

const small = (tree, options) => defineBench({ ...SMALL, switch: tree }, options);
function listed(text, options) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'cables.csv'), text);
  return small(treeOf(NAMED, { cableList: 'cables.csv' }), { folder, ...options });
}

/** Serves a config's tree. `changes` go into the simulator's config, where each standard takes one sweep. */
async function serve(from, options, changes) {
  const configPath = join(scratchFolder(), 'simulated.yaml');
  const started = await startVirtualBench({ from, configPath, thermometer: false, ...options });
  onTestFinished(() => started.close());
  const out = join(configPath, '../run');
  const error = async (unmeasured) =>
    worstError(
      await readPoints(join(out, `coupling.s${started.bench.arrayPorts}p`)),
      [started.bench.truth(0)],
      { unmeasured },
    );
  const written = parse(readFileSync(configPath, 'utf8'));
  const config = { ...written, calibration: { ...written.calibration, repeats: 1 }, ...changes };
  writeFileSync(configPath, stringify(config));
  return { configPath, out, error, config };
}

function serveSmall(tree, options) {
  const path = join(scratchFolder(), 'bench.yaml');
  writeFileSync(path, stringify({ ...SMALL, switch: tree }));
  return serve(path, options);
}

describe('the 2 x 128 example', () => {
  it('is under 25 lines, and says what loops say', async () => {
    expect(readFileSync(EXAMPLE, 'utf8').trimEnd().split('\n').length).toBeLessThan(25);
    const fans = ['A', 'B'].flatMap((name, side) => [
      { name, id: side + 1, common: `vna${side + 1}`, throws: upTo(8).map((fan) => name + fan) },
      ...upTo(8).map((fan) => ({
        name: name + fan,
        id: 2 + 8 * side + fan,
        throws: upTo(16).map((position) => `P${16 * (fan - 1) + position}.${side + 1}`),
      })),
    ]);
    const selectors = upTo(16).map((box) => ({
      type: 'mini-circuits',
      address: `telnet://127.0.0.${10 + box}`,
      switches: upTo(8).map((at) => {
        const port = 8 * (box - 1) + at;
        return { name: `P${port}`, model: 'spdt', id: 'ABCDEFGH'[at - 1], common: `port${port}` };
      }),
    }));
    const bench = await loadBench(EXAMPLE);
    expect(tableOf(bench)).toEqual(
      wiringTable({ type: 'tree', boxes: [...treeOf(fans).boxes, ...selectors] }),
    );
    expect(bench.config.switch.boxes.slice(1)).toEqual(selectors);
    const lines = describeWiring(bench);
    expect(lines.length).toBeLessThan(40);
    expect(lines.join('\n')).toMatch(/3 ── B3\n.*1\.\.16 ── P33\.2\.\.P48\.2 ── ports 33\.\.48/);
  });

  // The reference element's rows pass through every relay. They cannot correct for idle loads, so the bench is ideal.
  it('calibrates and measures on the simulator', async () => {
    const { configPath, out, error } = await serve(
      EXAMPLE,
      { sweep: { points: 1 } },
      { plan: { type: 'reference' } },
    );
    const bench = await loadBench(configPath);
    expect((await calibrate(bench, new Operator())).connections).toBeGreaterThanOrEqual(3 * 128);
    const { pairs } = await measure(bench, out, new Operator());
    expect(pairs).toBe(127 + 126);
    const [column, row] = bench.portMap.referenceElement ?? [4, 4];
    const own = bench.portMap.ports
      .filter((port) => port.column === column && port.row === row)
      .map(({ port }) => port);
    expect(await error((to, from) => to !== from && !own.includes(to) && !own.includes(from))).toBeLessThan(
      1e-5,
    );
  }, 120_000);
});

describe('ranges', () => {
  it.each([
    ['throws', treeOf([FANS, SELECTORS])],
    [
      'cables',
      treeOf(NAMED, {
        cables: [
          ['vna1..2', 'A..B'],
          ['A.1..B.4', 'P1..4.1, P1..4.2'],
          ['P4..P1', 'port4..port1'],
        ],
      }),
    ],
    [
      'steps',
      treeOf([
        FANS,
        {
          name: 'P1..P3 by 2, P2..P4 by 2',
          id: [3, 5, 4, 6],
          common: ['port1', 'port3', 'port2..port4 by 2'],
        },
      ]),
    ],
  ])('in %s come to the long form', async (_, tree) => {
    expect(tableOf(await small(tree))).toEqual(tableOf(await small(treeOf(LONG))));
  });

  it.each([
    ['1 x 4, left', undefined],
    ['A…D', undefined],
    ['A', '/dev/serial/by-id/usb-Relay_Co..Ltd-if00'],
  ])('leave the long form as it was written: %s at %s', async (name, address) => {
    const tree = treeOf(
      LONG.map((row) => (row.name === 'A' ? { ...row, name } : row)),
      {},
      address,
    );
    expect((await small(tree)).source.switch).toEqual(tree);
  });

  it.each([
    [
      { throws: 'P1.1..P3.1, P1.2..P3.2' },
      {},
      'switches[1].throws: 2 switches of 4 positions need 8 cable ends, but there are 6',
    ],
    [{ throws: `${FANS.throws}, none` }, {}, 'need 8 cable ends, but there are 9'],
    [{ throws: 'P1.2..P4.1' }, {}, '"P1.2..P4.1" counts both up and down'],
    [{ positions: undefined }, {}, 'switches[1]: name gives 2 switches, so add positions'],
    [{}, { common: 'port1..3' }, 'switches[2]: name gives 4 switches, but common gives 3 cable ends'],
    [{}, { id: '3..7' }, 'switches[2]: name gives 4 switches, but id gives 5 values'],
    [{}, { id: 'A..D' }, 'switch.boxes[1].switches[2].id: has to be a number, not "A"'],
    [{}, { name: 'P1..Port4' }, 'switches[2].name: "P1..Port4" is not a range'],
    [{}, { name: 'P1..P4 by 2' }, 'steps of 2 do not lead from the first to the last'],
    [{}, { name: 'P1..P99999999' }, 'has over 65536 items'],
    [{ throws: 'P1.1..P4.1, P2.2..P5.2' }, {}, 'switches[1].throws: "P5.2" is not a port, nor a connector'],
    [
      { throws: '2 x P1.1..P4.1' },
      {},
      'P1.1 is cabled to B.1 here, but to A.1 in switch.boxes[1].switches[1].throws',
    ],
  ])('that do not add up are refused: %j %j', async (fans, selectors, message) => {
    await expect(
      small(
        treeOf([
          { ...FANS, ...fans },
          { ...SELECTORS, ...selectors },
        ]),
      ),
    ).rejects.toThrow(message);
  });

  it.each([
    ['P1..P3', 'port1..4'],
    ['P1..P4', 'port1..3'],
  ])('need the two sides of a cable to be as long: %s, %s', (...cable) =>
    expect(small(treeOf(NAMED, { cables: [cable] }))).rejects.toThrow(/cables\[1\]: one side gives/),
  );

  it('need as many addresses as the switches fill boxes', async () => {
    await expect(small(treeOf([{ ...SELECTORS, id: '1..2' }], {}, '127.0.0.1:5026..5028'))).rejects.toThrow(
      'name gives 4 switches and id puts 2 in each box, which takes 2 boxes, but address gives 3',
    );
  });

  it('say transfer switches and templates, which the simulator then serves', async () => {
    const switches = [
      {
        name: 'X',
        id: 'K0',
        transfer: ['1-3, 2-4', '1-2, 3-4'],
        values: 'NC, NO',
        throws: 'vna1, A, B, vna2',
      },
      {
        name: 'A..B',
        id: 'K01..K02',
        module: 'M1..M2',
        set: 'SEL {module} {id} {position}',
        values: '0..3',
        positions: 4,
        throws: FANS.throws,
      },
      { ...SELECTORS, id: 'K03..K06', values: 'NC, NO' },
    ];
    const tree = {
      type: 'tree',
      boxes: [{ type: 'template', address: '127.0.0.1:5026', set: 'SET {id} {position}', switches }],
    };
    expect(tableOf(await small(tree)).paths[0][2].map((contact) => contact.split(': ')[1])).toEqual([
      'SET K0 NC',
      'SEL M2 K02 2',
      'SET K05 NO',
    ]);
    const warn = vi.fn();
    const { configPath, out, error } = await serveSmall(tree, { warn });
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('stands in for each template box'));
    const bench = await loadBench(configPath);
    await calibrate(bench, new Operator());
    await measure(bench, out, new Operator());
    expect(await error()).toBeLessThan(1e-5);
  });
});

describe('a cable list', () => {
  const twoColumns = (header, say) =>
    [
      header,
      ...LONG.flatMap(({ name, common, throws = [] }) => [
        say(common, name),
        ...throws.map((end, at) => say(`${name}.${at + 1}`, end)),
      ]),
    ].join('\r\n');

  it.each([
    ['as in the example', CABLES],
    [
      'with wide letters and full stops',
      CABLES.replace('COM', 'ＣＯＭ').replace('Array', 'Array.').replace('P2,COM', 'P2.,COM.'),
    ],
    [
      'with numbered titles, decimals and a wrapped cell',
      CABLES.replace(/(From|To) port/g, '$1 port no.')
        .replace(/,(\d),/g, ',$1.00,')
        .replace('VNA', '"Network\nanalyzer"'),
    ],
    ['sorted backwards, with leading zeros and a row twice', resorted(CABLES.replace(/,(\d),/g, ',0$1,'))],
    ['in the words of the config', twoColumns('From,To', (a, b) => `${a},${b}`)],
    [
      'with a title and semicolons',
      `\uFEFFRack 2;;\r\n;;\r\n${twoColumns('Length;End B;End A', (a, b) => `0,5;${a.replace('.', ' J')};${b.replace('.', '-')}`)}`,
    ],
    [
      'with plain port columns',
      twoColumns('Source,Port,Destination,Port', (...ends) =>
        ends
          .map((end) =>
            /^(vna|port)/.test(end)
              ? end.replace(/\d/, ',$&').replace('port', 'Antenna')
              : end.includes('.')
                ? end.replace('.', ',')
                : `${end},C`,
          )
          .join(),
      ),
    ],
    [
      'with connector types',
      twoColumns('From,From connector,To,To connector', (a, b) => `${a},SMA (m),${b},2.92 mm`),
    ],
  ])('%s is the long form', async (_, text) => {
    expect(tableOf(await listed(text))).toEqual(tableOf(await small(treeOf(LONG))));
  });

  it.each([
    [
      'vna1,A\nA.1,P1.1\nA.1,P2.1',
      'cables.csv, line 4: A.1 is cabled to P2.1 here, but to P1.1 in cables.csv, line 3',
    ],
    ['vna1,A\n\nA.1,Q1.1', 'cables.csv, line 4: "Q1.1" is not a port, nor a connector'],
    ['P1,port1\nP2,Array 01', 'line 3: port1 is cabled to P2 here, but to P1'],
    ['vna1,A\n02-Jan,P1.1', 'line 3: "02-Jan" is not a port'],
    ['vna1,A\nA.0,P1.1', 'line 3: there is no "A.0"'],
    ['vna1,A\nA.1,Array 1-2', 'line 3: "Array 1-2" is not a port'],
  ])('names the line in %j', (rows, message) => expect(listed(`From,To\n${rows}`)).rejects.toThrow(message));

  it.each(['N.C.', 'N/O', 'SMA 2'])('does not take the connector %s for the common', (connector) =>
    expect(listed(`From,From port,To,To port\nA,1,P1,${connector}`)).rejects.toThrow(
      /line 2: "P1 .*" is not a/,
    ),
  );

  it('refuses merged cells, and warns of a row with one end', async () => {
    await expect(listed('From,From port,To,To port\nA,1,P1,1\n,2,P2,1')).rejects.toThrow(
      /line 3: nothing says which switch/,
    );
    const { warnings } = await listed(
      `${twoColumns('From,To', (a, b) => `${a},${b}`)}\nA.5,\nA.6,50 ohm load\nport5,`,
    );
    expect(warnings).toEqual(['cables.csv, line 18: "port5" has no other end, so the row is left out.']);
  });
});

it('every form serves one calibration and one run, but a changed list does not', async () => {
  const { configPath, config, out, error } = await serveSmall(treeOf([FANS, SELECTORS]), {
    bench: 'realistic',
  });
  const list = join(configPath, '../cables.csv');
  function load(switches, more) {
    writeFileSync(
      configPath,
      stringify({
        ...config,
        switch: { ...config.switch, ...treeOf(switches, more, config.switch.boxes[0].address) },
      }),
    );
    return loadBench(configPath);
  }
  const fromList = (text) => (writeFileSync(list, text), load(NAMED, { cableList: 'cables.csv' }));
  await calibrate(await loadBench(configPath), new Operator());
  let sweeps = 0;
  const { operator } = watchingOperator(({ type }, own) => type === 'sweep' && ++sweeps === 10 && own.stop());
  await expect(measure(await fromList(resorted(CABLES)), out, operator)).rejects.toMatchObject({
    code: 'STOPPED',
  });

  const changed = await fromList(CABLES.replace(/Array,([12])/g, (_, port) => `Array,${3 - port}`));
  await expect(measure(changed, out, new Operator(), { resume: true })).rejects.toThrow(/another wiring/);
  await expect(measure(changed, `${out}2`, new Operator())).rejects.toThrow(/another wiring/);

  rmSync(list);
  await measure(await load(LONG), out, new Operator(), { resume: true });
  rmSync(join(out, 'coupling.s4p'));
  await recorrect(out, new Operator());
  expect(await error()).toBeLessThan(2e-3);
});

it('an entry left out of the long form is named by every command, and drawn', async () => {
  const shifted = LONG.map((row) => (row.name === 'B' ? { ...row, throws: ['P1.2', 'P3.2', 'P4.2'] } : row));
  const { configPath, out } = await serveSmall(treeOf(shifted));
  const bench = await loadBench(configPath);
  const named = expect.stringContaining('port 2 is reached only from VNA port 1');
  expect(estimateRun(bench).warnings).toEqual([named]);
  expect((await checkBench(bench, new Operator())).findings).toContainEqual(
    expect.objectContaining({ status: 'warning', message: named }),
  );
  for (const work of [
    (operator) => calibrate(bench, operator),
    (operator) => measure(bench, out, operator),
  ]) {
    const { operator, ofType } = watchingOperator();
    await work(operator);
    expect(ofType('warning').map(({ message }) => message)).toContainEqual(named);
  }
  const picture = join(out, 'wiring.svg');
  await writeWiringPicture(picture, bench);
  expect(readFileSync(picture, 'utf8').match(/fill="#d1362f"><title>[^<]*/g)).toEqual([
    'fill="#d1362f"><title>port 2',
  ]);
});

it("a switch's name stays text in the picture", async () => {
  const name = '<b> & "co"';
  const bench = await small(treeOf(LONG.map((row) => (row.name === 'A' ? { ...row, name } : row))));
  const picture = join(scratchFolder(), 'wiring.svg');
  await writeWiringPicture(picture, bench);
  expect(readFileSync(picture, 'utf8')).toContain('>&#60;b&#62; &#38; &#34;co&#34;</text>');
});

it('inputs that share the array between them get no such warning', async () => {
  const inputs = [
    { id: 1, ports: '1:2' },
    { id: 2, ports: '3:4' },
  ];
  const { warnings } = estimateRun(await small({ type: 'dow-key', address: '127.0.0.1:5026', inputs }));
  expect(warnings.join()).not.toContain('Fewer inputs');
});

it('init writes one tree in ranges, as a new list, and from that list', async () => {
  const printed = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => printed.mockRestore());
  const folder = scratchFolder();
  mkdirSync(join(folder, 'benches'));
  const cableList = join(folder, 'cables.csv');
  const positions = [];
  for (const [index, options] of [{ switch: 'tree' }, { cableList }, { cableList }].entries()) {
    const path = join(folder, 'benches', `${index}.yaml`);
    await init(path, { ...options, grid: '3x3', vnaPorts: '3', yes: true });
    const bench = await loadBench(path);
    expect(estimateRun(bench)).toMatchObject({ pairs: (18 * 17) / 2, warnings: [] });
    positions.push(describeWiring(bench));
  }
  expect(positions.slice(1)).toEqual([positions[0], positions[0]]);
});
