// What a bench is asked to do, in SI units and degrees. The names are those of bench.yaml.
import type { PartErrors } from '@arraylab/core';

/** The sweep that is made at every step. Give `start`, `stop` and `points`, or `frequencies`. */
export interface SweepConfig {
  /** In Hz. */
  start?: number;
  stop?: number;
  points?: number;
  /** An ascending list, in Hz. If it is uneven, it is measured as a segmented sweep where the analyzer has one. */
  frequencies?: number[];
  /** In Hz. */
  ifBandwidth: number;
  /** In dBm. */
  power: number;
  averages: number;
}

/** A standard of the kit: a Touchstone file, or an offset line. */
export interface StandardConfig {
  file?: string;
  /** The one-way offset delay, in seconds. */
  delay: number;
  /** The offset loss at 1 GHz, in Gohm/s. */
  loss: number;
  /** The offset impedance, in ohms. */
  z0: number;
}

/** The calibration kit. Its coefficients are in the units that data sheets print them in. */
export interface KitConfig {
  /** The inductance's polynomial, in 1e-12 H, 1e-24 H/Hz, 1e-33 H/Hz² and 1e-42 H/Hz³. */
  short: StandardConfig & Record<'l0' | 'l1' | 'l2' | 'l3', number>;
  /** The capacitance's polynomial, in 1e-15 F, 1e-27 F/Hz, 1e-36 F/Hz² and 1e-45 F/Hz³. */
  open: StandardConfig & Record<'c0' | 'c1' | 'c2' | 'c3', number>;
  load: StandardConfig & { resistance: number };
  thru: StandardConfig;
}

/** An electronic calibration module, as bench.yaml names it. Times are in seconds. */
export type ModuleConfig<Time = number> =
  | {
      type: 'librecal';
      address: string;
      port?: 1 | 2 | 3 | 4;
      characterization?: string;
      settle?: Time;
      timeout?: Time;
    }
  | { type: 'ecal'; port?: 'A' | 'B' | 'C' | 'D'; number?: number; characterization?: number; settle?: Time };

/** How the cables and the switch are removed from the data. */
export interface CalibrationConfig {
  /** `calibrate` measures `paths` and `open-ends`; `files` are one .s2p per path; `vna` trusts the analyzer's own correction. */
  method: 'paths' | 'open-ends' | 'files' | 'vna' | 'none';
  /** For `paths`: with `none`, the signs come from the paths' delays and are checked through the array. */
  thrus?: 'all' | 'none';
  /** For `open-ends`: the capacitance of an open cable end, in fF. By default 0. */
  fringing?: number;
  /** With `ignore`, switch terms that could not be found give a warning where they would give a refusal. */
  switchTerms?: 'refuse' | 'ignore';
  /** For `paths` and `open-ends`: where the calibration is stored. */
  file?: string;
  /** For `files`: a pattern such as `paths/{vna}_{port}.s2p`. */
  pathFiles?: string;
  /** The array port that every thru starts from. */
  commonPort: number;
  /** The sweeps that are averaged for each standard. */
  repeats: number;
  kit: KitConfig;
  /** For `paths`, in bench.yaml. `createBench` takes an open module among its instruments instead. */
  module?: ModuleConfig;
}

/** What the ports that are not being measured are connected to. */
export interface IdleLoadsConfig {
  /** `auto` takes the loads as given if any is, and otherwise fits them where the paths are calibrated. */
  method: 'auto' | 'fit' | 'given' | 'none';
  /** Every port's load: matched, open, short, a resistance, a reflection [re, im] or an .s1p file. */
  load?: string | number | [re: number, im: number];
  /** The same, by port number, for ports that differ. */
  ports?: Record<string, string | number | [re: number, im: number]>;
  /** One .s1p per port, as a pattern such as `loads/{port}.s1p`. */
  files?: string;
}

/** How the drift of the cables is followed. */
export interface DriftConfig {
  /** The steady reflection to revisit: the switch's parked input, or an output, best that of a spare shorted cable. */
  reference: 'auto' | 'parked' | 'none' | number;
  /** The steps between visits. By default 1/20 of the run, from 4 to 100. */
  every?: number;
  /**
   * A run pauses when a cable's one-way phase has moved this many degrees since the run was started or resumed, or
   * since the operator overrode such a pause.
   */
  limit: number;
}

/** Which pairs of ports to measure. */
export interface PlanConfig {
  type: 'full' | 'reference' | 'neighbours';
  /** For `neighbours`: the largest distance in a pair, in metres. */
  radius?: number;
  polarization?: 'H' | 'V';
  /** Only these elements are measured. */
  elements?: [column: number, row: number][];
}

/** What the array has to meet. It is stored with each run. */
export interface SpecificationConfig {
  /** The highest ARC that passes, in dB. By default -10. */
  limit?: number;
  /** The scan range that must pass, in degrees. By default 45. */
  cone?: number;
  /** The band that must pass, in Hz. By default the whole sweep. */
  band?: [low: number, high: number];
}

/** All the settings of a calibration and a run, with every default filled in. */
export interface RunSettings {
  sweep: SweepConfig;
  calibration: CalibrationConfig;
  idleLoads: IdleLoadsConfig;
  drift: DriftConfig;
  plan: PlanConfig;
  specification?: SpecificationConfig;
  /** How good the parts are, for the interval on ARC, where the sweeps do not show it. By default they are ordinary. */
  uncertainty?: Partial<PartErrors>;
  /** How often a failed step is tried again. */
  retries: number;
  /** The run stops if a port's reflection keeps differing this much from its first readings. */
  contactLimit: number;
  /** How long to wait for drift or a sensor to come back within limits, in seconds. */
  longestPause: number;
  /** Whether a run goes on, as it does by default, or waits for a cable to be mended when it finds a faulty one. */
  onFault?: 'continue' | 'pause';
}
