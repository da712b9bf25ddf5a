import { formatFrequency } from '@arraylab/core/internal';
import type { Bench } from '../bench/bench';
import type { Sweeper } from '../session/sweeper';
import type { Findings } from './findings';

const describeBand = (fromHz: number, toHz: number): string =>
  `${formatFrequency(fromHz)} to ${formatFrequency(toHz)}`;

/** Compares the analyzer with the bench's sweep, and sets it. False if it is not ready to sweep. */
export async function checkAnalyzer(
  { config, frequenciesHz, size }: Bench,
  sweeper: Sweeper,
  findings: Findings,
  signal: AbortSignal,
): Promise<boolean> {
  const { vna } = sweeper;
  findings.add('ports', { status: 'ok', message: `${vna.portCount}, of which ${size.vnaPorts} are in use` });

  const isInRange = await findings.attempt('range', () => {
    const { minHz, maxHz } = vna.limits;
    if (minHz === undefined || maxHz === undefined) {
      return { status: 'skipped', message: 'this family cannot be asked; setting the sweep tests it' };
    }
    const [firstHz, lastHz] = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]];
    const range = describeBand(minHz, maxHz);
    if (firstHz >= minHz - 1 && lastHz <= maxHz + 1) return `${range}, which covers the sweep`;
    const message = `It covers ${range}, but the sweep is ${describeBand(firstHz, lastHz)}. Narrow the sweep.`;
    return { status: 'failed', message };
  });

  const isSet =
    isInRange &&
    (await findings.attempt('sweep', async () => {
      await sweeper.configure(signal);
      const { startHz, stopHz, points, ifBandwidthHz, powerDbm, averages } = sweeper.settings;
      const message =
        `${describeBand(startHz, stopHz)}, points ${points}, IF bandwidth ${formatFrequency(ifBandwidthHz)}, ` +
        `power ${powerDbm} dBm, averages ${averages}`;
      const { ifBandwidth, power } = config.sweep;
      if (Math.abs(ifBandwidthHz / ifBandwidth - 1) < 0.01 && Math.abs(powerDbm - power) < 0.1)
        return message;
      return {
        status: 'warning',
        message: `${message}; ${formatFrequency(ifBandwidth)} and ${power} dBm were asked for`,
      };
    }));

  await findings.attempt('correction', async () => {
    if (isSet ? sweeper.settings.correctionOn : await vna.isCorrectionOn(signal)) return 'on';
    if (config.calibration.method !== 'vna') return 'off';
    return {
      status: 'failed',
      message: `It is off${(vna.channel ?? 1) > 1 ? ` on channel ${vna.channel}` : ''}, but calibration.method is vna. Calibrate the analyzer, or set vna.recall.`,
    };
  });
  for (const message of sweeper.warnings) findings.add('state', { status: 'warning', message });
  return isSet;
}
