import type { Faults } from '../faults/faults';
import { pause } from '../links/conversation';
import type { Pending } from '../scpi/status';

/** A one-pole switch. Positions count from 1, and 0 is open. */
export class Relay {
  cycles = 0;
  private closed = new Set<number>();
  /** What its indicators say, which a silent fault makes differ from the truth. */
  private indicated = new Set<number>();

  constructor(
    private readonly bank: RelayBank,
    readonly positions: number,
    /** The array port that a position serves, if it serves only one. */
    private readonly portAt: (position: number) => number | null,
    restPosition: number,
    /** A transfer switch is never open. What its two positions join is for its tree to say. */
    readonly isTransfer = false,
  ) {
    if (restPosition > 0) for (const contacts of [this.closed, this.indicated]) contacts.add(restPosition);
  }

  /** The one position that is closed. With none, or several at once, no signal gets through. */
  get position(): number {
    return this.closed.size === 1 ? [...this.closed][0] : 0;
  }

  get indicatedPosition(): number {
    return [...this.indicated][0] ?? 0;
  }

  indicates(position: number): boolean {
    return this.indicated.has(position);
  }

  moveTo(position: number): void {
    this.actuate(position, position === 0 ? [] : [position]);
  }

  /** Closes one contact and leaves the others as they are, as in a crosspoint matrix. */
  close(position: number): void {
    this.actuate(position, [...this.closed, position]);
  }

  open(position: number): void {
    this.indicated.delete(position);
    if (this.closed.delete(position)) this.bank.noteMove();
  }

  private actuate(position: number, contacts: number[]): void {
    const wanted = new Set(contacts);
    if (wanted.size !== this.closed.size || contacts.some((contact) => !this.closed.has(contact))) {
      const sticks = (kind: 'stuck-relay' | 'silent-stuck-relay'): boolean =>
        position > 0 &&
        this.bank.faults.take(kind, 'switch', { ports: [this.portAt(position)] }) !== undefined;
      if (sticks('stuck-relay')) return;
      if (!sticks('silent-stuck-relay')) {
        this.closed = new Set(wanted);
        this.cycles++;
        this.bank.noteMove();
      }
    }
    this.indicated = wanted;
  }
}

/** All the relays of a bench. They are pending while any is still moving. */
export class RelayBank implements Pending {
  readonly relays = new Map<string, Relay>();
  private settledAtMs = 0;

  constructor(
    readonly faults: Faults,
    private readonly switchMs: number,
  ) {}

  add(name: string, positions: number, portAt: (position: number) => number | null, restPosition = 0): Relay {
    const relay = new Relay(this, positions, portAt, restPosition);
    this.relays.set(name, relay);
    return relay;
  }

  addTransfer(name: string): Relay {
    const relay = new Relay(this, 2, () => null, 1, true);
    this.relays.set(name, relay);
    return relay;
  }

  noteMove(): void {
    if (this.switchMs > 0) this.settledAtMs = performance.now() + this.switchMs;
  }

  isDone(): boolean {
    return performance.now() >= this.settledAtMs;
  }

  async done(): Promise<void> {
    while (!this.isDone()) await pause(this.settledAtMs - performance.now());
  }
}
