import { connectVna, sParameter, VNA_FAMILIES } from '@arraylab/vna';
import { expect, it, onTestFinished } from 'vitest';
import { failure } from './rig';

/**
 * What every driver promises, in tests that need nothing but an analyzer. `start` resolves to its `address`, the
 * `settings` to sweep, any `options` to connect with and, if the network is known, `expectTruth(data)`.
 */
export function vnaContract(start) {
  async function open() {
    const { address, settings, options, expectTruth } = await start();
    const vna = await connectVna(address, options);
    onTestFinished(() => vna.close());
    const expectData = (data, points = settings.points) => {
      expect(data.ports).toBe(settings.ports);
      expect(data.frequenciesHz).toHaveLength(points);
      expect(data.s).toHaveLength(2 * points * settings.ports ** 2);
      expect(data.s.every(Number.isFinite)).toBe(true);
      expectTruth?.(data);
    };
    return { vna, settings, expectData };
  }

  it('identifies itself, reads its settings back and measures', async () => {
    const { vna, settings, expectData } = await open();
    expect(VNA_FAMILIES).toContain(vna.family);
    expect(vna.identity).toMatch(/,.*,/);
    expect(vna.portCount).toBeGreaterThanOrEqual(settings.ports);

    const applied = await vna.configure({ ...settings, ifBandwidthHz: 1000, powerDbm: -15 });
    expect(applied).toMatchObject({
      points: settings.points,
      ports: settings.ports,
      averages: 1,
      powerDbm: -15,
    });
    expect(applied.ifBandwidthHz).toBe(1000);
    expect(applied.startHz).toBeCloseTo(settings.startHz, 0);
    expect(applied.stopHz).toBeCloseTo(settings.stopHz, 0);
    expect(applied.measureSeconds).toBeGreaterThanOrEqual(0);
    expect(applied.correctionOn).toBe(await vna.isCorrectionOn());

    const data = await vna.sweep();
    expectData(data);
    expect(data.frequenciesHz).toEqual(applied.frequenciesHz);
    const at = 2 * settings.ports;
    expect(sParameter(data, 2, 1)[0]).toEqual({ re: data.s[at], im: data.s[at + 1] });
  });

  it('averages, and reads the same data until the next trigger', async () => {
    const { vna, settings, expectData } = await open();
    expect((await vna.configure({ ...settings, averages: 3 })).averages).toBe(3);
    await vna.trigger();
    const data = await vna.read();
    expectData(data);
    expect((await vna.read()).s).toEqual(data.s);
    await vna.verify();
  });

  it('moves between ranges, up and down, and to single frequencies', async () => {
    const { vna, settings, expectData } = await open();
    const { startHz, stopHz } = settings;
    const middleHz = (startHz + stopHz) / 2;
    for (const range of [
      { startHz, stopHz: startHz, points: 1 },
      { startHz: middleHz, stopHz, points: 3 },
      { startHz, stopHz: startHz, points: 2 },
      { startHz: stopHz, stopHz, points: 1 },
      { startHz, stopHz: middleHz, points: 2 },
    ]) {
      const applied = await vna.configure({ ...settings, ...range });
      expect(applied.startHz).toBeCloseTo(range.startHz, 0);
      expectData(await vna.sweep(), range.points);
    }
  });

  it('refuses what it cannot sweep, and data that it has not measured', async () => {
    const { vna, settings, expectData } = await open();
    await expect(vna.sweep()).rejects.toMatchObject(failure('SETTINGS_CHANGED', /configure/));
    for (const wrong of [{ points: 0 }, { stopHz: 1 }, { powerDbm: NaN }, { ports: vna.portCount + 1 }]) {
      await expect(vna.configure({ ...settings, ...wrong })).rejects.toMatchObject(failure('BAD_SETTING'));
    }
    await expect(vna.configure({ ...settings, stopHz: 5e12 })).rejects.toThrow(/5000 GHz/);
    await vna.configure(settings);
    await expect(vna.read()).rejects.toMatchObject(failure('BAD_SETTING', /trigger/));
    await vna.configure(settings);
    expectData(await vna.sweep());
  });

  it('turns RF off after a cancelled sweep, and measures again after reconnecting', async () => {
    const { vna, settings, expectData } = await open();
    await vna.configure(settings);
    const controller = new AbortController();
    const cancelled = vna.sweep(controller.signal);
    controller.abort();
    await expect(cancelled).rejects.toMatchObject(failure('CANCELLED'));
    await vna.rfOff();
    await expect(vna.trigger()).rejects.toMatchObject(failure('SETTINGS_CHANGED'));
    await vna.reconnect();
    await vna.configure(settings);
    for (const data of await Promise.all([vna.sweep(), vna.sweep()])) expectData(data);
    await vna.rfOff();
  });

  it('reports a calibration that it does not have', async () => {
    const { vna } = await open();
    await expect(vna.recallCalibration('arraylab-no-such.cal')).rejects.toThrow(/arraylab-no-such/);
  });

  it('closes with `await using`', async () => {
    const { vna } = await open();
    {
      await using held = vna;
      await held.isCorrectionOn();
    }
    await expect(vna.isCorrectionOn()).rejects.toMatchObject(failure('CANCELLED', /closed/));
  });
}
