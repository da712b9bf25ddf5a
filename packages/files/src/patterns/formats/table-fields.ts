// From the columns of a table to theta, phi, E-theta and E-phi.
import { azElToDirection, dbToAmplitude, elAzToDirection, toDegrees, toRadians } from '@arraylab/core';
import { isDb, isInVolts } from './column-titles';
import type { ColumnTitle, Component } from './column-titles';
import { badPattern } from './far-field';
import type { AngleUnit, FarFieldBlock, PatternFileOptions } from './far-field';
import { fromCircular, fromPolar, fromTurnedBasis, poleSpread } from './samples';
import type { Fields, Samples } from './samples';
import type { Column } from './table-sections';

/** The columns of one trace, or of the whole table where it has no others. */
export interface Trace {
  readonly path: string;
  readonly options: PatternFileOptions;
  column(role: ColumnTitle['role']): Column | undefined;
  refuse(column: Column, row: number, problem: string): never;
}

/** A whole turn in radians, with room for rounding. */
const LARGEST_RADIANS = 6.3;
const BASES = [
  ['theta', 'phi'],
  ['horizontal', 'vertical'],
  ['co', 'cross'],
  ['right', 'left'],
  ['azimuth', 'elevation'],
] as const;

/** Whether no value is more than a whole turn in radians. */
export const couldBeRadians = ({ values }: Column): boolean =>
  !values.some((value) => Math.abs(value) > LARGEST_RADIANS);

/** Where the columns name no unit, values beyond a whole turn prove degrees. */
function inDegrees(
  { path, options }: Trace,
  columns: Column[],
  option: 'angleUnit' | 'phaseUnit',
): Float64Array[] {
  const bare = columns.filter(({ unit }) => unit === '');
  let unit: AngleUnit = options[option] ?? 'deg';
  if (!options[option] && bare.every(couldBeRadians) && bare.some(({ values }) => values.some(Boolean))) {
    const hasDegrees = columns.some((column) => column.unit !== '' && !column.unit.startsWith('rad'));
    if (hasDegrees || bare.every(({ values }) => values.every(Number.isInteger))) {
      throw badPattern(path, ` has angles that could be degrees or radians. Say which with \`${option}\``);
    }
    options.warn(
      `${path} has angles with no unit, all within a turn, so they are taken as radians. Set \`${option}\` if that is wrong.`,
    );
    unit = 'rad';
  }
  return columns.map((column) =>
    unit === 'rad' && column.unit === '' ? column.values.map(toDegrees) : column.values,
  );
}

type Directions = Pick<Samples, 'thetaDeg' | 'phiDeg'>;

function directionsOf(trace: Trace): Directions {
  const { path, options } = trace;
  const isPolar = trace.column('theta') && trace.column('phi');
  const [first, second] = (isPolar ? (['theta', 'phi'] as const) : (['azimuth', 'elevation'] as const)).map(
    (role) => trace.column(role),
  );
  if (!first || !second) throw badPattern(path, ' needs the columns theta and phi, or azimuth and elevation');
  const [one, two] = inDegrees(trace, [first, second], 'angleUnit');
  for (const [column, angles] of [
    [first, one],
    [second, two],
  ] as const) {
    const row = angles.findIndex((angle) => !(Math.abs(angle) <= toDegrees(LARGEST_RADIANS)));
    if (row < 0) continue;
    trace.refuse(
      column,
      row,
      Number.isNaN(angles[row]) ? 'needs a number' : 'is more than a whole turn; check its unit',
    );
  }
  if (isPolar) return { thetaDeg: one, phiDeg: two };
  if (!options.azimuthElevation) {
    throw badPattern(
      path,
      ' has azimuth and elevation, which programs define in different ways. Set `azimuthElevation` to az-el or el-az ' +
        '(broadside is at 0, 0, and the poles are on the y or the x axis), or to horizon (broadside is at elevation 90)',
    );
  }
  if (options.azimuthElevation === 'horizon')
    return { thetaDeg: two.map((elevation) => 90 - elevation), phiDeg: one };
  const convert = options.azimuthElevation === 'az-el' ? azElToDirection : elAzToDirection;
  const directions = Array.from(one, (azimuth, at) =>
    convert({ azimuthRad: toRadians(azimuth), elevationRad: toRadians(two[at]) }),
  );
  return {
    thetaDeg: Float64Array.from(directions, ({ thetaRad }) => toDegrees(thetaRad)),
    phiDeg: Float64Array.from(directions, ({ phiRad }) => toDegrees(phiRad)),
  };
}

/** CST's components are of the kind that its column of totals names, which its own titles do not repeat. */
function gainOf(trace: Trace, column: Column): ColumnTitle['gain'] {
  const total = trace.column('total');
  const isCst =
    total && /^abs\s*\(/i.test(total.title) && /abs/i.test(column.title) && !isInVolts(column.unit);
  return column.gain ?? (isCst ? total.gain : undefined);
}

function magnitudesOf(trace: Trace, column: Column): Float64Array {
  if (isDb(column.unit)) return column.values.map(dbToAmplitude);
  const row = column.values.findIndex((value) => value < 0);
  if (row >= 0) trace.refuse(column, row, 'is negative. If the column is in dB, end its name with _db');
  return gainOf(trace, column) ? column.values.map(Math.sqrt) : column.values;
}

/** The two complex components of a basis and the columns that they come from, if the trace has them. */
function componentsOf(
  trace: Trace,
  basis: readonly Component[],
): { parts: Float64Array[]; columns: Column[] } | undefined {
  const [re, im, magnitude, phase] = (['re', 'im', 'magnitude', 'phase'] as const).map((part) =>
    basis.flatMap((component) => trace.column(`${component} ${part}`) ?? []),
  );
  if (re.length + im.length === 4) {
    const parts = re.map(({ values }, at) => {
      const field = new Float64Array(2 * values.length);
      for (let row = 0; row < values.length; row++) {
        field[2 * row] = values[row];
        field[2 * row + 1] = im[at].values[row];
      }
      return field;
    });
    return { parts, columns: [...re, ...im] };
  }
  if (magnitude.length + phase.length < 4) return undefined;
  const phases = inDegrees(trace, phase, 'phaseUnit');
  const parts = magnitude.map((column, at) => fromPolar(magnitudesOf(trace, column), phases[at]));
  return { parts, columns: [...magnitude, ...phase] };
}

function fromCopolar(trace: Trace, [co, cross]: Float64Array[], { phiDeg }: Directions): Fields {
  const { path, options } = trace;
  if (!options.copolarAxis) {
    if (!/^abs\s*\(copol/i.test(trace.column('co magnitude')?.title ?? '')) {
      throw badPattern(
        path,
        ' has co- and cross-polar columns. Say with `copolarAxis` whether co-polar is x or y',
      );
    }
    options.warn(
      `${path} does not say along which axis Copol lies. It is taken as y; set \`copolarAxis\` if that is wrong.`,
    );
  }
  return options.copolarAxis === 'x'
    ? fromTurnedBasis(co, cross, phiDeg)
    : fromTurnedBasis(cross, co, phiDeg);
}

/** Programs build their circular components on theta and phi, or on Ludwig 3. The samples at theta = 0 show which. */
function fromHands({ path, options }: Trace, [right, left]: Float64Array[], directions: Directions): Fields {
  const [first, second] = fromCircular(right, left);
  const candidates = [{ eTheta: first, ePhi: second }, fromTurnedBasis(first, second, directions.phiDeg)];
  const steady = candidates.filter((fields) => poleSpread({ ...directions, ...fields }) < 0.1);
  if (steady.length !== 1) {
    throw badPattern(
      path,
      ' has circular components whose phase reference cannot be told. Export E-theta and E-phi',
    );
  }
  options.warn(
    `${path} has circular components. They are taken to be in phase for a field along x at broadside.`,
  );
  return steady[0];
}

/** The unit vectors of azimuth and elevation are those of Ludwig's second definition. */
function fromAzimuthElevation(
  trace: Trace,
  [azimuth, elevation]: Float64Array[],
  { thetaDeg, phiDeg }: Directions,
): Fields {
  const system = trace.options.azimuthElevation;
  if (!system)
    throw badPattern(trace.path, ' has azimuth and elevation components. Say which with `azimuthElevation`');
  if (system === 'horizon') return { eTheta: elevation.map((value) => -value), ePhi: azimuth };
  const turnDeg = phiDeg.map((phi, at) => {
    const [sin, cos, cosTheta] = [
      Math.sin(toRadians(phi)),
      Math.cos(toRadians(phi)),
      Math.cos(toRadians(thetaDeg[at])),
    ];
    return toDegrees(system === 'az-el' ? Math.atan2(sin * cosTheta, cos) : Math.atan2(sin, cos * cosTheta));
  });
  return fromTurnedBasis(azimuth, elevation, turnDeg);
}

/** A row may leave all of its field out, but not a part. Minus infinity in dB is a null. */
function checkCells(trace: Trace, column: Column, all: readonly Column[]): void {
  const { values, unit } = column;
  const isLeftOut = (row: number): boolean => all.every((other) => Number.isNaN(other.values[row]));
  for (let row = 0; row < values.length; row++) {
    if (Number.isFinite(values[row]) || (values[row] < 0 && isDb(unit)) || isLeftOut(row)) continue;
    trace.refuse(column, row, 'needs a number');
  }
}

/** A sample for every row. Its field is NaN where all the row's field cells are empty. */
export function samplesOf(trace: Trace): Samples & Pick<FarFieldBlock, 'scale'> {
  for (const basis of BASES) {
    const { parts, columns } = componentsOf(trace, basis) ?? {};
    if (!parts || !columns) continue;
    for (const column of columns) checkCells(trace, column, columns);
    const directions = directionsOf(trace);
    const fields = {
      theta: () => ({ eTheta: parts[0], ePhi: parts[1] }),
      horizontal: () => fromTurnedBasis(parts[0], parts[1], directions.phiDeg),
      co: () => fromCopolar(trace, parts, directions),
      right: () => fromHands(trace, parts, directions),
      azimuth: () => fromAzimuthElevation(trace, parts, directions),
    }[basis[0]]();
    const scale = gainOf(trace, columns[0]) ?? (isInVolts(columns[0].unit) ? 'volts' : 'unknown');
    return { ...directions, ...fields, scale };
  }
  throw badPattern(
    trace.path,
    ' lacks a part of the complex field. It needs e_theta_re, e_theta_im, e_phi_re and e_phi_im, or else ' +
      'e_theta_mag (or e_theta_db), e_theta_phase_deg and the same for e_phi',
  );
}
