import { ArraylabError } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { createControl } from './control';
import { checkFault, parseFault } from './faults/fault';
import type { Fault } from './faults/fault';
import { Faults } from './faults/faults';
import { ecalCommands } from './module/ecal';
import { createLibreCal } from './module/librecal';
import { VirtualModule } from './module/virtual-module';
import type { BenchKind, CompleteOptions } from './options';
import { buildChamber } from './physics/build-chamber';
import { portsOf } from './physics/chamber';
import type { Chamber, Route, Standard } from './physics/chamber';
import type { Network } from './physics/network';
import { Servers } from './servers';
import { thermometer } from './snmp/thermometer';
import { startCabledTree } from './switch/cabled-tree';
import type { SwitchDescription } from './switch/description';
import { SWITCH_STARTERS } from './switch/kinds';
import { RelayBank } from './switch/relay';
import type { VirtualSwitch } from './switch/virtual-switch';
import type { BenchStatistics, VirtualBench, VnaState } from './virtual-bench';
import { createVnaInstrument, DIALECTS } from './vna/virtual-vna';
import { VnaModel } from './vna/vna-model';

function requirePort(name: string, port: number, low: number, high: number): void {
  if (Number.isInteger(port) && port >= low && port <= high) return;
  throw new ArraylabError('NO_SUCH_PORT', `The bench has no ${name} ${port}; they run from 1 to ${high}.`);
}

export class RunningBench implements VirtualBench {
  readonly kind: BenchKind;
  readonly arrayPorts: number;
  readonly frequenciesHz: Float64Array;
  vna!: VirtualBench['vna'];
  module?: VirtualBench['module'];
  thermometerAddress?: string;
  controlAddress!: string;

  private readonly faults = new Faults({
    sweeps: () => this.analyzer.counts.sweeps,
    route: () => this.route,
  });
  /** Differs between benches whose paths differ, so that one's calibration is not taken for another's. */
  private readonly serial: string;
  private readonly servers: Servers;
  private readonly bank: RelayBank;
  private readonly chamber: Chamber;
  private readonly analyzer: VnaModel;
  private matrix!: VirtualSwitch;

  constructor(
    private readonly network: Network,
    private readonly options: CompleteOptions,
  ) {
    const { faults } = this;
    const { bench, seed, vnaPorts } = options;
    const isIdeal = bench === 'ideal';
    this.kind = bench;
    this.arrayPorts = network.portCount;
    this.frequenciesHz = network.frequenciesHz.slice();
    this.serial = isIdeal ? 'SIMULATED-IDEAL' : `SIMULATED-${bench.toUpperCase()}-${seed}`;
    this.servers = new Servers(options.host, faults);
    this.bank = new RelayBank(faults, options.switchMs);
    this.chamber = buildChamber({ network, faults, route: () => this.route }, options);
    const dialect = DIALECTS[options.vna];
    this.analyzer = new VnaModel(dialect, this.chamber, {
      identity: options.vnaIdentity ?? dialect.identity(this.serial, vnaPorts),
      sweepMs: options.sweepMs,
      isCalibrated: isIdeal,
      channel: options.vnaChannel,
      storedNames: options.storedCalibrations,
    });
  }

  async start(): Promise<void> {
    const { options, servers, bank, serial } = this;
    const { vnaPorts } = options;
    for (const fault of options.faults ?? []) this.inject(fault);
    await this.chamber.prepare(options.onProgress, options.signal);

    const context = {
      bank,
      servers,
      serial,
      vnaPorts,
      arrayPorts: this.outputs,
      useHttp: options.switchHttp,
      password: options.switchPassword,
    };
    this.matrix = await (options.tree
      ? startCabledTree(context, options.tree)
      : SWITCH_STARTERS[options.switch](context));
    const module = new VirtualModule(this.chamber.parts.module, this.faults, serial);
    if (options.module === 'librecal')
      this.module = { type: 'librecal', address: await servers.socket(createLibreCal(module)) };
    else if (options.module) this.module = { type: options.module };
    const ecal = options.module === 'ecal' ? (channel: VnaModel) => ecalCommands(channel, module) : undefined;
    const vna = createVnaInstrument(this.analyzer, DIALECTS[this.options.vna], ecal);
    this.vna = {
      family: options.vna,
      ports: vnaPorts,
      address: await servers.socket(vna),
      hislipAddress: this.analyzer.dialect.hasHislip
        ? await servers.hislip(vna, options.hislipOverlapped)
        : undefined,
      ...(!DIALECTS[options.vna].lacksVxi11 && (await servers.vxi11(vna, options.portmapper))),
    };
    if (options.thermometer ?? options.bench !== 'ideal') {
      this.thermometerAddress = await servers.snmp(
        thermometer(this.chamber.parts.climate, this.faults, serial),
      );
    }
    // The operator is never at fault, so that a fault can always be cleared.
    const noFaults = new Faults({ sweeps: () => 0, route: () => [] });
    this.controlAddress = await servers.socket(createControl(this, serial, noFaults), noFaults);
  }

  get sparePort(): number | undefined {
    return this.chamber.sparePort;
  }

  private get outputs(): number {
    return this.sparePort ?? this.arrayPorts;
  }

  get clockSeconds(): number {
    return this.chamber.parts.climate.seconds;
  }

  get switch(): SwitchDescription {
    return this.matrix.description;
  }

  get treeAddresses(): readonly string[] | undefined {
    return this.matrix.treeAddresses;
  }

  get statistics(): BenchStatistics {
    const relayCycles = [...this.relayCycles.values()].reduce((sum, cycles) => sum + cycles, 0);
    return { ...this.analyzer.counts, relayCycles, faultsStruck: this.faults.struck };
  }

  get vnaState(): VnaState {
    const { saved, recalled } = this.analyzer;
    const { settings, averaged } = saved;
    const { rfOn } = this.analyzer.settings;
    const { startHz, stopHz, points, ifBandwidthHz, powerDbm } = settings;
    const correctionOn = settings.correction === 'on';
    return { rfOn, correctionOn, startHz, stopHz, points, ifBandwidthHz, powerDbm, averaged, recalled };
  }

  get route(): Route {
    const route = this.matrix.route();
    return this.bank.isDone() ? route : route.map(() => null);
  }

  get relayCycles(): ReadonlyMap<string, number> {
    return new Map([...this.bank.relays].map(([name, relay]) => [name, relay.cycles]));
  }

  get temperatureCelsius(): number {
    return this.chamber.parts.climate.celsius;
  }

  get cableLagsDeg(): readonly number[] {
    return this.chamber.cableLagsDeg;
  }

  truth(pointIndex: number): NetworkPoint {
    const { points } = this.network;
    if (pointIndex in points) return points[pointIndex];
    throw new ArraylabError(
      'NO_SUCH_POINT',
      `The network's points are 0 to ${points.length - 1}, not ${pointIndex}.`,
    );
  }

  connect(standard?: Standard): void {
    const ports = standard ? portsOf(standard) : [];
    for (const port of ports) requirePort('array port', port, 1, this.arrayPorts);
    if (new Set(ports).size < ports.length) {
      throw new ArraylabError('BAD_CONNECTION', 'A thru joins two different ports.');
    }
    if (standard?.kind === 'module' && !this.module)
      throw new ArraylabError('BAD_CONNECTION', 'This bench was started with no calibration module.');
    this.chamber.connect(standard);
  }

  openAll(): void {
    this.chamber.connect({ kind: 'open-ends' });
  }

  moveCable(vnaPort: number, arrayPort: number): void {
    if (!this.matrix.moveCable) {
      throw new ArraylabError(
        'BAD_CONNECTION',
        'Cables are moved by hand only on a bench with a manual switch.',
      );
    }
    requirePort('VNA port', vnaPort, 1, this.options.vnaPorts);
    requirePort('array port', arrayPort, 0, this.outputs);
    if ((this.route[vnaPort - 1] ?? 0) !== arrayPort) this.chamber.noteCableMove?.(arrayPort);
    this.matrix.moveCable(vnaPort, arrayPort);
  }

  setTemperature(celsius?: number): void {
    if (celsius !== undefined && !(Math.abs(celsius) <= 200)) {
      throw new ArraylabError('BAD_OPTION', `The temperature must be from -200 to 200 C, not ${celsius}.`);
    }
    this.chamber.parts.climate.heldCelsius = celsius;
  }

  inject(faultOrText: Fault | string): void {
    const fault = typeof faultOrText === 'string' ? parseFault(faultOrText) : faultOrText;
    checkFault(fault, { arrayPorts: this.outputs, vnaPorts: this.options.vnaPorts });
    this.faults.add(fault);
  }

  clearFaults(): void {
    this.faults.clear();
  }

  async close(): Promise<void> {
    await this.servers.close();
    for (const { timer } of this.analyzer.channels.values()) timer.abort();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
