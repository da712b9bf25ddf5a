export { formatTranscriptEntry, InstrumentError, type Transcript } from '@arraylab/scpi';
export { connectVna } from './connect';
export { VNA_FAMILIES } from './families';
export type * from './options';
export { sParameter } from './parameters';
export type * from './vna';
