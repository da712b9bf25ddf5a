import type { ReplyStyle } from '../scpi/reply-style';
import type { ScpiDescription } from '../scpi/scpi-instrument';
import type { VnaSettings } from './settings';

/** The limits and habits of one family of network analyzers. */
export interface FamilyTraits {
  identity(serial: string, ports: number): string;
  readonly style: ReplyStyle;
  readonly portCounts: readonly number[];
  readonly hasHislip: boolean;
  readonly lacksVxi11?: boolean;
  readonly points: readonly [min: number, max: number];
  readonly mostAverages: number;
  /** The traces after a preset, as name and parameter. */
  readonly presetTraces: Readonly<Record<string, string>>;
  readonly presetSettings?: Partial<VnaSettings>;
  /** Left out where only channel 1 is simulated. */
  readonly channels?: {
    readonly most: number;
    /** The first nodes of a header whose suffix is a channel. */
    readonly roots: RegExp;
    /** The headers, less that suffix, that make a missing channel. */
    readonly madeBy: RegExp;
    /** Whether a new channel has no trace. */
    readonly startsEmpty?: boolean;
  };
  readonly littleEndian?: boolean;
  /** Whether the reported sweep time is that of one driven port, not of them all. */
  readonly timesOnePort?: boolean;
  /** Whether a port stays undriven when no trace needs it, even under a full calibration. */
  readonly drivesOnlyTracedPorts?: boolean;
  /** Whether measured values are kept in single precision. */
  readonly holdsFloat32?: boolean;
  /** What a point reads before it is swept. By default it is the SCPI marker for not a number. */
  readonly unsweptValue?: number;
  /** Whether binary blocks travel over HiSLIP only. */
  readonly isAsciiOnSocket?: boolean;
  /** The byte count of a block is padded to this many digits. */
  readonly blockDigits?: number;
  readonly wire?: Pick<ScpiDescription, 'separator' | 'replyPrefix' | 'link'>;
}
