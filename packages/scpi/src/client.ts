import { parseAddress, type Address } from './address';
import { CallQueue } from './call-queue';
import { Channel, describeReply, type Call, type ChannelSettings } from './channel';
import { askCheckedBlocks } from './checked-blocks';
import {
  describeErrors,
  drainErrorQueue,
  isQueryError,
  readStatusErrors,
  ScpiError,
  type QueuedError,
} from './error-queue';
import { InstrumentError } from './errors';
import { decodeBlock, decodeList, type BinaryFormat } from './numbers';
import type { CallOptions, Messages, ScpiOptions } from './options';
import type { Reply } from './reply-reader';
import type { ScpiClient } from './scpi-client';
import { excerpt, hasControlCharacter, isQuery, parseIdentity, parseNumber } from './text';

const DEFAULT_TIMEOUT_MS = 5000;
/** How long a silent instrument gets to say why, over a new link. */
const EXPLAIN_TIMEOUT_MS = 1000;
/** An Anritsu VectorStar's greeting has no line end, so it stands in front of the first reply. */
const UNENDED_GREETING = /^100 Connection accepted\s*/i;

/** Opens a link. An IEEE 488.2 instrument is also identified, and its status and error queue are cleared. */
export async function connectScpi(address: string, options: ScpiOptions = {}): Promise<ScpiClient> {
  const { name = 'instrument', timeoutMs = DEFAULT_TIMEOUT_MS, ieee488 = true } = options;
  const parsed = parseAddress(address, options.defaultPort);
  if (!(timeoutMs > 0))
    throw new InstrumentError('BAD_SETTING', `timeoutMs must be above 0, not ${timeoutMs}.`);
  if (options.lock && parsed.kind !== 'vxi11')
    throw new InstrumentError('UNSUPPORTED', '`lock` needs a VXI-11 address, such as TCPIP::host::INSTR.');
  const addressText =
    parsed.kind === 'tcp' && !address.includes(':') ? `${parsed.host}:${parsed.port}` : address;
  const label = `${name} at ${addressText}`;
  const client = new Client({ ...options, address: parsed, addressText, label, timeoutMs, ieee488 });
  await client.reconnect(options.signal);
  return client;
}

const asText = (reply: Reply): string | undefined => (typeof reply === 'string' ? reply : undefined);

class Client implements ScpiClient {
  readonly address: Address;
  readonly label: string;
  readonly timeoutMs: number;
  identity = '';
  errorSource: 'queue' | 'status' = 'queue';

  private readonly queue = new CallQueue();
  private channel: Channel | undefined;
  /** Whether the next call has to open a new link. */
  private isDropped = true;
  private isClosed = false;

  constructor(private readonly settings: ChannelSettings) {
    this.address = settings.address;
    this.label = settings.label;
    this.timeoutMs = settings.timeoutMs;
  }

  async write(messages: Messages, call: CallOptions = {}): Promise<void> {
    const list = this.check(messages, 0, call);
    await this.use((channel) => channel.write(list, call), call);
  }

  query(messages: Messages, call: CallOptions = {}): Promise<string> {
    return this.ask(messages, call, 'text', asText);
  }

  queryNumber(messages: Messages, call: CallOptions = {}): Promise<number> {
    return this.ask(messages, call, 'a number', (reply) => {
      const value = parseNumber(asText(reply) ?? '');
      return Number.isNaN(value) ? undefined : value;
    });
  }

  queryBoolean(messages: Messages, call: CallOptions = {}): Promise<boolean> {
    return this.ask(messages, call, 'on or off', (reply) => {
      const [, on, off] = /^(?:(\+?1|ON|TRUE)|(\+?0|OFF|FALSE))$/i.exec(asText(reply) ?? '') ?? [];
      return on || off ? Boolean(on) : undefined;
    });
  }

  queryBlock(messages: Messages, call: CallOptions = {}): Promise<Uint8Array> {
    return this.ask(messages, call, 'a block', (reply) => (typeof reply === 'string' ? undefined : reply));
  }

  queryNumbers(
    messages: Messages,
    call: CallOptions & { binary?: BinaryFormat } = {},
  ): Promise<Float64Array> {
    const { binary } = call;
    const expected = binary ? `a block of ${binary.bits}-bit numbers` : 'a list of numbers';
    return this.ask(messages, call, expected, (reply) => {
      if (typeof reply === 'string') return binary ? undefined : decodeList(reply);
      return binary && decodeBlock(reply, binary);
    });
  }

  async queryCheckedBlocks(
    commands: readonly string[],
    doing: string,
    call: CallOptions & { binary: BinaryFormat },
  ): Promise<Float64Array[]> {
    this.check(commands.join(';'), 1, call);
    const { blocks, errors } = await this.use(
      (channel) => askCheckedBlocks(channel, commands, call, this),
      call,
    );
    this.refuseErrors(errors, doing);
    return blocks;
  }

  readErrors(call: CallOptions = {}): Promise<QueuedError[]> {
    return this.use((channel) => this.drain(channel, call), call);
  }

  async checkErrors(doing: string, call?: CallOptions): Promise<void> {
    this.refuseErrors(await this.readErrors(call), doing);
  }

  reconnect(signal?: AbortSignal): Promise<void> {
    return this.queue.run(async () => void (await this.open({ signal })), signal);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.isDropped = true;
    await this.channel?.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private refuseErrors(entries: readonly QueuedError[], doing: string): void {
    if (entries.length === 0) return;
    const problem = `The ${this.label} (${this.identity}) reported ${describeErrors(entries)} while ${doing}.`;
    throw new ScpiError(`${problem} Check its screen and its settings, then try again.`, entries);
  }

  /** Refuses what would put replies out of step: a line break in a message, or a query whose reply is not read. */
  private check(messages: Messages, replyCount: 0 | 1, { logAs }: CallOptions): readonly string[] {
    const list = typeof messages === 'string' ? [messages] : messages;
    if (list.length < replyCount) throw new InstrumentError('BAD_SETTING', 'A query needs a command.');
    list.forEach((message, index) => {
      const refuse = (problem: string): never => {
        throw new InstrumentError('BAD_SETTING', `The command ${excerpt(logAs ?? message)} ${problem}.`);
      };
      if (hasControlCharacter(message))
        refuse('holds a control character. Pass several commands as an array');
      if (this.settings.ieee488 && index < list.length - replyCount && isQuery(message)) {
        refuse('is a query whose reply would be left unread. Send it with a query call of its own');
      }
    });
    return list;
  }

  private async ask<T>(
    messages: Messages,
    call: CallOptions,
    expected: string,
    decode: (reply: Reply) => T | undefined,
  ): Promise<T> {
    const list = this.check(messages, 1, call);
    return this.use(async (channel) => {
      const reply = await channel.query(list, call);
      const value = decode(reply);
      if (value !== undefined) return value;
      const asked = excerpt(call.logAs ?? list[list.length - 1]);
      const problem = `The ${this.label} answered ${asked} with ${describeReply(reply)}, not ${expected}.`;
      throw new InstrumentError(
        'BAD_REPLY',
        `${problem} It may have been reset; reconnect and set it up again.`,
      );
    }, call);
  }

  private use<T>(work: (channel: Channel) => Promise<T>, { signal }: CallOptions): Promise<T> {
    return this.queue.run(async () => {
      const channel = this.isDropped || !this.channel ? await this.open({ signal }) : this.channel;
      try {
        return await work(channel);
      } catch (error) {
        this.isDropped = true;
        void channel.close();
        const isSilent =
          error instanceof InstrumentError && error.code === 'TIMEOUT' && this.settings.ieee488;
        throw isSilent ? await this.explainSilence(error, signal) : error;
      }
    }, signal);
  }

  /** A rejected query gets no reply, so it looks like a timeout until the error queue is read. */
  private async explainSilence(timeout: InstrumentError, signal?: AbortSignal): Promise<InstrumentError> {
    const call = { signal, timeoutMs: Math.min(this.timeoutMs, EXPLAIN_TIMEOUT_MS) };
    let entries: QueuedError[] = [];
    const readQueue = async (channel: Channel): Promise<void> =>
      void (entries = await this.drain(channel, call));
    await this.open(call, readQueue).catch(() => undefined);
    entries = entries.filter((entry) => !isQueryError(entry));
    if (entries.length === 0) return timeout;
    const silence = timeout.message.slice(0, timeout.message.lastIndexOf('. '));
    const reason = `It (${this.identity}) reported ${describeErrors(entries)}`;
    const message = `${silence}. ${reason}. Check that its mode and firmware allow that command.`;
    return new InstrumentError('TIMEOUT', message, { cause: new ScpiError(reason, entries) });
  }

  private drain(channel: Channel, call: Call): Promise<QueuedError[]> {
    const ask = async (query: string): Promise<string> => asText(await channel.query([query], call)) ?? '';
    return this.errorSource === 'queue'
      ? drainErrorQueue(ask, this.label, this.identity)
      : readStatusErrors(ask, this.label);
  }

  private async open(call: Call, beforeClearing?: (channel: Channel) => Promise<void>): Promise<Channel> {
    this.isDropped = true;
    await this.channel?.close();
    if (this.isClosed) throw new InstrumentError('CANCELLED', `The link to the ${this.label} was closed.`);
    const channel = new Channel(this.settings);
    this.channel = channel;
    try {
      await channel.open(call);
      if (this.address.kind === 'serial') await channel.pause(this.settings.serial?.startupMs ?? 0, call);
      await this.settings.onOpen?.({
        write: (messages, own = {}) => channel.write(this.check(messages, 0, own), { ...call, ...own }),
        query: async (messages, own = {}) =>
          asText(await channel.query(this.check(messages, 1, own), { ...call, ...own })) ?? '',
      });
      if (this.settings.ieee488) {
        await this.identify(channel, call);
        await beforeClearing?.(channel);
        await channel.write(['*CLS'], call);
      }
    } catch (error) {
      await channel.close();
      throw error;
    }
    this.isDropped = false;
    return channel;
  }

  /** Whatever comes ahead of the identity is a banner, or a late reply to an earlier link. */
  private async identify(channel: Channel, call: Call): Promise<void> {
    // Reopening a serial port cuts nothing off: the rest of a block may follow, or an identity asked for earlier.
    const maker = this.address.kind === 'serial' ? parseIdentity(this.identity)?.maker : undefined;
    const textOf = (reply: Reply): string => (asText(reply) ?? '').replace(UNENDED_GREETING, '');
    const isIdentity = (reply: Reply): boolean =>
      textOf(reply).startsWith(maker ?? '') && parseIdentity(textOf(reply)) !== undefined;
    const reply = await channel.query(['*IDN?'], { ...call, skip: (other) => !isIdentity(other) });
    this.identity = excerpt(textOf(reply), 256);
    if (maker !== undefined) await channel.query(['*ESR?'], { ...call, skip: isIdentity });
    channel.isStrict = true;
  }
}
