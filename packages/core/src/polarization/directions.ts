// The array lies in the xy plane and looks along +z. In a radar x is horizontal and y is up.

/** Theta is from +z, and phi from +x toward +y. A negative theta lies in the plane phi + 180 degrees. */
export interface Direction {
  readonly thetaRad: number;
  readonly phiRad: number;
}

/** The highest or lowest value of some level, and where it lies. */
export interface Extreme extends Direction {
  readonly db: number;
}

/** Direction cosines along x and y. */
export interface Uv {
  readonly u: number;
  readonly v: number;
}

/** Azimuth is positive toward +x, and elevation toward +y. */
export interface AzEl {
  readonly azimuthRad: number;
  readonly elevationRad: number;
}

const fromVector = (x: number, y: number, z: number): Direction => ({
  thetaRad: Math.atan2(Math.hypot(x, y), z),
  // Adding 0 turns -0 into 0, which keeps the -x axis at +180 degrees.
  phiRad: Math.atan2(y + 0, x),
});

export const directionToUv = ({ thetaRad, phiRad }: Direction): Uv => ({
  u: Math.sin(thetaRad) * Math.cos(phiRad),
  v: Math.sin(thetaRad) * Math.sin(phiRad),
});

/** The direction in front of the array, or null outside the visible circle. */
export function uvToDirection({ u, v }: Uv): Direction | null {
  const zSquared = 1 - u * u - v * v;
  return zSquared >= -1e-12 ? fromVector(u, v, Math.sqrt(Math.max(zSquared, 0))) : null;
}

/** AZ/EL, the weather radar's system, with its poles on the y axis (equations 3.3 and 3.4). */
export function directionToAzEl(direction: Direction): AzEl {
  const { u, v } = directionToUv(direction);
  return { azimuthRad: Math.atan2(u, Math.cos(direction.thetaRad)), elevationRad: Math.asin(v) };
}

export const azElToDirection = ({ azimuthRad, elevationRad }: AzEl): Direction =>
  fromVector(
    Math.cos(elevationRad) * Math.sin(azimuthRad),
    Math.sin(elevationRad),
    Math.cos(elevationRad) * Math.cos(azimuthRad),
  );

/** EL/AZ, with its poles on the x axis (equations 3.7 and 3.8). */
export function directionToElAz(direction: Direction): AzEl {
  const { u, v } = directionToUv(direction);
  return { azimuthRad: Math.asin(u), elevationRad: Math.atan2(v, Math.cos(direction.thetaRad)) };
}

export const elAzToDirection = ({ azimuthRad, elevationRad }: AzEl): Direction =>
  fromVector(
    Math.sin(azimuthRad),
    Math.cos(azimuthRad) * Math.sin(elevationRad),
    Math.cos(azimuthRad) * Math.cos(elevationRad),
  );
