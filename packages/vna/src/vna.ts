/** A command set that has a driver: Keysight PNA, ENA or FieldFox, R&S ZNB, Copper Mountain, Siglent, LibreVNA or Anritsu. */
export type VnaFamily = 'pna' | 'ena' | 'znb' | 'cmt' | 'siglent' | 'librevna' | 'anritsu' | 'fieldfox';

/** An evenly spaced stretch of a segmented sweep. With one point, it starts and stops at that frequency. */
export interface SweepSegment {
  readonly startHz: number;
  readonly stopHz: number;
  readonly points: number;
}

/** A linear or segmented sweep of the whole S matrix of `ports` test ports. */
export interface SweepSettings {
  readonly startHz: number;
  readonly stopHz: number;
  readonly points: number;
  /**
   * Makes it a segmented sweep, on an analyzer that has `maxSegments`. The segments ascend, and share one power
   * and IF bandwidth. `segmentedSweep` gives them together with their start, stop and points.
   */
  readonly segments?: readonly SweepSegment[];
  /** Left as the instrument has it when omitted; so is the power. */
  readonly ifBandwidthHz?: number;
  readonly powerDbm?: number;
  /** Defaults to 1. */
  readonly averages?: number;
  /** Defaults to 2, or to the length of `testPorts`. */
  readonly ports?: number;
  /** Which test ports, ascending, such as `[1, 3]`. By default the first `ports`. The data count them from 1. */
  readonly testPorts?: readonly number[];
}

/** The settings as the instrument read them back. Its IF bandwidth and power may differ from those asked for. */
export interface AppliedSweep extends Required<Omit<SweepSettings, 'testPorts' | 'segments'>> {
  /** Set if the sweep is segmented. */
  readonly segments?: readonly SweepSegment[];
  /** Set if the test ports are not the first `ports`. An analyzer of your own sets it to show that it took them. */
  readonly testPorts?: readonly number[];
  readonly frequenciesHz: Float64Array;
  /** The expected time of one `trigger`, with all ports and averages. */
  readonly measureSeconds: number;
  /** Whether the instrument applies a calibration of its own. False for one that is known to be partial. */
  readonly correctionOn: boolean;
  /** Set if its calibration is on but is no full one of the swept ports, such as `S21 has "Response(S21)"`. */
  readonly partialCorrection?: string;
  /** What else the instrument applies to the data and was left on, such as `port extensions`. */
  readonly processing?: readonly string[];
}

/** An S-parameter as its real and imaginary parts: linear, not in dB. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/**
 * The whole S matrix of one sweep, with the instrument's own correction if that is on. `sParameter` picks out one
 * entry.
 */
export interface SweepData {
  readonly ports: number;
  readonly frequenciesHz: Float64Array;
  /** (re, im) pairs: S(row, column) at `point`, all from 0, starts at `2 * ((point * ports + row) * ports + column)`. */
  readonly s: Float64Array;
  /** Set if the data equal the previous sweep's to the last bit, which noise rules out on a working instrument. */
  readonly repeated?: boolean;
}

/** What the instrument can do, as far as its family can tell. */
export interface VnaLimits {
  readonly minHz?: number;
  readonly maxHz?: number;
  readonly maxPoints?: number;
  readonly maxAverages?: number;
}

/**
 * A network analyzer: one from `connectVna`, or a class of your own, which implements `Vna<string>`. Every rejection is
 * an `InstrumentError`. After a retryable one, call `reconnect`, then `configure`.
 */
export interface Vna<Family extends string = VnaFamily> extends AsyncDisposable {
  /** The command set. From `connectVna` it is a `VnaFamily`; a class of your own may give any name. */
  readonly family: Family;
  /** The reply to `*IDN?`. */
  readonly identity: string;
  readonly portCount: number;
  /** The channel that it measures on. Left out, it is taken as 1. */
  readonly channel?: number;
  readonly limits: VnaLimits;
  /** Set if `configure` takes `segments`: how many one sweep may have. */
  readonly maxSegments?: number;
  /** Why the data so far may not be what they seem, such as a setting that could not be checked. The list only grows. */
  readonly warnings?: readonly string[];
  /**
   * Sets the sweep, defines the traces and turns RF on. It never presets the instrument, and rejects with
   * `BAD_SETTING` if the instrument will not sweep these frequencies, or with `SETTINGS_CHANGED` if its
   * correction has gone off since the last call. A call that changes only the frequencies is quick.
   */
  configure(settings: SweepSettings, signal?: AbortSignal): Promise<AppliedSweep>;
  /** Rejects with `SETTINGS_CHANGED` if the sweep or the correction state is no longer as `configure` left it. */
  verify(signal?: AbortSignal): Promise<void>;
  /** Makes one fresh measurement with all its averages. Once it resolves, the device may be disconnected. */
  trigger(signal?: AbortSignal): Promise<void>;
  /** The data of the last `trigger`. */
  read(signal?: AbortSignal): Promise<SweepData>;
  /** `trigger`, `read` and `verify`. A fast loop calls the first two itself, and `verify` now and then. */
  sweep(signal?: AbortSignal): Promise<SweepData>;
  /** Whether the instrument is applying a calibration of its own now. It changes nothing. */
  isCorrectionOn(signal?: AbortSignal): Promise<boolean>;
  /** Activates a calibration stored on the instrument, now and after each `reconnect`. Call `configure` next. */
  recallCalibration(name: string, signal?: AbortSignal): Promise<void>;
  /** Also works after a failed or cancelled call, reconnecting if it has to. `configure` turns RF on again. */
  rfOff(signal?: AbortSignal): Promise<void>;
  reconnect(signal?: AbortSignal): Promise<void>;
  close(): Promise<void>;
}
