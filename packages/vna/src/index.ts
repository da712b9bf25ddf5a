export type * from './vna';
