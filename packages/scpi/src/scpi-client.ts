import type { Address } from './address';
import type { QueuedError } from './error-queue';
import type { BinaryFormat } from './numbers';
import type { CallOptions, Messages } from './options';

/**
 * A link to one instrument. Calls run one at a time, in order, and every rejection is an `InstrumentError`.
 * A call that times out, is cancelled or gets a bad reply drops the link, so that a late reply is never taken
 * for the next answer. The next call opens a new one. A link lost between calls fails the next call first.
 */
export interface ScpiClient extends AsyncDisposable {
  readonly address: Address;
  /** How errors name the device, such as "analyzer at host:5025". */
  readonly label: string;
  /** The reply to `*IDN?` when the link last opened; empty for a device that is not IEEE 488.2. */
  readonly identity: string;
  readonly timeoutMs: number;
  /** Where errors are read: `SYST:ERR?` (the default), or `*ESR?` for an instrument with no error queue. */
  errorSource: 'queue' | 'status';
  /** Sends commands that have no reply. */
  write(messages: Messages, call?: CallOptions): Promise<void>;
  /** Sends the messages and reads the one-line reply to the last. */
  query(messages: Messages, call?: CallOptions): Promise<string>;
  queryNumber(messages: Messages, call?: CallOptions): Promise<number>;
  /** Reads 1, ON or TRUE, and their opposites. */
  queryBoolean(messages: Messages, call?: CallOptions): Promise<boolean>;
  /** Reads a comma-separated list or, given `binary`, a block of floating-point numbers. */
  queryNumbers(
    messages: Messages,
    call?: CallOptions & { readonly binary?: BinaryFormat },
  ): Promise<Float64Array>;
  /** Reads the payload of a block. */
  queryBlock(messages: Messages, call?: CallOptions): Promise<Uint8Array>;
  /**
   * Sends the commands and `SYST:ERR?` as one compound message, and reads a block of numbers for each query among them.
   * It rejects as `checkErrors` does. Not every instrument takes this. Every client from `connectScpi` has it.
   */
  queryCheckedBlocks?(
    commands: readonly string[],
    doing: string,
    call: CallOptions & { readonly binary: BinaryFormat },
  ): Promise<Float64Array[]>;
  /** Empties the error queue. */
  readErrors(call?: CallOptions): Promise<QueuedError[]>;
  /** Empties the error queue, and rejects with a `ScpiError` if it held any. `doing` follows "while". */
  checkErrors(doing: string, call?: CallOptions): Promise<void>;
  reconnect(signal?: AbortSignal): Promise<void>;
  /** Final. A call in progress rejects with `CANCELLED`. */
  close(): Promise<void>;
}
