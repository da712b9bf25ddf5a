/** What a `Finding` is about: the network as a whole, a port that reaches no element, or the wiring. */
export type FindingKind =
  | 'not-passive'
  | 'not-reciprocal'
  | 'open'
  | 'short'
  | 'dead'
  | 'port-map'
  | 'swapped-cables'
  | 'swapped-polarizations'
  | 'polarity'
  | 'unlike-neighbours'
  | 'undecided';

/** Something in the matrix that points to a fault of the array or the measurement. Ports count from 1. */
export interface Finding {
  readonly kind: FindingKind;
  /** A fault is named, a warning is something suspect, and a note says what the data cannot decide. */
  readonly severity: 'fault' | 'warning' | 'note';
  readonly ports: readonly number[];
  readonly message: string;
}
