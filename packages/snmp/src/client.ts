import type { GetSetCallback, Session, Varbind } from 'net-snmp';
import { SnmpError } from './errors';
import { missingOid, parseAddress, sessionOpener, translateError } from './session';
import type {
  SnmpAssignment,
  SnmpClient,
  SnmpOptions,
  SnmpTranscriptEntry,
  SnmpValue,
  SnmpVariable,
} from './types';
import { decodeValue, encodeAssignment, normalizeOid } from './values';

const SYSTEM_DESCRIPTION = '1.3.6.1.2.1.1.1.0';
const MOST_WALKED_VARIABLES = 100_000;

const describeVarbinds = (varbinds: Varbind[]): string =>
  varbinds.map((varbind) => `${varbind.oid} = ${decodeValue(varbind) ?? '(none)'}`).join(', ');

function undefinedIfMissing(error: unknown): undefined {
  if (error instanceof SnmpError && error.code === 'NO_SUCH_OID') return undefined;
  throw error;
}

// The fields are private at run time too, so that logging a client cannot print its credentials.
class Client implements SnmpClient {
  readonly address: string;
  readonly #openSession: () => Session;
  readonly #transcript: SnmpOptions['transcript'];
  readonly #closing = new AbortController();
  #session?: Session;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: SnmpOptions) {
    const { host, port } = parseAddress(options.address);
    this.address = `${host.includes(':') ? `[${host}]` : host}:${port}`;
    this.#openSession = sessionOpener({ host, port }, options);
    this.#transcript = options.transcript;
  }

  async get(oids: readonly string[], signal?: AbortSignal): Promise<SnmpValue[]> {
    const targets = oids.map(normalizeOid);
    const varbinds = await this.#request(`GET ${targets.join(', ')}`, signal, (session, done) =>
      session.get(targets, done),
    );
    return varbinds.map((varbind) => {
      const value = decodeValue(varbind);
      if (value === undefined) throw missingOid(this.address, varbind.oid);
      return value;
    });
  }

  async getOptional(oid: string, signal?: AbortSignal): Promise<SnmpValue | undefined> {
    return (await this.get([oid], signal).catch(undefinedIfMissing))?.[0];
  }

  async walk(oid: string, signal?: AbortSignal): Promise<SnmpVariable[]> {
    const root = normalizeOid(oid);
    const found = new Map<string, SnmpValue>();
    for (let last = root; ;) {
      const varbinds = await this.#request(`GETNEXT ${last}`, signal, (session, done) =>
        session.getNext([last], done),
      ).catch(undefinedIfMissing);
      const value = varbinds && decodeValue(varbinds[0]);
      if (!varbinds?.[0].oid.startsWith(`${root}.`) || value === undefined) break;
      last = varbinds[0].oid;
      if (found.has(last) || found.size >= MOST_WALKED_VARIABLES) {
        throw new SnmpError(
          'BAD_REPLY',
          `The walk of ${root} at ${this.address} does not end. Walk a smaller branch.`,
        );
      }
      found.set(last, value);
    }
    return Array.from(found, ([oid, value]) => ({ oid, value }));
  }

  async set(assignments: readonly SnmpAssignment[], signal?: AbortSignal): Promise<void> {
    const varbinds = assignments.map(encodeAssignment);
    const replies = await this.#request(`SET ${describeVarbinds(varbinds)}`, signal, (session, done) =>
      session.set(varbinds, done),
    );
    const missing = replies.find((reply) => decodeValue(reply) === undefined);
    if (missing) throw missingOid(this.address, missing.oid);
  }

  async identify(signal?: AbortSignal): Promise<string> {
    return String((await this.getOptional(SYSTEM_DESCRIPTION, signal)) ?? '').trim() || 'SNMP agent';
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#queue;
    this.#dropSession();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** One request is in flight at a time: small agents drop the rest, and a failure ends the session. */
  #request(
    request: string,
    signal: AbortSignal | undefined,
    send: (session: Session, done: GetSetCallback) => void,
  ): Promise<Varbind[]> {
    const reply = this.#queue.then(() => this.#exchange(request, signal, send));
    this.#queue = reply.catch(() => undefined);
    return reply;
  }

  async #exchange(
    request: string,
    signal: AbortSignal | undefined,
    send: (session: Session, done: GetSetCallback) => void,
  ): Promise<Varbind[]> {
    const signals = signal ? [signal, this.#closing.signal] : [this.#closing.signal];
    let cancel = (): void => {};
    try {
      const varbinds = await new Promise<Varbind[]>((resolve, reject) => {
        cancel = () =>
          reject(new SnmpError('CANCELLED', `The SNMP request to ${this.address} was cancelled.`));
        if (signals.some(({ aborted }) => aborted)) return cancel();
        for (const each of signals) each.addEventListener('abort', cancel);
        // An undecodable datagram is an `error` event; the request goes on to its retry or timeout.
        this.#session ??= this.#openSession().on('error', () => {});
        this.#log('sent', request);
        send(this.#session, (error, replies = []) =>
          error ? reject(translateError(error, this.address, request)) : resolve(replies),
        );
      });
      this.#log('received', describeVarbinds(varbinds));
      return varbinds;
    } catch (error) {
      this.#log('note', (error as Error).message);
      // A new session stops any retries, and learns a restarted agent's version 3 engine afresh.
      if ((error as SnmpError).code !== 'NO_SUCH_OID') this.#dropSession();
      throw error;
    } finally {
      for (const each of signals) each.removeEventListener('abort', cancel);
    }
  }

  #log(direction: SnmpTranscriptEntry['direction'], text: string): void {
    this.#transcript?.({ time: new Date(), address: this.address, direction, text });
  }

  #dropSession(): void {
    this.#session?.close();
    this.#session = undefined;
  }
}

/** Checks the options. Nothing is sent until the first request. */
export function createSnmpClient(options: SnmpOptions): SnmpClient {
  return new Client(options);
}
