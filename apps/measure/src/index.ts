export { defineBench, loadBench } from './bench/load';
export type { Bench, BenchDefinition, DefineBenchOptions, LoadBenchOptions } from './bench/load';
export {
  calibrate,
  checkBench,
  estimateRun,
  measure,
  recorrect,
  verifyCalibration,
} from './bench/operations';
export type { RecorrectOptions } from './bench/operations';
export type * from './config/instrument-types';
export type * from './config/short-tree-types';
export type * from './config/types';
export { writeBenchConfig } from './config/write';
export { startVirtualBench } from './virtual/start';
export type { Link, StartedBench, VirtualBenchOptions } from './virtual/start';

// What a script needs beside them, so that one import serves.
export { analyzeBeam } from '@arraylab/core';
export type { AnalysisOptions, BeamResult, NetworkInput } from '@arraylab/core';
export { Operator } from '@arraylab/engine';
export type {
  CalibrateOptions,
  DetectOptions,
  CalibrationResult,
  CalibrationVerdict,
  CheckOptions,
  CheckReport,
  ConnectionRequest,
  Estimate,
  Finding,
  Measurement,
  MeasureOptions,
  MethodEstimate,
  OperatorEvent,
  OwnInstruments,
  OwnSensor,
  OwnSwitch,
  OwnVna,
  PortChange,
  PromptEvent,
  VerifyOptions,
} from '@arraylab/engine';
export { formatPortsCsv, openInput, readPortsCsv, resolvePortMap } from '@arraylab/files';
export type { OpenInputOptions } from '@arraylab/files';
export { analyzeToFolder, compareInputs, describeSummary } from '@arraylab/report/results';
export type { AnalyzeOptions } from '@arraylab/report/results';
export { fullMatrixWiring, switchFromRoute } from '@arraylab/switch';
