// VXI-11's core and abort channels, on one port. There is no interrupt channel, so no service requests.
import { createServer } from 'node:net';
import type { Socket } from 'node:net';
import type { Faults } from '../faults/faults';
import type { Instrument } from './instrument';
import { listen } from './listen';
import type { Listener } from './listen';
import { answerCalls } from './rpc';
import type { Arguments, Procedures, Value } from './rpc';
import { Vxi11Device } from './vxi11-device';

export const CORE_PROGRAM = 0x0607af;
const ABORT_PROGRAM = 0x0607b0;
const ERROR = {
  none: 0,
  noDevice: 3,
  noLink: 4,
  badParameter: 5,
  notSupported: 8,
  noRoom: 9,
  locked: 11,
  notLocked: 12,
  timeout: 15,
  aborted: 23,
} as const;
const FLAG = { waitForLock: 1, end: 8, stopAtCharacter: 128 } as const;
const OWN_NAME = 'inst0';
/** Under this name the instrument is as if behind a GPIB gateway: its buffers are shared, and outlive any link. */
const GATEWAY_NAME = 'gpib0,16';
const MOST_LINKS = 16;
const MAX_RECEIVE_BYTES = 16_384;
const SMALL_FRAGMENT_BYTES = 61;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const NO_BYTES = Buffer.alloc(0);

interface Link {
  readonly socket: Socket;
  readonly device: Vxi11Device;
  /** Ends the wait of the call in progress, with an error code. */
  interrupt?(error: number): void;
}

/** What a call asks of the lock: the link, its flags, and how long it will wait. */
type Access = readonly [id: number, flags: number, lockTimeoutMs: number];

class Vxi11Server {
  private readonly links = new Map<number, Link>();
  private readonly waits = new Set<() => void>();
  private lastId = 0;
  private lockHolder: number | undefined;
  private gatewayDevice: Vxi11Device | undefined;

  constructor(
    private readonly instrument: Instrument,
    private readonly faults: Faults,
  ) {}

  serve(socket: Socket): void {
    const abort: Procedures = { 1: (call) => [this.abort(call.word())] };
    answerCalls(
      socket,
      { [CORE_PROGRAM]: { 1: this.core(socket) }, [ABORT_PROGRAM]: { 1: abort } },
      (reply) =>
        reply.length > SMALL_FRAGMENT_BYTES && this.faults.take('small-frames', 'vna')
          ? SMALL_FRAGMENT_BYTES
          : reply.length,
    );
    socket.on('close', () => this.links.forEach((link, id) => link.socket === socket && this.destroy(id)));
  }

  private core(socket: Socket): Procedures {
    const generic =
      (act: (device: Vxi11Device) => void) =>
      (call: Arguments): Promise<Value[]> =>
        this.using([call.word(), call.word(), call.word()], [], ({ device }) => {
          act(device);
          return [ERROR.none];
        });
    const [clear, trigger, accept] = [
      generic((device) => device.clear()),
      generic((device) => device.write(Buffer.from('*TRG'), true)),
      generic(() => undefined),
    ];
    const refuse = (): Value[] => [ERROR.notSupported];
    return {
      10: (call) => this.create(socket, call),
      11: (call) => this.write(call),
      12: (call) => this.read(call),
      13: (call) => this.poll([call.word(), call.word(), call.word()]),
      14: trigger,
      15: clear,
      // Remote and local.
      16: accept,
      17: accept,
      18: (call) => this.lock([call.word(), call.word(), call.word()]),
      19: (call) => [this.unlock(call.word())],
      // Service requests, bus commands, and opening and closing the interrupt channel.
      20: refuse,
      22: () => [ERROR.notSupported, NO_BYTES],
      25: refuse,
      26: refuse,
      23: (call) => [this.destroy(call.word())],
    };
  }

  private async create(socket: Socket, call: Arguments): Promise<Value[]> {
    const [, wantsLock, lockTimeoutMs] = call.words(3);
    const name = call.opaque().toString().toLowerCase();
    if (name !== OWN_NAME && name !== GATEWAY_NAME) return [ERROR.noDevice, 0, 0, 0];
    if (this.links.size >= MOST_LINKS) return [ERROR.noRoom, 0, 0, 0];
    const id = ++this.lastId;
    const device = name === OWN_NAME ? this.newDevice() : (this.gatewayDevice ??= this.newDevice());
    this.links.set(id, { socket, device });
    const [error] = wantsLock ? await this.lock([id, FLAG.waitForLock, lockTimeoutMs]) : [ERROR.none];
    if (error) this.destroy(id);
    return [error, id, socket.localPort ?? 0, MAX_RECEIVE_BYTES];
  }

  private newDevice(): Vxi11Device {
    const device: Vxi11Device = new Vxi11Device(this.instrument, this.faults, {
      onOutput: () => this.recheck(),
      onEnd: () => {
        if (device === this.gatewayDevice) this.gatewayDevice = undefined;
        for (const link of this.links.values()) if (link.device === device) link.socket.destroy();
      },
    });
    return device;
  }

  private write(call: Arguments): Promise<Value[]> {
    const [id, , lockTimeoutMs, flags] = call.words(4);
    const bytes = call.opaque();
    return this.using([id, flags, lockTimeoutMs], [0], ({ device }) => {
      if (bytes.length > MAX_RECEIVE_BYTES) return [ERROR.badParameter, 0];
      device.write(bytes, Boolean(flags & FLAG.end));
      return [ERROR.none, bytes.length];
    });
  }

  private read(call: Arguments): Promise<Value[]> {
    const [id, mostBytes, timeoutMs, lockTimeoutMs, flags, character] = call.words(6);
    return this.using([id, flags, lockTimeoutMs], [0, NO_BYTES], async (link) => {
      const error = await this.until(link, () => link.device.hasOutput, timeoutMs, ERROR.timeout);
      if (error) link.device.endEmptyRead();
      // Another link to the gateway's device may have taken the reply meanwhile.
      if (error || !link.device.hasOutput) return [error || ERROR.timeout, 0, NO_BYTES];
      const stop = flags & FLAG.stopAtCharacter ? character & 0xff : undefined;
      return [ERROR.none, ...link.device.read(mostBytes, stop)];
    });
  }

  private poll(access: Access): Promise<Value[]> {
    return this.using(access, [0], async ({ device }) => [ERROR.none, await device.statusByte()]);
  }

  private lock(access: Access): Promise<Value[]> {
    return this.using(access, [], () => {
      if (this.lockHolder !== undefined) return [ERROR.locked];
      [this.lockHolder] = access;
      return [ERROR.none];
    });
  }

  private unlock(id: number): number {
    if (!this.links.has(id)) return ERROR.noLink;
    if (this.lockHolder !== id) return ERROR.notLocked;
    this.lockHolder = undefined;
    this.recheck();
    return ERROR.none;
  }

  private abort(id: number): number {
    this.links.get(id)?.interrupt?.(ERROR.aborted);
    return this.links.has(id) ? ERROR.none : ERROR.noLink;
  }

  private destroy(id: number): number {
    const link = this.links.get(id);
    if (!link) return ERROR.noLink;
    this.abort(id);
    this.unlock(id);
    this.links.delete(id);
    if (link.device !== this.gatewayDevice) link.device.finish();
    return ERROR.none;
  }

  /** Runs a call once no other link holds the lock. `blanks` follow the error code in a refusal. */
  private async using(
    [id, flags, lockTimeoutMs]: Access,
    blanks: Value[],
    run: (link: Link) => Value[] | Promise<Value[]>,
  ): Promise<Value[]> {
    const link = this.links.get(id);
    if (!link) return [ERROR.noLink, ...blanks];
    const isFree = (): boolean => (this.lockHolder ?? id) === id;
    const error = await this.until(link, isFree, flags & FLAG.waitForLock ? lockTimeoutMs : 0, ERROR.locked);
    return error ? [error, ...blanks] : run(link);
  }

  /** Resolves with no error once the condition holds, with `lateError` after the time, or as it is interrupted. */
  private until(link: Link, isMet: () => boolean, timeoutMs: number, lateError: number): Promise<number> {
    if (isMet()) return Promise.resolve(ERROR.none);
    return new Promise((resolve) => {
      const settle = (error: number): void => {
        clearTimeout(timer);
        this.waits.delete(check);
        link.interrupt = undefined;
        resolve(error);
      };
      const check = (): void => void (isMet() && settle(ERROR.none));
      const timer = setTimeout(() => settle(lateError), Math.min(timeoutMs, LONGEST_TIMER_MS)).unref();
      this.waits.add(check);
      link.interrupt = settle;
    });
  }

  private recheck(): void {
    for (const check of this.waits) check();
  }
}

export function serveVxi11(instrument: Instrument, faults: Faults, host: string): Promise<Listener> {
  const server = new Vxi11Server(instrument, faults);
  return listen(
    createServer((socket) => server.serve(socket)),
    host,
  );
}
