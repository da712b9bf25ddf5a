// Functions are listed by name, so that one shared between two files does not become public by accident.
export {
  SPEED_OF_LIGHT_M_PER_S,
  FREE_SPACE_IMPEDANCE_OHMS,
  wavelengthM,
  wavenumberRadPerM,
  toRadians,
  toDegrees,
  amplitudeToDb,
  powerToDb,
  dbToAmplitude,
} from './constants';
export { ArraylabError } from './errors';
export type { Warn } from './errors';
export * as cx from './complex';
export type { Complex } from './complex';

export {
  zeroMatrix,
  unmeasuredMatrix,
  identityMatrix,
  copyMatrix,
  getEntry,
  setEntry,
  isMeasured,
  submatrix,
  transpose,
  multiply,
  solveInPlace,
  solve,
} from './network/matrix';
export type { ComplexMatrix } from './network/matrix';
export { uniformReference } from './network/network';
export type { WaveDefinition, NetworkPoint } from './network/network';
export { renormalize } from './network/renormalize';

export { distanceM, elementSpacingM, findLattice, cellAreaM2Of } from './array/lattice';
export type { Lattice } from './array/lattice';
export { arrayFactor, beamFigures, arrayGainDbi } from './array/array-factor';
export type { GridArray, BeamFigures } from './array/array-factor';
export { withFeedFlaws, mirroringLevels, mirroringFigures } from './array/mirroring';
export type { MirroredArray, ArrayLevels, MirroringLevels, CrossPolFigures } from './array/mirroring';
export {
  describeElement,
  isOnElement,
  createPortMap,
  gridPortMap,
  lastPort,
  referenceElementOf,
} from './array/port-map';
export type { Polarization, ElementId, ArrayPort, PortMap, GridOptions } from './array/port-map';
export { ARRAY_PRESETS, presetPortMap } from './array/presets';
export type { ArrayPreset, ArrayPresetName } from './array/presets';
export { taperWeights, parseTaper, formatTaper } from './array/taper';
export type { Taper } from './array/taper';

export { assembleBlocks } from './calibration/assemble';
export { blockLayout, blocksToLoadedForm } from './calibration/blocks';
export type { BlockLayout } from './calibration/blocks';
export { fitIdleLoads } from './calibration/fit-loads';
export { fittedLoadError, unmeasuredEchoError } from './calibration/load-errors';
export { toLoadedForm, fromLoadedForm } from './calibration/idle-loads';
export {
  PATH_STRIDE,
  packPathTerms,
  solveOnePort,
  shiftBalance,
  thruImbalance,
  removeLines,
  removePaths,
} from './calibration/paths';
export type { PathTerms } from './calibration/paths';
export { repeatGroups, findSuspects, readingNoise } from './calibration/repeats';
export type { RepeatGroups, RepeatLimits, Suspect } from './calibration/repeats';
export {
  SYSTEM_OHMS,
  reflectionOfImpedance,
  offsetLineResponse,
  standardReflection,
} from './calibration/standards';
export type { OffsetLine, StandardTermination } from './calibration/standards';

export {
  matrixRow,
  leavingWave,
  arcOfBeam,
  arcOfRow,
  oppositeBeam,
  apertureGainDbi,
  aepOfRow,
  activeVswr,
  activeImpedance,
  truncateCoupling,
} from './scan/active';
export { ringConvergence } from './scan/convergence';
export type { Ring, RingConvergence } from './scan/convergence';
export { arcDetails } from './scan/details';
export type { ArcDetails } from './scan/details';
export { DRIVES, beamToUv, polarizationsOf, createExcitation, findDriven, steer } from './scan/excitation';
export type { Drive, Weighting, DrivenPort, Excitation, Beam } from './scan/excitation';
export { interpolatePoint } from './scan/interpolate';
export type { Interpolation } from './scan/interpolate';
export { BeamScanner } from './scan/scanner';
export {
  uncertaintyAt,
  uniformUncertainty,
  arcErrorModel,
  radius95,
  magnitudeInterval95,
} from './scan/uncertainty';
export type { PointUncertainty } from './scan/uncertainty';

export { measuredReferenceElement, ArrayAnalyzer } from './analysis/analyzer';
export type { AnalysisSettings, AnalysisSource } from './analysis/analyzer';
export { MatrixComparer } from './analysis/comparer';
export type * from './analysis/summary';
export { ArrayTotals } from './analysis/totals';
export { finiteOrNull, uvToBeam } from './analysis/values';

export {
  directionToUv,
  uvToDirection,
  directionToAzEl,
  azElToDirection,
  directionToElAz,
  elAzToDirection,
} from './polarization/directions';
export type { Direction, Extreme, Uv, AzEl } from './polarization/directions';
export {
  WEATHER_RADAR_LIMITS,
  jonesMatrix,
  ixr,
  ixrDb,
  calibrationErrorGrowth,
  correctionMatrix,
  coPolarMismatchDb,
} from './polarization/jones';
export type { JonesMatrix } from './polarization/jones';
export { LUDWIG_DEFINITIONS, ludwigComponents } from './polarization/ludwig';
export type { FarField, FarFieldPattern, LudwigDefinition } from './polarization/ludwig';
export { dominantPolarization, portPatternFigures, pairPatternFigures } from './polarization/sampled-pattern';
export type {
  PatternSample,
  PatternOptions,
  PortPatternFigures,
  PairPatternFigures,
} from './polarization/sampled-pattern';

export { conePolarization, elementJones, elementLevels } from './elements/cone';
export type { ConePolarization, PolarizationLevels } from './elements/cone';
export { createElement, ELEMENT_KINDS } from './elements/element';
export type { ApertureDistribution, ElementKind, ElementModel, ElementSizes } from './elements/element';
export { designPatch } from './elements/patch';
export type { PatchDesign } from './elements/patch';
export { elementPattern } from './elements/patterns';
export { ULCP_KINDS, searchUlcp } from './elements/ulcp';
export type { UlcpKind, UlcpOptions, UlcpDesign, UlcpResult } from './elements/ulcp';

export { infiniteCouplingMatrix } from './infinite/coupling';
export { createPrintedDipoleArray } from './infinite/printed-dipole';
export type { PrintedDipoleGeometry, PrintedDipoleArray } from './infinite/printed-dipole';
export { feedDipoleArray, infiniteBandHz, infiniteBlindAnglesRad, infiniteScan } from './infinite/scan';
export type { FedDipoleArray, InfiniteScanPoint } from './infinite/scan';

export { linspace } from './numeric/search';

export {
  gridLatticeVectors,
  floquetCircles,
  blindAngles,
  nearestBlindDirection,
  gratingLobeAngleRad,
  gratingLobes,
  largestPitchM,
} from './substrate/grating-lobes';
export type { LatticeVectors, FloquetCircle, BlindAngle } from './substrate/grating-lobes';
export { LAMINATES, laminateLayer, STACKUP_PRESETS } from './substrate/laminates';
export type { Laminate, LaminateName, StackupPresetName } from './substrate/laminates';
export type { Slab } from './substrate/slab';
export { stackupAverages, solveLayerHeightM } from './substrate/stackup';
export type { StackupLayer, StackupAverages } from './substrate/stackup';
export { surfaceWaveCutoff, surfaceWaveModes } from './substrate/surface-waves';
export type { SurfaceWaveCutoff, SurfaceWaveMode } from './substrate/surface-waves';

export type * from './run/events';
export type * from './run/record';
