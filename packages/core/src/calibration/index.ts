// @arraylab/core/calibration: the calibration solver, and the correction of paths, drift and idle-port loads.
export { assembleBlocks } from './assemble';
export { blockLayout, blocksToLoadedForm } from './blocks';
export type { BlockLayout } from './blocks';
export { fitExtraStates } from './extra-states';
export type { ExtraState } from './extra-states';
export { fitIdleLoads } from './fit-loads';
export { fittedLoadError, unmeasuredEchoError } from './load-errors';
export { toLoadedForm, fromLoadedForm } from './idle-loads';
export {
  PATH_STRIDE,
  packPathTerms,
  solveOnePort,
  shiftBalance,
  thruImbalance,
  removeLines,
  removePaths,
} from './paths';
export type { PathTerms } from './paths';
export { repeatGroups, findSuspects, readingNoise } from './repeats';
export type { RepeatGroups, RepeatLimits, Suspect } from './repeats';
export { SYSTEM_OHMS, reflectionOfImpedance, offsetLineResponse, standardReflection } from './standards';
export type { OffsetLine, StandardTermination } from './standards';
export { cableChange, DriftModel, isStrongEnough } from './drift';
export type { CableChange, InputTraces, ReferenceReading, SweepTime } from './drift';
export { ErrorBudget } from './error-budget';
export type { CorrectedBlocks, ErrorBudgetSetup, ReadingErrors } from './error-budget';
export { compareThru } from './solr';
export type { BenchEvidence } from './bench-errors';
export { matingsFromRepeats, matingsFromThrus, sharedThruReflection } from './matings';
export type { ComparedStandard, MatingEvidence } from './matings';
export { PathGroups } from './path-groups';
export type { SwitchPath } from './path-groups';
export { PathTable } from './path-table';
export { checkReflects, checkThru, inspectThru, REFLECTS, solveReflects, solveSolr } from './solr';
export type { Kit, ReflectReadings, SolrReadings, Standard, ThruFindings, ThruReading } from './solr';
export { fitDelays, lineSign } from './delay';
export type { DelayFit } from './delay';
export { CableDrift, delayGained, delayLines, withoutCableDrift } from './cable-drift';
export type { SpareVisit } from './cable-drift';
export { combineLeakage, measureLeakage, removeLeakage, significantLeakage } from './leakage';
export type { IsolationReading, Leakage } from './leakage';
export { fitSwitchTerms, removeSwitchTerms } from './switch-terms';
export type { ReciprocalReading, SwitchTerms } from './switch-terms';
export { findLine, rootsAlong } from './line-roots';
export { checkThroughArray, directionRatios, isCoupled } from './array-thru';
export type { ArrayReading } from './array-thru';
export { OPEN_END_WINDOW_HZ, OpenEnds } from './open-ends';
export type { OpenEndPath } from './open-ends';
