export * from './constants';
export * from './errors';
export * as cx from './complex';
export type { Complex } from './complex';

export * from './network/matrix';
export * from './network/network';

export * from './array/port-map';
export * from './array/presets';

export * from './calibration/idle-loads';

export type * from './run/events';
export type * from './run/record';
