import * as cx from '../complex';
import { wavenumberRadPerM } from '../constants';
import type { Uv } from '../polarization/directions';
import type { DrivenPort, Excitation } from '../scan/excitation';
import { SurfaceMoments } from './surface-moments';

/** The power that leaves a port at one beam, with its first and second derivatives in u and v. */
export interface SurfacePoint extends Uv {
  /** The wave itself, with its phase taken at the array's centre. */
  readonly re: number;
  readonly im: number;
  readonly power: number;
  readonly du: number;
  readonly dv: number;
  readonly duu: number;
  readonly duv: number;
  readonly dvv: number;
}

const MAX_STEPS = 40;
/** A climb ends when it can gain less than this share of the power: 4e-6 dB. */
const SETTLED_GAIN = 1e-6;

/** |b_m|^2 as a smooth function of the beam, for finding its peaks and contours between the beams of a grid. */
export class PowerSurface {
  private readonly moments: SurfaceMoments;
  private k = NaN;

  constructor(excitation: Excitation) {
    this.moments = new SurfaceMoments(excitation);
  }

  /** The row must stay as it is while the surface is in use. */
  load(row: Float64Array, frequencyHz: number): void {
    this.k = wavenumberRadPerM(frequencyHz);
    this.moments.load(row);
  }

  at(u: number, v: number): SurfacePoint {
    const { k } = this;
    const sums = this.moments.at(k * u, k * v);
    const re = sums[0],
      im = sums[1],
      xRe = sums[2],
      xIm = sums[3],
      yRe = sums[4],
      yIm = sums[5];
    return {
      u,
      v,
      re,
      im,
      power: re * re + im * im,
      du: 2 * k * (re * xIm - im * xRe),
      dv: 2 * k * (re * yIm - im * yRe),
      duu: 2 * k * k * (xRe * xRe + xIm * xIm - re * sums[6] - im * sums[7]),
      duv: 2 * k * k * (xRe * yRe + xIm * yIm - re * sums[8] - im * sums[9]),
      dvv: 2 * k * k * (yRe * yRe + yIm * yIm - re * sums[10] - im * sums[11]),
    };
  }

  /** The ARC at a point of the surface, given the port whose row was loaded. */
  arcAt(point: SurfacePoint, { xM, yM, wave }: DrivenPort): cx.Complex {
    const pathM = point.u * (xM - this.moments.x.centreM) + point.v * (yM - this.moments.y.centreM);
    return cx.div(point, cx.mul(wave, cx.polar(1, -this.k * pathM)));
  }

  /** The peak above `start` within `radius` of broadside, by damped Newton steps no longer than `stride`. */
  climb(start: SurfacePoint, radius: number, stride: number): SurfacePoint {
    let best = start;
    for (let step = 0; step < MAX_STEPS && radius > 0; step++) {
      const { u, v, du, dv } = best;
      const isHeldByRim = u * u + v * v > radius * radius * (1 - 1e-9) && u * du + v * dv > 0;
      const next = isHeldByRim ? stepAlongRim(best, stride / radius) : stepFreely(best, stride);
      const scale = Math.min(1, radius / Math.sqrt(next.u ** 2 + next.v ** 2));
      if (!(next.gain > SETTLED_GAIN * best.power)) break;
      const tried = this.at(next.u * scale, next.v * scale);
      if (tried.power > best.power) best = tried;
      else stride /= 4;
    }
    return best;
  }

  /** Where the power falls to `level`, on the way from `above` to broadside, which must be below it. */
  descendTo(level: number, above: SurfacePoint): SurfacePoint {
    let [low, high, share, point] = [0, 1, 1, above];
    for (let step = 0; step < MAX_STEPS && Math.abs(point.power - level) > SETTLED_GAIN * level; step++) {
      if (point.power > level) high = share;
      else low = share;
      share -= (point.power - level) / (point.du * above.u + point.dv * above.v);
      if (!(share > low && share < high)) share = (low + high) / 2;
      point = this.at(share * above.u, share * above.v);
    }
    return point;
  }
}

type Step = Uv & { readonly gain: number };

function stepFreely({ u, v, du, dv, duu, duv, dvv }: SurfacePoint, stride: number): Step {
  const upwardCurvature = (duu + dvv) / 2 + Math.sqrt((duu - dvv) ** 2 / 4 + duv ** 2);
  const damping = Math.max(0, upwardCurvature + Math.sqrt(du * du + dv * dv) / stride);
  const determinant = (damping - duu) * (damping - dvv) - duv ** 2;
  const stepU = ((damping - dvv) * du + duv * dv) / determinant;
  const stepV = ((damping - duu) * dv + duv * du) / determinant;
  const curve = duu * stepU ** 2 + 2 * duv * stepU * stepV + dvv * stepV ** 2;
  return { u: u + stepU, v: v + stepV, gain: du * stepU + dv * stepV + curve / 2 };
}

function stepAlongRim({ u, v, du, dv, duu, duv, dvv }: SurfacePoint, strideRad: number): Step {
  const slope = u * dv - v * du;
  const curvature = v * v * duu - 2 * u * v * duv + u * u * dvv - u * du - v * dv;
  const turnRad = slope / Math.max(-curvature, Math.abs(slope) / Math.min(strideRad, 1));
  const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
  return {
    u: u * cos - v * sin,
    v: u * sin + v * cos,
    gain: slope * turnRad + (curvature * turnRad ** 2) / 2,
  };
}
