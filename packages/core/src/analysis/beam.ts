import { checkFrequency, numberOf } from '../arguments';
import { cellAreaM2Of } from '../array/lattice';
import type { ElementId, Polarization, PortMap } from '../array/port-map';
import * as cx from '../complex';
import type { Complex } from '../complex';
import { powerToDb } from '../constants';
import { formatFrequency } from '../frequency';
import type { NetworkPoint } from '../network/network';
import { beamToUv, toBeam } from '../polarization/directions';
import type { AnyDirection, Beam } from '../polarization/directions';
import {
  apertureGainDbi,
  arcOfBeam,
  leavingWave,
  matrixRow,
  oppositeBeam,
  truncateCoupling,
} from '../scan/active';
import { arcDetails } from '../scan/details';
import { createExcitation, polarizationsOf, steer } from '../scan/excitation';
import type { Drive } from '../scan/excitation';
import type { Interpolation } from '../scan/interpolate';
import { ArcError } from '../scan/uncertainty';
import { fixed } from '../text/fixed';
import { formatPortList } from '../text/port-list';
import { Diagnoser } from './diagnosis/diagnoser';
import { describeInterpolation, withFrequencies } from './frequencies';
import type { Sample } from './frequencies';
import { checkInput } from './network-input';
import type { NetworkInput } from './network-input';
import { lowestRadiatingHz, spacingWarnings } from './radiating';
import { describeSource, pointUncertainty } from './source';
import type { AnalysisOptions } from './source';
import { ArrayTotals } from './totals';
import { finiteOrNull } from './values';
import { ZeroReflections } from './zero-reflections';

type Pair = readonly [re: number, im: number];

/** Every driven port's ARC and AEP for one beam. Null marks what is undefined or was not measured. */
export interface BeamResult extends Beam {
  readonly frequencyHz: number;
  readonly drive: Drive;
  readonly simulated: boolean;
  readonly interpolation: Interpolation | null;
  readonly truncatedAtM: number | null;
  readonly cellAreaM2: number | null;
  readonly arrayGainDbi: number | null;
  readonly reflectedDb: number | null;
  readonly isolationDb: number | null;
  readonly ports: readonly {
    readonly port: number;
    readonly element: ElementId;
    readonly polarization: Polarization;
    readonly arc: Pair | null;
    readonly arcDb: number | null;
    readonly radius95: number | null;
    readonly intervalDb: readonly [low: number | null, high: number | null] | null;
    readonly vswr: number | null;
    readonly impedanceOhms: Pair | null;
    readonly referenceOhms: Pair | null;
    readonly aepDbi: number | null;
  }[];
  /** The wave that leaves each port that is not driven. */
  readonly undriven: readonly { readonly port: number; readonly wave: Pair | null }[];
  readonly warnings: readonly string[];
}

const pair = ({ re, im }: Complex): Pair | null => (Number.isFinite(re + im) ? [re, im] : null);

/** Each port's AEP comes from the opposite beam, with its own polarization driven uniformly. */
function aepByPort(
  { s, frequencyHz }: NetworkPoint,
  map: PortMap,
  beam: Beam,
  cellAreaM2: number,
): Map<number, number> {
  const uv = beamToUv(beam);
  return new Map(
    polarizationsOf(map).flatMap((polarization) => {
      const uniform = createExcitation(map, polarization);
      return arcOfBeam(s, uniform, frequencyHz, oppositeBeam(uv)).map(
        (arc, index) =>
          [uniform[index].port, apertureGainDbi(cellAreaM2, frequencyHz, uv, cx.abs2(arc))] as const,
      );
    }),
  );
}

/** Reads the whole input, so that a flaw anywhere in it is found, and gives one beam's results. The beam may be in degrees or in u and v. */
export async function analyzeBeam(
  input: NetworkInput,
  map: PortMap,
  frequencyHz: number,
  direction: AnyDirection,
  options: AnalysisOptions = {},
): Promise<BeamResult> {
  checkInput(input, map);
  checkFrequency(frequencyHz);
  frequencyHz = numberOf(frequencyHz);
  const beam = toBeam(direction);
  const [drive] = options.drives ?? polarizationsOf(map);
  const excitation = createExcitation(map, drive, options.weighting);
  const samples: Sample[] = [];
  const diagnoser = new Diagnoser(map);
  const zeros = new ZeroReflections(map);
  const radiatesFromHz = lowestRadiatingHz(map);
  for await (const sample of withFrequencies(input, map, [frequencyHz])) {
    if (sample.isWanted) samples.push(sample);
    zeros.add(sample.point.s);
    if (sample.point.frequencyHz >= radiatesFromHz && !sample.interpolation) diagnoser.offer(sample.point);
  }
  const [{ point, pointIndex, interpolation }] = samples;
  const s = options.truncateAtM === undefined ? point.s : truncateCoupling(point.s, map, options.truncateAtM);

  const uv = beamToUv(beam);
  const waves = steer(excitation, frequencyHz, uv);
  const totals = new ArrayTotals(map, excitation, 1);
  const leaving = Array.from({ length: s.size }, (_, index) => {
    const wave = leavingWave(matrixRow(s, index + 1), excitation, waves);
    totals.add(index + 1, Float64Array.of(cx.abs2(wave)));
    return { port: index + 1, wave };
  });
  const cellAreaM2 = cellAreaM2Of(map) ?? NaN;
  const aeps = aepByPort({ ...point, s }, map, beam, cellAreaM2);
  const uncertainty = pointUncertainty(input, options, pointIndex, frequencyHz);
  const ports = excitation.map(({ port, column, row, polarization }, index) => {
    const arc = cx.div(leaving[port - 1].wave, cx.at(waves, index));
    const error =
      uncertainty &&
      new ArcError(matrixRow(s, port), port, excitation, uncertainty).rms(arc, [frequencyHz, uv]);
    const referenceOhms = cx.at(point.referenceOhms, port - 1);
    const details = arcDetails(arc, referenceOhms, error);
    return {
      port,
      element: [column, row] as const,
      polarization,
      arc: pair(arc),
      arcDb: finiteOrNull(details.arcDb),
      radius95: finiteOrNull(details.radius95),
      intervalDb: Number.isNaN(details.highDb)
        ? null
        : ([finiteOrNull(details.lowDb), finiteOrNull(details.highDb)] as const),
      vswr: finiteOrNull(details.vswr),
      impedanceOhms: pair(details.impedanceOhms),
      referenceOhms: pair(referenceOhms),
      aepDbi: finiteOrNull(aeps.get(port) ?? NaN),
    };
  });

  const source = describeSource(input, options);
  const unmeasured = ports.filter(({ arc }) => !arc).map(({ port }) => port);
  const warnings = [
    ...source.warnings,
    ...zeros.warnings(),
    ...diagnoser.mapWarnings(),
    ...(frequencyHz < radiatesFromHz ? [] : spacingWarnings(map, frequencyHz)),
    frequencyHz < radiatesFromHz &&
      `The array cannot radiate at ${formatFrequency(frequencyHz)}. Check the units of the frequency and of the positions.`,
    interpolation && describeInterpolation(frequencyHz, interpolation),
    options.truncateAtM !== undefined &&
      `Truncated sums: couplings beyond ${fixed(options.truncateAtM * 1e3, 1)} mm are left out.`,
    unmeasured.length > 0 &&
      `Port ${formatPortList(unmeasured)}: no ARC, because its reflection or some couplings were not measured. \`truncateAtM\` sums only the near ones.`,
    Number.isNaN(cellAreaM2) && 'The elements form no two-dimensional lattice, so AEP needs `cellArea`.',
  ].filter((warning) => typeof warning === 'string');
  return {
    frequencyHz,
    ...beam,
    drive,
    simulated: source.simulated,
    interpolation: interpolation ?? null,
    truncatedAtM: options.truncateAtM ?? null,
    cellAreaM2: finiteOrNull(cellAreaM2),
    arrayGainDbi: finiteOrNull(totals.gainDbi(0, uv, cellAreaM2, frequencyHz)),
    reflectedDb: finiteOrNull(powerToDb(totals.reflected()[0])),
    isolationDb: finiteOrNull(-powerToDb(totals.leaked()[0])),
    ports,
    undriven: leaving
      .filter(({ port }) => !ports.some((driven) => driven.port === port))
      .map(({ port, wave }) => ({ port, wave: pair(wave) })),
    warnings,
  };
}
