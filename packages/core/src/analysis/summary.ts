// What summary.json holds. It is plain JSON: null is a value that is undefined or was not measured.
import type { ArcErrorBudget } from '../uncertainty/budget';
import type { Beam } from '../polarization/directions';
import type { Lattice } from '../array/lattice';
import type { ElementId, Polarization } from '../array/port-map';
import type { Drive, Weighting } from '../scan/excitation';
import type { Outcome } from './outcome';
import type { SectorVerdict } from './sector-summary';
import type { AepSummary } from './aep-summary';
import type { Slab } from '../substrate/slab';
import type { Finding } from '../finding';

export type { Finding, FindingKind } from '../finding';

/** ARC must be at or below `maxArcDb` for every beam out to `coneDeg`, across the band. */
export interface Specification {
  readonly maxArcDb: number;
  readonly coneDeg: number;
  readonly bandHz: readonly [low: number, high: number];
}

export type { Outcome };

/** One port's ARC at its worst beam and frequency. */
export interface WorstCase extends Beam {
  readonly port: number;
  readonly element: ElementId;
  readonly polarization: Polarization;
  readonly drive: Drive;
  readonly frequencyHz: number;
  readonly arcDb: number;
  /** The 95 % interval, if the errors are known. Its low end is null when it reaches an ARC of zero. */
  readonly intervalDb: readonly [low: number | null, high: number] | null;
}

/** How a set of ports stands against the specification, over its whole cone and band. */
export interface Verdict {
  readonly outcome: Outcome;
  /** The limit less the worst ARC, so a pass is positive. */
  readonly marginDb: number | null;
  readonly worst: WorstCase | null;
  readonly portsJudged: number;
  readonly failingPorts: readonly number[];
  readonly tooClosePorts: readonly number[];
  readonly unmeasuredPorts: readonly number[];
}

/** An unbroken range of frequencies that meets the limit. Its edges are interpolated between the data's points. */
export interface Band {
  readonly lowHz: number;
  readonly highHz: number;
  /** (high - low) / centre. */
  readonly fraction: number;
  /** The band runs to an end of the data, and may go on beyond it. */
  readonly reachesDataEdge: boolean;
}

/** One port under one drive. */
export interface PortResult {
  readonly port: number;
  readonly element: ElementId;
  readonly polarization: Polarization;
  readonly drive: Drive;
  readonly outcome: Outcome;
  readonly marginDb: number | null;
  readonly worst: WorstCase | null;
  /** The widest cone that meets the limit across the band. Null if broadside already fails. */
  readonly scanRangeDeg: number | null;
  /** The widest bands that meet the limit, at broadside and over the whole cone. */
  readonly broadsideBand: Band | null;
  readonly coneBand: Band | null;
}

/** One drive's curves. Each list runs along `Summary.frequenciesHz`; "worst" is over the specification's cone. */
export interface DriveResult {
  readonly drive: Drive;
  readonly worstArcDb: readonly (number | null)[];
  /** The share of the incident power that leaves by any port. */
  readonly broadsideReflectedDb: readonly (number | null)[];
  readonly worstReflectedDb: readonly (number | null)[];
  /** Incident power over the power that leaves the other polarization's ports. Null unless H or V is driven alone. */
  readonly broadsideIsolationDb: readonly (number | null)[];
  readonly worstIsolationDb: readonly (number | null)[];
  /** A large-array estimate. */
  readonly broadsideArrayGainDbi: readonly (number | null)[];
}

/** A driven port of the reference element. Lists of numbers run along `Summary.frequenciesHz`. */
export interface ReferenceResult {
  readonly port: number;
  readonly polarization: Polarization;
  readonly drive: Drive;
  readonly broadsideArcDb: readonly (number | null)[];
  readonly broadsideAepDbi: readonly (number | null)[];
  readonly worstArcDb: readonly (number | null)[];
  readonly scanRangeDeg: readonly (number | null)[];
  /** The least isolation over the cone, from this port to the element's other feed. */
  readonly worstIsolationDb: readonly (number | null)[];
  /** At `Summary.centreHz`. */
  readonly cuts: readonly CutResult[];
  /** The broadside ARC at `Summary.centreHz`, as rings of neighbours are added. */
  readonly rings: readonly {
    readonly radiusM: number;
    readonly portCount: number;
    readonly arcDb: number | null;
  }[];
}

/** How far the beam can scan in the plane `phiDeg`. A negative theta lies in the plane phi + 180 degrees. */
export interface CutResult {
  readonly phiDeg: number;
  /** The run of theta around broadside that meets the limit. */
  readonly scanRangeDeg: readonly [low: number, high: number] | null;
  /** The spans of theta in which the array is too small to say what a larger one would do. */
  readonly tooSmallDeg: readonly (readonly [low: number, high: number])[];
}

/** A peak of the reference element's ARC along a cut, at which half the power or more comes back. */
export interface BlindSpot extends Beam {
  readonly port: number;
  readonly drive: Drive;
  readonly frequencyHz: number;
  readonly arcDb: number;
  readonly arrayTooSmall: boolean;
}

/** Where theory puts trouble in a cut: on both sides of broadside, at plus and minus `thetaDeg`. */
export interface Prediction extends Beam {
  /** "grating lobe", or a surface wave such as "TM0". */
  readonly cause: string;
  readonly frequencyHz: number;
}

/** Whether the matrix is physical and fits its port map, whatever the verdict on its ARC. */
export interface Diagnosis {
  readonly findings: readonly Finding[];
  /** Null when the matrix is too incomplete to tell. */
  readonly passivity: {
    readonly largestSingularValue: number;
    readonly frequencyHz: number;
    readonly tolerance: number;
  } | null;
  /** The largest |S_mn - S_nm|. */
  readonly reciprocity: {
    readonly largestDifference: number;
    readonly ports: readonly [number, number];
    readonly frequencyHz: number;
    readonly tolerance: number;
  } | null;
}

/** All the results of an analysis, as `summary.json` holds them. Null marks what is undefined or was not measured. */
export interface Summary {
  readonly format: 'arraylab-summary';
  readonly version: 1;
  readonly source: {
    readonly name: string;
    readonly portCount: number;
    /** The run's instruments were virtual, or the file's comments name a solver or the simulator. */
    readonly simulated: boolean;
    /** Every port's reference resistance, or null if they differ or are complex. */
    readonly referenceOhms: number | null;
  };
  readonly array: {
    readonly elementCount: number;
    readonly polarizations: readonly Polarization[];
    readonly lattice: Lattice | null;
    readonly cellAreaM2: number | null;
    readonly referenceElement: ElementId;
    readonly substrate: Slab | null;
  };
  readonly specification: Specification;
  /** `createExcitation(map, drive, weighting)` rebuilds each drive. */
  readonly weighting: Weighting;
  /** If set, every sum leaves out the couplings beyond this distance, as `truncateCoupling` does. */
  readonly truncatedAtM: number | null;
  readonly cutsPhiDeg: readonly number[];
  /** The data's frequencies, and any edge of the band that had to be interpolated. */
  readonly frequenciesHz: readonly number[];
  /** The one nearest the middle of the band. */
  readonly centreHz: number;
  readonly verdict: { readonly referenceElement: Verdict; readonly everyElement: Verdict };
  /** Where the intervals come from: the run's record, a noise level or parts that were given, or nowhere. */
  readonly uncertainty: 'run' | 'given' | 'none';
  /** What makes up the error of the worst ARC of every element. Left out unless the causes are known. */
  readonly errorBudget?: ArcErrorBudget;
  readonly diagnosis: Diagnosis;
  /** What changes the meaning of the results. */
  readonly warnings: readonly string[];
  /** How the results were reached, and what they leave out. */
  readonly notes: readonly string[];
  readonly reference: readonly ReferenceResult[];
  readonly drives: readonly DriveResult[];
  /** The reference element's H gain less its V gain, along `frequenciesHz`. "Worst" is the largest in size. */
  readonly gainMismatch: {
    readonly broadsideDb: readonly (number | null)[];
    readonly worstDb: readonly (number | null)[];
  } | null;
  /** Every port's AEP at one frequency, from the best source at hand. `analyzeToFolder` adds it. */
  readonly aep?: AepSummary;
  /** The polarization of the beams over the cone, at that frequency. `analyzeToFolder` adds it when given patterns. */
  readonly sector?: SectorVerdict & { readonly warnings: readonly string[] };
  /** At the band's edges and at `centreHz`. */
  readonly blindSpots: readonly BlindSpot[];
  readonly predictions: readonly Prediction[];
  readonly ports: readonly PortResult[];
}

/** Two matrices of one array, over the band that they share, at the coarser one's frequencies. Differences are B less A. */
export interface Comparison {
  readonly format: 'arraylab-comparison';
  readonly version: 1;
  readonly a: Summary;
  readonly b: Summary;
  readonly frequenciesHz: readonly number[];
  /** Along `frequenciesHz`: the largest and the rms difference between entries. */
  readonly largestDifference: readonly (number | null)[];
  readonly rmsDifference: readonly (number | null)[];
  readonly worstEntry: {
    readonly ports: readonly [row: number, column: number];
    readonly frequencyHz: number;
    readonly difference: number;
  } | null;
  /** For each driven port, where in the cone and the band its complex ARC differs most. */
  readonly ports: readonly PortDifference[];
  readonly notes: readonly string[];
}

/** Where a port's ARC differs most between two matrices. `arcDifference` is |ARC_B - ARC_A|, linear. */
export interface PortDifference extends Beam {
  readonly port: number;
  readonly drive: Drive;
  readonly frequencyHz: number;
  readonly arcDifference: number;
}
