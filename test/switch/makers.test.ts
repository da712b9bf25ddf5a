// What each maker's switches do in their own way. The contract suite and the runs cover what they have in common.
import { checkBench, estimateRun, Operator } from '@arraylab/measure';
import { connectScpi } from '@arraylab/scpi';
import { startBench } from '@arraylab/simulator';
import { connectSwitch } from '@arraylab/switch';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dipoles, nonReciprocal, virtualRun } from '../support/virtual-run';
import { tinyArray } from './benches';

const withRows = (tree, change, boxChanges = {}) => ({
  ...tree,
  boxes: tree.boxes.map((box) => ({ ...box, ...boxChanges, switches: box.switches.map(change) })),
});

async function start(kind) {
  const bench = await startBench({ network: tinyArray().network, switch: kind, thermometer: false });
  onTestFinished(() => bench.close());
  const sent = [];
  const transcript = ({ direction, text }) => direction === 'sent' && sent.push(text);
  async function connect(change = (row) => row, boxChanges) {
    const matrix = await connectSwitch(
      { ...withRows(bench.switch, change, boxChanges), settleMs: 0 },
      { transcript },
    );
    onTestFinished(() => matrix.close());
    return matrix;
  }
  return { bench, connect, sent };
}

describe('an L4445A', () => {
  it('rejects the query and ROUT:OPEN on a pulsed channel, and is driven without them', async () => {
    const { bench, connect } = await start('l4445a');
    await using link = await connectScpi(bench.switch.boxes[0].address);
    expect(await link.query('ROUT:CLOS? (@1101);:SYST:ERR?')).toMatch(/stateless/);
    expect(await link.query('ROUT:OPEN (@1101);:SYST:ERR?')).toMatch(/only be closed/);

    const matrix = await connect(undefined, { verify: false });
    expect(matrix.readsBack).toBe(false);
    for (const route of [
      [1, 8],
      [8, 1],
      [null, 1],
      [5, 4],
      [null, null],
    ]) {
      await matrix.route(route);
      expect(bench.route).toEqual(route);
    }
    expect(await link.readErrors()).toEqual([]);
  });

  it('reads back once verification is on, whoever turned it on', async () => {
    const { connect } = await start('l4445a');
    expect((await connect()).readsBack).toBe(true);
    expect((await connect(undefined, { verify: undefined })).readsBack).toBe(true);
  });

  it('says what to give for a pulsed relay that is expected to open', async () => {
    const { connect } = await start('l4445a');
    await expect(connect((row) => ({ ...row, parkChannel: undefined }))).rejects.toThrow(
      /pulsed.*parkChannel/,
    );
  });
});

it.each([
  ['ztm', [':MTS:1:STATE:2', ':SP8T:3:STATE:7', ':SPDT:1B:STATE:2']],
  ['osp-modules', ['ROUT:CLOS (@F01M01(0101))', 'ROUT:CLOS (@F01M05(0102))']],
  ['dow-key-tree', ['ROUTE:SWITCH1 2']],
])("crosses the inputs over with the %s's own commands", async (kind, commands) => {
  const { bench, connect, sent } = await start(kind);
  const matrix = await connect();
  await matrix.route([8, 1]);
  expect(bench.route).toEqual([8, 1]);
  expect(sent).toEqual(expect.arrayContaining(commands));
});

it('explains a Dow-Key transfer switch that was taken for one that can open', async () => {
  const { bench } = await start('dow-key-tree');
  const { address } = bench.switch.boxes[0];
  await using matrix = await connectSwitch({
    type: 'dow-key',
    address,
    inputs: [{ id: 1, ports: '1:2' }],
    settleMs: 0,
  });
  await expect(matrix.park()).rejects.toThrow(/reports port 1 .* but open was requested.*transfer switch/);
});

describe('a tree behind a transfer switch', () => {
  const array = () => nonReciprocal(dipoles(2, 1, [2.88e9, 2.89e9, 2.9e9, 2.91e9]));
  const QUICK = { calibration: { method: 'paths', repeats: 1 } };

  it('calibrates and measures to the truth', async () => {
    const run = await virtualRun(array(), { switch: 'ztm', bench: 'realistic' }, QUICK);
    await run.calibrate();
    const { error } = await run.measure();
    expect(error).toBeLessThan(1e-3);
  });

  it('does so as a blocking matrix, and leaves the pairs within a bank not measured', async () => {
    const run = await virtualRun(array(), { switch: 'dow-key-tree', bench: 'realistic' }, QUICK);
    const isCut = (end) => /^P([34]\.1|[12]\.2)$/.test(end);
    const cut = (row) => ({ ...row, throws: row.throws?.map((end) => (isCut(end) ? 'none' : end)) });
    const changes = { switch: withRows(run.config.switch, cut) };
    await run.calibrate(changes);
    const unmeasured = (to, from) => to !== from && to <= 2 === from <= 2;
    const { error, record } = await run.measure(changes, { unmeasured });
    expect(record.warnings).toContainEqual(expect.stringContaining('not measured: 1-2, 3-4.'));
    expect(error).toBeLessThan(1e-3);
  });

  it('fails the check if its two positions are written the wrong way round', async () => {
    const run = await virtualRun(array(), { switch: 'dow-key-tree' });
    const swap = (row) => (row.transfer ? { ...row, transfer: row.transfer.toReversed() } : row);
    const { ok, findings } = await checkBench(
      await run.load({ switch: withRows(run.config.switch, swap) }),
      new Operator(),
    );
    expect(ok).toBe(false);
    expect(findings).toContainEqual(expect.objectContaining({ subject: 'switch', status: 'failed' }));
  });

  it('warns in the plan and the results of an idle load that changes with the route', async () => {
    const run = await virtualRun(array(), { switch: 'dow-key-tree' });
    // Port 1 then rests on a path into the first fan, which other ports' routes move.
    const rest = (row) => (['S1', 'P1'].includes(row.name) ? { ...row, parkPosition: 1 } : row);
    const changes = { switch: withRows(run.config.switch, rest) };
    const warning = expect.stringMatching(/load on port 1, while idle, changes with the route/);
    expect(estimateRun(await run.load(changes)).warnings).toContainEqual(warning);
    expect((await run.measure(changes)).record.warnings).toContainEqual(warning);
  });
});
