import { wavelengthM } from '../constants';
import { ArraylabError } from '../errors';
import type { Excitation } from '../scan/excitation';
import { BeamScanner } from '../scan/scanner';
import { coneGrid } from './cone-grid';
import type { ConeGrid } from './cone-grid';
import { PowerSurface } from './power-surface';
import type { SurfacePoint } from './power-surface';

/** Beams per cycle of the fastest ripple that an array of this size can have. */
const BEAMS_PER_RIPPLE = 4;
const MIN_STEPS_TO_HORIZON = 12;
const MAX_APERTURE_WAVELENGTHS = 100;
/** At that sampling the nearest beam has at least half of a peak's power. */
const LEAST_SHARE_OF_PEAK = 0.45;
const CONTOUR_STARTS = 4;

/** How many grid steps from broadside to the horizon resolve this array's ripple. */
export function stepsToHorizon(excitation: Excitation, frequencyHz: number): number {
  const spanM = (values: number[]): number => Math.max(...values) - Math.min(...values);
  const apertureM = Math.max(spanM(excitation.map(({ xM }) => xM)), spanM(excitation.map(({ yM }) => yM)));
  const wavelengths = apertureM / wavelengthM(frequencyHz);
  if (wavelengths > MAX_APERTURE_WAVELENGTHS) {
    throw new ArraylabError(
      'ARRAY_TOO_WIDE',
      `The array is ${Math.round(wavelengths)} wavelengths wide, and at most ${MAX_APERTURE_WAVELENGTHS} can be ` +
        "searched. Check the units of the port map's positions and of the file's frequencies.",
    );
  }
  return Math.max(MIN_STEPS_TO_HORIZON, 2 * Math.ceil((BEAMS_PER_RIPPLE * wavelengths) / 2));
}

/** For each beam, the four nearest of those that it must not be below to be a peak. It stands in for any that lack. */
function nearestRivals({ beams, neighbours, rimStart }: ConeGrid): Int32Array {
  return Int32Array.from(
    beams.flatMap(({ u, v }, beam) => {
      const distance = (other: number): number => Math.hypot(beams[other].u - u, beams[other].v - v);
      const rivals = [...neighbours[beam]].filter((other) => beam < rimStart || other >= rimStart);
      return [...rivals.sort((a, b) => distance(a) - distance(b)), beam, beam, beam, beam].slice(0, 4);
    }),
  );
}

/** Searches a cone for one row at a time: first on a grid, then between its beams. */
export class ConeSearch {
  readonly grid: ConeGrid;
  /** The power that leaves the scanned port, for each beam of the grid. */
  readonly powers: Float64Array;
  readonly surface: PowerSurface;
  private readonly scanner: BeamScanner;
  private readonly rivals: Int32Array;

  constructor(excitation: Excitation, sinCone: number, steps: number) {
    this.grid = coneGrid(sinCone, 1 / steps);
    this.rivals = nearestRivals(this.grid);
    this.powers = new Float64Array(this.grid.beams.length);
    this.scanner = new BeamScanner(excitation, this.grid.beams);
    this.surface = new PowerSurface(excitation);
  }

  scan(row: Float64Array, frequencyHz: number): void {
    this.scanner.leavingPower(row, frequencyHz, this.powers);
    this.surface.load(row, frequencyHz);
  }

  /** The beam at which the most power leaves. */
  worst(): SurfacePoint {
    const { powers } = this;
    let highest = 0;
    for (let beam = 1, most = powers[0]; beam < powers.length; beam++) {
      if (powers[beam] > most) most = powers[(highest = beam)];
    }
    let best = this.climbFrom(highest);
    for (const { beam, potential } of this.peaksReaching(best.power)) {
      if (beam === highest || potential <= best.power) continue;
      const peak = this.climbFrom(beam);
      if (peak.power > best.power) best = peak;
    }
    return best;
  }

  /**
   * The sine of the smallest angle at which the power passes `level`, or `known` if that is smaller or there is
   * none. Broadside must be below the level.
   */
  firstCrossing(level: number, known: number): number {
    const { beams, radii, step } = this.grid;
    const starts = this.contourStarts(level, known).map((beam) =>
      this.surface.at(beams[beam].u, beams[beam].v),
    );
    let nearest = starts.reduce((least, start) => Math.min(least, this.slideInward(level, start)), known);
    // A peak can pass the level between beams that are all below it.
    for (const { beam } of this.peaksReaching(level)) {
      if (radii[beam] > nearest + step) continue;
      const peak = this.climbFrom(beam);
      if (peak.power > level) nearest = Math.min(nearest, this.slideInward(level, peak));
    }
    return nearest;
  }

  private climbFrom(beam: number): SurfacePoint {
    const { beams, radius, step } = this.grid;
    return this.surface.climb(this.surface.at(beams[beam].u, beams[beam].v), radius, step);
  }

  /** The grid's local peaks whose true top may reach `level`. On the rim, a peak along the rim counts. */
  private peaksReaching(level: number): { beam: number; potential: number }[] {
    const { powers, rivals } = this;
    const { neighbours, rimStart } = this.grid;
    const peaks = [];
    for (let beam = 0; beam < powers.length; beam++) {
      const power = powers[beam];
      if (power < LEAST_SHARE_OF_PEAK * level) continue;
      // Nearly every beam fails this, and arithmetic spares four branches that cannot be predicted.
      const at = 4 * beam;
      const above =
        +(powers[rivals[at]] > power) +
        +(powers[rivals[at + 1]] > power) +
        +(powers[rivals[at + 2]] > power) +
        +(powers[rivals[at + 3]] > power);
      if (above > 0) continue;
      const around = neighbours[beam];
      let lowest = power;
      let index = 0;
      for (; index < around.length; index++) {
        const other = powers[around[index]];
        if (other > power && (beam < rimStart || around[index] >= rimStart)) break;
        if (other < lowest) lowest = other;
      }
      // A parabola's top is above its best sample by at most a quarter of the drop beside it. This allows twice that.
      const potential = power + (power - lowest) / 2;
      if (index === around.length && potential > level) peaks.push({ beam, potential });
    }
    return peaks;
  }

  /** The beams just above the level whose contour comes nearest to broadside, well apart from each other. */
  private contourStarts(level: number, known: number): number[] {
    const { powers } = this;
    const { beams, radii, neighbours, step } = this.grid;
    const crossings = [];
    let nearest = known;
    for (let beam = 0; beam < powers.length; beam++) {
      if (powers[beam] <= level || radii[beam] > nearest + 2 * step) continue;
      let radius = radii[beam];
      for (const other of neighbours[beam]) {
        const share = (powers[beam] - level) / (powers[beam] - powers[other]);
        if (powers[other] <= level)
          radius = Math.min(radius, radii[beam] + share * (radii[other] - radii[beam]));
      }
      crossings.push({ beam, radius });
      nearest = Math.min(nearest, radius);
    }
    const starts: number[] = [];
    for (const { beam } of crossings
      .filter(({ radius }) => radius < nearest + step / 2)
      .sort((a, b) => a.radius - b.radius)) {
      const { u, v } = beams[beam];
      const isApart = (other: number): boolean =>
        Math.hypot(beams[other].u - u, beams[other].v - v) > 1.5 * step;
      if (starts.length < CONTOUR_STARTS && starts.every(isApart)) starts.push(beam);
    }
    return starts;
  }

  /** Follows the contour at `level` to its nearest approach to broadside. */
  private slideInward(level: number, above: SurfacePoint): number {
    for (let round = 0; ; round++) {
      const edge = this.surface.descendTo(level, above);
      const radius = Math.hypot(edge.u, edge.v);
      above = this.surface.climb(edge, radius, this.grid.step);
      if (round === 10 || above.power < level * 1.0005) return radius;
    }
  }
}
