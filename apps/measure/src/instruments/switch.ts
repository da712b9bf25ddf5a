import { isRecord } from '@arraylab/core/internal';
import type { SwitchAccess } from '@arraylab/engine';
import { digest } from '@arraylab/engine/internal';
import { connectSwitch, wiringOf, wiringTable } from '@arraylab/switch';
import type { ConnectOptions, SwitchMatrix, SwitchOptions, Wiring } from '@arraylab/switch';
import type { SwitchConfig } from '../config/instrument-types';
import { switchSchema } from '../config/switch-schema';
import { readSecret } from './secrets';
import { serialOptions } from './serial';
import { snmpOptions, toMilliseconds } from './snmp';

export interface BenchSize {
  readonly vnaPorts: number;
  readonly arrayPorts: number;
}

export interface OpenSwitchOptions extends BenchSize, ConnectOptions {}

type MatrixConfig = Exclude<SwitchConfig, { type: 'tree' | 'manual' }>;
type BoxConfig = MatrixConfig | Extract<SwitchConfig, { type: 'tree' }>['boxes'][number];

/** Adds what only a connection needs: the secrets, and the timeout in the drivers' unit. */
function connectable<Box extends BoxConfig>(box: Box): Box {
  const known: BoxConfig = box;
  if (known.type === 'snmp') return { ...box, ...snmpOptions(known) };
  const password = known.type === 'mini-circuits' ? readSecret(known.passwordEnv, 'passwordEnv') : undefined;
  const serial = 'serial' in known ? serialOptions(known.serial) : undefined;
  const startupMs = known.type === 'template' ? toMilliseconds(known.startup) : undefined;
  return { ...box, password, serial, startupMs, timeoutMs: toMilliseconds(known.timeout) };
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
  const { prompt, probe, signal, transcript, describeOutput = (port) => `array port ${port}` } = options;
  const connectOptions = { signal, transcript, describeOutput };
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

/** Keys of the switch's config that say how it is reached, not how it is wired. */
const NOT_WIRING =
  /^(address|timeout|settle|serial|terminator|retries|readBack|verify|echo|prompt|startup|checkCables|idleTermination|user|version|context|password.*|.*Protocol|.*Env)$/;

function resolveWiring(source: unknown, size: BenchSize): string | undefined {
  const { data: config } = switchSchema.safeParse(isRecord(source) ? source.switch : undefined);
  try {
    return config && JSON.stringify(wiringTable(sized(config, size)));
  } catch {
    // A switch that cannot serve this bench at all is not wired like the one that does.
    return undefined;
  }
}

/** `written` is the section as it was written, which is what released calibrations hold a digest of. */
export function switchAccess(
  config: SwitchConfig,
  written: unknown,
  size: BenchSize,
  testPorts?: readonly number[],
): SwitchAccess {
  return {
    address: 'address' in config ? config.address : undefined,
    addresses: config.type === 'tree' ? config.boxes.map(({ address }) => address) : undefined,
    isManual: config.type === 'manual',
    wiringDigest: digest(written, NOT_WIRING),
    // With chosen test ports the inputs in use need not be the first as written, so only the digest can be trusted.
    resolveWiring: testPorts ? undefined : (source) => resolveWiring(source, size),
    open: (options) => openSwitch(config, { ...size, ...options }),
  };
}
