import { cx } from '@arraylab/core';
import { calibrate, estimateRun, verifyCalibration } from '@arraylab/engine';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from './support/cli';
import { dipoles, virtualRun } from './support/virtual-run';
import { fieldBench, fieldDipoles, onlyErrors, scaleReadings, stretchCables } from './support/field-bench';

const THRUS = { method: 'paths', kit: { thru: { delay: 85e-12, loss: 2.3 } } };
const NO_THRUS = { method: 'paths', thrus: 'none' };
const OPEN_ENDS = { method: 'open-ends' };
const array = fieldDipoles(2, 1);

/** `scale(hz, receiver, source, route)` multiplies what the analyzer reads, as another bench would. */
async function benchWith(calibration, { scale, reaches, ...options } = {}) {
  const settings = { calibration };
  const field = await fieldBench(array, scratchFolder(), { errors: onlyErrors(), settings, ...options });
  const { vna } = field.instruments;
  const { configure } = vna;
  vna.configure = (sweep) =>
    reaches?.(sweep) === false ? Promise.reject(new Error('Out of range.')) : configure(sweep);
  if (scale) scaleReadings(field, scale);
  const prompts = () =>
    field.events.filter(({ type }) => type === 'prompt').map(({ connection }) => connection);
  return { ...field, prompts };
}

const lag = (hz, ns, size = 1) => cx.polar(size, -2e-9 * Math.PI * hz * ns);

describe.each([
  ['no thrus', NO_THRUS],
  ['open ends', OPEN_ENDS],
])('a calibration with %s', (_, calibration) => {
  it("recovers the array at a single frequency, behind an analyzer's unequal receivers", async () => {
    // The receivers differ by 0.8 of a turn, so the nearer root of their ratio is the wrong one.
    const scale = (hz, receiver) => (receiver === 1 ? lag(hz, 0.28, 0.8) : cx.ONE);
    const field = await benchWith(calibration, { scale });
    await field.calibrate();
    const { arc, record } = await field.measure();
    expect(arc.worst).toBeLessThan(0.002);
    expect(record.warnings.join()).toMatch(/no check of the sign between them/);
    const standards = field.prompts().filter(({ type }) => type === 'standard');
    expect(standards.filter(({ standard }) => standard === 'thru')).toEqual([]);
    expect(standards.length).toBeLessThanOrEqual(calibration === OPEN_ENDS ? 0 : 3 * 4 + 12);
  });
});

describe('no thrus', () => {
  it('asks for thrus at the first port if the analyzer takes no finer sweep, and keeps its standards', async () => {
    const field = await benchWith(NO_THRUS, { reaches: ({ points }) => points === 1 });
    await expect(field.calibrate()).rejects.toMatchObject({ code: 'THRUS_NEEDED' });
    expect(field.prompts()).toHaveLength(3);
    await field.calibrate({ calibration: THRUS });
    expect(
      field.prompts().filter(({ standard, ports }) => standard === 'open' && ports[0] === 1),
    ).toHaveLength(1);
  });

  it('makes do with a narrower sweep', async () => {
    const field = await benchWith(NO_THRUS, {
      reaches: ({ startHz, stopHz }) => startHz >= 2.8e9 && stopHz <= 3e9,
    });
    await field.calibrate();
    expect((await field.measure()).arc.worst).toBeLessThan(0.002);
  });

  it('is refused if one route inverts the signal, which no reflection shows', async () => {
    const sign = (input, route) => (input === 1 && route[1] === 3 ? -1 : 1);
    const scale = (_, receiver, source, route) => cx.of(sign(receiver, route) * sign(source, route));
    const field = await benchWith(NO_THRUS, { scale });
    await expect(field.calibrate()).rejects.toThrow(/ports \d and 3 changes sign/);
  });

  it("is refused if a path's phase is not that of a cable, as behind a hybrid", async () => {
    const turn = (input, route) => (route[input] === 2 ? 0.4 * Math.PI : 0);
    const scale = (_, receiver, source, route) => cx.polar(1, turn(receiver, route) + turn(source, route));
    await expect((await benchWith(NO_THRUS, { scale })).calibrate()).rejects.toThrow(
      /port 2 .* extrapolated to 0 Hz, is 14\d deg/,
    );
  });

  it('is refused if a path is not reciprocal', async () => {
    const gain = (input, route) => (route[input] === 3 ? 1.2 : 1);
    const scale = (_, receiver, source, route) => cx.of(gain(receiver, route) / gain(source, route));
    await expect((await benchWith(NO_THRUS, { scale })).calibrate()).rejects.toThrow(
      /differs between its two directions/,
    );
  });
});

it('open ends take out the fringing that is given', async () => {
  const errors = onlyErrors([], { openEndFarads: 30e-15 });
  const field = await benchWith({ ...OPEN_ENDS, fringing: 30 }, { errors });
  await field.calibrate();
  expect((await field.measure()).arc.worst).toBeLessThan(0.002);
});

it('open ends, and a later check, take out the drift at the time of each sweep', async () => {
  const field = await benchWith(OPEN_ENDS, { errors: onlyErrors(['analyzerCableDegPerCelsius']) });
  const { climate } = field.chamber.parts;
  const advance = climate.advance.bind(climate);
  let [celsius, celsiusPerSweep] = [20, 0.1];
  Object.defineProperty(climate, 'heldCelsius', { get: () => celsius });
  climate.advance = (sweeps) => ((celsius += celsiusPerSweep), advance(sweeps));
  await field.calibrate();
  [celsius, celsiusPerSweep] = [20, 0];
  expect((await field.measure()).arc.worst).toBeLessThan(0.002);
  expect((await verifyCalibration(field.bench(), field.operator())).holds).toBe(true);
});

it('open ends say so where echoes lie too near the open', async () => {
  const field = await benchWith(OPEN_ENDS, { bench: 'realistic', errors: undefined });
  await field.calibrate();
  expect((await field.measure()).record.warnings.join()).toMatch(/cannot be gated out/);
});

it.each([
  ['thrus', THRUS],
  ['no thrus', NO_THRUS],
  ['open ends', OPEN_ENDS],
])('with %s, a replaced cable is named and is calibrated alone', async (_, calibration) => {
  const field = await benchWith(calibration);
  await field.calibrate();
  const run = calibration === THRUS ? (await field.measure()).run : undefined;
  const verify = (options = { run }) => verifyCalibration(field.bench(), field.operator(), options);
  expect(await verify()).toMatchObject({ holds: true, changedPorts: [] });
  if (run) expect((await verify({})).holds).toBeNull();

  // It is 0.6 of a turn longer, so its sign changes too.
  stretchCables(field, { 4: 0.2e-9 });
  expect(await verify()).toMatchObject({ holds: false, changedPorts: [4] });

  field.events.length = 0;
  await calibrate(field.bench(), field.operator(), { ports: [4] });
  const asked = field.prompts().filter(({ ports }) => ports);
  expect(asked.length).toBeGreaterThan(0);
  expect(asked.filter(({ ports }) => !ports.includes(4))).toEqual([]);
  expect((await field.measure()).arc.worst).toBeLessThan(0.002);
});

it.each([
  ['no thrus', NO_THRUS],
  ['open ends', OPEN_ENDS],
])(
  "with %s, the virtual analyzer sweeps outside the array's band, and returns to the run's sweep",
  async (_, calibration) => {
    const run = await virtualRun(
      dipoles(2, 1, [2.9e9]),
      { bench: 'field', vna: 'znb', errors: onlyErrors() },
      { calibration },
    );
    await run.calibrate();
    expect((await run.measure()).error).toBeLessThan(0.002);
  },
);

it('the plan compares the methods', async () => {
  const methods = estimateRun((await benchWith(NO_THRUS)).bench()).calibrationMethods;
  expect(methods.filter(({ isChosen }) => isChosen).map(({ method }) => method)).toEqual(['no-thrus']);
  const hours = methods.map(({ seconds }) => seconds / 3600);
  expect(hours.slice(1)).toEqual(hours.slice(1).toSorted((a, b) => b - a));
  expect([methods[0].connections, methods[3].connections]).toEqual([16, 0]);
  expect(methods[3].expectedArcError).toBeGreaterThan(methods[1].expectedArcError);
});
