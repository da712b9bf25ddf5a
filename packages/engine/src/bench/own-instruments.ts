// Instruments that the caller opened. The engine uses them and leaves them safe, and the caller closes them.
import { setTimeout as sleep } from 'node:timers/promises';
import { ArraylabError } from '@arraylab/core';
import { isRecord, messageOf, misuse } from '@arraylab/core/internal';
import type { SwitchMatrix, Wiring } from '@arraylab/switch';
import type { CalibrationModule, Vna } from '@arraylab/vna';
import { digest } from '../journal/setup';
import type { SensorAccess, SwitchAccess, VnaAccess } from './instruments';
import { checkedData, checkedSettings } from './own-sweeps';
import type { ExpectedSweep } from './own-sweeps';

/**
 * A switch of your own. With no `park` it is routed to nothing, and with no `reconnect` a step is simply tried again.
 * Each `route` is followed by a wait of `wiring.settleMs`, unless it is a whole `SwitchMatrix`, which waits itself.
 */
export type OwnSwitch = Pick<SwitchMatrix, 'identity' | 'wiring' | 'route'> & Partial<SwitchMatrix>;

/** An analyzer of your own. With no `verify` its settings are trusted, and with no `reconnect` a step is simply tried again. */
export type OwnVna = Pick<
  Vna<string>,
  'identity' | 'portCount' | 'configure' | 'trigger' | 'read' | 'rfOff'
> &
  Partial<Vna<string>>;

/** A chamber sensor of your own, such as one from `createSensor` with a name and limits added. */
export interface OwnSensor {
  /** What the record calls it. By default `sensor 1`, `sensor 2` and so on. */
  readonly name?: string;
  readonly unit: string;
  /** The run pauses while the reading is outside these. */
  readonly min?: number;
  readonly max?: number;
  read(signal?: AbortSignal): number | Promise<number>;
}

/** A calibration module of your own. With no `temperature` it is taken to be ready, and with no `port` that is `1`. */
export type OwnModule = Pick<CalibrationModule, 'identity' | 'readStates' | 'select'> &
  Partial<CalibrationModule>;

/** Instruments that are already open. They are left with RF off and the switch parked, but are not closed. */
export interface OwnInstruments {
  readonly vna: OwnVna;
  readonly matrix: OwnSwitch;
  readonly sensors?: readonly OwnSensor[];
  /** With one, `calibrate` asks for it on each cable, in place of the short, the open and the load. */
  readonly module?: OwnModule;
}

const VNA_METHODS = ['configure', 'trigger', 'read', 'rfOff'];

export function requireMembers(
  name: string,
  instrument: unknown,
  members: Readonly<Record<string, string>>,
): void {
  const refuse = (problem: string): ArraylabError => misuse(`instruments.${name} ${problem}.`);
  if (instrument instanceof Promise) throw refuse('is a promise; await it first');
  if (!isRecord(instrument)) throw refuse('has to be an object');
  for (const [member, type] of Object.entries(members))
    if (typeof instrument[member] !== type)
      throw refuse(`needs "${member}", which is ${type === 'object' ? 'an' : 'a'} ${type}`);
}

export const leaveOpen = { close: () => Promise.resolve(), [Symbol.asyncDispose]: () => Promise.resolve() };

/** The way to an analyzer that the caller keeps open. */
export function ownVnaAccess(vna: OwnVna): VnaAccess {
  requireMembers('vna', vna, {
    identity: 'string',
    portCount: 'number',
    ...Object.fromEntries(VNA_METHODS.map((name) => [name, 'function'])),
  });
  let expected: ExpectedSweep | undefined;
  const read: Vna['read'] = async (signal) => checkedData(await vna.read(signal), expected);
  const borrowed: Vna<string> = {
    family: vna.family ?? 'own',
    identity: vna.identity,
    portCount: vna.portCount,
    channel: vna.channel,
    limits: vna.limits ?? {},
    maxSegments: vna.maxSegments,
    get warnings() {
      return vna.warnings;
    },
    configure: async (settings, signal) => {
      const applied = checkedSettings(await vna.configure(settings, signal));
      expected = { ports: settings.ports ?? 2, frequenciesHz: applied.frequenciesHz };
      return applied;
    },
    verify: async (signal) => vna.verify?.(signal),
    trigger: async (signal) => vna.trigger(signal),
    read,
    sweep: async (signal) => {
      await vna.trigger(signal);
      return read(signal);
    },
    isCorrectionOn: async (signal) => vna.isCorrectionOn?.(signal) ?? false,
    recallCalibration: async (name, signal) => {
      requireMembers('vna', vna, { recallCalibration: 'function' });
      await vna.recallCalibration?.(name, signal);
    },
    rfOff: async (signal) => vna.rfOff(signal),
    reconnect: async (signal) => vna.reconnect?.(signal),
    ...leaveOpen,
  };
  return { own: vna, maxSegments: vna.maxSegments, open: () => Promise.resolve(borrowed) };
}

/** The relays that join each input to each output. */
function wiringDigest(wiring: Wiring): string {
  const parked = Array.from({ length: wiring.inputs }, (): number | null => null);
  const routes = parked.flatMap((_, input) =>
    Array.from({ length: wiring.outputs }, (_, output) => parked.with(input, output + 1)),
  );
  return digest(routes.map((route) => (wiring.canRoute(route) ? [...wiring.relayPositions(route)] : null)));
}

/** The way to a switch that the caller keeps open. It is always given one entry for each of its inputs. */
export function ownSwitchAccess(matrix: OwnSwitch): SwitchAccess {
  requireMembers('matrix', matrix, { identity: 'string', wiring: 'object', route: 'function' });
  const { identity, wiring, readsBack = false } = matrix;
  requireMembers('matrix.wiring', wiring, {
    inputs: 'number',
    outputs: 'number',
    canRoute: 'function',
    relayPositions: 'function',
  });
  // A whole SwitchMatrix promises that its relays have settled. Anything less may only have sent its command.
  const settleMs = Symbol.asyncDispose in matrix ? 0 : wiring.settleMs;
  const settle = async (signal?: AbortSignal): Promise<void> => {
    if (settleMs > 0) await sleep(settleMs, undefined, { signal });
  };
  const route: SwitchMatrix['route'] = async (outputs, signal) => {
    await matrix.route(
      Array.from({ length: wiring.inputs }, (_, input) => outputs[input] ?? null),
      signal,
    );
    await settle(signal);
  };
  const borrowed: SwitchMatrix = {
    identity,
    wiring,
    readsBack,
    route,
    park: async (signal) =>
      matrix.park ? matrix.park(signal) : wiring.canPark ? route([], signal) : undefined,
    reconnect: async (signal) => matrix.reconnect?.(signal),
    expectStandards: (attached) => matrix.expectStandards?.(attached),
    ...leaveOpen,
  };
  return {
    own: matrix,
    isManual: matrix.expectStandards !== undefined,
    wiringDigest: wiringDigest(wiring),
    open: () => Promise.resolve(borrowed),
  };
}

/** The ways to sensors that the caller keeps open. */
export function ownSensorAccess(sensors: readonly OwnSensor[]): SensorAccess[] {
  const isList: boolean = Array.isArray(sensors);
  if (!isList) throw misuse('instruments.sensors has to be a list.');
  return sensors.map((sensor, index) => {
    requireMembers(`sensors[${index}]`, sensor, { unit: 'string', read: 'function' });
    const { name = `sensor ${index + 1}`, unit, min, max } = sensor;
    const read = async (signal?: AbortSignal): Promise<number> => {
      try {
        const value = await sensor.read(signal);
        if (Number.isFinite(value)) return value;
        throw new Error(`It gave ${value}, which is not a reading.`);
      } catch (cause) {
        throw new ArraylabError('NO_READING', `Sensor "${name}": ${messageOf(cause)}`, { cause });
      }
    };
    return {
      name,
      min,
      max,
      open: () => ({ unit, read, identify: () => Promise.resolve(name), ...leaveOpen }),
    };
  });
}
