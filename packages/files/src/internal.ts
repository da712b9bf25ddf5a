// @arraylab/files/internal: helpers that the arraylab packages share. Any release may change them.
export { parseElements, parsePitch, parseSize } from './array/grid-options';
export { MAT_DESCRIPTION, writeMat } from './binary/write-mat';
export { writeNpz } from './binary/write-npz';
export { refuseNewerFormat } from './disk/format-version';
export { refuseForeignFile } from './disk/own-file';
export { readText } from './disk/read-text';
export { resolveListedPath } from './disk/resolve-path';
export { referenceOption } from './input/open-input';
export { openStoredNetwork } from './input/stored-network';
export type { StoredNetwork } from './input/stored-network';
export { readIdleLoad } from './loads/idle-load';
export type { IdleLoad } from './loads/idle-load';
export { ParsedPatterns } from './patterns/parsed-patterns';
export { JOURNAL_FILE, matrixFile, PORTS_FILE, readRunFile, RUN_FILE, writeRunFile } from './run/run-file';
export { ascending } from './touchstone/ascending';
export { fillPattern, readNetworkFile } from './touchstone/network-file';
export { noDataError } from './touchstone/touchstone-input';
export { unexcitedIndices } from './touchstone/unexcited';
