import type { SerialOptions, Transcript } from '@arraylab/scpi';
import type { SnmpOptions } from '@arraylab/snmp';
import type { IdleTermination, Route } from './switch-matrix';

/**
 * Whole numbers in order, as a list or as text such as `1101:1108, 1111:1118`. A range includes both ends,
 * and may count down. In a list of ports, `none` or null marks a position with no port on it.
 */
export type NumberList = number | string | readonly (number | string | null)[];

/** What every relay declares. A relay has one common contact, joined to one of its positions, counted from 1. */
export interface RelayOptions {
  /** Whether its common can be joined to nothing. Each kind of switch has its own default. */
  readonly canOpen?: boolean;
  /** A spare position, perhaps with a load on it, to rest on in place of opening. */
  readonly parkPosition?: number;
}

/** How to reach a switch that takes text commands over TCP or a serial port. */
export interface LinkOptions {
  /** `host:port`, a serial device or a VISA resource string. */
  readonly address: string;
  /** The wait for a reply, or for the relays to stop moving. Defaults to 5000. */
  readonly timeoutMs?: number;
  readonly serial?: SerialOptions;
}

/** What ends each command: a line feed, a carriage return and a line feed, or a carriage return. */
export type Terminator = 'lf' | 'crlf' | 'cr';

/** A SCPI switch mainframe that takes `ROUT:CLOS (@...)`. */
export interface ChannelListBox extends LinkOptions {
  readonly type: 'channel-list';
  /** Turns verification on, so that the relays' position indicators are read and not the remembered state. */
  readonly verify?: boolean;
}

/** A bank of channels of which one is closed at a time. Give `firstChannel`, `channels` or `pairedChannel`. */
export interface ChannelListRelay extends Pick<RelayOptions, 'canOpen'> {
  /** The channel of position 1, where the others follow without gaps. */
  readonly firstChannel?: number;
  /** The channel of each position. */
  readonly channels?: NumberList;
  /** The one channel of an SPDT or transfer switch with paired coils: open is position 1, and closed is position 2. */
  readonly pairedChannel?: number;
  /** A channel to close in place of `ROUT:OPEN`: a spare one, or the one that opens all paths of a pulsed switch. */
  readonly parkChannel?: number;
  /** Replaces the box's `verify` for this relay. */
  readonly verify?: boolean;
}

/** A Mini-Circuits switch box or matrix, over HTTP or Telnet. */
export interface MiniCircuitsBox {
  readonly type: 'mini-circuits';
  /** `http://host[:port]`, or `host[:port]` or `telnet://host[:port]` for Telnet. */
  readonly address: string;
  readonly timeoutMs?: number;
  readonly password?: string;
  /** Unconfirmed. Defaults to `PWD={password};`. */
  readonly passwordCommand?: string;
}

/** One switch of a Mini-Circuits box, or one input of a matrix. The model decides its commands. */
export interface MiniCircuitsRelay extends RelayOptions {
  readonly model: 'spdt' | 'sp4t' | 'sp6t' | 'sp8t' | 'mts' | 'early-sp4t' | 'ztvx' | 'zt-20x6nb';
  /** A switch's letter, such as `A`, a matrix's input, such as `A1`, or a slot of a rack, such as `3` or `2B`. */
  readonly id: string;
  /** Defaults to true. The ZTVX's query is unconfirmed. */
  readonly readBack?: boolean;
}

/** A Dow-Key matrix, which takes `ROUTE:SWITCHx` commands. */
export interface DowKeyBox extends LinkOptions {
  readonly type: 'dow-key';
  /** Defaults to `crlf`. */
  readonly terminator?: Terminator;
}

/** One switch of a Dow-Key matrix. */
export interface DowKeyRelay extends RelayOptions {
  /** The x of `ROUTE:SWITCHx`. */
  readonly id: number;
}

/** A switch whose relays are set and read as SNMP variables. */
export interface SnmpBox extends Omit<SnmpOptions, 'transcript'> {
  readonly type: 'snmp';
  /** The type that the agent wants in a SET. Defaults to `integer`. */
  readonly valueType?: 'integer' | 'unsigned' | 'string';
}

/** A relay whose position is the value of one SNMP variable. */
export interface SnmpRelay extends Pick<RelayOptions, 'parkPosition'> {
  /** Set to the position's value, then read back. */
  readonly oid: string;
  /** Where to read back, if not at `oid`. */
  readonly stateOid?: string;
  /** The value of each position. By default, the position's number. */
  readonly values?: NumberList;
  /** The value that opens the relay. Without it the relay cannot open. */
  readonly openValue?: number;
}

/** In these templates `{id}` and `{module}` name the relay, and `{position}` is its position; `{position:3}` pads to three digits. */
export interface TemplateBox extends LinkOptions {
  readonly type: 'template';
  /** Defaults to `lf`. */
  readonly terminator?: Terminator;
  /** Whether it sends each command back ahead of its reply. By default that is found out from its first replies. */
  readonly echo?: boolean;
  /** What it prints when it is ready for a command, such as `>`. Needed if that ends a reply with no line end. */
  readonly prompt?: string;
  /** The wait between connecting and the first command, on any link. What it says meanwhile is dropped. */
  readonly startupMs?: number;
  /** A query that names the instrument, such as `*IDN?`. */
  readonly identify?: string;
  /** The command that moves a relay. */
  readonly set: string;
  /** The command that opens a relay. Without it the relays cannot open. */
  readonly open?: string;
  /** For a switch that answers every `set` and `open`: its reply on success. `*` matches any text. */
  readonly acknowledge?: string;
  /** A query that is repeated until it answers 1, such as `*OPC?`. */
  readonly wait?: string;
  /** The query that reads a relay back. */
  readonly query?: string;
  /**
   * Its reply; `*` matches any text. Defaults to `{position}`, where 0 means open. If the query itself holds
   * `{position}`, this is the reply that confirms that position, and defaults to `1`.
   */
  readonly reply?: string;
}

/** A relay of a switch that is driven by templates. `id` stands for it in each command. Its own templates replace the box's. */
export interface TemplateRelay
  extends RelayOptions, Partial<Pick<TemplateBox, 'set' | 'open' | 'acknowledge' | 'query' | 'reply'>> {
  readonly id: number | string;
  /** What `{module}` stands for, such as `F01M02`, in a box that has several modules. */
  readonly module?: number | string;
  /** What `{position}` stands for at each position, such as `0, 1` or `NC, NO`. By default, the position's number. */
  readonly values?: NumberList;
}

/** Each kind of instrument, with how one of its relays is named. */
export interface BoxKinds {
  'channel-list': { box: ChannelListBox; relay: ChannelListRelay };
  'mini-circuits': { box: MiniCircuitsBox; relay: MiniCircuitsRelay };
  'dow-key': { box: DowKeyBox; relay: DowKeyRelay };
  snmp: { box: SnmpBox; relay: SnmpRelay };
  template: { box: TemplateBox; relay: TemplateRelay };
}

/** The `type` of an instrument that holds relays. It picks the driver. */
export type BoxType = keyof BoxKinds;

/** What every kind of switch takes. Inputs face the analyzer, outputs face the array, and times are in milliseconds. */
export interface CommonOptions {
  /** The wait after the switch has acknowledged a move. Defaults to 50. For a manual switch, the time to move a cable. */
  readonly settleMs?: number;
  /** Defaults to `unknown`. */
  readonly idleTermination?: IdleTermination;
  /** How many inputs are in use; the others stay parked. By default all, and 2 for a manual switch. */
  readonly inputCount?: number;
  /** How many outputs are in use. Needed only where nothing else says how many positions an input has. */
  readonly outputCount?: number;
}

/** How the relay of one input of a matrix is cabled to the outputs. */
export interface InputOptions {
  /** The output at each position. By default position n leads to output n. */
  readonly ports?: NumberList;
}

/** One instrument with one relay for each input. */
export type MatrixOptions = CommonOptions &
  {
    [Type in BoxType]: BoxKinds[Type]['box'] & {
      readonly inputs: readonly (BoxKinds[Type]['relay'] & InputOptions)[];
    };
  }[BoxType];

/**
 * A row of a tree's wiring table. A cable's far end is `vna1` (input 1), `port7` (output 7), `S2` (the common
 * of the switch so named), `S2.3` (its position 3) or `none`. A cable need be written at only one of its ends.
 */
export interface TreeSwitchOptions {
  readonly name: string;
  readonly common?: string | null;
  /** The far end of the cable on each position, or on each of a transfer switch's four connectors. */
  readonly throws?: readonly (string | null)[];
  /**
   * Makes this a transfer (DPDT) switch: the connectors that position 1 and position 2 join, such as
   * `['1-3, 2-4', '1-2, 3-4']`. It has no common, and `X.3` is connector 3 of the switch named X.
   */
  readonly transfer?: readonly string[];
}

/** One instrument of a tree, with the switches in it and their cables. */
export type TreeBoxOptions = {
  [Type in BoxType]: BoxKinds[Type]['box'] & {
    readonly switches: readonly (BoxKinds[Type]['relay'] & TreeSwitchOptions)[];
  };
}[BoxType];

/** Small switches, in one or more instruments, cabled together to act as one large one. */
export interface TreeOptions extends CommonOptions {
  readonly type: 'tree';
  readonly boxes: readonly TreeBoxOptions[];
  /** More cables, each by its two ends, such as one straight from an input to an output. */
  readonly cables?: readonly (readonly string[])[];
}

/** No switch: an operator moves the cables when prompted. It needs `outputCount`, and a `prompt` to connect with. */
export interface ManualOptions extends CommonOptions {
  readonly type: 'manual';
}

/** Describes a switch to `connectSwitch` or `wiringOf`. `type` decides which other keys it takes. */
export type SwitchOptions = MatrixOptions | TreeOptions | ManualOptions;

/** What a manual switch asks of its operator, as a sentence and as data. */
export interface PromptRequest {
  readonly message: string;
  /** Where every cable should be once the operator has done as asked. */
  readonly route: Route;
}

/** A sweep of all the inputs: (re, im) pairs by point, then row, then column. */
export interface ProbeReading {
  readonly ports: number;
  readonly s: Float64Array;
}

/** What `connectSwitch` takes from the program that uses it, as against the description of the hardware. */
export interface ConnectOptions {
  readonly signal?: AbortSignal;
  /** Receives each command and reply. Passwords and communities never reach it. */
  readonly transcript?: Transcript;
  /** Names an output in errors and prompts. By default, `port 7`. */
  readonly describeOutput?: (output: number) => string;
  /** For a manual switch: resolves once the operator has done what the message asks. */
  readonly prompt?: (request: PromptRequest, signal?: AbortSignal) => Promise<void>;
  /** For a manual switch: sweeps the analyzer, so that a cable that is loose or was not moved is noticed. */
  readonly probe?: (signal?: AbortSignal) => Promise<ProbeReading>;
}
