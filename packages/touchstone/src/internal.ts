// @arraylab/touchstone/internal: helpers that the arraylab packages share. Any release may change them.
export { describesPorts } from './comments';
export { parseDecimal } from './numbers/decimal-text';
export { NumberScanner, SCAN_PADDING } from './numbers/scanner';
export { utf16Encoding } from './text/decode';
export { Lane, serveLane, sharedDoubles, workerCount } from './node/lane';
export { refuseForeignFile } from './node/own-file';
export { SeparatePoints } from './write/separate-points';
