import {
  amplitudeToDb,
  cx,
  getEntry,
  identityMatrix,
  setEntry,
  solve,
  toDegrees,
  uniformReference,
  zeroMatrix,
} from '@arraylab/core';
import { describe, expect, it } from 'vitest';
import { startBench } from '../index';
import { FREQUENCIES_HZ, pnaBench, sampleNetwork, trueTrace, worstDifference } from '../testing/benches';
import { Climate } from './climate';
import { realisticHardware } from './hardware';

const SEED = 7;
const hardware = realisticHardware(SEED, FREQUENCIES_HZ[2]);

/** What the VNA reads, from the waves at every port at once: b = S a, with a = T b + what the source sends. */
function solveWholeBench(s, route, frequencyHz, receiver, source) {
  const paths = route.map((port, index) => port && hardware.path(index + 1, port));
  const system = identityMatrix(s.size);
  for (let column = 0; column < s.size; column++) {
    const load = (paths[route.indexOf(column + 1)]?.arrayMatch ?? hardware.idleLoad(column + 1))(frequencyHz);
    for (let row = 0; row < s.size; row++) {
      setEntry(
        system,
        row,
        column,
        cx.sub(getEntry(system, row, column), cx.mul(getEntry(s, row, column), load)),
      );
    }
  }
  const wave = getEntry(solve(system, s), route[receiver - 1] - 1, route[source - 1] - 1);
  const [out, into] = [receiver, source].map((port) => paths[port - 1].transmission(frequencyHz));
  const stray = receiver === source ? paths[source - 1].vnaMatch : hardware.leakage(receiver, source);
  const { re, im } = cx.add(stray(frequencyHz), cx.mul(wave, cx.mul(out, into)));
  return [re, im];
}

/** A realistic bench with no drift, and with its noise averaged down to 1e-7. */
async function quietBench(options = {}) {
  const rig = await pnaBench({ bench: 'realistic', seed: SEED, thermometer: false, ...options });
  rig.bench.setTemperature(23);
  rig.vna.send('SENS:AVER ON;AVER:MODE POIN;COUN 65536');
  return rig;
}

describe('the realistic bench', () => {
  it.each([
    [[4, 2], 'S21'],
    [[4, 2], 'S11'],
    [[5, 1, 3, 2], 'S34'],
    [[5, 0, 3, 0], 'S13'],
  ])('agrees with a solve of the whole loaded network, on route %j', async (route, name) => {
    const { bench, measure } = await quietBench({ vnaPorts: route.length });
    const expected = FREQUENCIES_HZ.flatMap((hz, point) =>
      solveWholeBench(bench.truth(point).s, route, hz, +name[1], +name[2]),
    );
    expect(worstDifference(await measure(name, ...route), expected)).toBeLessThan(6e-7);
  });

  it('is as exact between the frequencies of the network', async () => {
    const { bench, vna, measure } = await quietBench();
    await vna.ask('SENS:FREQ:STAR 2.825GHz;STOP 2.825GHz;:SENS:SWE:POIN 1;*OPC?');
    const data = bench.truth(0).s.data.map((value, at) => 0.75 * value + 0.25 * bench.truth(1).s.data[at]);
    const expected = solveWholeBench({ size: 5, data }, [1, 3], 2.825e9, 2, 1);
    expect(worstDifference(await measure('S21', 1, 3), expected)).toBeLessThan(6e-7);
  });

  it('puts standards on the cable ends, and leaves their elements open', async () => {
    const { bench, control, measure } = await quietBench();
    const expectedOn = (standardAt, route, receiver, source) =>
      FREQUENCIES_HZ.flatMap((hz) => {
        const s = zeroMatrix(5);
        for (const [row, column, value] of standardAt) setEntry(s, row - 1, column - 1, cx.of(value));
        return solveWholeBench(s, route, hz, receiver, source);
      });
    for (const [name, reflection] of [
      ['SHORT', -1],
      ['OPEN', 1],
      ['LOAD', 0],
    ]) {
      await control.ask(`CONN:STAN ${name},3;*OPC?`);
      expect(
        worstDifference(await measure('S22', 0, 3), expectedOn([[3, 3, reflection]], [0, 3], 2, 2)),
      ).toBeLessThan(6e-7);
    }
    await control.ask('CONN:THRU 1,4;*OPC?');
    const thru = [
      [1, 4, 1],
      [4, 1, 1],
    ];
    expect(worstDifference(await measure('S21', 4, 1), expectedOn(thru, [4, 1], 2, 1))).toBeLessThan(6e-7);
    expect(worstDifference(await measure('S11', 4, 0), expectedOn(thru, [4, 0], 1, 1))).toBeLessThan(6e-7);
    const besideOpens = await measure('S11', 2, 0);
    await control.ask('CONN:ARR;*OPC?');
    const whole = FREQUENCIES_HZ.flatMap((hz, point) =>
      solveWholeBench(bench.truth(point).s, [2, 0], hz, 1, 1),
    );
    expect(worstDifference(await measure('S11', 2, 0), whole)).toBeLessThan(6e-7);
    expect(worstDifference(besideOpens, whole)).toBeGreaterThan(1e-3);
  });

  it('has paths and loads of the stated sizes', () => {
    const db = (response) => amplitudeToDb(cx.abs(response(2.9e9)));
    for (let port = 1; port <= 200; port++) {
      const { transmission, vnaMatch, arrayMatch } = hardware.path(1 + (port % 4), port);
      const delayNs = -cx.arg(cx.div(transmission(2.901e9), transmission(2.9e9))) / (2 * Math.PI * 1e-3);
      expect(Math.abs(db(transmission) + 4.5)).toBeLessThanOrEqual(1.5);
      expect(Math.abs(delayNs - 10)).toBeLessThanOrEqual(5);
      for (const match of [vnaMatch, arrayMatch]) expect(Math.abs(db(match) + 20)).toBeLessThanOrEqual(2);
      expect(Math.abs(db(hardware.idleLoad(port)) + 18)).toBeLessThanOrEqual(1.5);
    }
    expect(db(hardware.leakage(1, 2))).toBeCloseTo(-100, 6);
  });

  it('has -90 dB of noise, less by averaging, and repeats for a seed', async () => {
    const noiseOf = async (averages, seed) => {
      const { bench, vna, measure } = await pnaBench({ bench: 'realistic', seed, thermometer: false });
      bench.setTemperature(23);
      await vna.ask(
        `SENS:FREQ:STOP 2.8e9;:SENS:SWE:POIN 4000;:SENS:AVER ON;AVER:MODE POIN;COUN ${averages};*OPC?`,
      );
      const [first, second] = [await measure('S21', 0, 0), await measure('S21', 0, 0)];
      return amplitudeToDb(
        Math.sqrt(first.reduce((sum, value, at) => sum + (value - second[at]) ** 2, 0) / 8000),
      );
    };
    const noiseDb = await noiseOf(1, 1);
    expect(Math.abs(noiseDb + 90)).toBeLessThan(0.25);
    expect(Math.abs((await noiseOf(100, 1)) + 110)).toBeLessThan(0.25);
    expect(await noiseOf(1, 1)).toBe(noiseDb);
    expect(await noiseOf(1, 2)).not.toBe(noiseDb);
  });

  it('drifts 2 degrees in a run, which a parked input shows twice and in proportion to frequency', async () => {
    const { bench, sweep, read } = await quietBench({ network: sampleNetwork(12) });
    bench.setTemperature();
    const parked = async () => (await sweep(), [await read('S11'), await read('S22')]);
    const before = await parked();
    for (let step = 1; step < 66; step++) await sweep();
    const lagsDeg = bench.cableLagsDeg;
    const after = await parked();
    expect(Math.max(...lagsDeg)).toBeCloseTo(2, 2);
    expect(Math.min(...lagsDeg)).toBeLessThan(1.85);
    lagsDeg.forEach((lagDeg, cable) => {
      FREQUENCIES_HZ.forEach((hz, point) => {
        const turn = cx.div(cx.at(after[cable], point), cx.at(before[cable], point));
        expect(toDegrees(cx.arg(turn))).toBeCloseTo((-2 * lagDeg * hz) / 2.9e9, 3);
        expect(cx.abs(cx.at(after[cable], point))).toBeGreaterThan(0.85);
      });
    });
  });

  it('keeps its temperature smooth and bounded over many runs', () => {
    const climate = new Climate(100);
    const readings = Array.from({ length: 10_000 }, () => (climate.advance(), climate.celsius));
    expect(Math.max(...readings.map((celsius) => Math.abs(celsius - 23)))).toBeLessThan(4);
    expect(worstDifference(readings.slice(1), readings.slice(0, -1))).toBeLessThan(0.0061);
  });
});

describe('the network behind a bench', () => {
  it('is seen at 50 ohm whatever its own reference', async () => {
    const matchedAt100 = [{ frequencyHz: 1e9, s: zeroMatrix(2), referenceOhms: uniformReference(2, 100) }];
    const { measure } = await pnaBench({ network: matchedAt100 });
    expect(worstDifference(await measure('S11', 1, 2), [1 / 3, 0])).toBeLessThan(1e-7);
  });

  it('is interpolated between its points, and refused outside them', async () => {
    const { bench, vna, measure } = await pnaBench();
    vna.send('SENS:FREQ:STOP 3.1e9');
    expect(await vna.ask('SYST:ERR?')).toMatch(/^-222,.*outside the simulated network/);
    await vna.ask('SENS:SWE:POIN 5;*OPC?');
    const truth = trueTrace(bench, 2, 1);
    const between = [(truth[2] + truth[4]) / 2, (truth[3] + truth[5]) / 2];
    expect(worstDifference((await measure('S21', 1, 2)).slice(6, 8), between)).toBeLessThan(1e-8);
  });

  it('reflects exactly +1 at a parked input of the ideal bench', async () => {
    const { measure, read } = await pnaBench();
    expect(await measure('S22', 1, 0)).toEqual([1, 0, 1, 0, 1, 0]);
    expect(await read('S21')).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it('must be complete and in order', async () => {
    const partial = sampleNetwork();
    partial[1].s.data[2 * 7] = NaN;
    await expect(startBench({ network: partial })).rejects.toThrow(
      'S(2,3) was not measured at 2900000000 Hz',
    );
    await expect(startBench({ network: sampleNetwork().reverse() })).rejects.toThrow('must ascend');
    await expect(startBench({ network: [] })).rejects.toThrow('no frequency points');
  });
});
