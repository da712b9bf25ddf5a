import { cx } from '@arraylab/core';
import type { Complex } from '@arraylab/core';
import { offsetLineResponse, standardReflection } from '@arraylab/core/calibration';
import { portsUpTo } from '../ports';
import { Chamber, portsOf } from './chamber';
import type { CableEnds, ChamberParts, Route } from './chamber';
import type { Junction } from './embed';
import { FIELD_ADAPTER } from './field-errors';
import type { FieldErrors } from './field-errors';
import { connectorOf, echoOfSize, ELEMENT_CABLE_SECONDS } from './field-hardware';
import { drawDeparture, extendPath } from './field-path';
import type { Departure } from './field-path';
import { IdleEchoes } from './idle-echoes';
import type { LoadChanges } from './idle-echoes';
import { Random } from './random';
import type { Room } from './room';
import type { PathTerms, SweepGrid } from './sweep-grid';
import { addSwitchTerms } from './switch-terms';

const BANK_PORTS = 8;
const NO_OFFSET = { delaySeconds: 0, lossOhmsPerSecond: 0, impedanceOhms: 50 };

const bankOf = (port: number): number => Math.floor((port - 1) / BANK_PORTS);

/** One element's cable, or the spare one. */
interface Cable {
  readonly secondsPerCelsius: number;
  /** What its idle load gains while another port of its bank is in use. */
  readonly loadShift: Complex;
  readonly random: Random;
  mating: Departure;
}

/** A chamber of ordinary parts: relays that do not repeat, cables that drift and flex, and an imperfect kit. */
export class FieldChamber extends Chamber {
  override readonly sparePort: number;
  private readonly cables: Cable[];
  private readonly relays: Random;
  private readonly closures: Departure[] = [];
  private lastRoute: Route = [];
  /** The cables that were taken off their elements, and that the operator has yet to put back. */
  private readonly offArray = new Set<number>();
  private readonly echoesByGrid = new WeakMap<SweepGrid, IdleEchoes>();
  /** Filled afresh for each sweep. */
  private readonly changes: LoadChanges;

  constructor(
    override readonly parts: ChamberParts & { readonly climate: Room },
    private readonly errors: FieldErrors,
  ) {
    super(parts);
    const { seed, network } = parts;
    this.sparePort = network.portCount + 1;
    this.changes = {
      offsets: new Float64Array(2 * network.portCount),
      lagsRadPerHz: new Float64Array(network.portCount),
    };
    this.relays = new Random(seed, 'relays');
    this.cables = portsUpTo(this.sparePort).map((port) => {
      const random = new Random(seed, `element cable ${port}`);
      const ppm = errors.elementCablePpmPerCelsius * (1 + errors.elementCableSpread * random.between(-1, 1));
      return {
        secondsPerCelsius: 1e-6 * ppm * ELEMENT_CABLE_SECONDS,
        loadShift: cx.polar(errors.idleLoadShift, random.between(-Math.PI, Math.PI)),
        random,
        mating: this.drawMating(random),
      };
    });
  }

  /** It leaves room for a calibration's own, wider sweep. */
  override get analyzerRange(): Chamber['analyzerRange'] {
    const { minHz, maxHz } = this.parts.network;
    return { minHz: Math.min(minHz, 10e6), maxHz: 2 * maxHz + 2e9 };
  }

  private drawMating(random: Random): Departure {
    return drawDeparture(random, 0, this.errors.flexDegPerGHz, this.errors.flexReflection);
  }

  private mate(ports: Iterable<number>): void {
    for (const port of ports) this.cables[port - 1].mating = this.drawMating(this.cables[port - 1].random);
  }

  override connect(ends?: CableEnds): void {
    const { climate, network } = this.parts;
    if (!ends) {
      climate.countConnections(this.offArray.size);
      this.mate(this.offArray);
      this.offArray.clear();
    } else {
      const isAll = ends.kind === 'open-ends';
      const ports = isAll ? portsUpTo(network.portCount) : portsOf(ends);
      climate.countConnections(isAll ? ports.length - this.offArray.size : 1);
      this.mate(ports);
      for (const port of ports) this.offArray.add(port);
    }
    super.connect(ends);
  }

  override noteCableMove(port: number): void {
    this.parts.climate.countConnections(1);
    if (port > 0) this.mate([port]);
  }

  override measure(frequenciesHz: Float64Array): Float64Array {
    const { errors, parts } = this;
    const route = parts.route();
    route.forEach((port, input) => {
      if (port === null || port === this.lastRoute[input]) return;
      const { relayLossDb, relayDegPerGHz, relayReflection } = errors;
      this.closures[input] = drawDeparture(this.relays, relayLossDb, relayDegPerGHz, relayReflection);
    });
    this.lastRoute = [...route];
    return super.measure(frequenciesHz);
  }

  override addSwitchTerms(measured: Float64Array, frequenciesHz: Float64Array): void {
    const { errors, parts } = this;
    if (errors.switchTerm === 0) return;
    const grid = this.gridFor(frequenciesHz);
    const termOf = (name: string): Float64Array =>
      grid.sample(name, () => echoOfSize(parts.seed, name, errors.switchTerm, [1, 4]));
    addSwitchTerms(
      measured,
      portsUpTo(parts.vnaPorts).map((vnaPort) => termOf(`switch term ${vnaPort}`)),
    );
  }

  /** How much longer a cable is than when the bench was built, by its temperature and its last mating. */
  private stretchSeconds(port: number, warmingCelsius: number): number {
    const { secondsPerCelsius, mating } = this.cables[port - 1];
    return secondsPerCelsius * warmingCelsius + mating.delaySeconds;
  }

  protected override pathOf(vnaIndex: number, port: number, grid: SweepGrid): PathTerms {
    const { vnaMatch, arrayMatch, transmission } = grid.path(vnaIndex + 1, port);
    const path = {
      vnaMatch: vnaMatch.slice(),
      arrayMatch: arrayMatch.slice(),
      transmission: transmission.slice(),
    };
    const { seed, climate } = this.parts;
    extendPath(path, grid.frequenciesHz, this.closures[vnaIndex]);
    extendPath(
      path,
      grid.frequenciesHz,
      { ...this.cables[port - 1].mating, delaySeconds: this.stretchSeconds(port, climate.warmingCelsius) },
      grid.sample(`connector ${port}`, () => connectorOf(seed, port, this.errors)),
    );
    return path;
  }

  protected override standardBetween(first: number, second: number, grid: SweepGrid): Float64Array {
    const { standard, errors } = this;
    if (standard?.kind === 'thru' && first !== this.sparePort && second !== this.sparePort) {
      const part = first === second ? 'reflection' : 'transmission';
      return grid.sample(`adapter ${part}`, () => (hz) => offsetLineResponse(FIELD_ADAPTER, hz)[part]);
    }
    if (first !== second) return grid.constant(0);
    if (first === this.sparePort) return grid.constant(-1);
    if (standard?.kind === 'load')
      return grid.sample('load', () =>
        echoOfSize(this.parts.seed, 'load', errors.loadReflection, [0.02, 0.1]),
      );
    if (standard?.kind !== 'open-ends') return super.standardBetween(first, second, grid);
    const fringing = { kind: 'open', capacitanceF: [errors.openEndFarads] } as const;
    return grid.sample('open end', () => (hz) => standardReflection(NO_OFFSET, fringing, hz));
  }

  /** An idle load changes with its cable's temperature and last mating, and with its bank's state. */
  private loadChanges(junctions: readonly Junction[]): LoadChanges {
    const { changes, cables, lastRoute } = this;
    const { offsets, lagsRadPerHz } = changes;
    const { warmingCelsius } = this.parts.climate;
    const banksInUse = lastRoute.map((port) => (port === null ? -1 : bankOf(port)));
    for (let index = 0; index < lagsRadPerHz.length; index++) {
      const { mating, loadShift } = cables[index];
      const shift = banksInUse.includes(bankOf(index + 1)) ? loadShift : cx.ZERO;
      offsets[2 * index] = shift.re - mating.reflection.re;
      offsets[2 * index + 1] = shift.im + mating.reflection.im;
      lagsRadPerHz[index] = 4 * Math.PI * this.stretchSeconds(index + 1, warmingCelsius);
    }
    for (const { arrayIndex } of junctions) {
      if (arrayIndex === undefined) continue;
      cx.put(offsets, arrayIndex, cx.ZERO);
      lagsRadPerHz[arrayIndex] = 0;
    }
    return changes;
  }

  protected override idleEchoes(junctions: readonly Junction[], grid: SweepGrid): Float64Array {
    const size = junctions.length;
    const echoes = new Float64Array(2 * size * size * grid.frequenciesHz.length);
    const fed = junctions.flatMap(({ arrayIndex, feed }, at) =>
      feed && arrayIndex !== undefined ? [{ at, arrayIndex }] : [],
    );
    if (fed.length === 0) return echoes;
    const onGrid = this.echoesByGrid.get(grid) ?? new IdleEchoes(grid, this.parts.network.portCount);
    this.echoesByGrid.set(grid, onGrid);
    onGrid.fill(echoes, size, fed, this.loadChanges(junctions));
    return echoes;
  }
}
