import type { ComplexMatrix } from './matrix';

/** A network at one frequency. Large networks are only ever handled a point at a time. */
export interface NetworkPoint {
  readonly frequencyHz: number;
  /** Entry (row, column) is the wave leaving port row + 1 for a unit wave into port column + 1. */
  readonly s: ComplexMatrix;
  /** Each port's reference impedance, as (re, im) pairs. */
  readonly referenceOhms: Float64Array;
}

/** The `referenceOhms` of a network whose ports share one resistance. */
export const uniformReference = (portCount: number, ohms: number): Float64Array =>
  Float64Array.from({ length: 2 * portCount }, (_, index) => (index % 2 === 0 ? ohms : 0));
