import { InstrumentError, type InstrumentErrorCode } from './errors';
import type { Link, Receiver } from './links/link';
import { ADVICE_TO_CONNECT, marksEnd, openLink, type LinkSettings } from './links/open-link';
import type { CallOptions } from './options';
import { ReplyReader, type Reply } from './reply-reader';
import { excerpt } from './text';
import type { TranscriptEntry } from './transcript';

export interface ChannelSettings extends LinkSettings {
  readonly addressText: string;
  /** Such as "analyzer at host:5025". */
  readonly label: string;
}

export interface Call extends CallOptions {
  /** The reply is blocks and then text, parted by semicolons. `skip` has to take the blocks. */
  readonly isCompound?: boolean;
}

interface Wait {
  readonly kind: 'open' | 'write' | 'query';
  readonly messages: readonly string[];
  readonly call: Call;
  /** The last reply that was passed over. */
  skipped?: Reply;
  resolve(reply: Reply): void;
  reject(error: InstrumentError): void;
}

const DEFAULT_MAX_REPLY_BYTES = 256 * 1024 * 1024;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** If this process was busy when a deadline passed, the reply may be waiting unread. */
const GRACE_MS = 20;

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'it refused the connection',
  ECONNRESET: 'it reset the connection',
  EPIPE: 'it closed the connection',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'its name could not be looked up',
  EHOSTUNREACH: 'the host is unreachable',
  ENETUNREACH: 'its network is unreachable',
};

export const describeReply = (reply: Reply): string =>
  typeof reply === 'string' ? `"${excerpt(reply)}"` : `a block of ${reply.length} bytes`;

/**
 * One opening of a link, with one call at a time. Any failure ends it for good: the instrument does not know
 * that we gave up, and its late reply must have no later query to be taken for.
 */
export class Channel {
  /** Why the channel ended. */
  failure: InstrumentError | undefined;
  /** Whether an unasked reply ends the channel. Off while banners and late replies are still expected. */
  isStrict = false;

  private readonly link: Link;
  private readonly reader: ReplyReader;
  private wait: Wait | undefined;
  /** On a link that marks the end of a reply: the reply, until that mark. */
  private held: Reply | undefined;
  private isOpen = false;
  private closed: Promise<void> | undefined;

  constructor(private readonly settings: ChannelSettings) {
    const { address, ieee488, maxReplyBytes = DEFAULT_MAX_REPLY_BYTES } = settings;
    const rules = { prompt: settings.prompt, ieee488, maxReplyBytes, marksEnd: marksEnd(address) };
    this.reader = new ReplyReader(rules, (reply) =>
      rules.marksEnd ? this.hold(reply) : this.onReply(reply),
    );
    const receiver: Receiver = {
      data: (chunk) => this.feed(chunk),
      end: () => this.feed(undefined),
      lost: (reason) => this.onLost(reason),
    };
    this.link = openLink(settings, receiver);
    this.link.opened.catch((reason: Error) => this.onLost(reason));
  }

  async open(call: Call): Promise<void> {
    const waiting = this.begin('open', [], call);
    this.link.opened.then(
      () => this.wait?.resolve(''),
      () => undefined,
    );
    await waiting;
    this.isOpen = true;
    this.log('note', 'opened');
  }

  /** Waits with the link open. It ends early, with a rejection, if the call is cancelled or the link is lost. */
  async pause(durationMs: number, call: Call): Promise<void> {
    if (!(durationMs > 0)) return;
    const waiting = this.begin('open', [], { ...call, timeoutMs: durationMs + this.settings.timeoutMs });
    const timer = setTimeout(() => this.wait?.resolve(''), durationMs);
    await waiting.finally(() => clearTimeout(timer));
  }

  async write(messages: readonly string[], call: Call): Promise<void> {
    const waiting = this.begin('write', messages, call);
    this.send(messages, call, () => this.wait?.resolve(''));
    await waiting;
  }

  query(messages: readonly string[], call: Call): Promise<Reply> {
    if (this.reader.isMidReply && this.isStrict) this.failUnasked('the start of a reply');
    else if (this.reader.isMidReply && !this.settings.ieee488) this.reader.reset();
    this.reader.expected = call;
    const waiting = this.begin('query', messages, call);
    this.send(messages, call);
    return waiting;
  }

  close(): Promise<void> {
    this.fail('CANCELLED', `The link to the ${this.settings.label} was closed.`);
    return this.closed ?? Promise.resolve();
  }

  private begin(kind: Wait['kind'], messages: readonly string[], call: Call): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const { signal, timeoutMs = this.settings.timeoutMs } = call;
      const cancel = (): void =>
        this.fail('CANCELLED', `The call to the ${this.settings.label} was cancelled.`, signal?.reason);
      const expire = (): void => {
        timer = setTimeout(() => this.onTimeout(wait, timeoutMs), GRACE_MS);
      };
      let timer = setTimeout(expire, Math.min(timeoutMs, LONGEST_TIMER_MS));
      const ending =
        <T>(settle: (outcome: T) => void) =>
        (outcome: T): void => {
          this.wait = undefined;
          clearTimeout(timer);
          signal?.removeEventListener('abort', cancel);
          settle(outcome);
        };
      const wait: Wait = { kind, messages, call, resolve: ending(resolve), reject: ending(reject) };
      this.wait = wait;
      if (signal?.aborted) cancel();
      else signal?.addEventListener('abort', cancel);
    });
  }

  private send(messages: readonly string[], { logAs, timeoutMs }: Call, sent?: () => void): void {
    if (this.failure) return;
    const { terminator = '\n' } = this.settings;
    const { wait } = this;
    const awaitsReply = (): boolean => wait?.kind === 'query' && this.wait === wait;
    this.link.send(
      messages.map((message) => message + terminator),
      sent,
      { timeoutMs: timeoutMs ?? this.settings.timeoutMs, awaitsReply },
    );
    for (const message of logAs === undefined ? messages : [logAs]) this.log('sent', message);
  }

  /** `chunk` is undefined at the end of a reply. */
  private feed(chunk: Buffer | undefined): void {
    if (this.failure) return;
    try {
      if (chunk) this.reader.push(chunk);
      else this.reader.end();
    } catch (error) {
      const problem = `A reply from the ${this.settings.label} cannot be read: ${(error as Error).message}.`;
      this.fail('BAD_REPLY', problem, error);
    }
    if (chunk || this.held === undefined) return;
    const reply = this.held;
    this.held = undefined;
    this.onReply(reply);
  }

  /** The next message must not leave before the end mark is in. Lines that share one mark are one reply. */
  private hold(reply: Reply): void {
    if (this.wait?.call.isCompound && typeof reply !== 'string') return this.onReply(reply);
    this.held = typeof this.held === 'string' && typeof reply === 'string' ? `${this.held}\n${reply}` : reply;
  }

  private onReply(reply: Reply): void {
    const isText = typeof reply === 'string';
    if (this.settings.transcript) this.log('received', isText ? reply : `(${describeReply(reply)})`);
    if (isText && this.settings.ignore && reply.search(this.settings.ignore) >= 0) return;
    if (this.wait?.kind !== 'query') {
      if (this.isStrict && reply !== '') this.failUnasked(describeReply(reply));
    } else if (this.wait.call.skip?.(reply)) {
      this.wait.skipped = reply;
    } else {
      this.wait.resolve(reply);
    }
  }

  private failUnasked(what: string): void {
    const problem = `The ${this.settings.label} sent ${what} unasked, so its replies are out of step.`;
    this.fail('BAD_REPLY', `${problem} Check that no other program is using it, then try again.`);
  }

  private onTimeout({ kind, messages, call, skipped }: Wait, timeoutMs: number): void {
    const time = `within ${Number((timeoutMs / 1000).toPrecision(3))} s`;
    if (kind === 'open') return this.onLost(new Error(`it did not answer ${time}`));
    const verb = kind === 'write' ? 'take' : this.reader.isMidReply ? 'finish its answer to' : 'answer';
    const problem = `The ${this.settings.label} did not ${verb} ${excerpt(call.logAs ?? messages.at(-1) ?? '')}`;
    const instead = skipped === undefined ? '' : `, but said ${describeReply(skipped)}`;
    const advice = 'Check that it is on and not busy, or allow a longer timeout';
    this.fail('TIMEOUT', `${problem} ${time}${instead}. ${advice}.`);
  }

  private onLost(cause: Error): void {
    if (cause instanceof InstrumentError) return this.fail(cause.code, cause.message, cause.cause);
    const { label, address } = this.settings;
    const reason = SYSTEM_ERRORS[(cause as NodeJS.ErrnoException).code ?? ''] ?? cause.message;
    if (this.isOpen) {
      const advice = 'Check its cable and power, and that no other program has taken it over';
      this.fail('CONNECTION_LOST', `Lost the link to the ${label}: ${reason}. ${advice}.`, cause);
    } else {
      const advice = ADVICE_TO_CONNECT[address.kind];
      this.fail('CONNECTION_FAILED', `Cannot connect to the ${label}: ${reason}. ${advice}.`, cause);
    }
  }

  private fail(code: InstrumentErrorCode, message: string, cause?: unknown): void {
    if (this.failure) return;
    this.failure = new InstrumentError(code, message, cause === undefined ? undefined : { cause });
    this.closed = this.link.close();
    this.wait?.reject(this.failure);
    this.log('note', message);
  }

  private log(direction: TranscriptEntry['direction'], text: string): void {
    this.settings.transcript?.({ time: new Date(), address: this.settings.addressText, direction, text });
  }
}
