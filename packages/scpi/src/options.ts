import type { Transcript } from './transcript';

/** The defaults are 9600 baud, 8 data bits, no parity, 1 stop bit and no flow control. */
export interface SerialOptions {
  readonly baudRate?: number;
  readonly dataBits?: 5 | 6 | 7 | 8;
  readonly stopBits?: 1 | 1.5 | 2;
  readonly parity?: 'none' | 'even' | 'odd';
  readonly rtscts?: boolean;
  /**
   * The wait after opening the port, for a board that restarts then and is deaf meanwhile, as an Arduino is. Defaults
   * to 0, and to 3500 for a switch that is driven by templates.
   */
  readonly startupMs?: number;
}

/** One message, or several that are sent together. In a query, only the last may have a reply. */
export type Messages = string | readonly string[];

/** Settings for one command or query. Aborting `signal` rejects the call with `CANCELLED`. */
export interface CallOptions {
  readonly signal?: AbortSignal;
  /** Replaces the client's deadline for this call. */
  readonly timeoutMs?: number;
  /** Stands for the messages in transcripts and errors, where they hold a secret. */
  readonly logAs?: string;
  /** Takes an empty line for the reply. Otherwise empty lines are skipped. */
  readonly allowEmpty?: boolean;
  /** Picks out replies that cannot be the answer, such as an echo of the command. They are passed over. */
  readonly skip?: (reply: string | Uint8Array) => boolean;
  /** The length of the block, if known. Only HiSLIP and VXI-11 can end an indefinite (`#0`) block without it. */
  readonly blockBytes?: number;
}

/** A link that has just opened, before any other call uses it. */
export interface Greeting {
  write(messages: Messages, call?: CallOptions): Promise<void>;
  query(messages: Messages, call?: CallOptions): Promise<string>;
}

/** How `connectScpi` opens a link and frames its messages. Times are in milliseconds. */
export interface ScpiOptions {
  /** What errors call the device, as in "the analyzer at host:5025". Defaults to "instrument". */
  readonly name?: string;
  /** The deadline of opening the link, and of each call. Defaults to 5000. */
  readonly timeoutMs?: number;
  /** The TCP port of an address that names none. Defaults to 5025. */
  readonly defaultPort?: number;
  /** Ends each message sent. Defaults to LF. Replies may end in CR, LF or both, in either order. */
  readonly terminator?: string;
  /**
   * False for a device that is not IEEE 488.2. It is then sent nothing unasked (no `*CLS`, `*IDN?` or
   * `SYST:ERR?`), its replies are always lines of text, and what it says between queries is dropped.
   */
  readonly ieee488?: boolean;
  /** Text that ends a reply as a line end does, if nothing follows it. It stays part of the reply. */
  readonly prompt?: string;
  /** Lines that are never a reply, such as a banner. */
  readonly ignore?: RegExp;
  /** Runs each time the link opens, the first time and after a failure: to send a password, say. */
  readonly onOpen?: (link: Greeting) => Promise<void>;
  /** A longer reply is refused. Defaults to 256 MiB. */
  readonly maxReplyBytes?: number;
  /** Over VXI-11: holds the instrument's own lock while the link is open, which keeps other VXI-11 clients off it. */
  readonly lock?: boolean;
  readonly serial?: SerialOptions;
  readonly transcript?: Transcript;
  /** Cancels the first connection only; each later call takes its own. */
  readonly signal?: AbortSignal;
}
