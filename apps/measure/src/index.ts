export { loadBench, type Bench } from './config/load';
export type { BenchConfig, BenchConfigInput } from './config/schema';
export { writeBenchConfig } from './config/write';
export { estimateRun, type Estimate } from './plan/estimate';
export { calibrate, type CalibrationResult } from './calibration/calibrate';
export { measure, type Measurement, type MeasureOptions } from './run/measure';
export { Operator } from './run/operator';
export { recorrect, type RecorrectOptions } from './run/recorrect';

export type { NetworkInput } from './input/network-input';
export { openInput } from './input/open-input';
export type { OpenInputOptions } from './input/open-input';
export { formatPortsCsv, readPortsCsv } from './input/ports-csv';
export { startVirtualBench } from './virtual/start';
export type { Link, StartedBench, VirtualBenchOptions } from './virtual/start';
export { checkBench, type CheckOptions, type CheckReport } from './check/check';
export type { Finding } from './check/findings';

export { analyzeToFolder, describeSummary, type AnalyzeOptions } from './analysis/analyze';
export { analyzeBeam, type BeamResult } from './analysis/beam';
export { compareInputs } from './analysis/compare';
export type { AnalysisOptions } from './analysis/options';
export { resolvePortMap } from './input/port-map';
