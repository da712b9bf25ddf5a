import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  copyMatrix,
  cx,
  getEntry,
  setEntry,
  solve,
  submatrix,
  uniformReference,
  zeroMatrix,
} from '@arraylab/core';
import { measure, Operator, recorrect } from '@arraylab/measure';
import { writeTouchstone } from '@arraylab/touchstone';
import { describe, expect, it } from 'vitest';
import { expectRecovery } from './support/recovery';
import {
  dipoles,
  nonReciprocal,
  readPoints,
  smallArray,
  virtualRun,
  watchingOperator,
  worstError,
} from './support/virtual-run';

const REALISTIC = { bench: 'realistic' };

describe('a calibrated run on the realistic bench', () => {
  it.each([
    [2, 30],
    [4, 29],
  ])('recovers the mirrored 5x3 with %i VNA ports and %i thrus', async (vnaPorts, thrus) => {
    const { calibration, result } = await expectRecovery(await smallArray(), { vnaPorts });
    expect(calibration).toMatchObject({ thrus, connections: 90 + thrus });
    expect(result.record.retries).toEqual([]);
  });

  it.each([2, 4])('recovers a non-reciprocal network with %i VNA ports', async (vnaPorts) => {
    await expectRecovery(nonReciprocal(dipoles(3, 2)), { vnaPorts, seed: 5 });
  });

  it('gets every sign right at a single frequency', async () => {
    await expectRecovery(dipoles(2, 2, [2.9e9]), { seed: 9 });
  });

  it('needs each of its corrections, and redoes them with no instruments', async () => {
    const array = await smallArray();
    const { run, result } = await expectRecovery(array, {});
    await run.virtual.close();
    const redo = async (name, options) => {
      const out = join(run.folder, name);
      const record = await recorrect(run.out, new Operator(), { out, ...options });
      return { record, error: worstError(await readPoints(join(out, 'coupling.s30p')), array.network) };
    };
    expect((await redo('same', {})).error).toBe(result.error);
    expect((await redo('no-drift', { drift: false })).error).toBeGreaterThan(0.01);
    expect((await redo('no-loads', { idleLoads: false })).error).toBeGreaterThan(0.01);
    const raw = await redo('raw', { paths: false, drift: false });
    expect(raw.error).toBeGreaterThan(0.3);
    expect(raw.record.warnings.join()).toMatch(/No correction was applied/);
  });

  it("reports the drift that the bench's cables really had", async () => {
    const { run, result } = await expectRecovery(dipoles(3, 3), {});
    expect(result.record.drift.at(-1).phaseDeg).toHaveLength(2);
    result.record.drift
      .at(-1)
      .phaseDeg.forEach((phaseDeg, input) =>
        expect(phaseDeg).toBeCloseTo(-run.virtual.cableLagsDeg[input], 1),
      );
  });

  describe('with a reference other than the parked switch', () => {
    const array = dipoles(3, 2);
    const lastPortShorted = array.network.map((point) => {
      const s = copyMatrix(point.s);
      for (let other = 0; other < 12; other++) {
        setEntry(s, 11, other, cx.of(other === 11 ? -1 : 0));
        setEntry(s, other, 11, cx.of(other === 11 ? -1 : 0));
      }
      return { ...point, s };
    });
    const runWith = (portMap) =>
      virtualRun({ network: lastPortShorted, portMap }, REALISTIC, { drift: { reference: 12 } });

    it('follows drift from the calibration on, on a spare output', async () => {
      const run = await runWith({ ports: array.portMap.ports.slice(0, 11) });
      await run.calibrate();
      const { record } = await measure(await run.load(), run.out, new Operator());
      const truth = array.network.map(({ s, frequencyHz }) => ({
        frequencyHz,
        s: submatrix(s, [...Array(11).keys()]),
      }));
      expect(worstError(truth, await readPoints(run.out))).toBeLessThan(1e-3);
      expect(record.warnings).toEqual([]);
    });

    it("follows only the run's own drift on an element, and says so", async () => {
      const run = await runWith(array.portMap);
      run.virtual.setTemperature(23);
      await run.calibrate();
      const { operator } = watchingOperator(
        (event) => event.type === 'sweep' && run.virtual.setTemperature(23 + event.doneSweeps / 400),
      );
      const { error, record } = await run.measure({}, { operator });
      expect(error).toBeLessThan(2e-3);
      expect(record.warnings.join()).toMatch(/between the calibration and the run is not corrected/);
    });
  });
});

describe('the stored calibration', () => {
  it('is continued after a stop, without repeating a connection', async () => {
    const run = await virtualRun(dipoles(3, 2), REALISTIC);
    const { operator } = watchingOperator(
      (event, self) => event.type === 'stage' && event.done === 18 && self.stop(),
    );
    await expect(run.calibrate({}, operator)).rejects.toMatchObject({ code: 'STOPPED' });
    await expect(run.measure()).rejects.toThrow(/bench\.cal is not finished/);
    const sweepsOfSixPorts = run.virtual.statistics.sweeps;
    await run.calibrate();
    // Six more ports, and twelve thrus that take about as long as four.
    expect(run.virtual.statistics.sweeps - sweepsOfSixPorts).toBeLessThan(1.8 * sweepsOfSixPorts);
    expect((await run.measure()).error).toBeLessThan(1e-3);
  });

  it('is refused for another sweep, wiring, analyzer or plan, before the folder holds a run', async () => {
    const array = dipoles(2, 1);
    const run = await virtualRun(array, REALISTIC);
    await run.calibrate({ plan: { polarization: 'H' } });
    await expect(run.measure()).rejects.toThrow(/no path from VNA port \d to array port 2/);
    await run.calibrate();
    await expect(run.measure({ sweep: { start: '2.7GHz', stop: '3.1GHz', points: 5 } })).rejects.toThrow(
      /another sweep \(3 points/,
    );
    const inputs = run.config.switch.inputs.map((input) => ({ ...input, ports: '2, 1, 3, 4' }));
    await expect(run.measure({ switch: { ...run.config.switch, inputs } })).rejects.toThrow(/another wiring/);
    const other = await virtualRun(array, { ...REALISTIC, seed: 2 });
    await expect(
      other.measure({ calibration: { method: 'paths', file: join(run.folder, 'bench.cal') } }),
    ).rejects.toThrow(/another analyzer/);
    expect(existsSync(join(run.out, 'journal.bin'))).toBe(false);
    expect(existsSync(join(run.folder, 'bench.cal.previous'))).toBe(true);
  });

  it('never replaces a file that is not a calibration', async () => {
    const run = await virtualRun(dipoles(2, 1), REALISTIC);
    const before = readFileSync(join(run.folder, 'ports.csv'));
    await expect(run.calibrate({ calibration: { method: 'paths', file: 'ports.csv' } })).rejects.toThrow(
      /was not written by arraylab/,
    );
    expect(readFileSync(join(run.folder, 'ports.csv'))).toEqual(before);
  });

  it('prompts a person for each connection, and catches swapped standards', async () => {
    const run = await virtualRun(dipoles(2, 1), REALISTIC, { virtualBench: undefined });
    let mistakes = 2;
    const { operator, ofType } = watchingOperator((event, self) => {
      if (event.type !== 'prompt') return;
      const ports = [...event.message.matchAll(/port (\d+)/g)].map((match) => Number(match[1]));
      let kind = /SHORT|OPEN|LOAD|THRU/.exec(event.message)[0].toLowerCase();
      if (ports[0] === 3 && ['short', 'open'].includes(kind) && mistakes-- > 0)
        kind = kind === 'short' ? 'open' : 'short';
      run.virtual.connect(kind === 'thru' ? { kind, ports } : { kind, port: ports[0] });
      self.proceed();
    });
    await run.calibrate({}, operator);
    expect(ofType('prompt')[0].message).toBe(
      'Connection 1 of 16: Put the SHORT on the cable of port 1 (H of element [1,1]).',
    );
    expect(ofType('retry')[0].reason).toMatch(/thru between array ports 1 and 3 .* swapped/);
    run.virtual.connect();
    expect((await run.measure()).error).toBeLessThan(1e-3);
  });
});

describe('corrections that the user supplies', () => {
  const writeNetwork = (path, frequenciesHz, entriesAt) =>
    writeTouchstone(
      path,
      frequenciesHz.map((frequencyHz) => {
        const entries = entriesAt(frequencyHz);
        const size = Math.sqrt(entries.length);
        const data = Float64Array.from(entries.flatMap(({ re, im }) => [re, im]));
        return { frequencyHz, s: { size, data }, referenceOhms: uniformReference(size, 50) };
      }),
    );
  const delay = (hz, seconds, magnitude = 1) => cx.polar(magnitude, -2 * Math.PI * hz * seconds);

  it('takes standards from coefficients or from files alike', async () => {
    const array = dipoles(2, 1);
    const run = await virtualRun(array, REALISTIC);
    await run.calibrate();
    // Standards said to be 10 ps further on than they are move the reference plane back by that much.
    const behindLine = array.network.map(({ s, frequencyHz }) => {
      const data = s.data.slice();
      for (let entry = 0; entry < 16; entry++)
        cx.put(data, entry, cx.mul(cx.at(data, entry), delay(frequencyHz, 20e-12)));
      return { frequencyHz, s: { size: 4, data } };
    });
    const coarseHz = [2e9, 2.8e9, 3.5e9];
    await writeNetwork(join(run.folder, 'short.s1p'), coarseHz, (hz) => [delay(hz, 20e-12, -1)]);
    await writeNetwork(join(run.folder, 'open.s1p'), coarseHz, (hz) => [delay(hz, 20e-12)]);
    await writeNetwork(join(run.folder, 'thru.s2p'), coarseHz, (hz) => [
      cx.ZERO,
      delay(hz, 20e-12),
      delay(hz, 20e-12),
      cx.ZERO,
    ]);
    const kits = [
      { short: { delay: '10ps' }, open: { delay: '10ps' }, thru: { delay: '20ps' } },
      { short: { file: 'short.s1p' }, open: { file: 'OPEN.S1P' }, thru: { file: '.\\thru.s2p' } },
    ];
    for (const [index, kit] of kits.entries()) {
      const { points } = await run.measure(
        { calibration: { method: 'paths', kit } },
        { to: join(run.folder, `kit${index}`) },
      );
      expect(worstError(points, behindLine)).toBeLessThan(1e-3);
    }
    await expect(
      run.measure({ calibration: { method: 'paths', kit: { thru: { delay: '90ps' } } } }),
    ).rejects.toThrow(/does not fit the kit/);
  });

  it('removes paths given as files, and idle loads given as values or files', async () => {
    // The ideal bench serves the array behind known lines, whose matched far ends are then its idle loads.
    const array = nonReciprocal(dipoles(2, 1));
    const pathOf = (port, hz) => [
      cx.polar(0.05, port),
      delay(hz, port * 1e-9, 0.6),
      delay(hz, port * 1e-9, 0.8),
      cx.polar(0.2, -port),
    ];
    const embedded = array.network.map((point) => {
      const terms = [1, 2, 3, 4].map((port) => pathOf(port, point.frequencyHz));
      const system = zeroMatrix(4);
      const each = (matrix, value) => {
        for (let entry = 0; entry < 16; entry++) cx.put(matrix.data, entry, value(entry >> 2, entry % 4));
        return matrix;
      };
      each(system, (row, column) =>
        cx.sub(cx.of(+(row === column)), cx.mul(getEntry(point.s, row, column), terms[column][3])),
      );
      const inner = solve(system, point.s);
      const s = each(zeroMatrix(4), (row, column) =>
        cx.add(
          row === column ? terms[row][0] : cx.ZERO,
          cx.mul(cx.mul(terms[row][1], getEntry(inner, row, column)), terms[column][2]),
        ),
      );
      return { ...point, s };
    });
    const run = await virtualRun(
      { ...array, network: embedded },
      {},
      { calibration: { method: 'files', pathFiles: 'paths/{port:2}.s2p' } },
    );
    mkdirSync(join(run.folder, 'paths'));
    const frequenciesHz = array.network.map(({ frequencyHz }) => frequencyHz);
    for (const port of [1, 2, 3, 4]) {
      await writeNetwork(join(run.folder, `paths/0${port}.s2p`), frequenciesHz, (hz) => pathOf(port, hz));
      await writeNetwork(join(run.folder, `load${port}.s1p`), [1e9, 4e9], (hz) => [pathOf(port, hz)[3]]);
    }
    const ports = Object.fromEntries([1, 2, 3, 4].map((port) => [port, Object.values(pathOf(port, 0)[3])]));
    for (const [name, idleLoads] of Object.entries({
      values: { ports },
      files: { files: 'load{port}.s1p' },
      fitted: {},
    })) {
      const { points } = await run.measure({ idleLoads }, { to: join(run.folder, name) });
      expect(worstError(points, array.network), name).toBeLessThan(name === 'fitted' ? 1e-4 : 1e-6);
    }
    writeFileSync(
      join(run.folder, 'paths/03.s2p'),
      '# GHz S RI R 50\n2.7 0 0 1 0 1 0 0 0\n3.1 0 0 1 0 1 0 0 0\n',
    );
    await expect(run.measure()).rejects.toThrow(/03\.s2p has no data at 2\.9 GHz/);
  });
});
