export * from './constants';
export * from './errors';
export * as cx from './complex';
export type { Complex } from './complex';

export * from './network/matrix';
export * from './network/network';

export * from './array/lattice';
export * from './array/port-map';
export * from './array/presets';
export * from './array/taper';

export * from './calibration/assemble';
export * from './calibration/blocks';
export * from './calibration/fit-loads';
export * from './calibration/idle-loads';
export * from './calibration/paths';
export * from './calibration/repeats';
export * from './calibration/standards';

export * from './scan/active';
export * from './scan/convergence';
export * from './scan/excitation';
export * from './scan/scanner';
export * from './scan/uncertainty';

export type * from './analysis/summary';

export * from './polarization/directions';

export * from './substrate/grating-lobes';
export * from './substrate/laminates';
export type { Slab } from './substrate/slab';
export * from './substrate/stackup';
export * from './substrate/surface-waves';

export type * from './run/events';
export type * from './run/record';
