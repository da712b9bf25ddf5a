import type { Transcript } from '@arraylab/scpi';
import { connectSwitch, wiringOf } from '@arraylab/switch';
import type { ConnectOptions, SwitchMatrix, SwitchOptions, Wiring } from '@arraylab/switch';
import { readSecret } from './secrets';
import { snmpOptions, toMilliseconds } from './snmp';
import type { SwitchConfig } from './switch-schema';

export { switchSchema } from './switch-schema';
export type { SwitchConfig } from './switch-schema';

export interface BenchSize {
  readonly vnaPorts: number;
  readonly arrayPorts: number;
}

export interface OpenSwitchOptions extends BenchSize, Pick<ConnectOptions, 'prompt' | 'probe' | 'signal'> {
  readonly transcript?: Transcript;
  /** Names an array port in errors and prompts. */
  readonly portLabel?: (port: number) => string;
}

type MatrixConfig = Exclude<SwitchConfig, { type: 'tree' | 'manual' }>;
type BoxConfig = MatrixConfig | Extract<SwitchConfig, { type: 'tree' }>['boxes'][number];

/** Adds what only a connection needs: the secrets, and the timeout in the drivers' unit. */
function connectable<Box extends BoxConfig>(box: Box): Box {
  const known: BoxConfig = box;
  if (known.type === 'snmp') return { ...box, ...snmpOptions(known) };
  const password = known.type === 'mini-circuits' ? readSecret(known.passwordEnv, 'passwordEnv') : undefined;
  return { ...box, password, timeoutMs: toMilliseconds(known.timeout) };
}

const sized = (config: SwitchConfig, { vnaPorts, arrayPorts }: BenchSize): SwitchOptions => ({
  ...config,
  inputCount: vnaPorts,
  outputCount: arrayPorts,
  settleMs: toMilliseconds(config.settle),
});

/** What the switch can route. It reaches no instrument and needs no secret. */
export const switchWiring = (config: SwitchConfig, size: BenchSize): Wiring => wiringOf(sized(config, size));

export async function openSwitch(config: SwitchConfig, options: OpenSwitchOptions): Promise<SwitchMatrix> {
  const { prompt, probe, signal, transcript, portLabel = (port) => `array port ${port}` } = options;
  const connectOptions = { signal, transcript, describeOutput: portLabel };
  if (config.type === 'manual') {
    return connectSwitch(sized(config, options), {
      ...connectOptions,
      prompt,
      probe: config.checkCables === false ? undefined : probe,
    });
  }
  const complete =
    config.type === 'tree' ? { ...config, boxes: config.boxes.map(connectable) } : connectable(config);
  return connectSwitch(sized(complete, options), connectOptions);
}
