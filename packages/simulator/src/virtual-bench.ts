import type { NetworkPoint } from '@arraylab/core';
import type { Fault } from './faults/fault';
import type { ModuleKind } from './module/virtual-module';
import type { BenchKind } from './options';
import type { Route, Standard } from './physics/chamber';
import type { SwitchDescription } from './switch/description';
import type { VnaFamily } from './vna/virtual-vna';

/** What the virtual instruments have done since the bench started, to check a program's use of them. */
export interface BenchStatistics {
  /** Triggered measurements that ran to their end, whatever their number of averages. */
  readonly sweeps: number;
  readonly sweepSeconds: number;
  /** The `*RST` and preset commands that the VNA received. */
  readonly presets: number;
  readonly relayCycles: number;
  readonly faultsStruck: number;
}

/** The VNA as its front panel would show it. */
export interface VnaState {
  readonly rfOn: boolean;
  readonly correctionOn: boolean;
  readonly startHz: number;
  readonly stopHz: number;
  readonly points: number;
  readonly ifBandwidthHz: number;
  readonly powerDbm: number;
  /** The number of sweeps in the average that the traces now hold. */
  readonly averaged: number;
  /** The calibration or state last recalled. */
  readonly recalled?: string;
}

/** A running bench: where its instruments listen, what they are doing, and the operator's hands. */
export interface VirtualBench extends AsyncDisposable {
  readonly kind: BenchKind;
  readonly arrayPorts: number;
  /** On the field bench, the output after the array's last. Its cable runs beside the others and ends in a short. */
  readonly sparePort?: number;
  /** The network's own frequencies. */
  readonly frequenciesHz: Float64Array;
  readonly vna: {
    readonly family: VnaFamily;
    readonly ports: number;
    /** `host:port` of the raw socket. */
    readonly address: string;
    /** A VISA resource string, for the families that have HiSLIP. */
    readonly hislipAddress?: string;
    /** A VISA resource string, for the families that have VXI-11. With no portmapper, its host is `host,port`. */
    readonly vxi11Address?: string;
    /** Why the portmapper that was asked for is not being served. */
    readonly portmapperProblem?: string;
  };
  readonly switch: SwitchDescription;
  /** With the option `tree`: the address of each of its boxes, in order. `switch` then lists no boxes. */
  readonly treeAddresses?: readonly string[];
  /** The calibration module, if there is one. A LibreCAL has its own `host:port`. */
  readonly module?: { readonly type: ModuleKind; readonly address?: string };
  /** `host:port` of the SNMP thermometer, if there is one. */
  readonly thermometerAddress?: string;
  /** `host:port` of the socket through which another process does what this interface does. */
  readonly controlAddress: string;

  readonly statistics: BenchStatistics;
  readonly vnaState: VnaState;
  /** The joins that really exist, whatever the switch says. */
  readonly route: Route;
  /** How often each relay has moved, by name. */
  readonly relayCycles: ReadonlyMap<string, number>;
  readonly temperatureCelsius: number;
  /** The time so far, at 0.25 s a sweep and, on the field bench, 20 s for each of the operator's connections. */
  readonly clockSeconds: number;
  /** The phase lag that each VNA cable has gained, one way, at the centre frequency. */
  readonly cableLagsDeg: readonly number[];

  /** The 50 ohm network behind the bench at one of its own frequencies. Do not change it. */
  truth(pointIndex: number): NetworkPoint;
  /** Puts a standard on cable ends in place of the previous one. With none, the array is connected again. */
  connect(standard?: Standard): void;
  /** Takes every cable off the array and leaves it open, until the next `connect`. */
  openAll(): void;
  /** On a manual bench, moves a VNA port's cable to an array port, or with 0 leaves it loose. */
  moveCable(vnaPort: number, arrayPort: number): void;
  /** Holds the chamber at a temperature, or with none lets it wander again. The cables follow it. */
  setTemperature(celsius?: number): void;
  /** Takes a fault, or its text, such as `stuck-relay,port=5,at=100`. */
  inject(fault: Fault | string): void;
  clearFaults(): void;
  close(): Promise<void>;
}
