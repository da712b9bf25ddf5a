import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from '../address';
import type { Exchange, Link, Receiver } from './link';
import { NoSuchProcedure, RpcClient, type Program, type Results } from './rpc';

const PORTMAPPER: Program = { number: 100_000, version: 2 };
const CORE: Program = { number: 0x0607af, version: 1 };
const ABORT: Program = { number: 0x0607b0, version: 1 };
const PROCEDURE = { abort: 1, getPort: 3, createLink: 10, write: 11, read: 12, clear: 15, destroyLink: 23 };
const TCP = 6;
const FLAG = { end: 8, stopAtCharacter: 128 };
const REASON = { character: 2, end: 4 };
const ERROR = { notSupported: 8, timeout: 15 };
const LF = 10;
/** Another program's lock is reported at once. A wait for it would look like a dead instrument. */
const NO_LOCK_WAIT = 0;

/** Some instruments announce 4 GiB as their limit, and then refuse a read of that size. */
const MAX_PIECE_BYTES = 1 << 20;
/** For an instrument that announces no limit. */
const FALLBACK_WRITE_BYTES = 1024;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const RETRY_PAUSE_MS = 20;
/** How long a link that is closing waits for the instrument to let go of it. */
const FAREWELL_MS = 500;

type Target = Extract<Address, { kind: 'vxi11' }>;

interface Settings {
  readonly timeoutMs: number;
  readonly ieee488: boolean;
  readonly lock?: boolean;
}

interface Session {
  readonly core: RpcClient;
  readonly id: number;
  readonly abortPort: number;
  readonly maxWriteBytes: number;
}

function describeError(code: number, device: string): string {
  const noDevice = `it has no device named ${device}, or cannot reach it`;
  const texts: Readonly<Record<number, string>> = {
    3: noDevice,
    4: 'it has forgotten the link',
    9: 'it has no room for another link',
    11: 'another program has locked it',
    15: `${device} did not answer in time`,
    17: `it could not exchange data with ${device}, which may be off or unplugged`,
    21: noDevice,
    23: 'the operation was aborted',
  };
  return `${texts[code] ?? 'it refused the request'} (VXI-11 error ${code})`;
}

const asTimeout = (ms: number): number => Math.max(1, Math.min(Math.ceil(ms), LONGEST_TIMEOUT_MS));

/** A VXI-11 link. The instrument sends nothing by itself: every write is acknowledged, and every reply is fetched. */
export class Vxi11Link implements Link {
  readonly opened: Promise<void>;
  private readonly clients: RpcClient[] = [];
  private session: Session | undefined;
  private work: Promise<void> = Promise.resolve();
  /** Whether the instrument may hold half a message, or owe a reply. */
  private isMidExchange = false;
  private isClosed = false;

  constructor(
    private readonly target: Target,
    private readonly settings: Settings,
    private readonly receiver: Receiver,
  ) {
    this.opened = this.open();
  }

  send(messages: readonly string[], sent: (() => void) | undefined, exchange: Exchange): void {
    const deadline = performance.now() + exchange.timeoutMs;
    this.work = this.work
      .then(async () => {
        const { session } = this;
        if (!session || this.isClosed) return;
        this.isMidExchange = true;
        for (const message of messages) await this.write(session, Buffer.from(message), deadline);
        while (!this.isClosed && exchange.awaitsReply()) await this.read(session, deadline);
        if (this.isClosed) return;
        this.isMidExchange = false;
        sent?.();
      })
      .catch((reason: Error) => this.receiver.lost(reason));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    if (this.session) {
      const patience = new AbortController();
      const tooLate = sleep(FAREWELL_MS, undefined, { signal: patience.signal });
      await Promise.race([this.leave(this.session), tooLate]).catch(() => undefined);
      patience.abort();
    }
    await Promise.all(this.clients.map((client) => client.close()));
  }

  private connect(port: number, program: Program, onLost?: (reason: Error) => void): RpcClient {
    const client = new RpcClient(this.target.host, port, program, onLost);
    this.clients.push(client);
    return client;
  }

  private async findCorePort(): Promise<number> {
    const portmapper = this.connect(this.target.port, PORTMAPPER);
    const port = (await portmapper.call(PROCEDURE.getPort, CORE.number, CORE.version, TCP, 0)).number();
    await portmapper.close();
    if (port < 1 || port > 65535) throw new Error('its portmapper lists no VXI-11 server');
    return port;
  }

  private async open(): Promise<void> {
    const { target, settings } = this;
    const port = target.usesPortmapper ? await this.findCorePort() : target.port;
    if (this.isClosed) return;
    const core = this.connect(port, CORE, (reason) => this.receiver.lost(reason));
    const request = [process.pid, Number(settings.lock ?? false), NO_LOCK_WAIT, Buffer.from(target.device)];
    const results = await core.call(PROCEDURE.createLink, ...request);
    this.check(results);
    const [id, abortPort, limit] = [results.number(), results.number() & 0xffff, results.number()];
    const maxWriteBytes = Math.min(limit || FALLBACK_WRITE_BYTES, MAX_PIECE_BYTES);
    this.session = { core, id, abortPort, maxWriteBytes };
    if (this.isClosed) return;
    // A reply waits in the instrument, not in the link, so one that an earlier link left must be thrown away.
    await (this.work = this.clear(this.session, settings.timeoutMs));
  }

  private async clear({ core, id }: Session, timeoutMs: number): Promise<void> {
    try {
      const results = await core.call(PROCEDURE.clear, id, 0, NO_LOCK_WAIT, asTimeout(timeoutMs));
      this.check(results, ERROR.notSupported);
    } catch (error) {
      if (!(error instanceof NoSuchProcedure)) throw error;
    }
  }

  private async write({ core, id, maxWriteBytes }: Session, bytes: Buffer, deadline: number): Promise<void> {
    for (let at = 0; at < bytes.length && !this.isClosed;) {
      const piece = bytes.subarray(at, at + maxWriteBytes);
      const flags = at + piece.length === bytes.length ? FLAG.end : 0;
      const timeoutMs = asTimeout(deadline - performance.now());
      const results = await core.call(PROCEDURE.write, id, timeoutMs, NO_LOCK_WAIT, flags, piece);
      this.check(results, ERROR.timeout);
      const taken = Math.min(results.number(), piece.length);
      at += taken;
      if (taken === 0) await this.pause(deadline);
    }
  }

  /** Fetches one piece of a reply. A device that is not IEEE 488.2 may have only a line feed to end it with. */
  private async read({ core, id }: Session, deadline: number): Promise<void> {
    const stop = this.settings.ieee488 ? [0, 0] : [FLAG.stopAtCharacter, LF];
    const timeoutMs = asTimeout(deadline - performance.now());
    const results = await core.call(PROCEDURE.read, id, MAX_PIECE_BYTES, timeoutMs, NO_LOCK_WAIT, ...stop);
    const hasTimedOut = this.check(results, ERROR.timeout) !== 0;
    const [reason, piece] = [results.number(), results.bytes()];
    const ends = this.settings.ieee488 ? REASON.end : REASON.end | REASON.character;
    this.receiver.data(piece);
    if (reason & ends && !hasTimedOut) this.receiver.end();
    else if (piece.length === 0) await this.pause(deadline);
  }

  /**
   * A gateway may time out before we do, and is then asked again. Past our own deadline the caller is about to close
   * the link, and the instrument is asked nothing more.
   */
  private async pause(deadline: number): Promise<void> {
    do await sleep(RETRY_PAUSE_MS);
    while (!this.isClosed && performance.now() >= deadline);
  }

  /** An instrument has few links, and may not free one that is merely dropped. */
  private async leave(session: Session): Promise<void> {
    const { core, id, abortPort } = session;
    if (core.isWaiting && abortPort) {
      const aborted = this.connect(abortPort, ABORT).call(PROCEDURE.abort, id);
      aborted.catch(() => undefined);
    }
    await this.work.catch(() => undefined);
    // After a finished exchange, a clear could discard commands that the instrument has taken but not yet run.
    if (this.isMidExchange) await this.clear(session, FAREWELL_MS).catch(() => undefined);
    await core.call(PROCEDURE.destroyLink, id);
  }

  /** Takes the error code that begins every reply, and throws unless it is zero or `allowed`. */
  private check(results: Results, allowed = 0): number {
    const code = results.number();
    if (code !== 0 && code !== allowed) throw new Error(describeError(code, this.target.device));
    return code;
  }
}
