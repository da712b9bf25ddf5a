// @arraylab/engine/internal: helpers for the arraylab command. Any release may change them.
export { layOutBench, requireRoom, usualVnaPorts } from './bench/bench';
export { ownSensorAccess, ownSwitchAccess, ownVnaAccess } from './bench/own-instruments';
export { ownModuleAccess } from './bench/own-module';
export { sameFrequencies, spanFrequencies, sweepSpans } from './bench/sweep';
export { unfinishedPath } from './calibration/stored';
export { lockPath } from './journal/lock';
export { digest } from './journal/setup';
export { underservedPorts } from './plan/uneven-reach';
export { holdsMeasuredRun, isRunFile } from './run/run-folder';
export { areAscendingPorts, chosenTestPorts, MOST_VNA_PORTS } from './bench/test-ports';
