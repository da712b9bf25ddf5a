export * from './constants';
export * from './errors';
export * as cx from './complex';
export type { Complex } from './complex';

export * from './network/matrix';
export * from './network/network';
export * from './network/renormalize';

export * from './array/lattice';
export * from './array/array-factor';
export * from './array/mirroring';
export * from './array/port-map';
export * from './array/presets';
export * from './array/taper';

export * from './calibration/assemble';
export * from './calibration/blocks';
export * from './calibration/fit-loads';
export * from './calibration/idle-loads';
export * from './calibration/paths';
export * from './calibration/repeats';
export * from './calibration/standards';

export * from './scan/active';
export * from './scan/convergence';
export * from './scan/details';
export * from './scan/excitation';
export * from './scan/interpolate';
export * from './scan/scanner';
export * from './scan/uncertainty';

export * from './analysis/analyzer';
export * from './analysis/comparer';
export type * from './analysis/summary';
export * from './analysis/totals';
export { finiteOrNull, uvToBeam } from './analysis/values';

export * from './polarization/directions';
export * from './polarization/jones';
export * from './polarization/ludwig';
export * from './polarization/sampled-pattern';

export { conePolarization, elementJones, elementLevels } from './elements/cone';
export type { ConePolarization, PolarizationLevels } from './elements/cone';
export { createElement, ELEMENT_KINDS } from './elements/element';
export type { ApertureDistribution, ElementKind, ElementModel, ElementSizes } from './elements/element';
export { designPatch, resonantPatchLengthM } from './elements/patch';
export type { PatchDesign } from './elements/patch';
export * from './elements/patterns';
export * from './elements/ulcp';

export * from './infinite/coupling';
export * from './infinite/printed-dipole';
export { feedDipoleArray, infiniteBandHz, infiniteBlindAnglesRad, infiniteScan } from './infinite/scan';
export type { FedDipoleArray, InfiniteScanPoint } from './infinite/scan';

export { linspace } from './numeric/search';

export * from './substrate/grating-lobes';
export * from './substrate/laminates';
export type { Slab } from './substrate/slab';
export * from './substrate/stackup';
export * from './substrate/surface-waves';

export type * from './run/events';
export type * from './run/record';
