import { describeElement } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import type { Route, SwitchMatrix } from '@arraylab/switch';
import type { Vna } from '@arraylab/vna';
import type { Bench } from '../config/load';
import { openSensors } from '../instruments/sensors';
import type { ChamberSensor } from '../instruments/sensors';
import { openSwitch } from '../instruments/switch';
import { openVna } from '../instruments/vna';
import { messageOf } from '../terminal/output';
import { Analyzer } from './analyzer';
import { Hands } from './hands';
import type { Operator } from './operator';

/** A bench whose instruments are connected and set up. */
export interface Session {
  readonly bench: Bench;
  readonly operator: Operator;
  readonly analyzer: Analyzer;
  readonly matrix: SwitchMatrix;
  readonly sensors: readonly ChamberSensor[];
  readonly hands: Hands;
}

export function describePort({ ports }: PortMap, port: number): string {
  const feed = ports.find((candidate) => candidate.port === port);
  return feed
    ? `port ${port} (${feed.polarization} of element ${describeElement([feed.column, feed.row])})`
    : `port ${port}`;
}

const MAKE_SAFE_TIMEOUT_MS = 10_000;

/** RF goes off before the switch moves. What cannot be done is said, and never hides why the run ended. */
export async function makeSafe(
  vna: Vna | undefined,
  matrix: SwitchMatrix | undefined,
  { warn }: Pick<Operator, 'warn'>,
): Promise<void> {
  await vna?.rfOff(AbortSignal.timeout(MAKE_SAFE_TIMEOUT_MS)).catch((error) => {
    warn(`RF may still be on; turn it off at the analyzer. ${messageOf(error)}`);
  });
  await matrix?.park(AbortSignal.timeout(MAKE_SAFE_TIMEOUT_MS)).catch((error) => {
    warn(`The switch could not be parked. ${messageOf(error)}`);
  });
}

/** Connects to the bench for `work`. However that ends, RF goes off and the switch is parked. */
export async function withSession<T>(
  bench: Bench,
  operator: Operator,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { config, size, portMap } = bench;
  const { signal } = operator;
  const hands = new Hands(bench, operator);
  const sensors = await openSensors(config.sensors);
  let analyzer: Analyzer | undefined;
  let matrix: SwitchMatrix | undefined;
  const switchOptions = {
    ...size,
    signal,
    portLabel: (port: number) => describePort(portMap, port),
    prompt: ({ message, route }: { message: string; route: Route }) => hands.moveCables(message, route),
    probe: async () => {
      await analyzer!.trigger(signal);
      return analyzer!.read(signal);
    },
  };
  try {
    // Both are tried even if one fails, so that the other is still made safe.
    const opened = await Promise.allSettled([
      openVna(config.vna, { signal }).then((vna) => (analyzer = new Analyzer(vna, bench))),
      openSwitch(config.switch, switchOptions).then((opened) => (matrix = opened)),
    ]);
    if (!analyzer || !matrix) throw opened.find((result) => result.status === 'rejected')?.reason;
    await analyzer.configure(signal);
    return await work({ bench, operator, analyzer, matrix, sensors, hands });
  } finally {
    await makeSafe(analyzer?.vna, matrix, operator);
    await Promise.allSettled(
      [analyzer?.vna, matrix, hands, ...sensors].map(async (device) => device?.close()),
    );
  }
}
