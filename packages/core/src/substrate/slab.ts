import { requirePositive, requireWithin } from '../numeric/require';

/** A dielectric layer on an infinite ground plane. */
export interface Slab {
  /** Relative to free space. */
  readonly permittivity: number;
  readonly heightM: number;
  /** Defaults to 0. */
  readonly lossTangent?: number;
}

export function checkSlab({ permittivity, heightM, lossTangent = 0 }: Slab): void {
  requireWithin('The relative permittivity', permittivity, 1, Infinity);
  requirePositive("The substrate's height", heightM);
  requireWithin('The loss tangent', lossTangent, 0, 1);
}
