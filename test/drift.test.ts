import { cx, toRadians } from '@arraylab/core';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../packages/core/src/testing/random-network';
import { rowOfElements } from './support/networks';
import { dipoles, virtualRun, watchingOperator } from './support/virtual-run';

/** The worst cable of the realistic bench turns by 4 deg for each degree Celsius. */
const DEG_PER_CELSIUS = 4;

/** A calibrated bench whose cables move only when the test moves them. */
async function steadyRun(array, changes) {
  const run = await virtualRun(
    array,
    { bench: 'realistic' },
    { uncertainty: { elementCablePpmPerCelsius: 0 }, ...changes },
  );
  run.virtual.setTemperature(23);
  await run.calibrate();
  return run;
}

// The check of repeats would find sweeps that were corrected wrongly and measure them again, so it must find none.
describe('what the cables do during a wait is not spread over the sweeps around it', () => {
  const start = () => steadyRun(dipoles(2, 2), { drift: { every: 10 }, longestPause: '1min' });

  it('when the run is cut off and resumed', async () => {
    const run = await start();
    // An element's two ports hardly couple, so their reflections vouch for the sweeps since the last check.
    const isOneElement = ([a, b]) => Math.ceil(a / 2) === Math.ceil(b / 2);
    const { operator } = watchingOperator(
      (event, self) =>
        event.type === 'sweep' && event.doneSweeps >= 27 && isOneElement(event.ports) && self.abort(),
    );
    await expect(run.measure({}, { operator })).rejects.toMatchObject({ code: 'STOPPED' });
    run.virtual.setTemperature(25);
    const { error, record } = await run.measure({}, { resume: true });
    expect(record.retries).toEqual([]);
    expect(error).toBeLessThan(1e-3);
  });

  it('when the run pauses at the drift limit and the operator goes on', async () => {
    const run = await start();
    const { operator, ofType } = watchingOperator((event, self) => {
      if (event.type === 'sweep' && event.doneSweeps === 30) run.virtual.setTemperature(27);
      if (event.type === 'paused') self.proceed();
    });
    const { error, record } = await run.measure({}, { operator });
    expect(ofType('paused')).toHaveLength(1);
    expect(record.retries).toMatchObject([{ reason: expect.stringMatching(/has drifted by/) }]);
    expect(error).toBeLessThan(1e-3);
  });

  it('when the operator pauses it, and nor does it widen the interval', async () => {
    const run = await start();
    const { operator, ofType } = watchingOperator((event, self) => {
      if (event.type === 'sweep' && event.doneSweeps === 25) self.pause();
      if (event.type !== 'paused') return;
      run.virtual.setTemperature(25);
      self.proceed();
    });
    const { error, record } = await run.measure({}, { operator });
    expect(ofType('paused')).toHaveLength(1);
    expect(record.retries).toEqual([]);
    expect(error).toBeLessThan(1e-3);
    expect(record.uncertainty.tracking.flat()).toEqual(Array(3 * 8).fill(expect.closeTo(0, 3)));
  });
});

it('puts the drift that the reference misses between its visits into the uncertainty', async () => {
  const [every, stepCelsius] = [4, 0.02];
  // Many repeats keep the calibration's share of the tracking error small.
  const run = await steadyRun(dipoles(3, 2), {
    drift: { every },
    calibration: { method: 'paths', repeats: 10 },
  });
  const random = seededRandom(1);
  let celsius = 23;
  const { operator } = watchingOperator(
    ({ type }) =>
      type === 'sweep' &&
      run.virtual.setTemperature((celsius += random() < 0.5 ? stepCelsius : -stepCelsius)),
  );
  const { record } = await run.measure({}, { operator });
  // A random walk of n steps strays from the line between its ends by sqrt(n / 6) steps, rms.
  const missedRad = toRadians(stepCelsius * DEG_PER_CELSIUS) * Math.sqrt(every / 6);
  const { terms } = record.uncertainty.causes.find(({ cause }) => cause === 'drift-between-visits');
  const ratios = terms.tracking.map((rms) => rms / missedRad);
  expect(ratios).toHaveLength(3);
  expect(Math.min(...record.uncertainty.tracking.flat())).toBeGreaterThanOrEqual(Math.min(...terms.tracking));
  // The other cable drifts 0.4 to 0.9 times as much as the worst, and some 20 visits make the estimate.
  expect(Math.min(...ratios)).toBeGreaterThan(0.5);
  expect(Math.max(...ratios)).toBeLessThan(1.5);
});

describe('a cable that has turned since the calibration', () => {
  async function measureAfterTurn(degrees) {
    const run = await steadyRun(dipoles(2, 1));
    run.virtual.inject({ kind: 'drift-jump', degrees, vnaPort: 2 });
    return run.measure();
  }

  it.each([43, -43])('by %i deg is corrected', async (degrees) => {
    expect((await measureAfterTurn(degrees)).error).toBeLessThan(1e-3);
  });

  it.each([47, -47])('by %i deg is refused', (degrees) =>
    expect(measureAfterTurn(degrees)).rejects.toThrow(
      `VNA port 2 to the switch has drifted by ${-degrees}.0 deg`,
    ),
  );
});

it("pauses when a cable's loss changes by more than 0.5 dB, though its phase does not", async () => {
  // An open in place of a reference of 0.87 reads as 0.6 dB less loss, one way.
  const array = rowOfElements(4, (to, from) => cx.of(to === from ? 0.87 : 0));
  const run = await virtualRun(array, {}, { drift: { reference: 4 } });
  const { operator, ofType } = watchingOperator((event, self) => {
    if (event.type === 'sweep' && event.doneSweeps === 4) run.virtual.connect({ kind: 'open', port: 4 });
    if (event.type === 'paused') self.stop();
  });
  await expect(run.measure({}, { operator })).rejects.toMatchObject({ code: 'STOPPED' });
  expect(ofType('paused')[0].reason).toMatch(/drifted by -?0\.0 deg and -0\.60 dB/);
});
