// The seam between an instrument's commands and the routing, which is the same for all of them.
import type { BoxKinds, BoxType, ConnectOptions } from '../options';

export interface Move {
  /** The relay's index among those of its instrument. */
  readonly relay: number;
  /** May be `UNKNOWN`. So may `to` in a `read`, which then just asks where the relay is. */
  readonly from: number;
  readonly to: number;
}

/** One connection to one instrument. After a rejection it is closed and not used again. */
export interface RelayBox {
  readonly identity: string;
  /** False if the instrument, once asked, turns out unable to report some relay's position. */
  readonly readsBack?: boolean;
  /** Where the relays were, if connecting had to ask. */
  readonly positions?: readonly (number | undefined)[];
  /** Resolves once the instrument has accepted and finished these moves. */
  move(moves: readonly Move[], signal?: AbortSignal): Promise<void>;
  /** Where the relays of these finished moves are; undefined for one that cannot tell. */
  read(moves: readonly Move[], signal?: AbortSignal): Promise<(number | undefined)[]>;
  close(): Promise<void>;
}

/** What is known of a relay without reaching it. */
export interface RelayTraits {
  readonly canOpen: boolean;
  /** False if it cannot report its position. */
  readonly readsBack?: boolean;
  /** Omitted when only the wiring can say. */
  readonly positionCount?: number;
  /** What the relay takes up in its instrument, such as `channel 1101`. No two relays may share one. */
  claims(positionCount: number): string[];
  /** What the instrument calls a position, `OPEN` included, where that is not the first claim and the position's number. */
  contact?(position: number): string;
}

export interface WiredRelay<Type extends BoxType> {
  readonly options: BoxKinds[Type]['relay'];
  readonly positionCount: number;
}

export type LinkContext = Pick<ConnectOptions, 'signal' | 'transcript'>;

export interface Driver<Type extends BoxType> {
  /** Checks a relay's options, with no I/O. */
  describe(relay: BoxKinds[Type]['relay'], box: BoxKinds[Type]['box']): RelayTraits;
  connect(
    box: BoxKinds[Type]['box'],
    relays: readonly WiredRelay<Type>[],
    context: LinkContext,
  ): Promise<RelayBox>;
}
