export { InstrumentError } from '@arraylab/scpi';
export { connectSwitch } from './connect';
export { wiringOf } from './layout';
export type * from './options';
export type * from './switch-matrix';
