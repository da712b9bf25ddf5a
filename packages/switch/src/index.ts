export type * from './switch-matrix';
export type * from './options';
