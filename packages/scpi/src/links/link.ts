/** Where a link delivers what arrives. */
export interface Receiver {
  /** `chunk` is valid only during the call, and its boundaries mean nothing. */
  data(chunk: Buffer): void;
  /** The end of a reply, on links that mark it. */
  end(): void;
  /** The link is dead. It may be called more than once, and after `close`. */
  lost(reason: Error): void;
}

/** Carries messages to one instrument. It knows nothing of replies, deadlines or retries. */
export interface Link {
  /** Settles once messages can be sent. A failure may come through `Receiver.lost` instead. */
  readonly opened: Promise<void>;
  /** Sends the messages, terminators included, in one write. `sent` is called once they have left. */
  send(messages: readonly string[], sent?: () => void): void;
  /** Releases the link, opened or not. It never rejects. */
  close(): Promise<void>;
}
