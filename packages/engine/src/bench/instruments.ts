// How the engine reaches a bench's instruments. It opens them for each calibration, run or check, and closes them after.
import type { ConnectOptions, SwitchMatrix } from '@arraylab/switch';
import type { CalibrationModule, Transcript, Vna } from '@arraylab/vna';
import type { ConnectionRequest } from '../events';

/** What goes with each connection to an instrument. */
export interface LinkOptions {
  readonly signal?: AbortSignal;
  /** Receives each command and reply. */
  readonly transcript?: Transcript;
}

/** The way to the network analyzer. */
export interface VnaAccess {
  /** For messages, where it has one. */
  readonly address?: string;
  /** The caller's own instrument, if it is one. */
  readonly own?: object;
  /** The most segments that it is expected to take in one sweep, for timing a run before it is opened. */
  readonly maxSegments?: number;
  open(link: LinkOptions): Promise<Vna<string>>;
}

/** The way to the switch. */
export interface SwitchAccess {
  /** For messages, where it has one. */
  readonly address?: string;
  /** Every box's address, where the switch is more than one box. Each is locked while the bench is in use. */
  readonly addresses?: readonly string[];
  /** The caller's own instrument, if it is one. */
  readonly own?: object;
  /** True if a person moves the cables. */
  readonly isManual: boolean;
  /** Changes when the switch is wired differently, which voids a calibration. */
  readonly wiringDigest: string;
  /**
   * What the switch of a bench's `source` routes, as text that does not depend on how it was written. A calibration
   * or a run with another `wiringDigest` is still accepted if this is the same for its source and the present one.
   */
  readonly resolveWiring?: (source: unknown) => string | undefined;
  open(options: ConnectOptions): Promise<SwitchMatrix>;
}

/** A chamber sensor that is open. */
export interface OpenSensor {
  readonly unit: string;
  /** Rejects, naming the sensor, when there is no valid reading. */
  read(signal?: AbortSignal): Promise<number>;
  identify(signal?: AbortSignal): Promise<string>;
  close(): Promise<void>;
}

/** The way to a chamber sensor, with the limits outside which a run pauses. */
export interface SensorAccess {
  readonly name: string;
  readonly min?: number;
  readonly max?: number;
  /** For messages, where it has one. */
  readonly address?: string;
  /** Checks its settings. The device is first reached by `read`. */
  open(link: LinkOptions): OpenSensor;
}

/** The way to an electronic calibration module. It is opened only to calibrate and to check. */
export interface ModuleAccess {
  /** `vna` is the bench's analyzer, already open, through which an ECal is reached. */
  open(link: LinkOptions, vna: Vna<string>): Promise<CalibrationModule>;
}

/** Makes connections in place of a person, as a virtual bench does. */
export interface Connector {
  connect(connection: ConnectionRequest): Promise<void>;
  /** Puts every cable back on its element. */
  reconnectArray(): Promise<void>;
  close(): Promise<void>;
}

/** The ways to all of a bench's instruments. */
export interface InstrumentAccess {
  readonly vna: VnaAccess;
  readonly matrix: SwitchAccess;
  readonly sensors: readonly SensorAccess[];
  readonly module?: ModuleAccess;
  /** Only a virtual bench has it, and so it also marks the data as simulated. */
  readonly openVirtualConnector?: () => Connector;
}
