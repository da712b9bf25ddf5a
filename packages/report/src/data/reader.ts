import { ArcError, createExcitation } from '@arraylab/core';
import { RingScanner } from '@arraylab/core/internal';
import type {
  ArrayPort,
  Complex,
  Drive,
  Excitation,
  PointUncertainty,
  Polarization,
  Uv,
} from '@arraylab/core';
import { fromBase64, sliceOfBase64 } from '../base64';
import { SHARED_TERMS, UNCERTAINTY_ROWS, nearestIndex } from './dataset';
import type { Dataset, RowTable } from './dataset';
import { packedRowBytes, unpackRow } from './row-codec';

/** A port's row of the matrix, as (re, im) pairs. */
export interface RowPoint {
  readonly frequencyHz: number;
  readonly row: Float64Array;
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

/** Unpacks a dataset as its parts are needed, and keeps what serves for every element. */
export class DatasetReader {
  private readonly excitations = new Map<Drive, Excitation>();
  private readonly uniformExcitations = new Map<Polarization, Excitation>();
  private readonly scanners = new Map<Excitation, Map<string, RingScanner>>();
  private readonly uncertainties = new Map<number, PointUncertainty | undefined>();

  constructor(readonly dataset: Dataset) {}

  excitation(drive: Drive): Excitation {
    const { map, weighting } = this.dataset;
    return remembered(this.excitations, drive, () => createExcitation(map, drive, weighting));
  }

  /** With no taper or weights. */
  uniformExcitation(polarization: Polarization): Excitation {
    return remembered(this.uniformExcitations, polarization, () =>
      createExcitation(this.dataset.map, polarization),
    );
  }

  /** `name` stands for the list that `makeBeams` gives, which is asked for only once. */
  scanner(excitation: Excitation, name: string, makeBeams: () => readonly Uv[]): RingScanner {
    const byName = remembered(this.scanners, excitation, () => new Map<string, RingScanner>());
    return remembered(byName, name, () => new RingScanner(excitation, makeBeams()));
  }

  frequenciesOf(port: ArrayPort): readonly number[] {
    return this.tableOf(port).frequenciesHz;
  }

  /** At the nearest frequency that was kept. */
  rowAt(port: ArrayPort, wantedHz: number): RowPoint {
    const table = this.tableOf(port);
    const point = nearestIndex(table.frequenciesHz, wantedHz);
    const row = this.unpack(table, point, table.ports.indexOf(port.port));
    return { frequencyHz: table.frequenciesHz[point], row };
  }

  rowsOf(port: ArrayPort): RowPoint[] {
    return this.frequenciesOf(port).map((frequencyHz) => this.rowAt(port, frequencyHz));
  }

  /** Every row, at the nearest frequency that was kept. */
  matrixAt(wantedHz: number): { frequencyHz: number; rows: Float64Array[] } {
    const { whole } = this.dataset;
    const point = nearestIndex(whole.frequenciesHz, wantedHz);
    const rows = whole.ports.map((_, index) => this.unpack(whole, point, index));
    return { frequencyHz: whole.frequenciesHz[point], rows };
  }

  /** The rms error of a port's ARC, where the errors of the data are known. */
  errorModel(
    port: ArrayPort,
    drive: Drive,
    { row, frequencyHz }: RowPoint,
  ): ((arc: Complex, beam: Uv) => number) | undefined {
    const point = nearestIndex(this.dataset.reference.frequenciesHz, frequencyHz);
    const uncertainty = remembered(this.uncertainties, point, () => this.unpackUncertainty(point));
    if (!uncertainty) return undefined;
    const error = new ArcError(row, port.port, this.excitation(drive), uncertainty);
    return (arc, beam) => error.rms(arc, [frequencyHz, beam]);
  }

  private unpackUncertainty(point: number): PointUncertainty | undefined {
    const { uncertainty, sharedErrors, portCount } = this.dataset;
    const packed = uncertainty[point];
    if (!packed) return undefined;
    const bytes = fromBase64(packed);
    const [coupling, reflection, tracking] = UNCERTAINTY_ROWS.map((_, index) => {
      const row = unpackRow(bytes, index, portCount);
      const sizes: number[] = [];
      for (let at = 0; at < row.length; at += 2) sizes.push(row[at]);
      return sizes;
    });
    const [load, connector, ...shared] = sharedErrors?.[point] ?? [];
    const terms = Object.fromEntries(SHARED_TERMS.map((term, index) => [term, shared[index]]));
    // The page draws no budget, so the kit stands for all the causes but the connector.
    const causes = [
      { cause: 'kit', basis: 'assumed', terms: { ...terms, reflection: load } },
      { cause: 'connector-mismatch', basis: 'assumed', terms: { reflection: connector } },
    ] as const;
    return { coupling, reflection, tracking, causes };
  }

  private tableOf({ port }: ArrayPort): RowTable {
    const { reference, whole } = this.dataset;
    return reference.ports.includes(port) && reference.rows.length >= whole.rows.length ? reference : whole;
  }

  private unpack(table: RowTable, point: number, rowIndex: number): Float64Array {
    const { portCount } = this.dataset;
    const length = packedRowBytes(portCount);
    return unpackRow(
      sliceOfBase64(table.rows[point], rowIndex * length, (rowIndex + 1) * length),
      0,
      portCount,
    );
  }
}
