import { formatFrequency } from '@arraylab/core/internal';
import { specificationOf } from '../bench/specification';
import type { Setup } from '../journal/entries';
import type { NewSession } from '../journal/same-wiring';
import { digest, PROCESSING_SETUP } from '../journal/setup';
import type { DriftPlan } from '../plan/plan';
import type { Session } from './session';

export type Instruments = Pick<Session, 'bench' | 'sweeper' | 'matrix'>;

/** What a calibration depends on. Addresses and firmware may change; serial numbers and wiring may not. */
export function calibrationSetup({ bench, sweeper, matrix }: Instruments): Setup {
  const { frequenciesHz, powerDbm, correctionOn, ports, processing = [] } = sweeper.settings;
  const { identity, channel = 1 } = sweeper.vna;
  const band = `${formatFrequency(frequenciesHz[0])} to ${formatFrequency(frequenciesHz[frequenciesHz.length - 1])}`;
  const withoutFirmware = (identities: string): string =>
    identities
      .split('; ')
      .map((box) => box.split(',').slice(0, 3).join(','))
      .join('; ');
  return {
    sweep: `${frequenciesHz.length} points from ${band}, digest ${digest([...frequenciesHz].map(Math.round))}`,
    power: `${powerDbm} dBm`,
    // Each channel has its own correction and attenuators. It is no key of its own, which older setups would lack.
    analyzer: `${channel === 1 ? '' : `channel ${channel} of `}${withoutFirmware(identity)}`,
    'number of analyzer ports': bench.testPorts
      ? `${ports}: test ports ${bench.testPorts.join(', ')}`
      : String(ports),
    'analyzer correction': correctionOn ? 'on' : 'off',
    [PROCESSING_SETUP]: processing.join(', ') || 'none',
    switch: withoutFirmware(matrix.identity),
    wiring: `digest ${bench.access.matrix.wiringDigest}`,
  };
}

export function runSetup(session: Instruments, drift: DriftPlan | undefined): Setup {
  const { ifBandwidthHz, averages } = session.sweeper.settings;
  return {
    ...calibrationSetup(session),
    'IF bandwidth': formatFrequency(ifBandwidthHz),
    'number of averages': String(averages),
    'number of array ports': String(session.bench.portCount),
    'drift reference': String(drift?.reference ?? 'none'),
  };
}

export function describeSession(
  { bench, sweeper, matrix }: Instruments,
  setup: Setup,
  drift: DriftPlan | undefined,
): NewSession {
  const { startHz, stopHz, points, ifBandwidthHz, powerDbm, averages, frequenciesHz } = sweeper.settings;
  return {
    setup,
    config: bench.source,
    resolveWiring: bench.access.matrix.resolveWiring,
    portMap: bench.portMap,
    portCount: bench.portCount,
    vnaPorts: bench.size.vnaPorts,
    ...(bench.testPorts && { testPorts: bench.testPorts }),
    simulated: bench.access.openVirtualConnector !== undefined || /simulated/i.test(sweeper.vna.identity),
    instruments: [
      { role: 'VNA', identity: sweeper.vna.identity },
      { role: 'switch', identity: matrix.identity },
    ],
    sweep: { startHz, stopHz, points, ifBandwidthHz, powerDbm, averages },
    frequenciesHz: [...frequenciesHz],
    driftReference: drift?.reference ?? null,
    specification: specificationOf(bench.config, bench.frequenciesHz),
  };
}
