// @arraylab/report/results: analyzes an input into a folder of tables, a summary and a report. It needs Node.
export { analyzeToFolder } from './analyze';
export type { AnalyzeOptions } from './analyze';
export { compareInputs } from './compare';
export { compareToFolder } from './comparison-folder';
export { alignColumns, describeBeam, describeComparison, describeSummary } from './describe';
export { BEAM_GRIDS } from './table-beams';
export type { BeamGrid } from './table-beams';
export type { PatternAnalysisOptions } from './pattern-analysis';
export { describeAepMethods } from '../aep-words';
export { explainCorrectedBias } from '../bias-words';
