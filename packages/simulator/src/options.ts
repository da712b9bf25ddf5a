import { ArraylabError } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import type { Fault } from './faults/fault';
import { MODULE_KINDS } from './module/virtual-module';
import type { ModuleKind } from './module/virtual-module';
import { completeErrors } from './physics/field-errors';
import type { FieldErrors } from './physics/field-errors';
import type { CabledTree } from './switch/cabled-tree';
import { SWITCH_KINDS, TREE_KINDS } from './switch/kinds';
import type { SwitchKind } from './switch/kinds';
import { DIALECTS, VNA_FAMILIES } from './vna/virtual-vna';
import type { VnaFamily } from './vna/virtual-vna';

/** Every `BenchKind`, for a menu or a check of input. */
export const BENCH_KINDS = ['ideal', 'realistic', 'field'] as const;
/**
 * An `ideal` bench shows the device as it is. A `realistic` one adds the errors that a calibration must remove, and a
 * `field` one also those of ordinary relays, cables and standards, which no calibration removes in full.
 */
export type BenchKind = (typeof BENCH_KINDS)[number];

/** The device and the virtual instruments that `startBench` puts around it. Every option has a default. */
export interface BenchOptions {
  /** The device, in ascending frequency and any reference impedance. By default, an 8x8 `dipoleArray`. */
  readonly network?: Iterable<NetworkPoint> | AsyncIterable<NetworkPoint>;
  /** `ideal` by default. A realistic bench has lossy paths, imperfect idle loads, drift, leakage and noise. */
  readonly bench?: BenchKind;
  /** For the `field` bench: the errors whose sizes are to differ from `FIELD_ERRORS`. */
  readonly errors?: Partial<FieldErrors>;
  /** Picks the paths, the loads and the noise; 1 by default. */
  readonly seed?: number;
  /** `pna` by default. */
  readonly vna?: VnaFamily;
  /** 2 by default. A `pna` or a `znb` has up to 24, a `librevna` or a `fieldfox` 2, and the others 2 or 4. */
  readonly vnaPorts?: number;
  /** The channel that has the VNA's calibration, at the start and in its stored states; 1 by default. */
  readonly vnaChannel?: number;
  /** Replaces the VNA's reply to `*IDN?`. */
  readonly vnaIdentity?: string;
  /** The calibrations and states stored on the VNA, by name without an extension; `['bench']` by default. */
  readonly storedCalibrations?: readonly string[];
  /** Makes the VNA's HiSLIP server one that has only overlapped mode. By default it has only synchronized mode. */
  readonly hislipOverlapped?: boolean;
  /** Also serves VXI-11's portmapper on port 111, if that port can be had. Most VXI-11 clients need it. */
  readonly portmapper?: boolean;
  /** The time of one sweep of every port; 0 by default. */
  readonly sweepMs?: number;
  /** `channel-list` by default. */
  readonly switch?: SwitchKind;
  /** A tree of your own, to serve in place of `switch`. */
  readonly tree?: CabledTree;
  /** Serves the Mini-Circuits switches over HTTP, not Telnet. */
  readonly switchHttp?: boolean;
  /** The password that the Mini-Circuits switches ask for, if any. */
  readonly switchPassword?: string;
  /** The time that relays take to move, during which nothing gets through; 0 by default. */
  readonly switchMs?: number;
  /** The electronic calibration module, if there is to be one. An `ecal` needs the `pna`. */
  readonly module?: ModuleKind;
  /** Whether there is an SNMP thermometer. By default, on all but the ideal bench. */
  readonly thermometer?: boolean;
  /** On the realistic bench, the sweeps over which the worst cable drifts 2 degrees. By default those of a full matrix, and at least 60. */
  readonly sweepsPerRun?: number;
  readonly faults?: readonly Fault[];
  /** The address to listen on; 127.0.0.1 by default. */
  readonly host?: string;
  /** Follows the loading of the network on a bench with idle loads, which takes a while for hundreds of ports. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Cancels the start. */
  readonly signal?: AbortSignal;
}

const DEFAULTS = {
  bench: 'ideal' as BenchKind,
  seed: 1,
  vna: 'pna' as VnaFamily,
  vnaPorts: 2,
  storedCalibrations: ['bench'] as readonly string[],
  sweepMs: 0,
  switch: 'channel-list' as SwitchKind,
  switchHttp: false,
  switchMs: 0,
  host: '127.0.0.1',
};

export type CompleteOptions = BenchOptions & typeof DEFAULTS;

function requireOption(isMet: boolean, message: string): void {
  if (!isMet) throw new ArraylabError('BAD_OPTION', message);
}

/** Fills in the defaults, and throws if the bench cannot be built. */
export function completeOptions(options: BenchOptions): CompleteOptions {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const complete: CompleteOptions = { ...DEFAULTS, ...given };
  const { bench, vna, vnaPorts, seed, sweepMs, switchMs, sweepsPerRun = 1, host } = complete;
  const demandOneOf = (name: string, value: string, choices: readonly string[]): void =>
    requireOption(
      choices.includes(value),
      `There is no ${name} "${value}". Choose from: ${choices.join(', ')}.`,
    );
  demandOneOf('kind of bench', bench, BENCH_KINDS);
  demandOneOf('VNA family', vna, VNA_FAMILIES);
  demandOneOf('kind of switch', complete.switch, SWITCH_KINDS);
  requireOption(
    bench === 'field' || Object.keys(complete.errors ?? {}).length === 0,
    `Only the field bench has errors to set, and this one is ${bench}.`,
  );
  completeErrors(complete.errors);
  if (complete.module !== undefined) demandOneOf('calibration module', complete.module, MODULE_KINDS);
  requireOption(
    complete.module !== 'ecal' || vna === 'pna',
    `An ECal is reached through a pna, not a ${vna}.`,
  );
  const { portCounts } = DIALECTS[vna];
  requireOption(
    portCounts.includes(vnaPorts),
    `A ${vna} has ${portCounts.length > 2 ? `${portCounts[0]} to ${portCounts.at(-1)}` : portCounts.join(' or ')} ports, not ${vnaPorts}.`,
  );
  const { vnaChannel = 1 } = complete;
  const channelCount = DIALECTS[vna].channels?.most ?? 1;
  requireOption(
    Number.isInteger(vnaChannel) && vnaChannel >= 1 && vnaChannel <= channelCount,
    `A simulated ${vna} has ${channelCount > 1 ? `channels 1 to ${channelCount}` : 'channel 1 only'}, not ${vnaChannel}.`,
  );
  requireOption(
    !TREE_KINDS.includes(complete.switch) || complete.tree !== undefined || vnaPorts <= 4,
    `The simulated tree has 4 inputs at most, not ${vnaPorts}. Choose another kind of switch.`,
  );
  requireOption(Number.isSafeInteger(seed), `The seed must be a whole number, not ${seed}.`);
  for (const [name, ms] of Object.entries({ sweep: sweepMs, switching: switchMs })) {
    requireOption(ms >= 0 && ms <= 3_600_000, `The ${name} time must be from 0 to 3600000 ms, not ${ms}.`);
  }
  requireOption(sweepsPerRun > 0, `sweepsPerRun must be above zero, not ${sweepsPerRun}.`);
  requireOption(
    host.trim() !== '',
    'The host is empty. Give an address of this computer, such as 127.0.0.1.',
  );
  requireOption(
    !complete.switchHttp || ['mini-circuits', 'tree', 'ztm'].includes(complete.switch),
    `A ${complete.switch} switch has no HTTP link. Choose the mini-circuits switch or the tree.`,
  );
  return complete;
}
