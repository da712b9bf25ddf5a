import type { Uv } from '../polarization/directions';

/** Beams that cover a cone: a square u/v grid inside it, and a ring on its rim. Broadside is the first. */
export interface ConeGrid {
  /** The sine of the cone's half-angle. */
  readonly radius: number;
  readonly step: number;
  readonly beams: readonly Uv[];
  readonly radii: Float64Array;
  /** The beams from this index on lie on the rim. */
  readonly rimStart: number;
  /** For each beam, the indices of those around it. */
  readonly neighbours: readonly Int32Array[];
}

export function coneGrid(radius: number, step: number): ConeGrid {
  const beams: Uv[] = [{ u: 0, v: 0 }];
  const last = Math.floor(radius / step);
  for (let j = -last; j <= last; j++) {
    for (let i = -last; i <= last; i++) {
      if ((i || j) && Math.hypot(i, j) * step < radius - step / 4) beams.push({ u: i * step, v: j * step });
    }
  }
  const rimStart = beams.length;
  const rimCount = radius > 0 ? 4 * Math.max(2, Math.ceil((Math.PI * radius) / (2 * step))) : 0;
  for (let index = 0; index < rimCount; index++) {
    const phiRad = (2 * Math.PI * index) / rimCount;
    beams.push({ u: radius * Math.cos(phiRad), v: radius * Math.sin(phiRad) });
  }

  const reach = 1.45 * step;
  const keyOf = ({ u, v }: Uv): number => Math.floor(u / reach) * 65_536 + Math.floor(v / reach);
  const buckets = new Map<number, number[]>();
  beams.forEach((beam, index) => buckets.set(keyOf(beam), [...(buckets.get(keyOf(beam)) ?? []), index]));
  const around = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => i * 65_536 + j));
  const neighbours = beams.map((beam, index) =>
    Int32Array.from(
      around
        .flatMap((shift) => buckets.get(keyOf(beam) + shift) ?? [])
        .filter(
          (other) => other !== index && Math.hypot(beams[other].u - beam.u, beams[other].v - beam.v) < reach,
        ),
    ),
  );
  const radii = Float64Array.from(beams, ({ u, v }) => Math.hypot(u, v));
  return { radius, step, beams, radii, rimStart, neighbours };
}
