// What the Node entry and the browser entry have in common.
export { TouchstoneError } from './errors';
export type { TouchstoneErrorCode } from './errors';
export { toSingleEnded } from './mixed-mode';
export type { TouchstoneSource } from './read/byte-source';
export { parseTouchstone } from './read/reader';
export type { TouchstoneReader } from './read/reader';
export { TOUCHSTONE_LIMITS } from './types';
export type {
  FrequencyUnit,
  MatrixFormat,
  NoisePoint,
  NumberFormat,
  ParameterKind,
  ReadOptions,
  TouchstoneData,
  TouchstoneHeader,
  TouchstoneVersion,
} from './types';
export type { WriteOptions } from './write/options';
export { encodeTouchstone, formatTouchstone } from './write/writer';
export type { PointSource } from './write/writer';
