// States that a person or a script can leave an analyzer in. Their effects are of the right kind, not exact.
import type { Parameter } from './traces';

const OF_TRACE = [
  'math',
  'delay',
  'phase',
  'magnitude',
  'magnitudeSlope',
  'conversion',
  'smoothing',
  'gate',
  'transform',
  'hold',
  'paused',
] as const;
const OF_CHANNEL = [
  'extension',
  'application',
  'fixture',
  'embedding',
  'impedance',
  'frequencyOffset',
  'sourceOff',
] as const;

/** These count in a segmented sweep only. */
const OF_SEGMENTS = [
  'segmentPower',
  'segmentBandwidth',
  'segmentPortBandwidth',
  'segmentAttenuator',
  'segmentDelay',
  'segmentTime',
] as const;

/** A setting that is harmless at its preset value. */
export type Leftover =
  | (typeof OF_TRACE)[number]
  | (typeof OF_CHANNEL)[number]
  | (typeof OF_SEGMENTS)[number]
  | 'displayedChannels'
  | 'scope'
  | 'activeChannel'
  | 'holdFunction'
  | 'rfInHold'
  | 'pointTrigger'
  | 'uncoupled'
  | 'slope'
  | 'powerOffset'
  | 'attenuator'
  | 'logSweep';

type Value = boolean | number | string;

/** The settings that are not at their presets. The owner is a port or a trace, or 0 for the channel. */
export class Leftovers {
  private readonly values = new Map<string, Value>();

  get(name: Leftover, owner = 0): Value | undefined {
    return this.values.get(`${name} ${owner}`);
  }

  /** Undefined returns it to its preset. */
  set(name: Leftover, owner: number, value: Value | undefined): void {
    if (value === undefined) this.values.delete(`${name} ${owner}`);
    else this.values.set(`${name} ${owner}`, value);
  }

  has(name: Leftover, owner = 0): boolean {
    return this.get(name, owner) !== undefined;
  }

  /** Whether a trigger leaves this channel without a whole new sweep. */
  swallowsTrigger(channel: number): boolean {
    return this.has('pointTrigger') || (this.has('scope') && (this.get('activeChannel') ?? 1) !== channel);
  }

  get altersSegments(): boolean {
    return OF_SEGMENTS.some((name) => this.has(name));
  }

  /** Whether any of them changes this parameter, as read through a trace or without one. */
  alters({ receiver, source }: Parameter, traceNumber?: number): boolean {
    if (this.values.size === 0) return false;
    return (
      OF_CHANNEL.some((name) => [0, receiver, source].some((owner) => this.has(name, owner))) ||
      (traceNumber !== undefined && OF_TRACE.some((name) => this.has(name, traceNumber)))
    );
  }
}
