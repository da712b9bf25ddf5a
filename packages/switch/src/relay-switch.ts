import { defaultMaxListeners, setMaxListeners } from 'node:events';
import { InstrumentError } from '@arraylab/scpi';
import { BaseSwitch } from './base-switch';
import type { Move, RelayBox } from './drivers/driver';
import { badSetting, inContext } from './errors';
import type { BoxPlan, Layout } from './layout';
import type { ConnectOptions } from './options';
import { OPEN, UNKNOWN } from './positions';
import type { Route, SwitchMatrix } from './switch-matrix';
import type { Setting } from './topology/topology';
import { wait } from './wait';

interface Connection {
  readonly plan: BoxPlan;
  box?: RelayBox;
  identity?: string;
  readsBack: boolean;
}

const CANNOT_OPEN =
  'If it has no open position, set canOpen to false, or give transfer for a transfer switch.';

/** Waits for all, so that no instrument is still at work when the first failure is reported. */
async function finishAll(work: Promise<void>[]): Promise<void> {
  for (const result of await Promise.allSettled(work)) if (result.status === 'rejected') throw result.reason;
}

/** Routes through the relays of one or more instruments. It sends only what changes and reads the route back, or
 * sends the whole route where nothing can be read. */
export class RelaySwitch extends BaseSwitch implements SwitchMatrix {
  // Private at run time, so that logging a switch cannot print a password.
  readonly #layout: Layout;
  readonly #connections: Connection[];
  /** The connection of each relay. */
  readonly #owners: Connection[];
  readonly #transcript: ConnectOptions['transcript'];
  readonly #positions: number[];
  #closed = false;

  constructor(layout: Layout, options: ConnectOptions) {
    super(layout.wiring, options);
    this.#layout = layout;
    this.#connections = layout.boxes.map((plan) => ({ plan, readsBack: plan.readsBack }));
    this.#owners = this.#connections.flatMap((owner) =>
      new Array<Connection>(owner.plan.relayCount).fill(owner),
    );
    this.#transcript = options.transcript;
    this.#positions = layout.topology.relays.map(() => UNKNOWN);
  }

  get identity(): string {
    return this.#connections.map(({ identity }) => identity).join('; ');
  }

  get readsBack(): boolean {
    return this.#connections.every(({ readsBack }) => readsBack);
  }

  park(signal?: AbortSignal): Promise<void> {
    return this.queue.run(async () => {
      if (!this.isConnected) return this.parkWhatAnswers(signal);
      try {
        await this.apply([], signal);
      } catch (error) {
        if (!(error instanceof InstrumentError && error.retryable)) throw error;
        await this.parkWhatAnswers(signal);
      }
    }, signal);
  }

  reconnect(signal?: AbortSignal): Promise<void> {
    return this.queue.run(async () => {
      await this.disconnect(this.#connections);
      await this.connectMissing(signal);
    }, signal);
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.queue.run(() => this.disconnect(this.#connections));
  }

  protected async moveTo(route: Route, signal?: AbortSignal): Promise<void> {
    if (!this.isConnected) await this.connectMissing(signal);
    await this.apply(route, signal);
  }

  private get isConnected(): boolean {
    return this.#connections.every(({ box }) => box !== undefined);
  }

  /** A link may have died while idle, and one dead instrument of a tree must not leave the others routed. */
  private async parkWhatAnswers(signal?: AbortSignal): Promise<void> {
    await this.disconnect(this.#connections);
    await this.connectMissing(signal).finally(() => this.apply([], signal));
  }

  private async apply(route: Route, signal?: AbortSignal): Promise<void> {
    const { topology } = this.#layout;
    this.shareAmongBoxes(signal);
    const changes = topology.stages(route, this.#positions);
    // The relays that stay are read too: one may have been moved by hand, or reset by a loss of power.
    const staying = route
      .flatMap((output, input) => (output === null ? [] : (topology.paths[input][output - 1] ?? [])))
      .filter(({ relay }) => !changes.at(-1)?.some((setting) => setting.relay === relay));
    const resent = this.unreadable([...staying, ...this.resting(route, changes)]);
    const stages =
      resent.length === 0 ? changes : [...changes.slice(0, -1), [...(changes.at(-1) ?? []), ...resent]];
    for (const stage of stages) {
      await this.onEachBox(stage, route, (box, moves) => box.move(moves, signal));
      if (this.wiring.settleMs > 0) await this.settle(signal);
      await this.verify(stage === stages.at(-1) ? [...stage, ...staying] : stage, route, signal);
    }
    if (stages.length === 0) await this.verify(staying, route, signal);
  }

  /** Where nothing is read back, a lost move or a restart would go unseen, so these are sent every time. */
  private unreadable(settings: readonly Setting[]): Setting[] {
    const unread = settings.filter(({ relay }) => !this.#owners[relay].readsBack);
    return [...new Map(unread.map((setting) => [setting.relay, setting])).values()];
  }

  /** The first relay of each parked input, if it is to stay where it is. */
  private resting(route: Route, changes: readonly (readonly Setting[])[]): Setting[] {
    if (this.readsBack) return [];
    return this.#layout.topology.paths.flatMap((paths, input) => {
      const relay = route[input] ? undefined : paths.find((path) => path?.length)?.[0].relay;
      if (relay === undefined || this.#positions[relay] === UNKNOWN) return [];
      const moves = changes.some((stage) => stage.some((setting) => setting.relay === relay));
      return moves ? [] : [{ relay, position: this.#positions[relay] }];
    });
  }

  private async settle(signal?: AbortSignal): Promise<void> {
    try {
      await wait(this.wiring.settleMs, signal);
    } catch (error) {
      await this.disconnect(this.#connections);
      throw error;
    }
  }

  private verify(settings: readonly Setting[], route: Route, signal?: AbortSignal): Promise<void> {
    return this.onEachBox(settings, route, async (box, moves, { address, firstRelay }) => {
      const found = await box.read(moves, signal);
      for (const [index, { relay, to }] of moves.entries()) {
        const position = found[index] ?? to;
        if (position !== to) throw this.mismatch(address, firstRelay + relay, to, position);
        this.#positions[firstRelay + relay] = position;
      }
    });
  }

  /** Gives each instrument its share of the settings, all at once. */
  private async onEachBox(
    settings: readonly Setting[],
    route: Route,
    work: (box: RelayBox, moves: Move[], plan: BoxPlan) => Promise<void>,
  ): Promise<void> {
    const shares = new Map<Connection, Move[]>();
    for (const { relay, position } of settings) {
      const owner = this.#owners[relay];
      const move = { relay: relay - owner.plan.firstRelay, from: this.#positions[relay], to: position };
      shares.set(owner, [...(shares.get(owner) ?? []), move]);
    }
    try {
      await finishAll(
        Array.from(shares, async ([{ box, plan }, moves]) => {
          if (!box) return;
          try {
            await work(box, moves, plan);
          } catch (error) {
            const joins = this.describeRoute(route);
            throw inContext(`Could not ${joins ? `join ${joins}` : 'park the switch'}`, error);
          }
        }),
      );
    } catch (error) {
      // The next call connects again and asks where the relays are.
      await this.disconnect(this.#connections);
      throw error;
    }
  }

  private mismatch(address: string, relay: number, wanted: number, found: number): InstrumentError {
    const { topology } = this.#layout;
    const describe = (position: number): string => {
      const output = topology.outputAt({ relay, position });
      if (output !== undefined) return this.describeOutput(output);
      if (position === UNKNOWN) return 'no single known position';
      return position === OPEN ? 'open' : `position ${position}`;
    };
    return new InstrumentError(
      'ROUTE_MISMATCH',
      `The switch at ${address} reports ${describe(found)} for ${topology.relays[relay].name}, but ${describe(wanted)} was requested. ` +
        'Check that relay and its control cable.' +
        (wanted === OPEN && found === 1 ? ` ${CANNOT_OPEN}` : ''),
    );
  }

  /** Every box listens to the signal at once, and Node.js warns of a leak from the eleventh listener on. */
  private shareAmongBoxes(signal?: AbortSignal): void {
    const { length } = this.#connections;
    if (signal && length > 1) setMaxListeners(defaultMaxListeners + 2 * length, signal);
  }

  /** Connects, and learns where the relays are, without moving any. */
  private connectMissing(signal?: AbortSignal): Promise<void> {
    if (this.#closed) throw badSetting('The switch has been closed. Connect to it again.');
    this.shareAmongBoxes(signal);
    return finishAll(
      this.#connections.map(async (connection) => {
        if (connection.box) return;
        const { plan } = connection;
        try {
          connection.box = await plan.connect({ signal, transcript: this.#transcript });
          const { identity, readsBack = plan.readsBack, positions } = connection.box;
          connection.readsBack = readsBack;
          if ((connection.identity ??= identity) !== identity) {
            throw new InstrumentError(
              'BAD_REPLY',
              `The switch at ${plan.address} was ${connection.identity} but is now ${identity}. Check the address.`,
            );
          }
          const questions = Array.from({ length: plan.relayCount }, (_, relay) => ({
            relay,
            from: UNKNOWN,
            to: UNKNOWN,
          }));
          for (const [relay, position] of (
            positions ?? (await connection.box.read(questions, signal))
          ).entries()) {
            this.#positions[plan.firstRelay + relay] = position ?? UNKNOWN;
          }
        } catch (error) {
          await this.disconnect([connection]);
          throw error;
        }
      }),
    );
  }

  private async disconnect(connections: readonly Connection[]): Promise<void> {
    const boxes = connections.map(({ box }) => box);
    for (const connection of connections) connection.box = undefined;
    await Promise.allSettled(boxes.map(async (box) => box?.close()));
  }
}
