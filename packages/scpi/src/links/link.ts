/** Where a link delivers what arrives. */
export interface Receiver {
  /** `chunk` is valid only during the call, and its boundaries mean nothing. */
  data(chunk: Buffer): void;
  /** The end of a reply, on links that mark it. */
  end(): void;
  /** The link is dead. It may be called more than once, and after `close`. */
  lost(reason: Error): void;
}

/** The call that messages belong to, for a link that must fetch a reply and say how long it will wait. */
export interface Exchange {
  readonly timeoutMs: number;
  /** Whether the call still lacks its reply. */
  awaitsReply(): boolean;
}

/** Carries messages to one instrument. It parses no reply, enforces no deadline and repeats no message. */
export interface Link {
  /** Settles once messages can be sent. A failure may come through `Receiver.lost` instead. */
  readonly opened: Promise<void>;
  /** Sends the messages, terminators included, in one write if it can. `sent` is called once they have left. */
  send(messages: readonly string[], sent: (() => void) | undefined, exchange: Exchange): void;
  /** Releases the link, opened or not. It never rejects. */
  close(): Promise<void>;
}
