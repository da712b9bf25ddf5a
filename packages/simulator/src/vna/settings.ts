/** A row of a segment table. */
export interface Segment {
  readonly startHz: number;
  readonly stopHz: number;
  readonly points: number;
}

/** What a preset discards. Each family uses the part of it that its commands reach. */
export interface VnaSettings {
  startHz: number;
  stopHz: number;
  points: number;
  sweepType: string;
  /** What is swept while the type is `SEGM`. */
  segments: readonly Segment[];
  ifBandwidthHz: number;
  powerDbm: number;
  rfOn: boolean;
  /** `off` has a calibration that can be switched on again; `none` has not. */
  correction: 'on' | 'off' | 'none';
  /** A one-port calibration corrects S11 alone. A response calibration corrects no reflection or mismatch. */
  calibrationKind: 'full' | 'one-port' | 'response';
  /** The power of the ports other than 1, which keep theirs while the ports are uncoupled. */
  otherPortsDbm: number;
  averaging: boolean;
  averageCount: number;
  /** `POIN` averages each point within one sweep. */
  averageMode: string;
  /** Whether one trigger runs every average. */
  triggerRunsAverages: boolean;
  sweepsPerTrigger: number;
  continuous: boolean;
  /** Whether the channel waits for one trigger, outside continuous mode. */
  armed: boolean;
  triggerSource: string;
  snpFormat: string;
}

/** How lists of numbers are sent. `*RST` resets it, but a preset does not. */
export interface DataFormat {
  bits: 'ascii' | 32 | 64;
  littleEndian: boolean;
}

export const presetSettings = (startHz: number, stopHz: number): VnaSettings => ({
  startHz,
  stopHz,
  points: 201,
  sweepType: 'LIN',
  segments: [],
  ifBandwidthHz: 10_000,
  powerDbm: 0,
  rfOn: true,
  correction: 'none',
  calibrationKind: 'full',
  otherPortsDbm: 0,
  averaging: false,
  averageCount: 1,
  averageMode: 'SWE',
  triggerRunsAverages: false,
  sweepsPerTrigger: 1,
  continuous: true,
  armed: false,
  triggerSource: 'IMM',
  snpFormat: 'AUTO',
});
