export type * from './switch-matrix';
