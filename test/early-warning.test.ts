// Faults that are named while a run goes on, and mended, against the sound array that the bench serves.
import { arcOfBeam, createExcitation, cx, gridPortMap, submatrix } from '@arraylab/core';
import { startLivePage } from '@arraylab/report/live';
import { dipoleArray } from '@arraylab/simulator';
import { describe, expect, it } from 'vitest';
import { cutOff, insertInLine, swapPorts } from '../packages/core/src/testing/plant-fault';
import { scratchFolder } from './support/cli';
import { faultyBench } from './support/faulty-bench';

const portMap = gridPortMap({ columns: 5, rows: 5, pitchXM: 0.0508, polarizations: ['H'] });
const ARRAY = { portMap, network: [...dipoleArray(portMap, [2.9e9])] };
const FAULTS = [
  { kind: 'open', ports: [13], plant: (s) => cutOff(s, 13, cx.ONE) },
  { kind: 'swapped-cables', ports: [2, 19], plant: (s) => swapPorts(s, 2, 19) },
  { kind: 'polarity', ports: [8], plant: (s) => insertInLine(s, 8, cx.of(-1)) },
];
const [OPEN, SWAP, POLARITY] = FAULTS;
/** The worst error in ARC that a run of the sound array is held to as well. */
const AS_SOUND = 0.004;

async function benchWith(plant, options) {
  const bench = await faultyBench(ARRAY, scratchFolder(), { bench: 'realistic', ...options });
  await bench.plant(plant);
  const of = (type) => bench.field.events.filter((event) => event.type === type);
  return { ...bench, of };
}

describe('a run', () => {
  it.each(FAULTS)('names $kind early, and measures no pair twice', async ({ kind, ports, plant }) => {
    const bench = await benchWith(plant);
    let sweeps = 0;
    const { record } = await bench.run('run', ({ type }) => (sweeps += Number(type === 'sweep')));
    expect(bench.of('fault')).toMatchObject([{ kind, ports, severity: 'fault', totalSweeps: 350 }]);
    expect(bench.of('fault')[0].doneSweeps).toBeLessThan(0.4 * 350);
    expect([sweeps, record.plan.complete]).toEqual([350, true]);
  });

  it('with three analyzer ports also takes the steps with near pairs first', async () => {
    const bench = await benchWith(POLARITY.plant, { vnaPorts: 3 });
    await bench.run('run', ({ type }, operator) => type === 'fault' && operator.abort()).catch(String);
    const [{ doneSweeps, totalSweeps }] = bench.of('fault');
    expect(doneSweeps).toBeLessThan(0.7 * totalSweeps);
  });

  it('names a wrong order of the ports, which no single port shows, and does not pause for it', async () => {
    const serpentine = portMap.ports.map(
      ({ column, row }) => 5 * (row - 1) + (row % 2 ? column - 1 : 5 - column),
    );
    const bench = await benchWith((s) => submatrix(s, serpentine));
    await bench.run('run', ({ type }, operator) => type === 'prompt' && operator.stop(), {
      onFault: 'pause',
    });
    expect(bench.of('fault')).toMatchObject([
      {
        kind: 'port-map',
        message: expect.stringMatching(/serpentine/),
        doneSweeps: expect.toSatisfy((done) => done < 175),
      },
    ]);
  });

  it('of a sound array raises no alarm, and shows corrected data and the ARC on its page', async () => {
    const bench = await benchWith();
    const page = await startLivePage({ portMap, controls: bench.field.operator() });
    await bench.run('run', (event) => page.publish(event));
    const state = await (await fetch(`${page.url}state`)).json();
    await page.close();
    expect(state).toMatchObject({ faults: [], isCorrected: true, referenceArc: { element: [3, 3] } });
    const [{ s }] = ARRAY.network;
    const levelDb = (1 - Buffer.from(state.matrix, 'base64')[12 * 25 + 13]) / 2;
    expect(Math.abs(levelDb - 20 * Math.log10(cx.abs(cx.at(s.data, 12 * 25 + 13))))).toBeLessThan(0.7);
    for (const { phiDeg, arcDb } of state.referenceArc.cuts) {
      state.referenceArc.thetaDeg.forEach((thetaDeg, at) => {
        const truth = arcOfBeam(s, createExcitation(portMap, 'H'), 2.9e9, { thetaDeg, phiDeg })[12];
        expect(Math.abs(10 ** (arcDb[at] / 20) - cx.abs(truth))).toBeLessThan(0.01);
      });
    }
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
  });
});

describe('mending', () => {
  it.each([...FAULTS.map((fault) => ({ ...fault, vnaPorts: 2 })), { ...SWAP, vnaPorts: 5 }])(
    '$kind in a pause, with $vnaPorts analyzer ports, gives the sound array',
    async ({ ports, plant, vnaPorts }) => {
      const bench = await benchWith(plant, { vnaPorts });
      const mend = async ({ type }, operator) =>
        type === 'prompt' && (await bench.plant(), operator.proceed());
      const { record } = await bench.run('run', mend, { onFault: 'pause' });
      expect(bench.of('prompt').at(-1)).toMatchObject({ connection: { type: 'mend', ports } });
      expect(bench.of('fault-cleared')).toMatchObject([{ ports }]);
      expect(record.warnings.join()).toMatch(/the one that was calibrated/);
      // The final check would add retries of its own for any stale sweep that it could see.
      expect(record.retries).toMatchObject([{ ports }]);
      expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
    },
  );

  it('is asked for only once', async () => {
    const bench = await benchWith(OPEN.plant, { settings: { onFault: 'pause' } });
    let prompts = 0;
    await bench.run('run', ({ type }, operator) => type === 'prompt' && (prompts++, operator.proceed()));
    expect([prompts, bench.of('fault').length, bench.of('fault-cleared').length]).toEqual([1, 2, 0]);
  });

  it.each([
    ['at the prompt', OPEN, 'pause', ({ type }) => type === 'prompt'],
    ['long after the fault was named', OPEN, 'continue', ({ doneSweeps }) => doneSweeps === 250],
    ['long after a swap was named', SWAP, 'continue', ({ doneSweeps }) => doneSweeps === 250],
  ])('leaves nothing stale if the run was stopped %s', async (_, { plant }, onFault, isTime) => {
    const bench = await benchWith(plant);
    const stopped = bench.run('run', (event, operator) => isTime(event) && operator.abort(), { onFault });
    await expect(stopped).rejects.toMatchObject({ code: 'STOPPED' });
    await bench.plant();
    await bench.run('run', () => undefined, { resume: true });
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
  });

  it("is noticed after the operator's own pause", async () => {
    const bench = await benchWith(SWAP.plant);
    await bench.run('run', async ({ type }, operator) => {
      if (type === 'fault') operator.pause();
      if (type === 'paused') await bench.plant().then(() => operator.proceed());
    });
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
  });

  it('is noticed at the end if the run was never paused', async () => {
    const bench = await benchWith(POLARITY.plant);
    const { vna } = bench.field.instruments;
    const trigger = vna.trigger.bind(vna);
    let sweeps = 0;
    vna.trigger = async (...args) => (++sweeps === 250 && (await bench.plant()), trigger(...args));
    await bench.run('run', () => undefined);
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
  });

  it('of a swap takes both ports when `remeasure` names one', async () => {
    const bench = await benchWith(SWAP.plant);
    await bench.run('run', () => undefined);
    await bench.plant();
    const { record } = await bench.run('run', () => undefined, { resume: true, remeasure: [2] });
    expect(record.retries.map(({ ports }) => ports)).toEqual([[2], [2, 19]]);
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
  });

  it('of the wrong cable is noticed, though no reflection shows it', async () => {
    const bench = await benchWith(POLARITY.plant);
    const slips = [(s) => insertInLine(POLARITY.plant(s), 17, cx.of(-1))];
    await bench
      .run(
        'run',
        async ({ type }, operator) => {
          if (type === 'prompt') await bench.plant(slips.pop()).then(() => operator.proceed());
          if (type === 'fault' && slips.length === 0) operator.stop();
        },
        { onFault: 'pause' },
      )
      .catch(String);
    expect(JSON.stringify(bench.of('warning'))).toMatch(/couplings of port 17 changed/);
    await bench.plant();
    await bench.run('run', () => undefined, { resume: true });
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
  });

  it('is noticed after a stop while the port was being measured again', async () => {
    const bench = await benchWith(POLARITY.plant);
    let left = Infinity;
    const stopSoonAfter = ({ type }, operator) => {
      if (type === 'prompt') left = (operator.proceed(), 12);
      if (type === 'sweep' && --left === 0) operator.abort();
    };
    await expect(bench.run('run', stopSoonAfter, { onFault: 'pause' })).rejects.toThrow(/Stopped/);
    await bench.plant();
    await bench.run('run', () => undefined, { resume: true });
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
  });

  it('keeps the sweeps if a resumed run finds many ports changed', async () => {
    const bench = await benchWith(POLARITY.plant);
    await bench.run('run', ({ doneSweeps }, operator) => doneSweeps === 200 && operator.stop()).catch(String);
    await bench.plant((s) => ({ ...s, data: s.data.map((value) => -value) }));
    await expect(bench.run('run', () => undefined, { resume: true })).rejects.toThrow(
      /ports 1-7.* no longer/,
    );
    await bench.plant(POLARITY.plant);
    const { record } = await bench.run('run', () => undefined, { resume: true });
    expect(record.retries.filter(({ ports }) => ports.length > 0)).toEqual([]);
  });

  it('that no fault asked for has its echoes measured again by `remeasure`, and nothing else has', async () => {
    const loose = (s) => {
      const open = OPEN.plant(s);
      return { ...s, data: s.data.map((value, at) => 0.7 * value + 0.3 * open.data[at]) };
    };
    const bench = await benchWith(loose);
    await bench.run('run', () => undefined);
    expect(bench.of('fault')).toEqual([]);
    await bench.plant();
    await bench.run('run', () => undefined, { resume: true, remeasure: [13] });
    expect(await bench.errorOf('run')).toBeLessThan(AS_SOUND);
    let sweeps = 0;
    await bench.run('run', ({ type }) => (sweeps += Number(type === 'sweep')), {
      resume: true,
      remeasure: [13],
    });
    expect(sweeps).toBe(2 + 24);
  });

  it('is not assumed on resuming with the fault still there', async () => {
    const bench = await benchWith(SWAP.plant);
    await bench.run('run', ({ doneSweeps }, operator) => doneSweeps === 250 && operator.stop()).catch(String);
    const { record } = await bench.run('run', () => undefined, { resume: true });
    expect([record.retries, bench.of('fault').length]).toEqual([[], 2]);
  });
});
