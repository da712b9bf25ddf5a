// What bench.yaml holds. The schema is checked against these types, and the manual describes every key.
import type { PartErrors } from '@arraylab/core';
import type {
  CalibrationConfig,
  DriftConfig,
  IdleLoadsConfig,
  KitConfig,
  ModuleConfig,
  PlanConfig,
  RunSettings,
  StandardConfig,
  SweepConfig,
} from '@arraylab/engine';
import type { SensorConfig, SwitchConfig, VnaConfig } from './instrument-types';

/** A number in SI units, or text with its unit, such as `2.9GHz`. */
export type Amount = number | string;

/** The antenna under test: a ports.csv, a preset or a grid. */
export interface ArrayConfig<Text = string> {
  ports?: string;
  preset?: string;
  /** Columns by rows, such as `8x8`. */
  grid?: string;
  /** Such as `50.8mm` or `27x31mm`. */
  pitch?: Text;
  /** The feeds of each grid element, in port order: HV, VH, H or V. */
  polarizations?: string;
  /** How the grid is numbered, such as `y-first,serpentine`. */
  order?: string | string[];
  /** Each feed of the grid is a balanced pair of ports. */
  balanced?: boolean;
  lattice?: 'rectangular' | 'triangular';
  /** H feeds change sign after this many columns, and V feeds after this many rows. */
  mirrorH?: Text;
  mirrorV?: Text;
  missing?: [column: number, row: number][];
  cellArea?: Text;
  unusedPorts?: number[];
  referenceElement?: [column: number, row: number];
}

/** bench.yaml as it is understood: in SI units and degrees, with every default filled in. */
export interface BenchConfig extends RunSettings {
  version: 1;
  vna: VnaConfig;
  switch: SwitchConfig;
  sensors: SensorConfig[];
  array: ArrayConfig;
  /** The control socket of a virtual bench. It marks the data as simulated. */
  virtualBench?: { address: string };
}

/** A section as it may be written: every key is optional, and those in `Amounts` may carry a unit. */
export type Written<Section, Amounts extends keyof Section = never> = {
  [Key in keyof Section]?: Key extends Amounts ? Amount : Section[Key];
};

/** A standard of the kit as it may be written. */
export type WrittenStandard<Standard extends StandardConfig> = Written<
  Standard,
  Exclude<keyof Standard, 'file'>
>;

/** bench.yaml as it is written. */
export interface BenchConfigInput {
  version?: 1;
  vna: Written<Omit<VnaConfig<Amount>, 'ports' | 'testPorts'>> & {
    address: string;
    ports?: number | number[];
  };
  switch: SwitchConfig<Amount>;
  sensors?: SensorConfig<Amount>[];
  array: ArrayConfig<Amount>;
  sweep: Written<Omit<SweepConfig, 'frequencies'>, 'start' | 'stop' | 'ifBandwidth' | 'power'> & {
    frequencies?: Amount[];
  };
  calibration?: Written<Omit<CalibrationConfig, 'kit' | 'module'>> & {
    module?: ModuleConfig<Amount>;
    kit?: { [Name in keyof KitConfig]?: WrittenStandard<KitConfig[Name]> };
  };
  idleLoads?: Written<IdleLoadsConfig>;
  drift?: Written<DriftConfig, 'limit'>;
  plan?: Written<PlanConfig, 'radius'>;
  specification?: { limit?: Amount; cone?: Amount; band?: string | [low: Amount, high: Amount] };
  uncertainty?: { [Part in keyof PartErrors]?: Amount };
  retries?: number;
  contactLimit?: Amount;
  longestPause?: Amount;
  onFault?: 'continue' | 'pause';
  virtualBench?: { address: string };
}
